// Execution counts by physical address. A stretch of straight-line code adds 1 at its first byte and
// subtracts 1 after its last, so a running sum gives how often each byte ran.
import { MEMORY_SIZE, PAGE_SIZE } from '@am186/device';

export const PAGES: number = MEMORY_SIZE / PAGE_SIZE;

/** A page of counters holds the differences, and from this index the taken jumps. */
export const TAKEN: number = PAGE_SIZE;

/** The counters of one program, by page. Doubles count exactly up to 2^53. */
export type Counters = (Float64Array | undefined)[];

export function newCounterPage(): Float64Array {
  return new Float64Array(2 * PAGE_SIZE);
}

/** The totals that a program's counters stand for. */
export class Counts {
  readonly #pages: Counters = new Array(PAGES).fill(undefined);

  /** `homeOf` gives the page to which the counts of a page are added. */
  constructor(counters: Counters, homeOf: (page: number) => number = (page) => page) {
    let sum = 0;
    for (let page = 0; page < PAGES; page++) {
      const counted = counters[page];
      if (counted === undefined && sum === 0) continue;
      const home = homeOf(page);
      const totals = this.#pages[home] ?? newCounterPage();
      this.#pages[home] = totals;
      for (let at = 0; at < PAGE_SIZE; at++) {
        sum += counted?.[at] ?? 0;
        totals[at] += sum;
        totals[TAKEN + at] += counted?.[TAKEN + at] ?? 0;
      }
    }
  }

  /** How often the instruction that holds this byte ran. */
  runs(address: number): number {
    return this.#pages[address >> 8]?.[address & 0xff] ?? 0;
  }

  /** How often the jump that starts at this byte was taken. */
  taken(address: number): number {
    return this.#pages[address >> 8]?.[TAKEN + (address & 0xff)] ?? 0;
  }
}
