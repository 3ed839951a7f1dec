// What every plain memory shares. It has no registers and no pins: the bus selects it.

import {
  checkState,
  type DeviceContext,
  type DeviceState,
  type DirectMemory,
  MEMORY_SIZE,
  type Part,
  type Pin,
  type Register,
} from '@am186/device';

/** What a board says about a memory. */
export interface MemoryOptions {
  /** In bytes, from 1 to 1 MB. */
  readonly size: number;
}

interface MemorySpec {
  readonly name: string;
  readonly access: DirectMemory['access'];
}

const VERSION = 1;

/** An array of bytes that repeats past its end and outlives a reset. */
export abstract class Memory implements Part {
  readonly name: string;
  readonly registers: readonly Register[] = [];
  readonly pins: Readonly<Record<string, Pin>> = {};
  readonly size: number;
  readonly memory: DirectMemory;

  constructor(context: DeviceContext, { size }: MemoryOptions, spec: MemorySpec) {
    this.name = context.name ?? spec.name;
    if (!Number.isInteger(size) || size < 1 || size > MEMORY_SIZE) {
      const given = typeof size === 'string' ? `"${size}"` : size;
      throw new RangeError(
        `${this.name}: a size is a whole number of bytes from 1 to ${MEMORY_SIZE} (1 MB), not ${given}`,
      );
    }
    this.size = size;
    const bytes = context.pool?.allocate(size) ?? new Uint8Array(size);
    this.memory = { bytes, access: spec.access };
  }

  reset(): void {}

  read(offset: number): number {
    return this.peek(offset);
  }

  peek(offset: number): number {
    return this.memory.bytes[offset % this.size];
  }

  abstract write(offset: number, value: number): void;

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
