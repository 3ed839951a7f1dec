import { type Drive, Pin } from '@am186/device';
import { CUT_OFF_LEVELS, type PioFunction, PULLED_DOWN } from './pin-table.js';

/**
 * One multiplexer: a pad, and the inner terminal of its normal function. They start joined.
 *
 * Joining or parting them takes several steps, so call its methods inside `Pin.together`.
 */
export class SharedPin {
  readonly name: PioFunction;
  readonly pad: Pin = new Pin();
  readonly inner: Pin;
  /** What the pad's own resistor does when it is switched on. */
  readonly pull: Drive;
  /** Floating, except for the inputs of units. */
  readonly #cutOffLevel: Drive;
  #isPio = false;

  constructor(name: PioFunction, onUseWhileCutOff: () => void) {
    this.name = name;
    this.inner = new Pin({ onUseWhileCutOff });
    this.pull = PULLED_DOWN.includes(name) ? 'weak-low' : 'weak-high';
    this.#cutOffLevel = CUT_OFF_LEVELS[name] ?? 'floating';
    this.inner.route(this.pad);
  }

  /** Takes the pad from its unit, if the unit still has it, and drives it. */
  driveAsPio(drive: Drive): void {
    if (!this.#isPio) {
      this.#isPio = true;
      this.inner.route('cut off');
      this.inner.drive(this.#cutOffLevel);
    }
    this.pad.drive(drive);
  }

  /** Hands the pad back to its unit. */
  takeNormalFunction(): void {
    if (!this.#isPio) return;
    this.#isPio = false;
    this.pad.drive('floating');
    this.inner.drive('floating');
    this.inner.route(this.pad);
  }
}
