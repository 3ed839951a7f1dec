import {
  type AddressWindow,
  type Log,
  NEVER,
  type Pin,
  type Size,
  type Space,
} from '@am186/device';
import {
  describeTiming,
  NO_ANSWER,
  nameAddress,
  OVERLAPPING_SELECTS,
  SELECT_UNDER_CONTROL_BLOCK,
} from './diagnostics.js';
import { laneOf, type Tap } from './tap.js';

/** Enough for a part with 16 registers on one lane of a 16-bit bus. */
const PORTS_OF_A_PART = 32;

/** What lies at a range of addresses. */
export interface RegionContents {
  readonly isControlBlock: boolean;
  /** Every select that is asserted. */
  readonly windows: readonly AddressWindow[];
  /** The one that selects internal memory. */
  readonly internalWindow?: AddressWindow;
  /** The parts that hear the access, on the chip and off it. */
  readonly internal: readonly Tap[];
  readonly external: readonly Tap[];
  /** The pins that keep a part from hearing its select. */
  readonly cutOffPins: readonly Pin[];
}

/** A range of addresses that all decode alike. All that a cycle needs is worked out beforehand. */
export class Region {
  readonly space: Space;
  readonly first: number;
  readonly last: number;
  readonly isControlBlock: boolean;
  /** Whether memory on the chip answers, and the select that it is under. */
  readonly isInternal: boolean;
  readonly internalWindow: AddressWindow | undefined;
  readonly selects: readonly string[];
  readonly waits: number;
  readonly needsReady: boolean;
  /** The select that asks for ready, if it is not the lack of one that does. */
  readonly readyWindow: AddressWindow | undefined;
  readonly hasUnlikeSelects: boolean;
  /** A select that has waits or needs ready, which none may under anything on the chip. */
  readonly timedWindow: AddressWindow | undefined;
  /** The parts that give the data of a read, and take every write. */
  readonly taps: readonly Tap[];
  /** The external parts under internal memory. They see writes only. */
  readonly covered: readonly Tap[];
  /** The parts with storage, covered or not. */
  readonly memoryTaps: readonly Tap[];
  /** Whether the parts here leave one half of the data bus empty. */
  readonly hasEmptyLane: boolean;
  readonly #windows: readonly AddressWindow[];
  readonly #cutOffPins: readonly Pin[];

  constructor(space: Space, first: number, last: number, contents: RegionContents) {
    const { isControlBlock, windows, internal, external } = contents;
    const isOnChip = isControlBlock || internal.length > 0;
    const timing = isOnChip ? [] : windows;
    this.space = space;
    this.first = first;
    this.last = last;
    this.isControlBlock = isControlBlock;
    this.isInternal = internal.length > 0;
    this.internalWindow = contents.internalWindow;
    this.selects = Object.freeze([...new Set(windows.map(({ select }) => select))]);
    this.waits = Math.max(0, ...timing.map(({ waitStates }) => waitStates));
    this.readyWindow = timing.find(({ needsReady }) => needsReady);
    this.needsReady = !isOnChip && (timing.length === 0 || this.readyWindow !== undefined);
    this.hasUnlikeSelects = timing.some(
      ({ waitStates, needsReady }) => waitStates !== this.waits || needsReady !== this.needsReady,
    );
    this.timedWindow = windows.find(({ waitStates, needsReady }) => waitStates > 0 || needsReady);
    this.taps = isOnChip ? internal : external;
    this.covered = isOnChip ? external : [];
    this.memoryTaps = [...this.taps, ...this.covered].filter(
      ({ part }) => part.memory !== undefined,
    );
    this.hasEmptyLane = this.#answers(0) !== this.#answers(1);
    this.#windows = windows;
    this.#cutOffPins = contents.cutOffPins;
  }

  /** The parts that a write would reach now. */
  get writtenTaps(): readonly Tap[] {
    return [...this.taps, ...this.covered.filter(takesCoveredWrites)];
  }

  /** The bus floats high, and of two parts that drive it the low one wins. */
  read(address: number, size: Size): number {
    const { taps } = this;
    let data = size === 1 ? 0xff : 0xffff;
    for (let i = 0; i < taps.length; i++) data &= taps[i].read(address, size);
    return data;
  }

  /** A part counts time by another clock than the bus, so only a promise of `NEVER` is of use. */
  isSteady(address: number, size: Size): boolean {
    return this.taps.every((tap) =>
      [address, address + size - 1].every(
        (at) => !tap.carries(at) || tap.part.steadyUntil?.(tap.offsetOf(at)) === NEVER,
      ),
    );
  }

  peek(address: number): number {
    let data = 0xff;
    for (const tap of this.taps) {
      if (tap.carries(address)) data &= tap.part.peek(tap.offsetOf(address));
    }
    return data;
  }

  write(address: number, size: Size, value: number): void {
    const { taps } = this;
    for (let i = 0; i < taps.length; i++) taps[i].write(address, size, value);
    for (const tap of this.covered) if (takesCoveredWrites(tap)) tap.write(address, size, value);
  }

  reportUnlikeSelects(log: Log, address: number): void {
    const message = () =>
      `${nameAddress(this.space, address)} is under ${this.#windows.map(describeTiming).join(' and ')}`;
    const [{ register }, { register: group }] = this.#windows;
    log.report(OVERLAPPING_SELECTS, message, { address, register, group });
  }

  /** For the control block: reports a select under it that has waits or needs ready. */
  checkSelectBeneath(log: Log, address: number): void {
    if (this.timedWindow !== undefined) reportSelectBeneath(log, this.timedWindow, address);
  }

  reportNoAnswer(log: Log, address: number): void {
    if (this.#cutOffPins.length > 0) {
      for (const pin of this.#cutOffPins) pin.use();
      return;
    }
    const message = () =>
      this.selects.length > 0
        ? `${nameAddress(this.space, address)} is under ${this.selects.join(' and ')}, where no part answers`
        : `${nameAddress(this.space, address)} is under no select`;
    log.report(NO_ANSWER, message, { address, group: this.#missingPartAt(address) });
  }

  /** For an access of a single byte: reports it if it misses the lane that the parts are on. */
  checkLane(log: Log, address: number): void {
    if (!this.#answers(address)) this.#reportEmptyLane(log, address);
  }

  /** Tells one missing part from another: by its select, or else by its ports or its gap in memory. */
  #missingPartAt(address: number): string | number {
    if (this.selects.length > 0) return this.selects[0];
    return this.space === 'io' ? ~Math.floor(address / PORTS_OF_A_PART) : this.first;
  }

  #reportEmptyLane(log: Log, address: number): void {
    const message = () =>
      `${nameAddress(this.space, address)} is on the ${laneOf(address)} lane, and ${this.taps[0].part.name} answers only at ${address & 1 ? 'even' : 'odd'} addresses`;
    log.report(NO_ANSWER, message, { address, group: this.taps[0].part.name });
  }

  #answers(address: number): boolean {
    for (const tap of this.taps) if (tap.carries(address)) return true;
    return false;
  }
}

function reportSelectBeneath(log: Log, window: AddressWindow, address: number): void {
  const message = () =>
    `the control block at ${nameAddress(window.space, address)} lies over ${describeTiming(window)}`;
  log.report(SELECT_UNDER_CONTROL_BLOCK, message, { address, register: window.register });
}

/** A ROM would complain of each write that is meant for the internal memory above it. */
function takesCoveredWrites({ part }: Tap): boolean {
  return part.memory?.access !== 'read-only';
}
