import type { DeviceContext } from '@am186/device';
import { Memory, type MemoryOptions } from './memory.js';

/** A static RAM. It powers up as zeros, so that every run is the same. */
export class Sram extends Memory {
  constructor(context: DeviceContext, options: MemoryOptions) {
    super(context, options, { name: 'sram', access: 'read-write' });
  }

  write(offset: number, value: number): void {
    this.memory.bytes[offset % this.size] = value;
  }
}
