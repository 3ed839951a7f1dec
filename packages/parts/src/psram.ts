import type { DeviceContext } from '@am186/device';
import type { MemoryOptions } from './memory.js';
import { Sram } from './sram.js';

/** A pseudo-static RAM. It keeps its contents whether or not it is refreshed. */
export class Psram extends Sram {
  constructor(context: DeviceContext, options: MemoryOptions) {
    super({ ...context, name: context.name ?? 'psram' }, options);
  }
}
