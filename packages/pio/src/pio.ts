// The programmable I/O pins of the Am186ER and Am188ER, after chapter 13 of AMD's user's manual.
//
// Pins: the pads PIO0 to PIO31 face the board. Each has an inner pin, named for its normal
// function, to which a unit connects. While the pad is a PIO, the inner pin is "cut off" from it.
// ADEN is sampled at reset. Skew between pins is left out.
//
// Nothing here listens to a pin, since that would make the units' lazy outputs schedule every edge.

import { Device, type DeviceContext, Pin, type Register } from '@am186/device';
import { Bank } from './bank.js';
import type { PioFunction, PioPad } from './pin-table.js';
import { PDATA0, PDATA1, PDIR0, PDIR1, PIOMODE0, PIOMODE1 } from './registers.js';

/** The pads, the inner pins and the ADEN strap. */
export type PioPins = Readonly<Record<PioPad | PioFunction | 'ADEN', Pin>>;

/** The 32 programmable pins, and the multiplexer that shares them with the other units. */
export class Pio extends Device {
  /** Connect the board to the pads, and each unit's pin to the inner pin of the same name. */
  readonly pins: PioPins;
  readonly #low = new Bank(
    { firstPio: 0, mode: PIOMODE0, direction: PDIR0, data: PDATA0 },
    this.regs,
    this.log,
  );
  readonly #high = new Bank(
    { firstPio: 16, mode: PIOMODE1, direction: PDIR1, data: PDATA1 },
    this.regs,
    this.log,
  );

  constructor(context: DeviceContext) {
    super(context, {
      name: 'pio',
      version: 1,
      registers: [PIOMODE0, PDIR0, PDATA0, PIOMODE1, PDIR1, PDATA1],
      state: {},
    });
    const shared = [...this.#low.pins, ...this.#high.pins];
    this.pins = Object.fromEntries([
      ...shared.map(({ pad }, number) => [`PIO${number}`, pad]),
      ...shared.map(({ name, inner }) => [name, inner]),
      ['ADEN', new Pin({ floatsHigh: true })],
    ]);
    this.reset();
  }

  protected override onReset(): void {
    // The two pins that ADEN enables are both in the high bank.
    if (!this.pins.ADEN.isHigh) this.#high.applyAden();
  }

  protected override readValue(register: Register): number {
    if (register === PDATA0) return this.#low.readLevels();
    if (register === PDATA1) return this.#high.readLevels();
    return super.readValue(register);
  }

  protected override update(): void {
    Pin.together(this.#updateBanks);
  }

  readonly #updateBanks = (): void => {
    this.#low.update();
    this.#high.update();
  };
}
