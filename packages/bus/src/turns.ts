import {
  type BusMaster,
  type MasterBus,
  MEMORY_SIZE,
  PAGE_SIZE,
  type PageTable,
  type Size,
  type Space,
} from '@am186/device';
import { pageOf } from './address-map.js';
import type { Arbiter, MasterKind } from './arbiter.js';
import type { Cycles } from './cycles.js';
import { clocksOf, locate, store } from './plain-memory.js';

/** The bus as DMA and refresh see it. Like the processor, they reach plain memory by its pages. */
export class Turns implements MasterBus {
  end = 0;
  /** Whose turn is running, or ran last. */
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

  /** Gives `master` one turn from `start`, and says when it ends. */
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
    this.#spend(entry, address, size);
    const index = locate(entry, address);
    return size === 1 ? bytes[index] : bytes[index] | (bytes[index + 1] << 8);
  }

  write(space: Space, address: number, size: Size, value: number): void {
    const { write } = this.#pages;
    const cycles = this.#cycles;
    const entry = entryFor(write, space, address, size);
    if (entry === 0) {
      // Only `out dx, al` hands a register more than the byte.
      cycles.write(space, address, size, size === 1 ? value & 0xff : value, this.end);
      this.end += cycles.accessClocks;
      return;
    }
    cycles.beforeChange(address);
    if (size === 2) cycles.beforeChange(address + 1);
    this.#spend(entry, address, size);
    store(this.#pages, locate(entry, address), size, value);
  }

  copy(
    from: number,
    fromStep: number,
    to: number,
    toStep: number,
    size: Size,
    count: number,
  ): number {
    const { read, write } = this.#pages;
    const limit = Math.min(this.#arbiter.quietUntil, this.#cycles.runsTo);
    let done = 0;
    while (done < count && this.end < limit) {
      const source = from + done * fromStep;
      const target = to + done * toStep;
      const sourceEntry = entryFor(read, 'memory', source, size);
      const targetEntry = entryFor(write, 'memory', target, size);
      if (sourceEntry === 0 || targetEntry === 0) break;
      const start = this.end;
      this.write('memory', target, size, this.read('memory', source, size));
      done++;
      if (fromStep !== size || toStep !== size) continue;

      // The transfers that follow within these two pages all take as long as that one.
      const clocks = this.end - start;
      const room = PAGE_SIZE - Math.max(source % PAGE_SIZE, target % PAGE_SIZE) - size;
      const more = Math.min(
        count - done,
        Math.floor(room / size),
        Math.ceil((limit - this.end) / clocks),
      );
      const first = locate(sourceEntry, source) + size;
      const lead = locate(targetEntry, target) + size - first;
      if (more <= 0 || (lead > 0 && lead < more * size)) continue;
      this.#cycles.beforeChange(target + size, more * size);
      this.#pages.beforeStore(first + lead, more * size);
      this.#pages.bytes.copyWithin(first + lead, first, first + more * size);
      this.end += more * clocks;
      done += more;
    }
    return done;
  }

  refresh(address: number, waitStates?: number): void {
    const entry = waitStates === undefined ? entryFor(this.#pages.read, 'memory', address, 1) : 0;
    this.end += entry === 0 ? this.#cycles.refresh(address, waitStates, this.end) : clocksOf(entry);
  }

  #spend(entry: number, address: number, size: Size): void {
    this.end += clocksOf(entry) * (this.#cycles.takesTwoCycles(address, size) ? 2 : 1);
  }
}

/** The entry of the one page that holds all of an access, or 0. */
function entryFor(table: Int32Array, space: Space, address: number, size: Size): number {
  if (space !== 'memory' || address < 0 || address >= MEMORY_SIZE) return 0;
  return (address & (PAGE_SIZE - 1)) + size > PAGE_SIZE ? 0 : table[pageOf(address)];
}
