import { MEMORY_SIZE } from '@am186/device';
import type { FunctionFinder } from './functions.js';
import type { ProfiledCode } from './report.js';

/**
 * Counts clocks and calls by address. A report adds them up by function.
 */
export class CodeTime {
  readonly #clocks = new Float64Array(MEMORY_SIZE);
  readonly #calls = new Float64Array(MEMORY_SIZE);

  spend(address: number, clocks: number): void {
    this.#clocks[address] += clocks;
  }

  call(address: number): void {
    this.#calls[address]++;
  }

  report(functionAt: FunctionFinder | undefined): ProfiledCode[] {
    const rows = new Map<number, { -readonly [Key in keyof ProfiledCode]: ProfiledCode[Key] }>();
    for (let at = 0; at < MEMORY_SIZE; at++) {
      if (this.#clocks[at] === 0 && this.#calls[at] === 0) continue;
      const { name, address = at } = functionAt?.(at) ?? {};
      const row = rows.get(address) ?? { name, address, clocks: 0, calls: 0 };
      row.clocks += this.#clocks[at];
      row.calls += this.#calls[at];
      rows.set(address, row);
    }
    return [...rows.values()].sort((a, b) => b.clocks - a.clocks);
  }
}
