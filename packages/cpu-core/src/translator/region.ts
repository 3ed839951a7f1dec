import { MEMORY_SIZE, PAGE_SIZE, type PageTable } from '@am186/device';
import { isStillThere, type MainRam } from './main-ram.js';
import type { WrittenRegion } from './region-writer.js';
import { QUEUE_BYTES } from './source.js';

/** What a byte of memory is to translated code. Translated stores leave any marked byte alone. */
export const Mark = {
  /** It may be in the queue while a translated store runs. */
  queued: 1,
  code: 2,
} as const;

/** A translated region, and what it took for granted about memory. */
export class Region {
  readonly number: number;
  readonly doors: WrittenRegion['doors'];
  readonly size: number;
  /** How often its instructions have reached outside the main RAM against expectation. */
  strayings = 0;
  readonly #mainRam: MainRam | undefined;
  readonly #slowestCycle: number;
  #pagesVersion: number;
  /** The page table's entry for each page that it lies in. */
  readonly #pages = new Map<number, number>();
  /** The offset of each byte of its code, and that byte. */
  readonly #offsets: Int32Array;
  readonly #bytes: Uint8Array;
  /** Where each instruction that stores ends. */
  readonly #storeEnds: number[] = [];

  constructor(
    number: number,
    { doors, instructions, mainRam }: WrittenRegion,
    pages: PageTable,
    slowestCycle: number,
  ) {
    const offsets = new Set<number>();
    for (const { address, offset, length, stores } of instructions) {
      for (let n = 0; n < length; n++) offsets.add(offset + n);
      if (stores) this.#storeEnds.push(offset + length);
      for (const at of [address, (address + length + QUEUE_BYTES - 1) % MEMORY_SIZE]) {
        this.#pages.set(at >> 8, pages.read[at >> 8]);
      }
    }
    this.number = number;
    this.#mainRam = mainRam;
    this.#pagesVersion = pages.version;
    this.doors = doors;
    this.size = instructions.length;
    this.#slowestCycle = slowestCycle;
    this.#offsets = Int32Array.from(offsets);
    this.#bytes = Uint8Array.from(offsets, (offset) => pages.bytes[offset]);
  }

  /** Whether it would still be written the same. */
  matches(pages: PageTable, slowestCycle: number): boolean {
    const { read, bytes, version } = pages;
    if (version !== this.#pagesVersion) {
      for (const [page, entry] of this.#pages) if (read[page] !== entry) return false;
      if (this.#mainRam !== undefined && !isStillThere(this.#mainRam, pages)) return false;
      this.#pagesVersion = version;
    }
    for (let n = 0; n < this.#offsets.length; n++) {
      if (bytes[this.#offsets[n]] !== this.#bytes[n]) return false;
    }
    return slowestCycle <= this.#slowestCycle;
  }

  /** Adds its marks, and the pages of memory that hold its code. */
  mark(marks: Uint8Array, codePages: Set<number>): void {
    for (const end of this.#storeEnds) {
      for (let n = 0; n < QUEUE_BYTES; n++) marks[end + n] |= Mark.queued;
    }
    for (const offset of this.#offsets) marks[offset] |= Mark.code;
    for (const entry of this.#pages.values()) codePages.add(entry & -PAGE_SIZE);
  }
}
