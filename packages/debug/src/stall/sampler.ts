import type { Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import { blankAt, isRunaway } from './blank.js';

/**
 * Checks for runaway execution between the slices of a run. If the slices are in step with a timer
 * tick, they could all end in its handler. So it also checks the code that the first interrupt of
 * each slice preempts.
 */
export class Sampler {
  readonly #machine: Machine;
  #stopListening: Unsubscribe | undefined;
  #hasInterruptedBlank = false;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  sample(): boolean {
    const found = this.#hasInterruptedBlank || isRunaway(this.#machine);
    this.#hasInterruptedBlank = false;
    this.#stopListening ??= this.#machine.cpu.pins.INT_TAKEN.onRise(() => this.#onInterrupt());
    return found;
  }

  #onInterrupt(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#hasInterruptedBlank = blankAt(this.#machine, this.#machine.cpu.regs) !== undefined;
  }
}
