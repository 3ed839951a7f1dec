import type { RegisterFile } from '@am186/device';
import type { FrameFormat, Parity } from '@am186/device/serial';
import { SPBAUD, SPCT } from './registers.js';

/** The serial clock runs at 16 times the baud rate, and the divisor counts half of its period. */
const PHASES_PER_BIT = 32;
/** Indexed by PMODE. */
const PARITIES: readonly Parity[] = ['none', 'none', 'odd', 'even'];

/** The frame format and bit time that SPCT and SPBAUD currently select. */
export class SelectedFormat implements FrameFormat {
  readonly #regs: RegisterFile;

  constructor(regs: RegisterFile) {
    this.#regs = regs;
  }

  get bitClocks(): number {
    return PHASES_PER_BIT * (this.#regs.get(SPBAUD.BAUDDIV) + 1);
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
