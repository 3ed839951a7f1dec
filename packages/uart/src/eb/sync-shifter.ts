import { type Drive, NEVER } from '@am186/device';
import type { RxdDriver } from '../transceiver.js';

const BITS = 8;
/** The clock needs one period of the time base for each of its halves. */
export const SMALLEST_SYNC_DIVISOR = 2;

/** A SyncShifter's part of a channel's saved state. Times are in periods of the time base. */
export interface SyncState {
  /** When the transfer began, or `NEVER` while there is none. */
  start: number;
  bitClocks: number;
  isInput: boolean;
  /** The byte being sent, or the levels of RXD at the eight rises of the clock. */
  data: number;
}

/**
 * The shift register of mode 0. The clock on TXD is low for the first half of each bit, and the
 * data is on RXD, lowest bit first. Levels are computed from the time, so a bit needs no alarm.
 */
export class SyncShifter implements RxdDriver {
  readonly #state: () => SyncState;

  constructor(state: () => SyncState) {
    this.#state = state;
  }

  get isActive(): boolean {
    return this.#state().start !== NEVER;
  }

  get isSending(): boolean {
    return this.isActive && !this.#state().isInput;
  }

  get isReceiving(): boolean {
    return this.isActive && this.#state().isInput;
  }

  /** When the last bit ends, or `NEVER`. */
  get end(): number {
    const { start, bitClocks } = this.#state();
    return this.isActive ? start + BITS * bitClocks : NEVER;
  }

  /** Starts to send `byte`, or to receive if there is none. */
  start(now: number, divisor: number, byte?: number): void {
    const state = this.#state();
    state.start = now;
    state.bitClocks = Math.max(divisor, SMALLEST_SYNC_DIVISOR);
    state.isInput = byte === undefined;
    state.data = byte ?? 0;
  }

  /** Ends the transfer, and returns its byte. */
  stop(): number {
    const state = this.#state();
    state.start = NEVER;
    return state.data;
  }

  /** Records RXD's level for every later rise of the clock. Call it at the start and on each edge. */
  sample(now: number, isHigh: boolean): void {
    const state = this.#state();
    const rises = this.#bitAt(now) + +this.isClockHigh(now);
    const laterBits = (0xff << rises) & 0xff;
    state.data = isHigh ? state.data | laterBits : state.data & ~laterBits;
  }

  isClockHigh(now: number): boolean {
    return !this.isActive || now >= this.end || now >= this.#riseOf(this.#bitAt(now));
  }

  /** When the clock next changes within the transfer, or `NEVER`. */
  nextClockEdge(now: number): number {
    return this.isClockHigh(now) ? this.nextEdge(now) : this.#riseOf(this.#bitAt(now));
  }

  driveAt(now: number): Drive {
    const bit = Math.min(this.#bitAt(now), BITS - 1);
    return (this.#state().data >> bit) & 1 ? 'high' : 'low';
  }

  /** When the next bit of the transfer starts, or `NEVER`. */
  nextEdge(now: number): number {
    const { start, bitClocks } = this.#state();
    const next = this.#bitAt(now) + 1;
    return this.isActive && next < BITS ? start + next * bitClocks : NEVER;
  }

  #bitAt(now: number): number {
    const { start, bitClocks } = this.#state();
    return Math.floor((now - start) / bitClocks);
  }

  #riseOf(bit: number): number {
    const { start, bitClocks } = this.#state();
    return start + bit * bitClocks + (bitClocks >> 1);
  }
}
