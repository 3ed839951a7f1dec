import {
  CYCLE_CLOCKS,
  type DrivenClock,
  type Log,
  NEVER,
  type Pin,
  type ProcessorBus,
} from '@am186/device';
import { claimTranslatorMemory, fetchClocksOf, offsetIn, POOL_START } from '@am186/device/internal';
import {
  enterHandler,
  HANDLERS,
  locateOperand,
  runFastPath,
  setFetchSpeed,
  spend,
  takeBytes,
} from '#interpreter';
import { BranchTrace } from '../branch-trace.js';
import type { Engine } from '../connections.js';
import { reportUndefinedInstruction, reportUnsetVector } from '../diagnostics.js';
import { decode, VARIANTS } from '../instructions/decode.js';
import { idleClocks, instructionLength, variantNumber } from '../instructions/descriptor.js';
import { READ_PAGES, Slot } from '../model/slots.js';
import { type Progress, SEGMENT_PREFIXES } from '../state.js';
import { Translator } from '../translator/translator.js';
import { AccessUnit } from './access-unit.js';
import { moveInBulk } from './bulk-strings.js';
import { allowWhileTracing, descriptorFor } from './descriptors.js';
import { MAX_LOOP_INSTRUCTIONS } from './polling-loops.js';

/** A REP prefix costs this much where no string instruction's count includes it. */
const UNUSED_REP_CLOCKS = 2;

const ENGINES: readonly Engine[] = ['auto', 'interpreter', 'translator'];

/** What the execution unit is wired to. */
export interface ExecutionUnitOptions {
  readonly bus: ProcessorBus;
  readonly clock: DrivenClock;
  readonly log: Log | undefined;
  readonly onReturn: () => void;
  readonly escapeTrap: Pin;
  readonly engine: Engine;
}

/**
 * Runs instructions for one time slice, choosing between translated code, the interpreter's fast
 * path and its slow path. Generated code reads its slots and calls its helpers. Interrupts, and
 * everything else that happens between instructions, are handled by `Cpu`.
 */
export class ExecutionUnit extends AccessUnit {
  /** Whether a trace interrupt follows the instruction that ran last. */
  isTraceDue = false;
  /**
   * The slice ends before an instruction at one of these addresses, unless it is the slice's first.
   */
  breakpoints: { has(address: number): boolean } | undefined;

  readonly branches: BranchTrace;

  /** Whether the instruction on the slow path has branched. */
  #hasBranched = false;
  /** Set by a jump or a slow-path instruction. A translated block may start after either. */
  #isAtBranchTarget = false;
  readonly #log: Log | undefined;
  readonly #onReturn: () => void;
  readonly #escapeTrap: Pin;

  constructor({ bus, clock, log, onReturn, escapeTrap, engine }: ExecutionUnitOptions) {
    if (!ENGINES.includes(engine)) {
      throw new RangeError(`engine must be ${ENGINES.join(' or ')}, not ${engine}`);
    }
    const { bytes } = bus.pages;
    const canTranslate = engine !== 'interpreter' && bytes.byteOffset === POOL_START;
    const translatorMemory = canTranslate ? claimTranslatorMemory(bytes) : undefined;
    super(
      bus,
      clock,
      translatorMemory &&
        new Translator(bus.pages, clock, translatorMemory, engine === 'translator'),
    );
    this.branches = new BranchTrace(this.slots, this.translator?.branchBuffer ?? 0, () => {
      this.translator?.noteTracingChange();
      this.pause();
    });
    this.#log = log;
    this.#onReturn = onReturn;
    this.#escapeTrap = escapeTrap;
    if (this.translator) this.translator.host = this.createHost(onReturn);
  }

  /** The variant of the string instruction that is part way through its elements, or 0. */
  get repeating(): number {
    return this.slots[Slot.repeating];
  }

  /** Runs until the budget is spent. */
  run(): void {
    const { slots, pollingLoops } = this;
    while (slots[Slot.budget] > 0) {
      this.catchUpRefresh();
      if (slots[Slot.repeating] !== 0) {
        this.#repeat();
        this.#endInstruction();
      } else if (pollingLoops.isDue && !this.bus.isObserved) {
        this.#probeLoop();
      } else if (this.queue.copiedBytes.length > 0) {
        // Only the slow path reads copied bytes.
        this.#runInstruction();
      } else {
        const needsSlowPath = this.#runFastCode();
        this.catchUpRefresh();
        if (needsSlowPath && slots[Slot.budget] > 0 && slots[Slot.repeating] === 0)
          this.#runInstruction();
      }
    }
  }

  /** Whether the next slice may take its refresh cycles in a batch. */
  get mayBatchRefresh(): boolean {
    return !this.pollingLoops.isDue && this.slots[Slot.locked] === 0;
  }

  /**
   * Prepares to enter an interrupt handler. An interrupted REP will start again from its first
   * prefix.
   */
  beginEntry(): void {
    const { slots } = this;
    if (this.repeating !== 0) slots[Slot.IP] = slots[Slot.startIp];
    slots[Slot.startIp] = slots[Slot.IP];
    this.isHalted = false;
    this.#dropPrefixes();
    this.queue.empty();
  }

  /**
   * Discards the current instruction and the prefetch queue, as a reset or a debugger's jump does.
   */
  restart(): void {
    this.beginEntry();
    this.pause();
    this.isTraceDue = false;
    this.slots[Slot.locked] = 0;
    this.slots[Slot.prefetched] = 0;
    setFetchSpeed(this, CYCLE_CLOCKS);
  }

  progress(): Progress {
    const { slots, isHalted, isTraceDue } = this;
    return {
      isHalted,
      isTraceDue,
      queue: {
        halfClocksAhead: slots[Slot.prefetched],
        fetchClocks: this.#fetchClocks(),
        keptBytes: this.queue.copiedBytes.slice(),
      },
      repeat: {
        opcode: this.repeating === 0 ? 0 : VARIANTS[this.repeating - 1].form.opcodes[0],
        prefix: slots[Slot.repeat],
        segmentPrefix: SEGMENT_PREFIXES[slots[Slot.override] - Slot.ES] ?? 0,
        isLocked: slots[Slot.locked] !== 0,
        nextIp: slots[Slot.IP],
      },
    };
  }

  /** Restores what `progress` saved. The registers must be restored first. */
  resume({ isHalted, isTraceDue, queue, repeat }: Progress): void {
    const { slots } = this;
    this.restart();
    this.isHalted = isHalted;
    this.isTraceDue = isTraceDue;
    this.queue.copiedBytes = queue.keptBytes.slice();
    this.queue.resetShownFetches();
    slots[Slot.prefetched] = queue.halfClocksAhead;
    setFetchSpeed(this, queue.fetchClocks);
    if (repeat.opcode === 0) return;
    const segment = SEGMENT_PREFIXES.indexOf(repeat.segmentPrefix);
    this.slots[Slot.repeating] = decode(repeat.opcode, 0).variant.number;
    slots[Slot.repeat] = repeat.prefix;
    slots[Slot.override] = segment < 0 ? 0 : Slot.ES + segment;
    slots[Slot.locked] = +repeat.isLocked;
    slots[Slot.IP] = repeat.nextIp & 0xffff;
  }

  /** Enters a handler between two instructions, after `beginEntry`. */
  enterHandler(type: number): void {
    if (this.translator?.enterHandler(type)) {
      this.#isAtBranchTarget = true;
    } else {
      this.interrupt(type);
      this.showPrefetch();
    }
  }

  // The helpers that generated code calls.

  interrupt(type: number): void {
    this.willJump = true;
    enterHandler(this, type);
  }

  reportUnsetVector(type: number, word: number): void {
    reportUnsetVector(this.#log, type, word);
  }

  reportUndefined(head: number): void {
    reportUndefinedInstruction(this.#log, head);
  }

  notifyReturn(): void {
    this.notifyDevices(this.#onReturn);
  }

  emptyQueue(): void {
    this.#isAtBranchTarget = true;
    this.#hasBranched = true;
    this.queue.empty();
  }

  skipTrace(): void {
    this.isTraceDue = false;
  }

  trapsEscape(): number {
    return +this.#escapeTrap.isHigh;
  }

  halt(): void {
    this.isHalted = true;
    this.pause();
    const { slots } = this;
    const address = (slots[Slot.CS] + slots[Slot.IP]) & 0xfffff;
    if (this.bus.isObserved) this.bus.show('halt', address, this.now);
  }

  #fetchClocks(): number {
    return this.slots[Slot.byteCost] >> this.slots[Slot.narrow];
  }

  /**
   * Runs translated code, and then the fast path. Returns true if the next instruction needs the slow
   * path, and false if the fast path stopped at a hot branch target.
   */
  #runFastCode(): boolean {
    const { translator } = this;
    const needsSlowPath = translator?.run(this.#isAtBranchTarget);
    this.#isAtBranchTarget = false;
    if (needsSlowPath || this.slots[Slot.budget] <= 0) return true;
    this.#isAtBranchTarget = (translator?.interpret() ?? runFastPath(this)) !== 0;
    return !this.#isAtBranchTarget;
  }

  /** Runs one instruction, with its prefixes, on the slow path. */
  #runInstruction(): void {
    const { slots } = this;
    if (this.breakpoints !== undefined && this.#isAtBreakpoint()) {
      this.pause();
      return;
    }
    slots[Slot.startIp] = slots[Slot.IP];
    // If a segment holds nothing but prefixes, stop when IP wraps round, so that the slice can end.
    while (this.#runPrefixOrInstruction() && slots[Slot.IP] !== slots[Slot.startIp]);
    this.#endInstruction();
    this.#isAtBranchTarget = true;
  }

  #isAtBreakpoint(): boolean {
    const address = (this.slots[Slot.CS] + this.slots[Slot.IP]) & 0xfffff;
    return this.now !== this.sliceStart && this.breakpoints?.has(address) === true;
  }

  /** Runs one iteration of a possible polling loop; see `PollingLoopDetector`. */
  #probeLoop(): void {
    const { slots, pollingLoops } = this;
    // A probe measures time, so it waits for a slice whose refresh cycles are not in a batch.
    if (this.isBatchingRefresh) {
      this.pause();
      return;
    }
    pollingLoops.beginProbe();
    for (let n = 0; n < MAX_LOOP_INSTRUCTIONS && slots[Slot.budget] > 0; n++) {
      if (this.queue.copiedBytes.length > 0) pollingLoops.noteEffect();
      this.#runInstruction();
      if (pollingLoops.isBackAtStart) break;
    }
    pollingLoops.endProbe(this.now);
  }

  #endInstruction(): void {
    if (this.slots[Slot.locked] !== 0) this.pause();
    if (this.repeating === 0) this.#dropPrefixes();
    this.queue.dropUnchanged();
    this.showPrefetch();
  }

  /** Runs a prefix, or the instruction itself. Returns true if more of the instruction follows. */
  #runPrefixOrInstruction(): boolean {
    const { slots, queue } = this;
    const ip = slots[Slot.IP];
    const address = (slots[Slot.CS] + ip) & 0xfffff;
    const page = this.slots[READ_PAGES + (address >> 8)];
    // Code that was queued before its memory changed or went away needs no fetch.
    const isCopied = queue.copiedBytes.length > 0;
    const needsFetch = page === 0 && !isCopied;
    let cycleClocks = isCopied ? this.#fetchClocks() : fetchClocksOf(page);
    if (needsFetch) cycleClocks = this.#beginFetch(address);
    // The fetch is waiting for ready, so the instruction does not start.
    if (needsFetch && this.bus.freeAt === NEVER && ip === slots[Slot.startIp]) {
      this.isTraceDue = false;
      return false;
    }

    let head: number;
    let tail: number;
    // Read six bytes at once if they cross neither the end of the page nor the end of the segment.
    if (page !== 0 && (address & 255) <= 250 && ip <= 0xfffa && !isCopied) {
      const offset = offsetIn(page, address);
      head = this.memory.getInt32(offset, true);
      tail = this.memory.getUint16(offset + 4, true);
    } else {
      head = queue.byte(0) | (queue.byte(1) << 8) | (queue.byte(2) << 16) | (queue.byte(3) << 24);
      tail = queue.byte(4) | (queue.byte(5) << 8);
    }

    const descriptor = descriptorFor(head & 0xffff, slots[Slot.narrow]);
    const number = variantNumber(descriptor);
    this.#offerToFastPaths(head & 0xffff, descriptor);
    const handler = HANDLERS[number];
    this.instructionStart = this.now;
    this.willJump = handler.alwaysJumps;
    queue.take(instructionLength(descriptor), this.instructionStart);
    setFetchSpeed(this, cycleClocks);
    takeBytes(this, instructionLength(descriptor));

    if (slots[Slot.repeat] !== 0 && handler.runElement !== undefined) {
      spend(this, handler.repeatClocks);
      this.slots[Slot.repeating] = slots[Slot.CX] === 0 ? 0 : number;
      if (this.repeating !== 0) this.#repeat();
    } else {
      const isUnusedRep = slots[Slot.repeat] !== 0 && !handler.isPrefix;
      spend(this, idleClocks(descriptor) + (isUnusedRep ? UNUSED_REP_CLOCKS : 0));
      if (handler.isMemory) locateOperand(this, head, descriptor);
      const from = (slots[Slot.CS] << 12) | slots[Slot.startIp];
      const length = (slots[Slot.IP] - from) & 0xffff;
      // As in translated code, a trace that a device begins during an instruction starts after it.
      const isTraced = this.branches.isActive;
      this.#hasBranched = false;
      handler.run(this, head, tail, descriptor);
      if (this.#hasBranched && isTraced) this.branches.recordInstruction(number, from, length);
    }
    if (!handler.isPrefix) slots[Slot.count]++;
    return handler.isPrefix;
  }

  /** Gives the fast paths a descriptor, unless it is that of a branch that must be recorded here. */
  #offerToFastPaths(bytes: number, descriptor: number): void {
    const { branches, slots } = this;
    if (branches.isActive) {
      if (branches.traces(variantNumber(descriptor))) return;
      allowWhileTracing(bytes, slots[Slot.narrow], slots[Slot.tracedBranches]);
    }
    this.translator?.noteSlowPath(bytes, descriptor);
  }

  /** Runs at least one element, and more while the budget lasts. */
  #repeat(): void {
    const { slots } = this;
    const handler = HANDLERS[this.repeating];
    this.#isAtBranchTarget = true;
    this.pollingLoops.noteEffect();
    // Nothing is prefetched between the locked cycles.
    const fullQueue = slots[Slot.fullQueue];
    if (slots[Slot.locked] !== 0) {
      slots[Slot.fullQueue] = slots[Slot.prefetched];
      if (this.isBatchingRefresh) this.pause();
    }
    do {
      // One element takes the slow path. Then try the bulk operation, and then the fast path.
      handler.runElement?.(this);
      if (slots[Slot.budget] > 0 && moveInBulk(this, this.bus.pages, handler)) {
        this.catchUpRefresh();
        handler.runElement?.(this);
      }
      if (slots[Slot.budget] <= 0) break;
      handler.runElements?.(this);
      this.catchUpRefresh();
    } while (slots[Slot.repeat] !== 0 && slots[Slot.budget] > 0);
    slots[Slot.fullQueue] = fullQueue;
    if (slots[Slot.repeat] === 0) this.slots[Slot.repeating] = 0;
  }

  #dropPrefixes(): void {
    this.slots[Slot.repeating] = 0;
    this.slots[Slot.repeat] = 0;
    this.slots[Slot.override] = 0;
  }

  #beginFetch(address: number): number {
    this.pollingLoops.noteEffect();
    const cycleClocks = this.bus.beginFetch(address, this.timeOfAccess());
    if (this.bus.isWanted) this.pause();
    return cycleClocks;
  }
}
