import { MEMORY_SIZE, type PageTable } from '@am186/device';
import { offsetIn } from '@am186/device/internal';
import { isStillMapped, type MainRam } from './main-ram.js';
import { QUEUE_BYTES } from './read-instruction.js';
import type { WrittenRegion } from './region-writer.js';

/**
 * Flags that are kept for each byte of memory, to detect self-modifying code. A translated store to
 * a marked byte takes a side exit, and the interpreter does the store.
 */
export const Mark = {
  /**
   * The byte closely follows a translated instruction that stores, so it may be in the prefetch
   * queue when that instruction runs.
   */
  queued: 1,
  /** The byte is part of a translated instruction. */
  code: 2,
} as const;

/** What translated code assumes about the whole memory map. */
export interface MapLimits {
  /** The clocks of the longest bus cycle in any directly mapped memory, for the budget checks. */
  readonly slowestCycle: number;
  /** Whether any page has a RAM beneath it, so that each store is made twice. */
  readonly writesThrough: boolean;
}

/** A translated region, with the code bytes and the memory map that its translation depends on. */
export class CodeRegion {
  readonly number: number;
  readonly entries: WrittenRegion['entries'];
  readonly sideExits: WrittenRegion['sideExits'];
  /** In x86 instructions. */
  readonly size: number;
  /** How often its instructions have failed the main-RAM guard. */
  guardMisses = 0;
  readonly #mainRam: MainRam | undefined;
  readonly #limits: MapLimits;
  #pagesVersion: number;
  /** The page table's entry for each page that holds its code, by page number. */
  readonly #pages = new Map<number, number>();
  /** The offset of each byte of its code in the page table's bytes. `#bytes` has their values. */
  readonly #offsets: Int32Array;
  readonly #bytes: Uint8Array;
  /** The offset just after each instruction that writes memory. */
  readonly #storeEnds: number[] = [];

  constructor(
    number: number,
    { entries, instructions, mainRam, sideExits }: WrittenRegion,
    pages: PageTable,
    { slowestCycle, writesThrough }: MapLimits,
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
    this.entries = entries;
    this.sideExits = sideExits;
    this.size = instructions.length;
    this.#limits = { slowestCycle, writesThrough };
    this.#offsets = Int32Array.from(offsets);
    this.#bytes = Uint8Array.from(offsets, (offset) => pages.bytes[offset]);
  }

  /** Whether the translation is still valid for the present memory and memory map. */
  matches(pages: PageTable, { slowestCycle, writesThrough }: MapLimits): boolean {
    const { read, bytes, version } = pages;
    if (version !== this.#pagesVersion) {
      for (const [page, pageEntry] of this.#pages) if (read[page] !== pageEntry) return false;
      if (this.#mainRam !== undefined && !isStillMapped(this.#mainRam, pages)) return false;
      this.#pagesVersion = version;
    }
    for (let n = 0; n < this.#offsets.length; n++) {
      if (bytes[this.#offsets[n]] !== this.#bytes[n]) return false;
    }
    return (
      slowestCycle <= this.#limits.slowestCycle && writesThrough === this.#limits.writesThrough
    );
  }

  /** Sets the marks of its bytes, and adds the pages that hold its code to `codePages`. */
  mark(marks: Uint8Array, codePages: Set<number>): void {
    for (const end of this.#storeEnds) {
      for (let n = 0; n < QUEUE_BYTES; n++) marks[end + n] |= Mark.queued;
    }
    for (const offset of this.#offsets) marks[offset] |= Mark.code;
    for (const pageEntry of this.#pages.values()) codePages.add(offsetIn(pageEntry, 0));
  }
}
