import { type Drive, Pin } from '@am186/device';
import { CUT_OFF_LEVELS, type PioFunction, PULLED_DOWN } from './pin-table.js';

/**
 * One multiplexer: a pad, and the inner terminal of its normal function. They start joined.
 *
 * Joining or parting them takes several steps, and listeners hear every step. So both sides are
 * held at one level while the route changes, and each side moves once at most.
 */
export class SharedPin {
  readonly name: PioFunction;
  readonly pad: Pin = new Pin();
  readonly inner: Pin;
  /** What the pad's own resistor does when it is switched on. */
  readonly pull: Drive;
  /** Only the inputs of units have one. */
  readonly #cutOffLevel: Drive | undefined;
  #isPio = false;

  constructor(name: PioFunction, onUseWhileCutOff: () => void) {
    this.name = name;
    this.inner = new Pin({ onUseWhileCutOff });
    this.pull = PULLED_DOWN.includes(name) ? 'weak-low' : 'weak-high';
    this.#cutOffLevel = CUT_OFF_LEVELS[name];
    this.inner.route(this.pad);
  }

  /** Takes the pad from its unit, if the unit still has it, and drives it. */
  driveAsPio(drive: Drive): void {
    if (!this.#isPio) this.#cutOff();
    this.pad.drive(drive);
  }

  /** Hands the pad back to its unit. */
  takeNormalFunction(): void {
    if (!this.#isPio) return;
    this.#isPio = false;
    const { pad, inner } = this;
    // Standing in for the unit takes the pad straight to the level that the joined wire will have.
    pad.drive(this.#cutOffLevel === undefined ? inner.level : 'floating');
    inner.drive(pad.level);
    inner.route(pad);
    inner.drive('floating');
    pad.drive('floating');
  }

  #cutOff(): void {
    this.#isPio = true;
    const { pad, inner } = this;
    const { level } = pad;
    pad.drive(level);
    inner.drive(level);
    inner.route('cut off');
    inner.drive(this.#cutOffLevel ?? 'floating');
  }
}
