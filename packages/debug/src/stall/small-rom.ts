// Firmware may address a small ROM through one of its mirrors. If the emulated ROM is larger than
// the real one, that address is blank.
import { type CodeLocation, type Part, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';
import { decodeAddress } from './targets.js';

const ERASED = 0xff;
const KB = 1024;

/** A hint, if `location` is blank but would hold code in a part that is just large enough for the image. */
export function suggestSmallerRom(machine: Machine, location: CodeLocation): string[] {
  const address = physicalAddress(location);
  const { selects, parts } = decodeAddress(machine, 'memory', address);
  const part: Partial<Part> | undefined = machine.devices.find(({ name }) => name === parts[0]);
  const bytes = part?.memory?.bytes;
  if (bytes === undefined || !selects.includes('UCS')) return [];

  const used = bytes.length - bytes.findIndex((byte) => byte !== ERASED);
  const size = Math.max(KB, 2 ** Math.ceil(Math.log2(used)));
  const top = bytes.length - size;
  if (address % bytes.length >= top || bytes[top + (address % size)] === ERASED) return [];
  const text = `${size / KB}K`;
  return [
    `a ${text} chip would repeat there; if the board has one, give ${parts[0]} "size: ${text}" in a --board file`,
  ];
}
