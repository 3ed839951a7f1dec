import type { Code } from '../code/code.js';
import type { Value } from '../code/value.js';

/**
 * The values of registers and flags within one block, as the translator knows them. They live in
 * the slots: each is loaded at its first use, and stored again before the next branch.
 *
 * So no register crosses a branch in a local. Exits, calls to devices and changes of region then
 * have nothing to save, and the host has far less to do when it allocates its own registers.
 */
export class SlotCache {
  readonly #code: Code;
  readonly #values: (Value | undefined)[];
  /** A bit for each slot whose value has yet to be stored. */
  #dirty: number;

  constructor(code: Code, values: (Value | undefined)[] = [], dirty = 0) {
    this.#code = code;
    this.#values = values;
    this.#dirty = dirty;
  }

  get(slot: number): Value {
    this.#values[slot] ??= this.#code.load('slots', slot);
    return this.#values[slot];
  }

  set(slot: number, value: Value): void {
    if (this.#values[slot] === value) return;
    this.#values[slot] = value;
    this.#dirty |= 1 << slot;
  }

  /** Emits the stores that bring the slots up to date. */
  writeBack(): void {
    for (let slot = 0; this.#dirty !== 0; slot++, this.#dirty >>= 1) {
      if (this.#dirty & 1) this.#code.store('slots', slot, this.#values[slot] as Value);
    }
  }

  /** Writes back, and then forgets every value, before code that may change any slot. */
  flush(): void {
    this.writeBack();
    this.#values.length = 0;
  }

  copy(): SlotCache {
    return new SlotCache(this.#code, this.#values.slice(), this.#dirty);
  }

  /** Where another path joins this one: keeps only the values that are the same on both. */
  merge(other: SlotCache): void {
    for (let slot = 0; slot < this.#values.length; slot++) {
      if (this.#values[slot] !== other.#values[slot]) this.#values[slot] = undefined;
    }
  }
}
