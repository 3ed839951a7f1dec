// How listeners read the records of a branch trace.
import { BRANCH_KINDS, type BranchKind, RECORD_WORDS, Word } from './model/branch-record.js';

/** One transfer of control. The same object is used for each, so copy what you keep. */
export interface Branch {
  /** What caused it. */
  readonly kind: BranchKind;
  /** The segment of the instruction that branched, or else of the one that would have run next. */
  readonly fromCs: number;
  /** Its offset. */
  readonly fromIp: number;
  /** The length of the instruction that branched, with its prefixes, or 0 if none did. */
  readonly length: number;
  /** CS after the branch. */
  readonly cs: number;
  /** IP after the branch. */
  readonly ip: number;
  /** SS after the branch. */
  readonly ss: number;
  /** SP after the branch. */
  readonly sp: number;
  /** If a handler was entered, its interrupt type. Otherwise 0. */
  readonly type: number;
}

/**
 * The branches of one slice, numbered from 0, for code that cannot afford a call for each. It is
 * valid only during the call that gets it. An address is `segment << 16 | offset`.
 */
export interface BranchBatch {
  /** How many there are. Jumps are among them if any listener needs those. */
  readonly count: number;
  /** As `Branch.kind`. */
  kind(n: number): BranchKind;
  /** As `Branch.fromCs` and `fromIp`. */
  from(n: number): number;
  /** As `Branch.length`. */
  length(n: number): number;
  /** CS:IP after the branch. */
  to(n: number): number;
  /** SS:SP after the branch. */
  stack(n: number): number;
  /** Passes a branch to the listener, unless it is a jump and the listener needs none. */
  report(n: number): void;
}

/** The options of `Cpu.traceBranches`. */
export interface BranchTraceOptions {
  /** Whether the listener needs the kind `jump`, which is the commonest. Default: true. */
  readonly jumps?: boolean;
  /** Gets each batch, and reports the branches that the listener is to see. Default: all of them. */
  readonly onBatch?: (batch: BranchBatch) => void;
}

// V8 folds a module's own constants into optimized code, but loads imported ones at each use.
const KINDS = BRANCH_KINDS;
const WORDS = RECORD_WORDS;
const { from: FROM, to: TO, stack: STACK, details: DETAILS } = Word;

/** One listener, with its view of the records. */
export class Subscriber implements BranchBatch {
  count = 0;
  readonly jumps: boolean;
  /** Set when it unsubscribes, which it may do in the middle of a batch. */
  hasLeft = false;
  readonly #words: Int32Array;
  readonly #listener: (branch: Branch) => void;
  readonly #onBatch: (batch: BranchBatch) => void;
  // biome-ignore format: its fields are documented above
  readonly #branch = { kind: BRANCH_KINDS[0], fromCs: 0, fromIp: 0, length: 0, cs: 0, ip: 0, ss: 0, sp: 0, type: 0 };

  constructor(words: Int32Array, listener: (branch: Branch) => void, options: BranchTraceOptions) {
    this.#words = words;
    this.#listener = listener;
    this.jumps = options.jumps ?? true;
    this.#onBatch = options.onBatch ?? reportAll;
  }

  /** Takes the first `count` records. */
  receive(count: number): void {
    this.count = count;
    if (!this.hasLeft) this.#onBatch(this);
  }

  kind(n: number): BranchKind {
    return KINDS[this.#words[n * WORDS + DETAILS] & 0xff];
  }

  from(n: number): number {
    return this.#words[n * WORDS + FROM];
  }

  length(n: number): number {
    return this.#words[n * WORDS + DETAILS] >>> 16;
  }

  to(n: number): number {
    return this.#words[n * WORDS + TO];
  }

  stack(n: number): number {
    return this.#words[n * WORDS + STACK];
  }

  report(n: number): void {
    const kind = this.kind(n);
    if (this.hasLeft || (kind === 'jump' && !this.jumps)) return;
    const branch = this.#branch;
    const from = this.from(n);
    const to = this.to(n);
    const stack = this.stack(n);
    branch.kind = kind;
    branch.type = (this.#words[n * WORDS + DETAILS] >> 8) & 0xff;
    branch.length = this.length(n);
    branch.fromCs = from >>> 16;
    branch.fromIp = from & 0xffff;
    branch.cs = to >>> 16;
    branch.ip = to & 0xffff;
    branch.ss = stack >>> 16;
    branch.sp = stack & 0xffff;
    this.#listener(branch);
  }
}

function reportAll(batch: BranchBatch): void {
  for (let n = 0; n < batch.count; n++) batch.report(n);
}
