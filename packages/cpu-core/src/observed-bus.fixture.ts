import {
  type DrivenClock,
  MEMORY_SIZE,
  PageTable,
  type ProcessorBus,
  type Size,
  type Space,
} from '@am186/device';
import type { StandaloneOptions } from './index.js';

export interface Access {
  readonly kind: 'read' | 'write' | 'in' | 'out' | 'acknowledge' | 'fetch' | 'halt';
  readonly address: number;
  readonly value?: number;
}

/** The interrupt type that an acknowledge cycle reads. */
export const CASCADE_TYPE = 0x77;

/** Flat RAM with an empty page table, so that every instruction takes the slow path. */
export class ObservedBus implements ProcessorBus {
  readonly width: 8 | 16;
  readonly pages: PageTable;
  readonly isObserved = true;
  readonly accesses: Access[] = [];
  /** The times at which the processor let go of the bus. */
  readonly releases: number[] = [];
  /** The length of all the cycles that moved data or code. */
  busyClocks = 0;
  accessClocks = 0;
  isHeld = false;
  isWanted = false;
  freeAt = 0;
  runsTo = 0;
  beforeChange: (address?: number) => void = () => {};
  readonly #clock: DrivenClock;
  readonly #cycleClocks: number;
  readonly #ports: StandaloneOptions['ports'];

  constructor(clock: DrivenClock, memory: Uint8Array, options: StandaloneOptions = {}) {
    this.width = options.width ?? 16;
    this.pages = new PageTable(memory);
    this.#clock = clock;
    this.#cycleClocks = 4 + (options.waitStates ?? 0);
    this.#ports = options.ports;
  }

  addresses(kind: Access['kind']): number[] {
    return this.accesses.filter((access) => access.kind === kind).map(({ address }) => address);
  }

  read(space: Space, address: number, size: Size, at: number): number {
    this.#runCycles({ kind: space === 'io' ? 'in' : 'read', address }, size);
    const mask = size === 1 ? 0xff : 0xffff;
    if (space === 'memory') {
      return (this.peek(space, address) | (this.peek(space, address + 1) << 8)) & mask;
    }
    this.#clock.advanceTo(at);
    return (this.#ports?.read(address, size) ?? mask) & mask;
  }

  write(space: Space, address: number, size: Size, value: number, at: number): void {
    this.#runCycles({ kind: space === 'io' ? 'out' : 'write', address, value }, size);
    if (space === 'memory') {
      for (let n = 0; n < size; n++) this.poke((address + n) % MEMORY_SIZE, value >> (8 * n));
      return;
    }
    this.#clock.advanceTo(at);
    this.#ports?.write(address, size, value & (size === 1 ? 0xff : 0xffff));
  }

  /** Changes memory as another master would. */
  poke(address: number, byte: number): void {
    this.beforeChange(address);
    this.pages.bytes[address] = byte;
  }

  peek(_space: Space, address: number): number {
    return this.pages.bytes[address % MEMORY_SIZE];
  }

  acknowledge(): number {
    this.#runCycles({ kind: 'acknowledge', address: 0 }, 1);
    return CASCADE_TYPE;
  }

  beginFetch(): number {
    return this.#cycleClocks;
  }

  show(kind: 'fetch' | 'halt', address: number): void {
    this.accesses.push({ kind, address });
    if (kind === 'fetch') this.busyClocks += this.#cycleClocks;
  }

  acquire(): void {
    this.isHeld = true;
  }

  release(at: number): void {
    this.isHeld = false;
    this.releases.push(at);
  }

  #runCycles(access: Access, size: Size): void {
    const cycles = this.width === 8 || access.address % 2 === 1 ? size : 1;
    this.accesses.push(access);
    this.accessClocks = cycles * this.#cycleClocks;
    this.busyClocks += this.accessClocks;
  }
}
