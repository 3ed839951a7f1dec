import {
  type BusMaster,
  type MasterBus,
  MEMORY_SIZE,
  PAGE_SIZE,
  type PageTable,
  type Size,
  type Space,
} from '@am186/device';
import { accessClocksOf, cycleClocksOf, offsetIn } from '@am186/device/internal';
import type { Arbiter, MasterKind } from '../arbitration/arbiter.js';
import { store } from '../decode/page-tables.js';
import { pageOf } from '../decode/ranges.js';
import type { Cycles } from './cycles.js';

/**
 * The bus as DMA and refresh use it during a bus grant. Like the processor, they access directly
 * mapped memory through the page table, and everything else through Cycles.
 */
export class MasterPort implements MasterBus {
  end = 0;
  /** The master that owns the bus, or that owned it last. */
  master: BusMaster | undefined;

  readonly #cycles: Cycles;
  readonly #arbiter: Arbiter;
  readonly #pages: PageTable;

  constructor(cycles: Cycles, arbiter: Arbiter) {
    this.#cycles = cycles;
    this.#arbiter = arbiter;
    this.#pages = cycles.pages;
  }

  get isWaiting(): boolean {
    return this.#arbiter.isWaiting;
  }

  get isProcessorRunning(): boolean {
    return this.#arbiter.isProcessorRunning;
  }

  /**
   * Grants the bus to `master` at clock `start`, and returns the clock at which its tenure ends.
   */
  run(master: BusMaster, kind: MasterKind, start: number): number {
    this.end = start;
    this.master = master;
    this.#cycles.master = kind;
    try {
      master.useBus(this);
    } finally {
      this.#cycles.master = 'cpu';
    }
    return this.end;
  }

  read(space: Space, address: number, size: Size): number {
    const { bytes, read } = this.#pages;
    const entry = entryFor(read, space, address, size);
    if (entry === 0) {
      const data = this.#cycles.read(space, address, size, this.end);
      this.end += this.#cycles.accessClocks;
      return data;
    }
    this.end += this.#clocksOf(entry, address, size);
    const index = offsetIn(entry, address);
    return size === 1 ? bytes[index] : bytes[index] | (bytes[index + 1] << 8);
  }

  write(space: Space, address: number, size: Size, value: number): void {
    const { write } = this.#pages;
    const cycles = this.#cycles;
    const entry = entryFor(write, space, address, size);
    if (entry === 0) {
      // Mask a byte, because only the processor's `out dx, al` may pass a register a high half too.
      cycles.write(space, address, size, size === 1 ? value & 0xff : value, this.end);
      this.end += cycles.accessClocks;
      return;
    }
    cycles.beforeChange(address);
    if (size === 2) cycles.beforeChange(address + 1);
    this.end += this.#clocksOf(entry, address, size);
    store(this.#pages, offsetIn(entry, address), size, value);
  }

  copy(
    from: number,
    fromStep: number,
    to: number,
    toStep: number,
    size: Size,
    count: number,
  ): number {
    const { read, write, writeThrough } = this.#pages;
    const lastStart = Math.min(this.#arbiter.exclusiveUntil, this.#cycles.runsTo);
    let done = 0;
    while (done < count) {
      const source = from + done * fromStep;
      const target = to + done * toStep;
      const sourceEntry = entryFor(read, 'memory', source, size);
      const beneath = entryFor(writeThrough, 'memory', target, size);
      const targetEntry = entryFor(beneath === 0 ? write : read, 'memory', target, size);
      if (sourceEntry === 0 || targetEntry === 0 || this.#nextPause(lastStart) === 0) break;

      const first = offsetIn(sourceEntry, source);
      const distance = offsetIn(targetEntry, target) - first;
      const bytesLeftInPage = PAGE_SIZE - Math.max(source % PAGE_SIZE, target % PAGE_SIZE);
      const most = Math.min(count - done, bytesLeftInPage >> (size - 1));
      // A target just ahead of the source must see earlier stores, which `copyWithin` would miss.
      const isOverlapping =
        (distance > 0 && distance < most * size) ||
        (beneath !== 0 && offsetIn(beneath, 0) === offsetIn(sourceEntry, 0));
      if (fromStep !== size || toStep !== size || isOverlapping) {
        this.write('memory', target, size, this.read('memory', source, size));
        done++;
        continue;
      }

      // Every transfer within these two pages takes equally long, so they are copied at once.
      const clocks =
        this.#clocksOf(sourceEntry, source, size) + this.#clocksOf(targetEntry, target, size);
      const ran = this.#spendOnTransfers(most, clocks, lastStart);
      this.#cycles.beforeChange(target, ran * size);
      copyInPage(this.#pages, first + distance, first, ran * size);
      if (beneath !== 0)
        copyInPage(this.#pages, offsetIn(beneath, target), first + distance, ran * size);
      done += ran;
    }
    return done;
  }

  /** Adds the time of up to `most` transfers, and of the refresh between them. Returns how many. */
  #spendOnTransfers(most: number, clocks: number, lastStart: number): number {
    let done = 0;
    while (done < most) {
      const pauseAt = this.#nextPause(lastStart);
      if (pauseAt === 0) break;
      const count = Math.min(most - done, Math.ceil((pauseAt - this.end) / clocks));
      this.end += count * clocks;
      done += count;
    }
    return done;
  }

  /**
   * Runs a refresh cycle if one is due. Returns the clock before which transfers may then start, or 0
   * if none may.
   */
  #nextPause(lastStart: number): number {
    const arbiter = this.#arbiter;
    if (this.end >= lastStart) return 0;
    const { refreshAt } = arbiter;
    if (this.end < refreshAt) return Math.min(lastStart, refreshAt);
    const taken = arbiter.batcher.runWithinGrant(this.end, lastStart);
    this.end += taken;
    return taken === 0 ? 0 : Math.min(lastStart, arbiter.refreshAt);
  }

  refresh(address: number, waitStates?: number): void {
    const entry = waitStates === undefined ? entryFor(this.#pages.read, 'memory', address, 1) : 0;
    this.end +=
      entry === 0 ? this.#cycles.refresh(address, waitStates, this.end) : cycleClocksOf(entry);
  }

  #clocksOf(entry: number, address: number, size: Size): number {
    return accessClocksOf(entry, address, size, +(this.#cycles.width === 8));
  }
}

function copyInPage(pages: PageTable, to: number, from: number, length: number): void {
  pages.beforeStore(to, length);
  pages.bytes.copyWithin(to, from, from + length);
}

/** The page table entry for an access that lies within one page, or else 0. */
function entryFor(table: Int32Array, space: Space, address: number, size: Size): number {
  if (space !== 'memory' || address < 0 || address >= MEMORY_SIZE) return 0;
  return (address & (PAGE_SIZE - 1)) + size > PAGE_SIZE ? 0 : table[pageOf(address)];
}
