import type { DeviceContext } from '@am186/device';
import { Sram } from './sram.js';

/** The options of a PSRAM. */
export interface PsramOptions {
  /** In bytes, from 1 to 1 MB. */
  readonly size: number;
}

/** A pseudo-static RAM. It keeps its contents whether or not it is refreshed. */
export class Psram extends Sram {
  constructor(context: DeviceContext, options: PsramOptions) {
    super({ ...context, name: context.name ?? 'psram' }, options);
  }
}
