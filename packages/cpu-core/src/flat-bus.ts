import {
  CYCLE_CLOCKS,
  type DrivenClock,
  MEMORY_SIZE,
  PAGE_SIZE,
  PageTable,
  type ProcessorBus,
  type Size,
  type Space,
} from '@am186/device';
import type { Ports, StandaloneOptions } from './connections.js';

const MAX_WAIT_STATES = 0xff - CYCLE_CLOCKS;

/** The simplest bus: one array as RAM from address 0, with nothing else to share it. */
export class FlatBus implements ProcessorBus {
  readonly width: 8 | 16;
  readonly pages: PageTable;
  readonly isObserved = false;
  readonly isWanted = false;
  readonly freeAt = 0;
  accessClocks = 0;
  runsTo = 0;
  beforeChange: (address?: number) => void = () => {};
  readonly #clock: DrivenClock;
  readonly #cycleClocks: number;
  readonly #ports: Ports | undefined;

  constructor(clock: DrivenClock, memory: Uint8Array, options: StandaloneOptions) {
    const { width = 16, waitStates = 0, ports } = options;
    if (width !== 8 && width !== 16) throw new RangeError(`width must be 8 or 16, not ${width}`);
    if (!Number.isInteger(waitStates) || waitStates < 0 || waitStates > MAX_WAIT_STATES) {
      throw new RangeError(`waitStates must be from 0 to ${MAX_WAIT_STATES}, not ${waitStates}`);
    }
    this.width = width;
    this.pages = new PageTable(memory);
    this.#clock = clock;
    this.#cycleClocks = CYCLE_CLOCKS + waitStates;
    this.#ports = ports;
    for (let at = 0; at + PAGE_SIZE <= Math.min(memory.length, MEMORY_SIZE); at += PAGE_SIZE) {
      this.pages.read[at / PAGE_SIZE] = at + this.#cycleClocks;
    }
    this.pages.write.set(this.pages.read);
  }

  read(space: Space, address: number, size: Size, at: number): number {
    this.#beginAccess(space, address, size, at);
    const mask = size === 1 ? 0xff : 0xffff;
    if (space === 'io') return (this.#ports?.read(address, size) ?? mask) & mask;
    return (this.peek(space, address) | (this.peek(space, address + 1) << 8)) & mask;
  }

  write(space: Space, address: number, size: Size, value: number, at: number): void {
    this.#beginAccess(space, address, size, at);
    if (space === 'io') {
      this.#ports?.write(address, size, value & (size === 1 ? 0xff : 0xffff));
      return;
    }
    for (let n = 0; n < size; n++) {
      const byteAddress = (address + n) % MEMORY_SIZE;
      this.beforeChange(byteAddress);
      this.pages.beforeStore(byteAddress);
      this.pages.bytes[byteAddress] = value >> (8 * n);
    }
  }

  peek(_space: Space, address: number): number {
    return this.pages.bytes[address % MEMORY_SIZE] ?? 0xff;
  }

  acknowledge(): number {
    this.accessClocks = this.#cycleClocks;
    return 0xff;
  }

  beginFetch(): number {
    return this.#cycleClocks;
  }

  show(): void {}

  acquire(): void {}

  release(): void {}

  #beginAccess(space: Space, address: number, size: Size, at: number): void {
    if (space === 'io') this.#clock.advanceTo(at);
    const isSplit = size === 2 && (this.width === 8 || address % 2 === 1);
    this.accessClocks = (isSplit ? 2 : 1) * this.#cycleClocks;
  }
}
