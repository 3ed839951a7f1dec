// A line is one recorded quantity, such as the bus's RD or the level of a pad. Each signal of a
// waveform is computed from a few lines. A line is either sampled by a listener on a pad, or
// "drawn": synthesized from the reported bus cycles or from the clock's settings.
import type { Level } from '@am186/device';

/** A line's new value: one of `0`, `1`, `z` and `x` for each bit, the highest first. */
export interface Change {
  readonly at: number;
  readonly line: string;
  readonly value: string;
}

/** Gives changes in the order of their times. */
export interface Source {
  /** The board's tick of the next change that is known, or Infinity. */
  readonly nextTick: number;
  take(): Change;
}

export const LEVEL_VALUES: Readonly<Record<Level, string>> = {
  low: '0',
  high: '1',
  'pulled-low': '0',
  'pulled-high': '1',
  floating: 'z',
};

/** Sorts changes that arrive nearly in order. Changes at the same time keep their order. */
export class ChangeQueue {
  #changes: Change[] = [];
  #head = 0;

  get nextAt(): number {
    return this.#head < this.#changes.length ? this.#changes[this.#head].at : Infinity;
  }

  /** The changes that have not been taken. */
  get pending(): readonly Change[] {
    return this.#changes.slice(this.#head);
  }

  add(at: number, line: string, value: string): void {
    const changes = this.#changes;
    let place = changes.length;
    for (; place > this.#head && changes[place - 1].at > at; place--) {
      changes[place] = changes[place - 1];
    }
    changes[place] = { at, line, value };
  }

  take(): Change {
    const change = this.#changes[this.#head++];
    if (this.#head * 2 > this.#changes.length) {
      this.#changes = this.#changes.slice(this.#head);
      this.#head = 0;
    }
    return change;
  }
}
