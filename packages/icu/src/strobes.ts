import type { IcuPins } from './pins.js';
import { REQST } from './registers.js';

const INT0 = REQST.I0.mask;
const INT1 = REQST.I1.mask;
const INT2 = REQST.I2.mask;
const INT3 = REQST.I3.mask;

/** INT2 and INT3 as the outputs INTA0 and INTA1, which acknowledge an external controller. */
export class Strobes {
  /** Which of INT2 and INT3 the unit drives. Their levels are then not treated as requests. */
  driven = 0;
  readonly #pins: IcuPins;

  constructor(pins: IcuPins) {
    this.#pins = pins;
  }

  /**
   * Drives INTA0 and INTA1 inactive (high) where they are outputs, and releases the pins otherwise.
   * In slave mode INT3 is IRQ, which arbitration drives.
   */
  deassert(isSlave: boolean, cascaded: number): void {
    const outputs = isSlave
      ? INT2 | INT3
      : (cascaded & INT0 ? INT2 : 0) | (cascaded & INT1 ? INT3 : 0);
    // A pin that is changing direction must not be taken for a request.
    this.driven |= outputs;
    this.#pins.INT2.drive(outputs & INT2 ? 'high' : 'floating');
    if (!isSlave) this.#pins.INT3.drive(outputs & INT3 ? 'high' : 'floating');
    this.driven = outputs;
  }

  /**
   * Acknowledges the controller on INT0 or INT1, and gives the byte of the second cycle.
   * The strobe is left low, so that SELECT is still valid.
   */
  runCycles(source: number, runCycle: () => number): number {
    const strobe = source === INT0 ? this.#pins.INT2 : this.#pins.INT3;
    strobe.use();
    strobe.set(false);
    runCycle();
    strobe.set(true);
    strobe.set(false);
    return runCycle();
  }
}
