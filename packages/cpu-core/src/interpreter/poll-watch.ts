import { NEVER } from '@am186/device';
import { Slot } from '../model/slots.js';

/** The slots from the first register up to this one are all that a loop can change. */
const STATE_SLOTS = Slot.ahead + 1;

/** Reads with no write between, before a probe. This doubles with each probe that fails. */
const FEWEST_READS = 2;
const MOST_READS = 4096;

/** After a skip, about this many reads end the wait, and a probe among them would be wasted. */
const LAST_READS = 2;

/** The most instructions in one turn of a loop that is worth a probe. */
export const LONGEST_TURN = 48;

/**
 * Finds loops that only wait for a device, so that their turns can be skipped.
 *
 * After several reads from devices, one turn of the loop is run as a probe. If it leaves the
 * registers, the queue and memory as they were, and every device that it read promises the same
 * answer for a while, then each further turn in that while is the same, and only time need pass.
 */
export class PollWatch {
  isProbing = false;
  readonly #slots: Int32Array;
  readonly #bytes: Uint8Array;
  readonly #before = new Int32Array(STATE_SLOTS);
  /** Pairs of an offset in memory and the byte that it held, in the order of the stores. */
  readonly #stores: number[] = [];
  #reads = 0;
  #patience = FEWEST_READS;
  #steadyUntil = 0;
  #budget = 0;
  #count = 0;

  constructor(slots: Int32Array, bytes: Uint8Array) {
    this.#slots = slots;
    this.#bytes = bytes;
  }

  get isDue(): boolean {
    return this.#reads >= this.#patience;
  }

  /** Whether the probe is where it began. */
  get isBack(): boolean {
    const slots = this.#slots;
    return slots[Slot.IP] === this.#before[Slot.IP] && slots[Slot.CS] === this.#before[Slot.CS];
  }

  noteRead(steadyUntil: number): void {
    this.#reads++;
    this.#steadyUntil = Math.min(this.#steadyUntil, steadyUntil);
  }

  /** Something happened that skipping would leave out. */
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

  /** Skips as many turns as are sure to be like the probe's, and to end within the slice. */
  endProbe(now: number): void {
    const slots = this.#slots;
    const budget = slots[Slot.budget];
    this.isProbing = false;
    this.#reads = 0;
    if (budget <= 0) return;
    const isIdle = this.#steadyUntil > now && this.#changedNothing();
    this.#patience = isIdle ? FEWEST_READS : Math.min(2 * this.#patience, MOST_READS);
    if (!isIdle) return;
    this.#reads = -LAST_READS;
    const period = this.#budget - budget;
    const turns = Math.floor((Math.min(budget, this.#steadyUntil - now) - 1) / period);
    slots[Slot.budget] -= turns * period;
    slots[Slot.count] += turns * (slots[Slot.count] - this.#count);
  }

  #changedNothing(): boolean {
    for (let slot = 0; slot < STATE_SLOTS; slot++) {
      if (this.#slots[slot] !== this.#before[slot]) return false;
    }
    const stores = this.#stores;
    for (let n = 0; n < stores.length; n += 2) {
      let first = 0;
      while (stores[first] !== stores[n]) first += 2;
      if (this.#bytes[stores[n]] !== stores[first + 1]) return false;
    }
    return true;
  }
}
