import { PAGE_SIZE, type PageTable } from '@am186/device';
import { HEAT, heatIndex, Slot, WRITE_PAGES } from '../model/slots.js';
import type { Linker } from './linker.js';
import { Mark, Region } from './region.js';
import type { WrittenRegion } from './region-writer.js';
import {
  ALL_WRITE_PAGES,
  type Door,
  destination,
  doorIndex,
  doorKey,
  doorTag,
  MOST_REGIONS,
  REGION_EPOCHS,
} from './tables.js';

/** Past this many translated instructions, the oldest regions go. */
const MOST_INSTRUCTIONS = 30_000;

/**
 * The regions that are translated, and the tables through which running code finds them.
 *
 * Nothing is thrown away when memory or its map changes. The epoch moves on instead, and each region
 * is compared with memory before it next runs.
 */
export class Cache {
  readonly #slots: Int32Array;
  readonly #marks: Uint8Array;
  readonly #pages: PageTable;
  readonly #linker: Linker;
  /** By number, oldest first. */
  readonly #regions = new Map<number, Region>();
  readonly #doors = new Map<number, { region: Region; block: number }>();
  /** The offset of each page of memory that holds a mark. */
  readonly #codePages = new Set<number>();
  #slowestCycle = 0;

  constructor(slots: Int32Array, marks: Uint8Array, pages: PageTable, linker: Linker) {
    this.#slots = slots;
    this.#marks = marks;
    this.#pages = pages;
    this.#linker = linker;
    this.followPages();
  }

  get slowestCycle(): number {
    return this.#slowestCycle;
  }

  get instructions(): number {
    return [...this.#regions.values()].reduce((sum, { size }) => sum + size, 0);
  }

  has(door: Door): boolean {
    return this.#doors.has(doorKey(door));
  }

  /** A number for a new region, made free if need be. */
  makeRoom(): number {
    for (const oldest of this.#regions.values()) {
      if (this.#regions.size < MOST_REGIONS - 1 && this.instructions < MOST_INSTRUCTIONS) break;
      this.#remove(oldest);
    }
    let number = 1;
    while (this.#regions.has(number)) number++;
    return number;
  }

  /** A new region takes over any doors that older ones had. One that has none left goes. */
  add(number: number, written: WrittenRegion): void {
    const region = new Region(number, written, this.#pages, this.#slowestCycle);
    this.#linker.link(number, written.code);
    this.#regions.set(number, region);
    this.#slots[REGION_EPOCHS + number] = this.#slots[Slot.epoch];
    const losers = new Set<Region | undefined>();
    for (const { door, block } of region.doors) {
      losers.add(this.#doors.get(doorKey(door))?.region);
      this.#doors.set(doorKey(door), { region, block });
      this.open(door);
    }
    for (const loser of losers) if (loser && this.#doorsOf(loser).length === 0) this.#remove(loser);
    region.mark(this.#marks, this.#codePages);
    this.#guardPages();
  }

  /** Enters a door in the table, where another may have displaced it. False if it is not known. */
  open(door: Door): boolean {
    const found = this.#doors.get(doorKey(door));
    if (found === undefined) return false;
    const { cs, ip, ahead } = door;
    const index = doorIndex(cs, ip, ahead);
    this.#slots[index] = doorTag(cs, ip);
    this.#slots[index + 1] = destination(ahead, found.region.number, found.block);
    this.#slots[HEAT + heatIndex(cs + ip)] = 0;
    return true;
  }

  /** Compares a region with memory. Gives false, and drops it, if it is out of date. */
  check(number: number): boolean {
    const region = this.#regions.get(number) as Region;
    const isCurrent = region.matches(this.#pages, this.#slowestCycle);
    if (isCurrent) this.#slots[REGION_EPOCHS + number] = this.#slots[Slot.epoch];
    else this.#remove(region);
    return isCurrent;
  }

  /** Drops a region that keeps guessing wrong, so that it is written again with what is now known. */
  noteStray(number: number, patience: number): void {
    const region = this.#regions.get(number) as Region;
    if (++region.strayings >= patience) this.#remove(region);
  }

  /** Says that any byte of memory may have changed. */
  doubtAll(): void {
    this.#slots[Slot.epoch]++;
  }

  /** Says that bytes in one page of memory are about to change. */
  noteStore(offset: number, length: number): void {
    if (length > 1 && !this.#codePages.has(offset & -PAGE_SIZE)) return;
    for (let at = offset; at < offset + length; at++)
      if (this.#marks[at] & Mark.code) this.doubtAll();
  }

  followPages(): void {
    const { read, write } = this.#pages;
    this.#slots.set(write, ALL_WRITE_PAGES);
    this.#slowestCycle = 0;
    for (let page = 0; page < read.length; page++) {
      this.#slowestCycle = Math.max(this.#slowestCycle, read[page] & 255, write[page] & 255);
    }
    this.#guardPages();
    this.doubtAll();
  }

  /** The interpreter tests no marks, so its writes to pages with code must go through the bus. */
  #guardPages(): void {
    const { write } = this.#pages;
    this.#slots.set(write, WRITE_PAGES);
    for (let page = 0; page < write.length; page++) {
      if (write[page] !== 0 && this.#codePages.has(write[page] & -PAGE_SIZE))
        this.#slots[WRITE_PAGES + page] = 0;
    }
  }

  #doorsOf(region: Region): Door[] {
    return region.doors
      .map(({ door }) => door)
      .filter((door) => this.#doors.get(doorKey(door))?.region === region);
  }

  #remove(region: Region): void {
    for (const door of this.#doorsOf(region)) {
      this.#doors.delete(doorKey(door));
      this.#slots[doorIndex(door.cs, door.ip, door.ahead) + 1] = 0;
    }
    this.#regions.delete(region.number);
    this.#linker.unlink(region.number);

    for (const start of this.#codePages) this.#marks.fill(0, start, start + PAGE_SIZE);
    this.#codePages.clear();
    for (const other of this.#regions.values()) other.mark(this.#marks, this.#codePages);
    this.#guardPages();
  }
}
