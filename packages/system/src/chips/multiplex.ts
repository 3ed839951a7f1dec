import type { Bus } from '@am186/bus';
import type { PeripheralDevice, Pin } from '@am186/device';
import type { Pio } from '@am186/pio';

/**
 * Routes pins through the PIO multiplexer: every pin of the bus or of `units` that is named after a
 * function or a select line in the PIO's table. If two have the same name, the first is used. To
 * route a pin under another name, add `{ pins: { TXD1: uart1.pins.TXD } }` to `units`. Returns the
 * pads, named PIO0 to PIO31 and also by the functions that were found.
 */
export function multiplexPins<Name extends string>(
  pio: Pio<Name>,
  bus: Bus,
  units: readonly (PeripheralDevice | Pick<PeripheralDevice, 'pins'>)[],
): Record<string, Pin> {
  const pioPins: Readonly<Record<string, Pin>> = pio.pins;
  const owners: Pick<PeripheralDevice, 'pins'>[] = [bus, ...units.filter((unit) => unit !== pio)];
  const connectOwner = (name: string): boolean => {
    const owner = owners.find(({ pins }) => Object.hasOwn(pins, name));
    owner?.pins[name].connect(pioPins[name]);
    return owner !== undefined;
  };
  bus.pins.ADEN.connect(pioPins.ADEN);

  const pads: Record<string, Pin> = {};
  const selectLines = new Set<string>();
  for (const [padName, { functions }] of Object.entries(pio.table)) {
    const pad = pioPins[padName];
    pads[padName] = pad;
    for (const { name, selectedBy } of functions) {
      // The bus reads the level that an address line has on the board while its pin is a PIO.
      if (name === 'A17' || name === 'A18' || name === 'A19') pad.connect(bus.pins[`${name}_PAD`]);
      if (connectOwner(name)) pads[name] = pad;
      if (selectedBy !== undefined) selectLines.add(selectedBy);
    }
  }
  for (const line of selectLines) connectOwner(line);
  return pads;
}
