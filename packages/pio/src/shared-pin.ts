import { type Drive, Pin } from '@am186/device';
import { CUT_OFF_LEVELS, type PioFunction, PULLED_DOWN } from './pin-table.js';

/**
 * One multiplexer: a pad, and the inner pin of its normal function. They start connected.
 *
 * Connecting or disconnecting them takes several steps, so call the methods inside `Pin.together`.
 */
export class SharedPin {
  readonly name: PioFunction;
  readonly pad: Pin = new Pin();
  readonly inner: Pin;
  /** The drive of the pad's weak pull-up or pull-down, when that is enabled. */
  readonly pull: Drive;
  /**
   * The level that the unit sees while the pad is a PIO. It is floating unless the pin is an input.
   */
  readonly #cutOffLevel: Drive;
  #isPio = false;

  constructor(name: PioFunction, onUseWhileCutOff: () => void) {
    this.name = name;
    this.inner = new Pin({ onUseWhileCutOff });
    this.pull = PULLED_DOWN.includes(name) ? 'weak-low' : 'weak-high';
    this.#cutOffLevel = CUT_OFF_LEVELS[name] ?? 'floating';
    this.inner.route(this.pad);
  }

  /** Makes the pad a PIO, if it is not one already, and drives it. */
  driveAsPio(drive: Drive): void {
    if (!this.#isPio) {
      this.#isPio = true;
      this.inner.route('cut off');
      this.inner.drive(this.#cutOffLevel);
    }
    this.pad.drive(drive);
  }

  /** Connects the pad to its unit again. */
  takeNormalFunction(): void {
    if (!this.#isPio) return;
    this.#isPio = false;
    this.pad.drive('floating');
    this.inner.drive('floating');
    this.inner.route(this.pad);
  }
}
