import { hex } from '@am186/device';
import type { Entry, Image } from '@am186/images';
import type { Hardware } from './hardware.js';
import { isResetVectorBlank, type LoadResult, startAt } from './loader.js';
import { MachineError } from './machine-error.js';

/** A message names no more ranges than this. */
const RANGES_NAMED = 3;

/** Decides where the first run after a reset begins. */
export class Starter {
  /** A start record from an image, until the first run decides whether to use it. */
  record: Image['entry'];
  isStarted = false;
  readonly #hardware: Hardware;
  /** Where images have put their bytes, for the message about a blank reset vector. */
  #loaded: string[] = [];

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  noteLoaded({ entry, pieces }: LoadResult): void {
    this.record = entry ?? this.record;
    const ranges = pieces.map(({ part, offset, address, bytes }) => {
      const first = address ?? offset;
      const range = `${hex(first, 5)}-${hex(first + bytes.length - 1, 5)}`;
      return address === undefined ? `${range} of ${part}` : range;
    });
    this.#loaded = [...new Set([...this.#loaded, ...ranges])].slice(0, RANGES_NAMED + 1);
  }

  forgetLoaded(): void {
    this.#loaded = [];
  }

  start(entry?: Entry): void {
    const isBlank = entry === undefined && isResetVectorBlank(this.#hardware);
    const target = isBlank ? this.record : entry;
    if (isBlank && target === undefined) {
      throw new MachineError(
        `the reset vector at FFFF0h is blank, and no start record or entry point says where else to begin${this.#describeLoaded()}`,
      );
    }
    if (target !== undefined) startAt(this.#hardware, target);
    this.isStarted = true;
  }

  /** A caller who has set CS:IP by hand needs no reset vector. */
  startIfAtReset(): void {
    if (this.isStarted) return;
    const { cs, ip } = this.#hardware.chip.cpu.regs;
    if (cs === 0xffff && ip === 0) this.start();
    this.isStarted = true;
  }

  #describeLoaded(): string {
    if (this.#loaded.length === 0) return '';
    const more = this.#loaded.length > RANGES_NAMED ? ' and elsewhere' : '';
    return `; the bytes were loaded at ${this.#loaded.slice(0, RANGES_NAMED).join(', ')}${more}`;
  }
}
