import { type Drive, Pin } from '@am186/device';

/** One of the functions that share a pad. */
export interface PinFunction<Name extends string = string> {
  /** The name of its inner pin. */
  readonly name: Name;
  /** For an input, the level that its unit sees while it is cut off from the pad. */
  readonly cutOffLevel?: 'low' | 'high';
  /**
   * The name of a select line, which becomes an input pin. The function has the pad only while that
   * line is high, and then replaces the pad's functions that have no select line.
   */
  readonly selectedBy?: Name;
}

interface InnerPin extends PinFunction {
  readonly pin: Pin;
}

/**
 * One multiplexer: a pad, and an inner pin for each of its functions. It starts in its normal
 * function, with no select line high.
 *
 * Connecting or disconnecting pins takes several steps, so call the methods inside `Pin.together`.
 */
export class SharedPin {
  readonly pad: Pin = new Pin();
  readonly innerPins: readonly InnerPin[];
  #isPio = false;
  #selectLine: string | undefined;

  constructor(functions: readonly PinFunction[], onUseWhileCutOff: (used: PinFunction) => void) {
    this.innerPins = functions.map((spec) => ({
      ...spec,
      pin: new Pin({ onUseWhileCutOff: () => onUseWhileCutOff(spec) }),
    }));
    this.#route();
  }

  /** Whether all the functions are cut off, because the pad is a PIO. */
  get isPio(): boolean {
    return this.#isPio;
  }

  /** The select line that chooses the normal function, if one is high. */
  get selectLine(): string | undefined {
    return this.#selectLine;
  }

  /** Makes the pad a PIO, if it is not one already, and drives it. */
  driveAsPio(drive: Drive): void {
    if (!this.#isPio) {
      this.#isPio = true;
      this.#route();
    }
    this.pad.drive(drive);
  }

  /** Connects the pad to its unit again. */
  takeNormalFunction(): void {
    if (!this.#isPio) return;
    this.#isPio = false;
    this.pad.drive('floating');
    this.#route();
  }

  /** Chooses the normal function from the levels of the select lines. The first high line wins. */
  select(lines: Readonly<Record<string, boolean>>): void {
    const line = this.innerPins.find(
      ({ selectedBy }) => selectedBy !== undefined && lines[selectedBy],
    )?.selectedBy;
    if (line === this.#selectLine) return;
    this.#selectLine = line;
    this.#route();
  }

  #route(): void {
    for (const { pin, cutOffLevel, selectedBy } of this.innerPins) {
      // An output's inner pin is never driven here, so a level that its user set on it is kept.
      if (this.#isPio || selectedBy !== this.#selectLine) {
        pin.route('cut off');
        if (cutOffLevel !== undefined) pin.drive(cutOffLevel);
      } else {
        if (cutOffLevel !== undefined) pin.drive('floating');
        pin.route(this.pad);
      }
    }
  }
}

/** The levels of the pads as a register shows them, with the first pad in bit 0. */
export function readLevels(pins: readonly SharedPin[]): number {
  let levels = 0;
  for (let bit = 0; bit < pins.length; bit++) {
    if (pins[bit].pad.isHigh) levels |= 1 << bit;
  }
  return levels;
}

export function isSet(value: number, bit: number): boolean {
  return (value & (1 << bit)) !== 0;
}
