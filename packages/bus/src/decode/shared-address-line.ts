import { Pin, type Unsubscribe } from '@am186/device';
import type { PadBits } from '../state.js';

/**
 * One of A19-A17, which share their pads with PIOs. While the pad is used as a PIO, the parts on
 * the board see the pad's level in place of that address bit.
 */
export class SharedAddressLine {
  /** The address output, which the PIO multiplexer connects to the pad or cuts off. */
  readonly pin: Pin = new Pin({ onRewire: () => this.#onRewire() });
  /** An input that reads the pad. */
  readonly pad: Pin = new Pin();
  readonly bit: number;
  readonly #onChange: () => void;
  #isCutOff = false;
  #stopListening: Unsubscribe | undefined;

  constructor(number: number, onChange: () => void) {
    this.bit = 1 << number;
    this.#onChange = onChange;
  }

  #onRewire(): void {
    if (this.pin.isCutOff === this.#isCutOff) return;
    this.#isCutOff = this.pin.isCutOff;
    this.#stopListening?.();
    this.#stopListening = this.#isCutOff ? this.pad.onEdge(this.#onChange) : undefined;
    // Pins are rerouted in a restore too, but the pad levels then come from the saved state.
    if (!Pin.isQuiet) this.#onChange();
  }
}

/** Which of the lines are cut off now, and the levels of their pads. */
export function samplePads(lines: readonly SharedAddressLine[]): PadBits {
  let mask = 0;
  let levels = 0;
  for (const { pin, pad, bit } of lines) {
    if (!pin.isCutOff) continue;
    mask |= bit;
    if (pad.isHigh) levels |= bit;
  }
  return { mask, levels };
}
