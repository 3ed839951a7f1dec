import { CYCLE_CLOCKS, type MemoryPool, PAGE_SIZE, PageTable, type Size } from '@am186/device';
import { pageOf } from './address-map.js';
import type { Region } from './region.js';
import type { Tap } from './tap.js';

/**
 * Knows which pages are plain memory, and keeps the processor's page table.
 *
 * The processor's table is a copy, emptied while the bus is observed. The bus itself goes by the
 * original, so it treats a page the same way whether or not anything watches.
 */
export class PlainMemory {
  readonly pages: PageTable;
  readonly #original: PageTable;
  readonly #pool: MemoryPool;
  #isHidden = false;

  constructor(pool: MemoryPool) {
    this.pages = new PageTable(pool.bytes);
    this.#original = new PageTable(pool.bytes);
    this.#pool = pool;
  }

  canRead(address: number): boolean {
    return this.#original.read[pageOf(address)] !== 0;
  }

  canWrite(address: number): boolean {
    return this.#original.write[pageOf(address)] !== 0;
  }

  /** A byte or an aligned word, where `canRead`. */
  read(address: number, size: Size): number {
    const { bytes, read } = this.#original;
    const index = locate(read[pageOf(address)], address);
    return size === 1 ? bytes[index] : bytes[index] | (bytes[index + 1] << 8);
  }

  /** A byte or an aligned word, where `canWrite`. */
  write(address: number, size: Size, value: number): void {
    const { write } = this.#original;
    const index = locate(write[pageOf(address)], address);
    store(this.pages, index, size, value);
  }

  /** Tells the processor that a part's storage may be about to change, past the page table. */
  announceStore(tap: Tap, address: number): void {
    const { memory } = tap.part;
    const start = memory && this.#pool.offsetOf(memory.bytes);
    if (start !== undefined) this.pages.beforeStore(start + tap.offsetOf(address));
  }

  /** Empties the processor's table, or fills it again. */
  hide(isHidden: boolean): void {
    if (isHidden === this.#isHidden) return;
    this.#isHidden = isHidden;
    this.#publish();
  }

  /** Works out the pages of these regions anew. */
  refill(regions: readonly Region[], isReady: boolean): void {
    if (regions.length === 0) return;
    const { read, write } = this.#original;
    for (const region of regions) {
      const [from, to] = [pageOf(region.first), pageOf(region.last) + 1];
      read.fill(0, from, to);
      write.fill(0, from, to);
      // Unlike selects are reported on access, so the bus must see each one.
      if (region.hasUnlikeSelects || (region.needsReady && !isReady)) continue;
      if (region.taps.length !== 1 || region.hasEmptyLane) continue;
      const [tap] = region.taps;
      const access = tap.part.memory?.access ?? 'none';
      if (access !== 'none') this.#fill(read, region, tap);
      if (access === 'read-write' && region.writtenTaps.length === 1)
        this.#fill(write, region, tap);
    }
    if (!this.#isHidden) this.#publish();
  }

  /** Enters the pages that lie wholly in the region, and each on one page of the pool. */
  #fill(table: Int32Array, region: Region, tap: Tap): void {
    const { memory, size } = tap.part;
    const start = memory && this.#pool.offsetOf(memory.bytes);
    const clocks = CYCLE_CLOCKS + region.waits;
    if (start === undefined || clocks >= PAGE_SIZE) return;
    const end = pageOf(region.last + 1);
    for (let page = Math.ceil(region.first / PAGE_SIZE); page < end; page++) {
      const offset = tap.offsetOf(page * PAGE_SIZE);
      const isWhole = (start + offset) % PAGE_SIZE === 0 && offset + PAGE_SIZE <= size;
      if (isWhole) table[page] = start + offset + clocks;
    }
  }

  #publish(): void {
    for (const access of ['read', 'write'] as const) {
      if (this.#isHidden) this.pages[access].fill(0);
      else this.pages[access].set(this.#original[access]);
    }
    this.pages.version++;
  }
}

/** Puts a byte or a word in plain memory, at an index that `locate` gave. */
export function store(pages: PageTable, index: number, size: Size, value: number): void {
  for (let n = 0; n < size; n++) {
    pages.beforeStore(index + n);
    pages.bytes[index + n] = value >> (8 * n);
  }
}

/** Where an address is in the pool, given the entry of its page. */
export function locate(entry: number, address: number): number {
  return (entry & ~0xff) | (address & 0xff);
}

/** The length of a cycle to a page, given its entry. */
export function clocksOf(entry: number): number {
  return entry & 0xff;
}
