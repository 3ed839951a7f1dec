import type { RegisterFile } from '@am186/device';
import type { FrameFormat, Parity } from '@am186/device/serial';
import { SPBAUD, SPCT } from './registers.js';

/**
 * A bit lasts 16 periods of the serial clock, and each half of such a period lasts BAUDDIV + 1
 * processor clocks.
 */
const DIVIDER_PERIODS_PER_BIT = 32;
/** Indexed by PMODE. */
const PARITIES: readonly Parity[] = ['none', 'none', 'odd', 'even'];

/** The frame format and bit time that SPCT and SPBAUD currently select. */
export class SelectedFormat implements FrameFormat {
  readonly #regs: RegisterFile;

  constructor(regs: RegisterFile) {
    this.#regs = regs;
  }

  get bitClocks(): number {
    return DIVIDER_PERIODS_PER_BIT * (this.#regs.get(SPBAUD.BAUDDIV) + 1);
  }

  get dataBits(): number {
    return 7 + this.#regs.get(SPCT.WLGN);
  }

  get parity(): Parity {
    return PARITIES[this.#regs.get(SPCT.PMODE)];
  }

  get stopBits(): number {
    return 1 + this.#regs.get(SPCT.STP);
  }
}
