import { NEVER } from '@am186/device';
import { Slot } from '../model/slots.js';

/** The slots below this index are all the processor state that a loop can change. */
const STATE_SLOTS = Slot.prefetched + 1;

/**
 * How many device reads, with no write between, start a probe. Each failed probe doubles the
 * number.
 */
const MIN_READS = 2;
const MAX_READS = 4096;

/**
 * After iterations are skipped, the loop usually ends within this many reads, so they do not count
 * toward the next probe.
 */
const READS_IGNORED_AFTER_SKIP = 2;

/** The longest loop that is probed. */
export const MAX_LOOP_INSTRUCTIONS = 48;

/**
 * Detects loops that only poll a device, and skips their iterations.
 *
 * After several device reads, one iteration is run as a probe. Suppose it leaves the registers, the
 * prefetch queue and memory unchanged, and every device that it read will return the same value
 * until some time (`steadyUntil`). Then every iteration until that time is identical, so only the
 * clocks and the instruction count need to advance.
 */
export class PollingLoopDetector {
  isProbing = false;
  readonly #slots: Int32Array;
  readonly #bytes: Uint8Array;
  readonly #before = new Int32Array(STATE_SLOTS);
  /** Pairs of an offset in memory and the byte that it held, in the order of the stores. */
  readonly #stores: number[] = [];
  #reads = 0;
  #readsBeforeProbe = MIN_READS;
  #steadyUntil = 0;
  #budget = 0;
  #count = 0;

  constructor(slots: Int32Array, bytes: Uint8Array) {
    this.#slots = slots;
    this.#bytes = bytes;
  }

  get isDue(): boolean {
    return this.#reads >= this.#readsBeforeProbe;
  }

  /** Whether CS:IP is back where the probe began. */
  get isBackAtStart(): boolean {
    const slots = this.#slots;
    return slots[Slot.IP] === this.#before[Slot.IP] && slots[Slot.CS] === this.#before[Slot.CS];
  }

  noteRead(steadyUntil: number): void {
    this.#reads++;
    this.#steadyUntil = Math.min(this.#steadyUntil, steadyUntil);
  }

  /** Records a side effect, which makes the iteration unsafe to skip. */
  noteEffect(): void {
    this.#reads = 0;
    this.#steadyUntil = 0;
  }

  noteStore(offset: number, size: number): void {
    if (!this.isProbing) return;
    for (let at = offset; at < offset + size; at++) this.#stores.push(at, this.#bytes[at]);
  }

  beginProbe(): void {
    const slots = this.#slots;
    for (let slot = 0; slot < STATE_SLOTS; slot++) this.#before[slot] = slots[slot];
    this.#budget = slots[Slot.budget];
    this.#count = slots[Slot.count];
    this.#steadyUntil = NEVER;
    this.#stores.length = 0;
    this.isProbing = true;
  }

  /** Skips the iterations that are certain to match the probe and to end within the slice. */
  endProbe(now: number): void {
    const slots = this.#slots;
    const budget = slots[Slot.budget];
    this.isProbing = false;
    this.#reads = 0;
    if (budget <= 0) return;
    const isIdle = this.#steadyUntil > now && this.#changedNothing();
    this.#readsBeforeProbe = isIdle ? MIN_READS : Math.min(2 * this.#readsBeforeProbe, MAX_READS);
    if (!isIdle) return;
    this.#reads = -READS_IGNORED_AFTER_SKIP;
    const period = this.#budget - budget;
    const iterations = Math.floor((Math.min(budget, this.#steadyUntil - now) - 1) / period);
    slots[Slot.budget] -= iterations * period;
    slots[Slot.count] += iterations * (slots[Slot.count] - this.#count);
  }

  #changedNothing(): boolean {
    for (let slot = 0; slot < STATE_SLOTS; slot++) {
      if (this.#slots[slot] !== this.#before[slot]) return false;
    }
    const stores = this.#stores;
    for (let n = 0; n < stores.length; n += 2) {
      // The first store to an offset recorded the byte that was there before the probe.
      let first = 0;
      while (stores[first] !== stores[n]) first += 2;
      if (this.#bytes[stores[n]] !== stores[first + 1]) return false;
    }
    return true;
  }
}
