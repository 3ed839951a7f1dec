import type { Entry } from '@am186/images';
import type { Hardware } from './hardware.js';
import { isResetVectorBlank, startAt } from './loader.js';
import { MachineError } from './machine-error.js';

/** Decides where the first run after a reset begins. */
export class Starter {
  /** A start record from an image, until the first run decides whether to use it. */
  record: Entry | undefined;
  isStarted = false;
  readonly #hardware: Hardware;

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  start(entry?: Entry): void {
    const isBlank = entry === undefined && isResetVectorBlank(this.#hardware);
    const target = isBlank ? this.record : entry;
    if (isBlank && target === undefined) {
      throw new MachineError(
        'the reset vector at FFFF0h is blank, and no start record or entry point says where else to begin',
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
}
