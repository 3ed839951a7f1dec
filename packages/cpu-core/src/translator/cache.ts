import { MEMORY_SIZE, PAGE_SIZE, type PageTable } from '@am186/device';
import { cycleClocksOf, offsetIn } from '@am186/device/internal';
import { HOT_COUNTERS, hotCounterIndex, Slot, WRITE_PAGES } from '../model/slots.js';
import type { Linker } from './linker.js';
import { CodeRegion, Mark } from './region.js';
import type { WrittenRegion } from './region-writer.js';
import {
  ALL_WRITE_PAGES,
  type BlockEntry,
  DISTANCES_BENEATH,
  destination,
  entryIndex,
  entryKey,
  entryTag,
  FIRST_SIDE_EXIT,
  MAX_REGIONS,
  REGION_EPOCHS,
} from './tables.js';

/** When the cache holds this many x86 instructions, the oldest regions are evicted. */
const MAX_INSTRUCTIONS = 30_000;

/**
 * The code cache: the translated regions, and the tables through which running code finds them.
 *
 * Invalidation is lazy. A change to code or to the memory map only increments `Slot.epoch`, which
 * makes every region stale. A stale region is compared with memory before it next runs, and is
 * dropped only if it differs.
 */
export class CodeCache {
  readonly #slots: Int32Array;
  readonly #marks: Uint8Array;
  readonly #pages: PageTable;
  readonly #linker: Linker;
  /** By number, oldest first. */
  readonly #regions = new Map<number, CodeRegion>();
  /** Every block entry, by `entryKey`. The entry table in the slots is a cache of this map. */
  readonly #entries = new Map<number, { region: CodeRegion; block: number }>();
  /** The offsets, in the page table's bytes, of the pages that hold translated code. */
  readonly #codePages = new Set<number>();
  #slowestCycle = 0;
  #writesThrough = false;

  constructor(slots: Int32Array, marks: Uint8Array, pages: PageTable, linker: Linker) {
    this.#slots = slots;
    this.#marks = marks;
    this.#pages = pages;
    this.#linker = linker;
    this.syncPageTable();
  }

  /** The clocks of the longest bus cycle in any directly mapped memory. */
  get slowestCycle(): number {
    return this.#slowestCycle;
  }

  /** Whether any page has a RAM beneath it. */
  get writesThrough(): boolean {
    return this.#writesThrough;
  }

  get instructions(): number {
    return [...this.#regions.values()].reduce((sum, { size }) => sum + size, 0);
  }

  has(entry: BlockEntry): boolean {
    return this.#entries.has(entryKey(entry));
  }

  /** Whether the byte at a block entry is part of any translated instruction. */
  covers({ cs, ip }: BlockEntry): boolean {
    const address = (cs + ip) % MEMORY_SIZE;
    const page = this.#pages.read[address >> 8];
    return page !== 0 && (this.#marks[offsetIn(page, address)] & Mark.code) !== 0;
  }

  /** Returns an unused region number, after evicting the oldest regions if the cache is full. */
  allocateNumber(): number {
    for (const oldest of this.#regions.values()) {
      if (this.#regions.size < MAX_REGIONS - 1 && this.instructions < MAX_INSTRUCTIONS) break;
      this.#remove(oldest);
    }
    let number = 1;
    while (this.#regions.has(number)) number++;
    return number;
  }

  /**
   * Compiles a region and adds it. It takes over any block entries that it shares with older
   * regions, and an older region that is left with no entries is removed.
   */
  add(number: number, written: WrittenRegion): void {
    const region = new CodeRegion(number, written, this.#pages, this);
    this.#linker.link(number, written.code);
    this.#regions.set(number, region);
    this.#slots[REGION_EPOCHS + number] = this.#slots[Slot.epoch];
    const previousOwners = new Set<CodeRegion | undefined>();
    for (const { entry, block } of region.entries) {
      previousOwners.add(this.#entries.get(entryKey(entry))?.region);
      this.#entries.set(entryKey(entry), { region, block });
      this.publish(entry);
    }
    for (const owner of previousOwners)
      if (owner && this.#entriesOf(owner).length === 0) this.#remove(owner);
    region.mark(this.#marks, this.#codePages);
    this.#protectCodePages();
  }

  /**
   * Writes a block entry into the entry table, where a collision may have overwritten it. Returns
   * false if no region has that entry.
   */
  publish(entry: BlockEntry): boolean {
    const found = this.#entries.get(entryKey(entry));
    if (found === undefined) return false;
    const { cs, ip, prefetched } = entry;
    const index = entryIndex(cs, ip, prefetched);
    this.#slots[index] = entryTag(cs, ip);
    this.#slots[index + 1] = destination(prefetched, found.region.number, found.block);
    this.#slots[HOT_COUNTERS + hotCounterIndex(cs + ip)] = 0;
    return true;
  }

  /** Compares a stale region with memory. If they differ, removes the region and returns false. */
  revalidate(number: number): boolean {
    const region = this.#regions.get(number) as CodeRegion;
    const isCurrent = region.matches(this.#pages, this);
    if (isCurrent) this.#slots[REGION_EPOCHS + number] = this.#slots[Slot.epoch];
    else this.#remove(region);
    return isCurrent;
  }

  /** Brings the slots up to date after the last region took a side exit. Returns its `Exit`. */
  finishSideExit(number: number): number {
    const slots = this.#slots;
    const { sideExits } = this.#regions.get(slots[Slot.region]) as CodeRegion;
    const { reason, ip, prefetched, clocks, count } = sideExits[number - FIRST_SIDE_EXIT];
    if (ip !== undefined) slots[Slot.IP] = ip;
    if (prefetched !== undefined) slots[Slot.prefetched] = prefetched;
    slots[Slot.budget] -= clocks;
    slots[Slot.count] += count;
    return reason;
  }

  /**
   * Counts a guard miss. Once a region has had `limit` for each of its instructions, it is removed, so
   * that it is translated again.
   */
  noteGuardMiss(number: number, limit: number): void {
    const region = this.#regions.get(number) as CodeRegion;
    if (++region.guardMisses >= limit * region.size) this.#remove(region);
  }

  clear(): void {
    for (const region of this.#regions.values()) this.#remove(region);
  }

  /** Marks every region as stale, because any byte of memory may have changed. */
  invalidateAll(): void {
    this.#slots[Slot.epoch]++;
  }

  /**
   * Called before bytes within one page change. If any is translated code, all regions become
   * stale.
   */
  noteStore(offset: number, length: number): void {
    if (length > 1 && !this.#codePages.has(offset & -PAGE_SIZE)) return;
    for (let at = offset; at < offset + length; at++)
      if (this.#marks[at] & Mark.code) this.invalidateAll();
  }

  /** Called when the memory map has changed. */
  syncPageTable(): void {
    const { read, write, writeThrough } = this.#pages;
    this.#slots.set(write, ALL_WRITE_PAGES);
    this.#slots.fill(0, DISTANCES_BENEATH, DISTANCES_BENEATH + read.length);
    this.#slowestCycle = 0;
    this.#writesThrough = false;
    for (let page = 0; page < read.length; page++) {
      if (writeThrough[page] !== 0) {
        this.#writesThrough = true;
        this.#slots[ALL_WRITE_PAGES + page] = read[page];
        this.#slots[DISTANCES_BENEATH + page] =
          offsetIn(writeThrough[page], 0) - offsetIn(read[page], 0);
      }
      this.#slowestCycle = Math.max(
        this.#slowestCycle,
        cycleClocksOf(read[page]),
        cycleClocksOf(write[page]),
      );
    }
    this.#protectCodePages();
    this.invalidateAll();
  }

  /**
   * Removes the pages that hold translated code from the write table that JavaScript code uses. That
   * code does not test marks, so its writes to them must go through the bus, which calls `noteStore`.
   */
  #protectCodePages(): void {
    const { read, write, writeThrough } = this.#pages;
    const holdsCode = (entry: number) => entry !== 0 && this.#codePages.has(offsetIn(entry, 0));
    this.#slots.set(write, WRITE_PAGES);
    for (let page = 0; page < write.length; page++) {
      if (holdsCode(write[page])) this.#slots[WRITE_PAGES + page] = 0;
      if (holdsCode(writeThrough[page])) this.#copyMarks(writeThrough[page], read[page]);
    }
  }

  /** Gives a page the marks of the RAM beneath it, so that a store to both tests only one mark. */
  #copyMarks(beneath: number, onTop: number): void {
    const [from, to] = [offsetIn(beneath, 0), offsetIn(onTop, 0)];
    for (let n = 0; n < PAGE_SIZE; n++) this.#marks[to + n] |= this.#marks[from + n];
    this.#codePages.add(to);
  }

  #entriesOf(region: CodeRegion): BlockEntry[] {
    return region.entries
      .map(({ entry }) => entry)
      .filter((entry) => this.#entries.get(entryKey(entry))?.region === region);
  }

  #remove(region: CodeRegion): void {
    for (const entry of this.#entriesOf(region)) {
      this.#entries.delete(entryKey(entry));
      this.#slots[entryIndex(entry.cs, entry.ip, entry.prefetched) + 1] = 0;
    }
    this.#regions.delete(region.number);
    this.#linker.unlink(region.number);

    // Regions may overlap, so the marks are rebuilt from the regions that remain.
    for (const start of this.#codePages) this.#marks.fill(0, start, start + PAGE_SIZE);
    this.#codePages.clear();
    for (const other of this.#regions.values()) other.mark(this.#marks, this.#codePages);
    this.#protectCodePages();
  }
}
