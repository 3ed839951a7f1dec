import {
  CYCLE_CLOCKS,
  type DrivenClock,
  type Log,
  NEVER,
  type ProcessorBus,
  type Size,
  type Space,
} from '@am186/device';
import {
  enterHandler,
  entries,
  HANDLERS,
  runQuickly,
  setFetchSpeed,
  spend,
  takeBytes,
} from '#interpreter';
import { reportUndefinedInstruction, reportUnsetVector } from '../diagnostics.js';
import { decode, VARIANTS } from '../instructions/decode.js';
import { entryLength, idleClocks, packEntry, variantNumber } from '../instructions/entry.js';
import { READ_PAGES, SLOT_COUNT, Slot, WRITE_PAGES } from '../model/slots.js';
import { PrefetchQueue } from './prefetch-queue.js';

/** A REP prefix costs this much where no string instruction's count includes it. */
const STRAY_REP_CLOCKS = 2;

/** A value that `Slot.count` never has, even less one. */
const NO_INSTRUCTION = -2;

/** What the execution unit is wired to. */
export interface Surroundings {
  readonly bus: ProcessorBus;
  readonly clock: DrivenClock;
  readonly log: Log | undefined;
  readonly onReturn: () => void;
}

/** What the registers do not tell of where the processor stands. */
export interface Progress {
  readonly isHalted: boolean;
  readonly isTraceDue: boolean;
  readonly ahead: number;
  /** The length of the last fetch cycle. */
  readonly fetchClocks: number;
  readonly keptBytes: readonly number[];
  /** The string instruction that is part way through; its opcode is 0 if there is none. */
  readonly repeat: {
    readonly opcode: number;
    readonly prefix: number;
    readonly segment: number;
    readonly isLocked: boolean;
    readonly nextIp: number;
  };
}

/**
 * Runs instructions for one slice of time, ahead of the clock. Generated code reads its tables and
 * calls its helpers. Interrupts and everything else between instructions belong to the Cpu.
 */
export class ExecutionUnit {
  readonly slots: Int32Array = new Int32Array(SLOT_COUNT);
  readonly memory: DataView;
  readonly queue: PrefetchQueue;

  isHalted = false;
  /** Whether a trace interrupt follows the instruction that ran last. */
  isTraceDue = false;
  /** The variant of the string instruction that is part way through its elements, or 0. */
  repeating = 0;

  readonly #bus: ProcessorBus;
  readonly #clock: DrivenClock;
  readonly #log: Log | undefined;
  readonly #onReturn: () => void;
  /** The time at which the budget reaches 0. */
  #deadline = 0;
  #pagesVersion = -1;
  /** For observers: when this instruction began, and whether it will throw its prefetch away. */
  #began = 0;
  #willJump = false;

  constructor({ bus, clock, log, onReturn }: Surroundings) {
    const { bytes } = bus.pages;
    this.#bus = bus;
    this.#clock = clock;
    this.#log = log;
    this.#onReturn = onReturn;
    this.memory = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.queue = new PrefetchQueue(this.slots, bus);
    this.slots[Slot.narrow] = +(bus.width === 8);
    bus.beforeChange = (address) => {
      if (address === undefined || this.queue.holds(address)) this.queue.keep();
    };
  }

  /** The time that the processor has reached. */
  get now(): number {
    return this.#deadline - this.slots[Slot.budget];
  }

  /** Opens a slice in which instructions may start for `clocks` from `now`. */
  beginSlice(now: number, clocks: number): void {
    const { slots } = this;
    this.#deadline = now + clocks;
    this.#began = now;
    slots[Slot.budget] = clocks;
    slots[Slot.count] = 0;
    slots[Slot.segmentLoadedAt] = NO_INSTRUCTION;
    slots[Slot.enabledAt] = NO_INSTRUCTION;
    if (!this.#bus.isObserved) this.queue.loseTrack();
    this.#followPages();
  }

  /** Runs until the budget is spent. */
  run(): void {
    const { slots } = this;
    if (this.repeating !== 0) {
      this.#repeat();
      this.#endInstruction();
    }
    while (slots[Slot.budget] > 0) {
      if (this.queue.kept.length === 0) runQuickly(this);
      if (slots[Slot.budget] > 0) this.#runInstruction();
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
      ahead: slots[Slot.ahead],
      fetchClocks: this.#fetchClocks,
      keptBytes: this.queue.kept.slice(),
      repeat: {
        opcode: this.repeating === 0 ? 0 : VARIANTS[this.repeating - 1].form.opcodes[0],
        prefix: slots[Slot.repeat],
        segment: slots[Slot.override],
        isLocked: slots[Slot.locked] !== 0,
        nextIp: slots[Slot.IP],
      },
    };
  }

  /** Takes up saved progress, once the registers are restored. */
  resume({ isHalted, isTraceDue, ahead, fetchClocks, keptBytes, repeat }: Progress): void {
    const { slots } = this;
    this.restart();
    this.isHalted = isHalted;
    this.isTraceDue = isTraceDue;
    this.repeating = repeat.opcode === 0 ? 0 : decode(repeat.opcode, 0).variant.number;
    this.queue.kept = keptBytes.slice();
    this.queue.loseTrack();
    slots[Slot.ahead] = ahead;
    setFetchSpeed(this, fetchClocks);
    slots[Slot.repeat] = repeat.prefix;
    slots[Slot.override] = repeat.segment;
    slots[Slot.locked] = +repeat.isLocked;
    slots[Slot.IP] = repeat.nextIp;
  }

  /** Runs one interrupt acknowledge cycle. */
  acknowledge(): number {
    const data = this.#bus.acknowledge(this.now);
    this.#afterAccess();
    return data;
  }

  /** Shows observers what has been fetched ahead since they last heard. */
  showPrefetch(): void {
    if (this.#bus.isObserved && !this.isHalted) this.queue.showFetches(this.#began);
  }

  // The helpers that generated code calls.

  readMemory(address: number, size: Size): number {
    const page = this.slots[READ_PAGES + (address >> 8)];
    if (page === 0 || (address & 255) + size > 256) return this.#readBus('memory', address, size);
    const offset = this.#accessPlain(page, address, size);
    return size === 1 ? this.memory.getUint8(offset) : this.memory.getUint16(offset, true);
  }

  writeMemory(address: number, size: Size, value: number): void {
    const page = this.slots[WRITE_PAGES + (address >> 8)];
    if (page === 0 || (address & 255) + size > 256) {
      this.#writeBus('memory', address, size, value);
      return;
    }
    if (this.queue.holds(address) || this.queue.holds(address + size - 1)) this.queue.keep();
    const offset = this.#accessPlain(page, address, size);
    if (size === 1) this.memory.setUint8(offset, value);
    else this.memory.setUint16(offset, value, true);
  }

  readPort(port: number, size: Size): number {
    return this.#readBus('io', port, size);
  }

  writePort(port: number, size: Size, value: number): void {
    this.#writeBus('io', port, size, value);
  }

  interrupt(type: number): void {
    this.#willJump = true;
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
    // Those who hear of it may start something, so the clock must be up to date.
    this.#clock.advanceTo(this.now);
    this.#onReturn();
    this.#noticeChanges();
  }

  emptyQueue(): void {
    this.queue.empty();
  }

  skipTrace(): void {
    this.isTraceDue = false;
  }

  halt(): void {
    this.isHalted = true;
    this.pause();
    const { slots } = this;
    const address = (slots[Slot.CS] + slots[Slot.IP]) & 0xfffff;
    if (this.#bus.isObserved) this.#bus.show('halt', address, this.now);
  }

  /** Ends the slice when this instruction, or this element of one, ends. */
  pause(): void {
    this.#deadline = this.now;
    this.slots[Slot.budget] = 0;
  }

  get #fetchClocks(): number {
    return this.slots[Slot.byteCost] >> this.slots[Slot.narrow];
  }

  #runInstruction(): void {
    const { slots } = this;
    slots[Slot.start] = slots[Slot.IP];
    // A segment that holds nothing but prefixes starts over, so that the slice can end.
    while (this.#runPiece() && slots[Slot.IP] !== slots[Slot.start]);
    this.#endInstruction();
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
    let cycleClocks = isKept ? this.#fetchClocks : page & 255;
    if (needsFetch) cycleClocks = this.#beginFetch(address);
    if (needsFetch && this.#bus.freeAt === NEVER && ip === slots[Slot.start]) {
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

    const key = (head & 0xffff) | (slots[Slot.narrow] << 16);
    const entry = entries[key] || this.#learnEntry(key);
    const number = variantNumber(entry);
    const handler = HANDLERS[number];
    this.#began = this.now;
    this.#willJump = handler.alwaysJumps;
    queue.take(entryLength(entry), this.#began);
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

  #learnEntry(key: number): number {
    const decoded = decode(key & 0xff, (key >> 8) & 0xff);
    const { number, form, isMemory } = decoded.variant;
    const saved = this.#bus.width === 8 && isMemory && form.isSameOn188 ? CYCLE_CLOCKS : 0;
    entries[key] = packEntry(decoded, HANDLERS[number].idleClocks - saved);
    return entries[key];
  }

  /** Runs at least one element, and more while the budget lasts. */
  #repeat(): void {
    const { slots } = this;
    const { runElement, runElements } = HANDLERS[this.repeating];
    do {
      runElement?.(this);
      if (slots[Slot.budget] > 0) runElements?.(this);
    } while (slots[Slot.repeat] !== 0 && slots[Slot.budget] > 0);
    if (slots[Slot.repeat] === 0) this.repeating = 0;
  }

  #followPages(): void {
    const { pages } = this.#bus;
    if (pages.version === this.#pagesVersion) return;
    this.#pagesVersion = pages.version;
    this.slots.set(pages.read, READ_PAGES);
    this.slots.set(pages.write, WRITE_PAGES);
  }

  #dropPrefixes(): void {
    this.repeating = 0;
    this.slots[Slot.repeat] = 0;
    this.slots[Slot.override] = 0;
  }

  /** Takes the time of an access, and gives its offset in memory. */
  #accessPlain(page: number, address: number, size: Size): number {
    const isSplit = size === 2 ? (address | this.slots[Slot.narrow]) & 1 : 0;
    this.slots[Slot.budget] -= (page & 255) << isSplit;
    return (page & ~255) | (address & 255);
  }

  #beginFetch(address: number): number {
    const cycleClocks = this.#bus.beginFetch(address, this.now);
    if (this.#bus.isWanted) this.pause();
    return cycleClocks;
  }

  #readBus(space: Space, address: number, size: Size): number {
    if (!this.#willJump) this.showPrefetch();
    const value = this.#bus.read(space, address, size, this.now);
    this.#afterAccess();
    return value;
  }

  #writeBus(space: Space, address: number, size: Size, value: number): void {
    if (!this.#willJump) this.showPrefetch();
    this.#bus.write(space, address, size, value, this.now);
    this.#afterAccess();
  }

  #afterAccess(): void {
    this.slots[Slot.budget] -= this.#bus.accessClocks;
    this.#noticeChanges();
  }

  #noticeChanges(): void {
    this.#followPages();
    if (this.#bus.isWanted || this.#clock.nextAlarm < this.#deadline) this.pause();
  }
}
