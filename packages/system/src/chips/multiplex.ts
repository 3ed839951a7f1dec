import type { Bus } from '@am186/bus';
import type { PeripheralDevice, Pin } from '@am186/device';
import { PIO_FUNCTIONS, type Pio, type PioPad } from '@am186/pio';

/**
 * Routes pins through the PIO multiplexer: every pin of the bus or of `units` that is named after a
 * PIO's normal function. If two have the same name, the first is used. Returns the pads, named PIO0
 * to PIO31 and also by the functions that were found.
 */
export function multiplexPins(
  pio: Pio,
  bus: Bus,
  units: readonly PeripheralDevice[],
): Record<string, Pin> {
  bus.pins.ADEN.connect(pio.pins.ADEN);
  pio.pins.PIO7.connect(bus.pins.A17_PAD);
  pio.pins.PIO8.connect(bus.pins.A18_PAD);
  pio.pins.PIO9.connect(bus.pins.A19_PAD);

  const owners: PeripheralDevice[] = [bus, ...units.filter((unit) => unit !== pio)];
  const pads: Record<string, Pin> = {};
  for (const [number, name] of PIO_FUNCTIONS.entries()) {
    const pad = pio.pins[`PIO${number}` as PioPad];
    pads[`PIO${number}`] = pad;
    const owner = owners.find(({ pins }) => Object.hasOwn(pins, name));
    if (owner === undefined) continue;
    owner.pins[name].connect(pio.pins[name]);
    pads[name] = pad;
  }
  return pads;
}
