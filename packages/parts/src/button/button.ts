// A push button to one rail, with a resistor to the other. It does not bounce.

import { Device, type DeviceContext, Pin } from '@am186/device';
import { checkChoice } from '../options.js';

/** The options of a button. */
export interface ButtonOptions {
  /** The level that it drives while pressed. Default: low. */
  readonly pressed?: 'low' | 'high';
}

/** A button's one pin. */
export type ButtonPins = Readonly<Record<'OUT', Pin>>;

/** A push button. While released it pulls OUT the other way. */
export class Button extends Device<{ isPressed: boolean }> {
  readonly pins: ButtonPins = { OUT: new Pin() };
  readonly #pressed: 'low' | 'high';

  constructor(context: DeviceContext, { pressed = 'low' }: ButtonOptions = {}) {
    super(context, { name: 'button', version: 1, registers: [], state: { isPressed: false } });
    checkChoice(this.name, 'pressed', pressed, ['low', 'high']);
    this.#pressed = pressed;
    this.update();
  }

  /** True from `press` until `release`. */
  get isPressed(): boolean {
    return this.state.isPressed;
  }

  /** Holds it down, so that OUT is driven. */
  press(): void {
    this.state.isPressed = true;
    this.update();
  }

  /** Releases it, so that OUT is only pulled. */
  release(): void {
    this.state.isPressed = false;
    this.update();
  }

  /** A button stays pressed through a reset. Firmware often reads one to choose how to start. */
  override reset(): void {}

  protected override update(): void {
    const released = this.#pressed === 'low' ? 'pulled-high' : 'pulled-low';
    this.pins.OUT.drive(this.isPressed ? this.#pressed : released);
  }
}
