import {
  CYCLE_CLOCKS,
  type DrivenClock,
  type Log,
  NEVER,
  type Pin,
  type ProcessorBus,
} from '@am186/device';
import { claimWorkspace } from '@am186/device/internal';
import { enterHandler, HANDLERS, runQuickly, setFetchSpeed, spend, takeBytes } from '#interpreter';
import type { Engine } from '../connections.js';
import { reportUndefinedInstruction, reportUnsetVector } from '../diagnostics.js';
import { decode, VARIANTS } from '../instructions/decode.js';
import { entryLength, idleClocks, variantNumber } from '../instructions/entry.js';
import { READ_PAGES, Slot } from '../model/slots.js';
import { type Progress, SEGMENT_PREFIXES } from '../state.js';
import { Translator } from '../translator/translator.js';
import { AccessUnit } from './access-unit.js';
import { moveInBulk } from './block-moves.js';
import { entryFor } from './entries.js';
import { LONGEST_TURN } from './poll-watch.js';

/**
 * The quick loop is so large that the host takes a good part of a second to optimize it, and until
 * then the small general handlers are faster. Beside a translator, most runs never need it. Like the
 * host's compiled code, this count belongs to the process, and it changes nothing but speed.
 */
let gentleInstructionsLeft = 4_000_000;

/** A REP prefix costs this much where no string instruction's count includes it. */
const STRAY_REP_CLOCKS = 2;

const ENGINES: readonly Engine[] = ['auto', 'interpreter', 'translator'];

/** What the execution unit is wired to. */
export interface Surroundings {
  readonly bus: ProcessorBus;
  readonly clock: DrivenClock;
  readonly log: Log | undefined;
  readonly onReturn: () => void;
  readonly escapeTrap: Pin;
  readonly engine: Engine;
}

/**
 * Runs instructions for one slice of time. Generated code reads its slots and calls its helpers.
 * Interrupts, and everything else between instructions, belong to the Cpu.
 */
export class ExecutionUnit extends AccessUnit {
  /** Whether a trace interrupt follows the instruction that ran last. */
  isTraceDue = false;
  /** The variant of the string instruction that is part way through its elements, or 0. */
  repeating = 0;
  /** The type of the handler that was entered last, for observers. */
  lastInterrupt: number | undefined;
  /** Addresses that only the first instruction of a slice may have. */
  breakpoints: { has(address: number): boolean } | undefined;

  readonly #log: Log | undefined;
  readonly #onReturn: () => void;
  readonly #escapeTrap: Pin;

  constructor({ bus, clock, log, onReturn, escapeTrap, engine }: Surroundings) {
    if (!ENGINES.includes(engine)) {
      throw new RangeError(`engine must be ${ENGINES.join(' or ')}, not ${engine}`);
    }
    const workspace = engine === 'interpreter' ? undefined : claimWorkspace(bus.pages.bytes);
    super(bus, clock, workspace && new Translator(bus.pages, workspace, engine === 'translator'));
    this.#log = log;
    this.#onReturn = onReturn;
    this.#escapeTrap = escapeTrap;
  }

  /** Runs until the budget is spent. */
  run(): void {
    const { slots } = this;
    if (this.repeating !== 0) {
      this.#repeat();
      this.#endInstruction();
    }
    for (let isLandmark = false; slots[Slot.budget] > 0; isLandmark = true) {
      // Only the general handlers see kept bytes. Translated code may ask for one too.
      if (this.queue.kept.length > 0 || this.translator?.run(isLandmark)) this.#runInstruction();
      else if (slots[Slot.budget] <= 0) return;
      else if (this.translator !== undefined && gentleInstructionsLeft > 0) this.#runToLandmark();
      else if (runQuickly(this) !== 0) continue;
      else if (slots[Slot.budget] > 0) this.#runInstruction();
      if (this.polls.isDue && !this.bus.isObserved) this.#probeLoop();
    }
  }

  /** Prepares to enter a handler. A repeated instruction will start again from its first prefix. */
  beginEntry(): void {
    const { slots } = this;
    if (this.repeating !== 0) slots[Slot.IP] = slots[Slot.start];
    slots[Slot.start] = slots[Slot.IP];
    this.isHalted = false;
    this.#dropPrefixes();
    this.queue.empty();
  }

  /** Forgets the instruction under way and the queue, as a reset or a debugger's jump does. */
  restart(): void {
    this.beginEntry();
    this.isTraceDue = false;
    this.slots[Slot.locked] = 0;
    this.slots[Slot.ahead] = 0;
    setFetchSpeed(this, CYCLE_CLOCKS);
  }

  progress(): Progress {
    const { slots, isHalted, isTraceDue } = this;
    return {
      isHalted,
      isTraceDue,
      queue: {
        halfClocksAhead: slots[Slot.ahead],
        fetchClocks: this.#fetchClocks(),
        keptBytes: this.queue.kept.slice(),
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

  /** Takes up saved progress, once the registers are restored. */
  resume({ isHalted, isTraceDue, queue, repeat }: Progress): void {
    const { slots } = this;
    this.restart();
    this.isHalted = isHalted;
    this.isTraceDue = isTraceDue;
    this.queue.kept = queue.keptBytes.slice();
    this.queue.loseTrack();
    slots[Slot.ahead] = queue.halfClocksAhead;
    setFetchSpeed(this, queue.fetchClocks);
    if (repeat.opcode === 0) return;
    const segment = SEGMENT_PREFIXES.indexOf(repeat.segmentPrefix);
    this.repeating = decode(repeat.opcode, 0).variant.number;
    slots[Slot.repeat] = repeat.prefix;
    slots[Slot.override] = segment < 0 ? 0 : Slot.ES + segment;
    slots[Slot.locked] = +repeat.isLocked;
    slots[Slot.IP] = repeat.nextIp & 0xffff;
  }

  // The helpers that generated code calls.

  interrupt(type: number): void {
    this.willJump = true;
    this.lastInterrupt = type;
    enterHandler(this, type);
  }

  /** Blank RAM reads as zeros, and blank ROM or nothing at all as ones. */
  checkVector(type: number, cs: number, ip: number): void {
    if (cs === ip && (ip === 0 || ip === 0xffff)) reportUnsetVector(this.#log, type, ip);
  }

  reportUndefined(head: number): void {
    reportUndefinedInstruction(this.#log, head);
  }

  announceReturn(): void {
    this.announce(this.#onReturn);
  }

  emptyQueue(): void {
    this.isAtLandmark = true;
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

  #runInstruction(): void {
    const { slots } = this;
    if (this.breakpoints !== undefined && this.#isAtBreakpoint()) {
      this.pause();
      return;
    }
    slots[Slot.start] = slots[Slot.IP];
    // A segment that holds nothing but prefixes starts over, so that the slice can end.
    while (this.#runPiece() && slots[Slot.IP] !== slots[Slot.start]);
    this.#endInstruction();
  }

  #isAtBreakpoint(): boolean {
    const address = (this.slots[Slot.CS] + this.slots[Slot.IP]) & 0xfffff;
    return this.now !== this.sliceStart && this.breakpoints?.has(address) === true;
  }

  #runToLandmark(): void {
    this.isAtLandmark = false;
    do {
      this.#runInstruction();
      gentleInstructionsLeft--;
    } while (this.slots[Slot.budget] > 0 && !this.isAtLandmark);
  }

  #probeLoop(): void {
    const { slots, polls } = this;
    polls.beginProbe();
    for (let n = 0; n < LONGEST_TURN && slots[Slot.budget] > 0; n++) {
      if (this.queue.kept.length > 0) polls.noteEffect();
      this.#runInstruction();
      if (polls.isBack) break;
    }
    polls.endProbe(this.now);
  }

  #endInstruction(): void {
    if (this.slots[Slot.locked] !== 0) this.pause();
    if (this.repeating === 0) this.#dropPrefixes();
    this.queue.dropUnchanged();
    this.showPrefetch();
  }

  /** Runs a prefix, or the instruction proper. Gives true if there is more of the instruction. */
  #runPiece(): boolean {
    const { slots, queue } = this;
    const ip = slots[Slot.IP];
    const address = (slots[Slot.CS] + ip) & 0xfffff;
    const page = this.slots[READ_PAGES + (address >> 8)];
    // Code that was queued before its memory changed or went away needs no fetch.
    const isKept = queue.kept.length > 0;
    const needsFetch = page === 0 && !isKept;
    let cycleClocks = isKept ? this.#fetchClocks() : page & 255;
    if (needsFetch) cycleClocks = this.#beginFetch(address);
    if (needsFetch && this.bus.freeAt === NEVER && ip === slots[Slot.start]) {
      this.isTraceDue = false;
      return false;
    }

    let head: number;
    let tail: number;
    if (page !== 0 && (address & 255) <= 250 && ip <= 0xfffa && !isKept) {
      const offset = (page & ~255) | (address & 255);
      head = this.memory.getInt32(offset, true);
      tail = this.memory.getUint16(offset + 4, true);
    } else {
      head = queue.byte(0) | (queue.byte(1) << 8) | (queue.byte(2) << 16) | (queue.byte(3) << 24);
      tail = queue.byte(4) | (queue.byte(5) << 8);
    }

    const entry = entryFor(head & 0xffff, slots[Slot.narrow]);
    const number = variantNumber(entry);
    const handler = HANDLERS[number];
    this.began = this.now;
    this.willJump = handler.alwaysJumps;
    queue.take(entryLength(entry), this.began);
    setFetchSpeed(this, cycleClocks);
    takeBytes(this, entryLength(entry));

    if (slots[Slot.repeat] !== 0 && handler.runElement !== undefined) {
      spend(this, handler.repeatClocks);
      this.repeating = slots[Slot.CX] === 0 ? 0 : number;
      if (this.repeating !== 0) this.#repeat();
    } else {
      const isStrayRep = slots[Slot.repeat] !== 0 && !handler.isPrefix;
      spend(this, idleClocks(entry) + (isStrayRep ? STRAY_REP_CLOCKS : 0));
      handler.run(this, head, tail, entry);
    }
    if (!handler.isPrefix) slots[Slot.count]++;
    return handler.isPrefix;
  }

  /** Runs at least one element, and more while the budget lasts. */
  #repeat(): void {
    const { slots } = this;
    const handler = HANDLERS[this.repeating];
    this.isAtLandmark = true;
    this.polls.noteEffect();
    // Nothing is prefetched between the locked cycles.
    const fullQueue = slots[Slot.fullQueue];
    if (slots[Slot.locked] !== 0) slots[Slot.fullQueue] = slots[Slot.ahead];
    do {
      handler.runElement?.(this);
      if (slots[Slot.budget] > 0 && moveInBulk(this, this.bus.pages.bytes, handler)) {
        handler.runElement?.(this);
      }
      if (slots[Slot.budget] > 0) handler.runElements?.(this);
    } while (slots[Slot.repeat] !== 0 && slots[Slot.budget] > 0);
    slots[Slot.fullQueue] = fullQueue;
    if (slots[Slot.repeat] === 0) this.repeating = 0;
  }

  #dropPrefixes(): void {
    this.repeating = 0;
    this.slots[Slot.repeat] = 0;
    this.slots[Slot.override] = 0;
  }

  #beginFetch(address: number): number {
    this.polls.noteEffect();
    const cycleClocks = this.bus.beginFetch(address, this.now);
    if (this.bus.isWanted) this.pause();
    return cycleClocks;
  }
}
