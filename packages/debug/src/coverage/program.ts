// What coverage keeps about one program. Every machine that runs the program adds to it, and it holds
// a copy of the code, so that a report needs none of those machines.
import { PAGE_SIZE, type Part } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import { type Counters, Counts, PAGES } from './counters.js';

/** The memory that a page was mapped to. */
interface Backing {
  /** The names of its parts. */
  readonly name: string;
  /** It repeats after this many pages. */
  readonly period: number;
  readonly isOnUcs: boolean;
}

/** UCS can reach no lower than this page. */
const FIRST_UCS_PAGE = 0x80000 / PAGE_SIZE;

/** The counters and the code of a program. */
export class Program {
  readonly symbols: Symbols | undefined;
  readonly counters: Counters = new Array(PAGES).fill(undefined);
  readonly #pagesWithLines = new Set<number>();
  readonly #code: (Uint8Array | undefined)[] = new Array(PAGES).fill(undefined);
  readonly #backings: (Backing | undefined)[] = new Array(PAGES).fill(undefined);

  constructor(symbols: Symbols | undefined) {
    this.symbols = symbols;
    for (const { address, length } of symbols?.lines?.ranges ?? []) {
      const last = Math.min(PAGES - 1, (address + length - 1) >> 8);
      for (let page = address >> 8; page <= last; page++) this.#pagesWithLines.add(page);
    }
  }

  get hasRun(): boolean {
    return this.counters.some((page) => page !== undefined);
  }

  /** A byte of the code, or undefined if its memory was never mapped. */
  byteAt(address: number): number | undefined {
    return this.#code[address >> 8]?.[address & 0xff];
  }

  /** The counts, with those of a memory's mirrors added to the addresses that the lines have. */
  countsAtLines(): Counts {
    return new Counts(this.counters, (page) => this.#homeOf(page));
  }

  /**
   * Copies the code that is mapped now, since a reset may unmap it before the report. An earlier copy
   * of a page is replaced only if it was blank, or if `hasRunIn` says that this machine ran code there.
   */
  copyCode(machine: Machine, hasRunIn: (page: number) => boolean): void {
    if (this.#pagesWithLines.size === 0) return;
    const mapped = this.#noteBackings(machine);
    for (const page of mapped) {
      const home = this.#homeOf(page);
      if (!this.#pagesWithLines.has(home)) continue;
      const old = this.#code[home];
      if (old === undefined || hasRunIn(page) || old.every((byte) => byte === old[0])) {
        this.#code[home] = machine.bus.peekBytes(page * PAGE_SIZE, PAGE_SIZE);
      }
    }
  }

  /** Returns the pages that are mapped to a part now. */
  #noteBackings({ bus, devices }: Machine): number[] {
    const mapped: number[] = [];
    for (const { first, last, parts, selects } of bus.ranges('memory')) {
      if (parts.length === 0) continue;
      const found = devices.filter(({ name }) => parts.includes(name));
      const sizes = found.map((part: Partial<Part>) => part.size ?? 0);
      // Two parts of one size on one select are the two byte lanes.
      const isPair = sizes.length === 2 && sizes[0] === sizes[1] && selects.length === 1;
      const backing = {
        name: parts.join(),
        period: sizes.length === 1 || isPair ? (sizes.length * sizes[0]) / PAGE_SIZE : 0,
        isOnUcs: selects.includes('UCS'),
      };
      for (let page = first >> 8; page <= last >> 8; page++) {
        this.#backings[page] = backing;
        mapped.push(page);
      }
    }
    return mapped;
  }

  /** The page with lines that `page` is a mirror of, or else `page`. */
  #homeOf(page: number): number {
    const backing = this.#backings[page];
    if (backing === undefined || this.#pagesWithLines.has(page)) return page;
    const { name, period, isOnUcs } = backing;
    if (period < 1 || !Number.isInteger(period)) return page;
    for (let other = page % period; other < PAGES; other += period) {
      if (!this.#pagesWithLines.has(other)) continue;
      // Firmware that runs in a mirror of its ROM may never map the address that it was linked for.
      const there = this.#backings[other];
      if (there ? there.name === name : isOnUcs && other >= FIRST_UCS_PAGE) return other;
    }
    return page;
  }
}
