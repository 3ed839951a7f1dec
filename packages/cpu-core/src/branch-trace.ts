// A trace of the processor's branches, like the branch trace store of a later x86. The engines
// append records to a buffer, and listeners get them at the end of each slice. Translated code does
// that in line, and the interpreter leaves traced branches to its slow path.
import type { Unsubscribe } from '@am186/device';
import { type Branch, type BranchTraceOptions, Subscriber } from './branch-batch.js';
import { VARIANTS } from './instructions/decode.js';
import {
  BRANCH_KINDS,
  type BranchKind,
  branchKindOf,
  isTraced,
  RECORD_WORDS,
  Traced,
  Word,
} from './model/branch-record.js';
import { Slot } from './model/slots.js';
import { BRANCH_BUFFER_WORDS } from './translator/tables.js';

/** The range of the kinds that enter a handler. */
const FIRST_ENTRY = BRANCH_KINDS.indexOf('int');
const LAST_ENTRY = BRANCH_KINDS.indexOf('trace');

/** The buffer, and the listeners. None of it is saved. */
export class BranchTrace {
  /** Whether there is any listener. */
  isActive = false;
  readonly #slots: Int32Array;
  readonly #onChange: () => void;
  /** Made when it is first needed. `Slot.branchIndex` is where the next record goes. */
  #buffer: Int32Array = new Int32Array();
  readonly #start: number;
  #subscribers: readonly Subscriber[] = [];
  #kinds: readonly (BranchKind | undefined)[] = [];
  /** A change of CS:IP from outside, which is recorded once its destination is known. */
  #move: { kind: BranchKind; readonly from: number } | undefined;

  /** `start` is the index of the buffer in the memory of the slots, or 0 if that has no room. */
  constructor(slots: Int32Array, start: number, onChange: () => void) {
    this.#slots = slots;
    this.#start = start;
    this.#onChange = onChange;
    slots[Slot.branchIndex] = start;
  }

  /** CS:IP of the next instruction, as a record holds it. */
  get position(): number {
    const slots = this.#slots;
    return (slots[Slot.CS] << 12) | slots[slots[Slot.repeating] === 0 ? Slot.IP : Slot.startIp];
  }

  subscribe(listener: (branch: Branch) => void, options: BranchTraceOptions): Unsubscribe {
    if (this.#buffer.length === 0) {
      const { buffer } = this.#slots;
      this.#buffer = this.#start ? new Int32Array(buffer) : new Int32Array(BRANCH_BUFFER_WORDS);
      this.#kinds = [undefined, ...VARIANTS.map(({ form }) => branchKindOf(form))];
    }
    this.flush();
    const subscriber = new Subscriber(this.#buffer.subarray(this.#start), listener, options);
    this.#setSubscribers([...this.#subscribers, subscriber]);
    return () => {
      this.flush();
      subscriber.hasLeft = true;
      this.#setSubscribers(this.#subscribers.filter(({ hasLeft }) => !hasLeft));
    };
  }

  /** Whether the instructions of a variant must take the slow path, so that they are recorded. */
  traces(variant: number): boolean {
    return isTraced(this.#kinds[variant], this.#slots[Slot.tracedBranches]);
  }

  /** Records the branch that an instruction has just made on the slow path. */
  recordInstruction(variant: number, from: number, length: number): void {
    const kind = this.#kinds[variant] ?? 'exception';
    if (isTraced(kind, this.#slots[Slot.tracedBranches])) this.record(kind, from, length);
  }

  record(kind: BranchKind, from: number, length = 0): void {
    const slots = this.#slots;
    const buffer = this.#buffer;
    const at = slots[Slot.branchIndex];
    const number = BRANCH_KINDS.indexOf(kind);
    const isEntry = number >= FIRST_ENTRY && number <= LAST_ENTRY;
    const type = isEntry ? slots[Slot.lastInterrupt] & 0xff : 0;
    buffer[at + Word.from] = from;
    buffer[at + Word.to] = this.position;
    buffer[at + Word.stack] = (slots[Slot.SS] << 12) | slots[Slot.SP];
    buffer[at + Word.details] = number | (type << 8) | (length << 16);
    slots[Slot.branchIndex] = at + RECORD_WORDS;
  }

  /** Called before CS or IP is changed from outside. A reset or a restore outranks a plain move. */
  beginMove(kind: 'move' | 'reset' | 'restore'): void {
    if (!this.isActive) return;
    this.#move ??= { kind, from: this.position };
    if (kind !== 'move') this.#move.kind = kind;
  }

  /** Records a pending move, and passes all the records to the listeners. */
  flush(): void {
    const move = this.#move;
    this.#move = undefined;
    if (move !== undefined) this.record(move.kind, move.from);
    const count = (this.#slots[Slot.branchIndex] - this.#start) / RECORD_WORDS;
    if (count === 0) return;
    this.#slots[Slot.branchIndex] = this.#start;
    for (const subscriber of this.#subscribers) subscriber.receive(count);
  }

  #setSubscribers(subscribers: readonly Subscriber[]): void {
    this.#subscribers = subscribers;
    this.isActive = subscribers.length > 0;
    let traced: number = this.isActive ? Traced.allButJumps : Traced.none;
    if (subscribers.some(({ jumps }) => jumps)) traced = Traced.all;
    if (traced === this.#slots[Slot.tracedBranches]) return;
    this.#slots[Slot.tracedBranches] = traced;
    this.#onChange();
  }
}
