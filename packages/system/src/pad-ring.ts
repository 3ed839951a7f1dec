import { Device, type DeviceContext, Pin } from '@am186/device';

/**
 * The pins of the package that can drive, for ONCE mode: with ONCE0 and ONCE1 both low at reset,
 * every one of them floats until the next reset, so that an in-circuit emulator can take over.
 */
export class PadRing extends Device<{ isOnce: boolean }> {
  /** The pads, by the names given, and FROZEN, which is driven high in ONCE mode and else floats. */
  readonly pins: Readonly<Record<string, Pin>>;
  readonly #inner: readonly [name: string, pin: Pin][];
  readonly #straps: readonly string[];

  /** `straps` names the two pins that are also ONCE0 and ONCE1. */
  constructor(
    context: DeviceContext,
    inner: Readonly<Record<string, Pin>>,
    straps: readonly [string, string],
  ) {
    super(context, { name: 'pads', version: 1, registers: [], state: { isOnce: false } });
    this.#inner = Object.entries(inner);
    this.#straps = straps;
    this.pins = Object.fromEntries(
      [...Object.keys(inner), 'FROZEN'].map((name) => [name, new Pin()]),
    );
    this.reset();
  }

  protected override onReset(): void {
    // During reset the chip only pulls these two up, so a resistor on the board can hold them low.
    for (const [name, pin] of this.#inner) if (this.#straps.includes(name)) pin.route('cut off');
    this.state.isOnce = this.#straps.every((name) => /low/.test(this.pins[name].level));
  }

  protected override update(): void {
    const { isOnce } = this.state;
    for (const [name, pin] of this.#inner) pin.route(isOnce ? 'cut off' : this.pins[name]);
    this.pins.FROZEN.drive(isOnce ? 'high' : 'floating');
  }
}
