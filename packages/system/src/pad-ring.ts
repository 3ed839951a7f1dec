import { Device, type DeviceContext, Pin } from '@am186/device';

const STRAPS = ['ONCE0', 'ONCE1', 'CLKSEL1', 'CLKSEL2'] as const;
type Strap = (typeof STRAPS)[number];

/** Whether each strap was low at the last reset. */
type State = Record<Strap, boolean>;

/**
 * The pins of the package that can drive. It latches the straps among them, which the chip lets go
 * of during reset. With ONCE0 and ONCE1 both low, every pin floats until the next reset, so that an
 * in-circuit emulator can take over.
 */
export class PadRing extends Device<State> {
  /**
   * The pads, by the names given; CLKSEL1 and CLKSEL2 as they were latched; and FROZEN, which is
   * driven high in ONCE mode and else floats.
   */
  readonly pins: Readonly<Record<string, Pin>>;
  readonly #inner: Readonly<Record<string, Pin>>;
  readonly #straps: Readonly<Record<Strap, string>>;

  /** `straps` names the pad of each strap. */
  constructor(
    context: DeviceContext,
    inner: Readonly<Record<string, Pin>>,
    straps: Readonly<Record<Strap, string>>,
  ) {
    const state = { ONCE0: false, ONCE1: false, CLKSEL1: false, CLKSEL2: false };
    super(context, { name: 'pads', version: 2, registers: [], state });
    this.#inner = inner;
    this.#straps = straps;
    this.pins = Object.fromEntries(
      [...Object.keys(inner), 'CLKSEL1', 'CLKSEL2', 'FROZEN'].map((name) => [name, new Pin()]),
    );
    this.reset();
  }

  protected override onReset(): void {
    // During reset the chip only pulls these up, so a resistor on the board can hold them low.
    for (const strap of STRAPS) this.#inner[this.#straps[strap]].route('cut off');
    for (const strap of STRAPS) {
      const { level } = this.pins[this.#straps[strap]];
      this.state[strap] = level === 'low' || level === 'pulled-low';
    }
  }

  protected override update(): void {
    const { pins, state } = this;
    const isOnce = state.ONCE0 && state.ONCE1;
    for (const [name, pin] of Object.entries(this.#inner)) {
      pin.route(isOnce ? 'cut off' : pins[name]);
    }
    pins.CLKSEL1.set(!state.CLKSEL1);
    pins.CLKSEL2.set(!state.CLKSEL2);
    pins.FROZEN.drive(isOnce ? 'high' : 'floating');
  }
}
