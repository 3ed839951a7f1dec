// The base class of the RAMs and the ROM, which a bus can map directly. They have no registers and
// no pins: the bus selects them. Access times are left out.

import {
  checkState,
  type DeviceContext,
  type DeviceState,
  type DirectMemory,
  MEMORY_SIZE,
  MemoryPool,
  type Part,
  type Pin,
  type Register,
} from '@am186/device';
import { checkInteger } from '../options.js';

interface MemorySpec {
  readonly name: string;
  readonly access: DirectMemory['access'];
}

const VERSION = 1;

/** An array of bytes that is mirrored past its end and keeps its contents through a reset. */
export abstract class Memory implements Part {
  readonly name: string;
  readonly registers: readonly Register[] = [];
  readonly pins: Readonly<Record<string, Pin>> = {};
  readonly size: number;
  /** The storage itself: load an image into its `bytes`. */
  readonly memory: DirectMemory;

  constructor(context: DeviceContext, size: number, spec: MemorySpec) {
    const pool = MemoryPool.forMemory(context);
    this.name = context.name ?? spec.name;
    checkInteger(this.name, 'size', size, 1, MEMORY_SIZE);
    this.size = size;
    const bytes = pool.allocate(size);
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
