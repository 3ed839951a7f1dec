import {
  checkState,
  type DeviceState,
  type DirectMemory,
  type MemoryPool,
  type Part,
  type Pin,
  type Register,
} from '@am186/device';

/** The size of the RAM in bytes, which is also the alignment of its base address. */
export const RAM_SIZE = 0x8000;

const VERSION = 1;

/** The storage, as the bus sees it. It powers up as zeros, so that every run is the same. */
export class RamArray implements Part {
  readonly name: string;
  readonly registers: readonly Register[] = [];
  readonly pins: Readonly<Record<string, Pin>> = {};
  readonly size: number = RAM_SIZE;
  readonly memory: DirectMemory;

  constructor(name: string, pool: MemoryPool) {
    this.name = name;
    const bytes = pool.allocate(RAM_SIZE);
    this.memory = { bytes, access: 'read-write' };
  }

  reset(): void {}

  read(offset: number): number {
    return this.peek(offset);
  }

  peek(offset: number): number {
    return this.memory.bytes[offset % RAM_SIZE];
  }

  write(offset: number, value: number): void {
    this.memory.bytes[offset % RAM_SIZE] = value;
  }

  save(): DeviceState {
    return { version: VERSION, bytes: this.memory.bytes.slice() };
  }

  restore(saved: DeviceState): void {
    const { bytes } = this.memory;
    checkState(this.name, saved, { version: VERSION, bytes });
    // In place, because the bus's page table points into this storage.
    bytes.set(saved.bytes);
  }
}
