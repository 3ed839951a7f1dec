import { readFileSync } from 'node:fs';
import { formatLocation } from '@am186/device';
import type { Symbols } from '@am186/images';
import { Machine, type MachineOptions } from '@am186/system';
import { symbolsOf } from '../machine.fixture.js';

const SEGMENT = 0x1000;
const IMAGE = readFileSync(new URL('../../firmware/stall-cases.bin', import.meta.url));

export const symbols: Symbols = symbolsOf('stall-cases', SEGMENT);

function addressOf(label: string): number {
  const address = symbols.addressOf(label);
  if (address === undefined) throw new Error(`stall-cases.asm has no ${label}`);
  return address;
}

/** A label as the lines give it. Of two at one address, they use the first. */
export function at(label: string): string {
  const address = addressOf(label);
  const location = formatLocation({ cs: SEGMENT, ip: address - 16 * SEGMENT });
  return `${location} (${symbols.labelAt(address)})`;
}

/** A machine that is about to run one of the cases in stall-cases.asm. */
export function startedAt(label: string, options?: MachineOptions): Machine {
  const machine = new Machine(options);
  machine.load(IMAGE, { address: 16 * SEGMENT });
  machine.start({ cs: SEGMENT, ip: addressOf(label) - 16 * SEGMENT });
  return machine;
}
