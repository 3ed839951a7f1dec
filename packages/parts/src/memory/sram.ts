import type { DeviceContext } from '@am186/device';
import { Memory } from './memory.js';

/** The options of an SRAM. */
export interface SramOptions {
  /** In bytes, from 1 to 1 MB. */
  readonly size: number;
}

/** A static RAM. It powers up as zeros, so that every run is the same. */
export class Sram extends Memory {
  constructor(context: DeviceContext, options: SramOptions) {
    super(context, options.size, { name: 'sram', access: 'read-write' });
  }

  write(offset: number, value: number): void {
    this.memory.bytes[offset % this.size] = value;
  }
}
