import { type DeviceContext, hex, type Log } from '@am186/device';
import { WRITE_TO_ROM } from './diagnostics.js';
import { Memory } from './memory.js';

/** The options of a ROM. */
export interface RomOptions {
  /** In bytes, from 1 to 1 MB. */
  readonly size: number;
}

const BLANK = 0xff;

/** A ROM or EPROM. It starts blank, all FFh; program it through `memory.bytes`. */
export class Rom extends Memory {
  readonly #log: Log | undefined;

  constructor(context: DeviceContext, options: RomOptions) {
    super(context, options.size, { name: 'rom', access: 'read-only' });
    this.#log = context.log;
    this.memory.bytes.fill(BLANK);
  }

  write(offset: number, value: number): void {
    const message = () => {
      const place = `offset ${hex(offset % this.size, 5)} of ${this.name}`;
      return `The write of ${hex(value & 0xff, 2)} to ${place} is ignored, because it is a ROM`;
    };
    this.#log?.report(WRITE_TO_ROM, message, { group: this.name });
  }
}
