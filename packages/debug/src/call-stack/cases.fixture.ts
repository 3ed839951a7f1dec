import { physicalAddress } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine, MachineOptions } from '@am186/system';
import { loaded, symbolsOf } from '../machine.fixture.js';
import type { StackFrame } from './stack-frame.js';

const SEGMENT = 0xff80;

export const symbols: Symbols = symbolsOf('call-stacks', SEGMENT);

export function addressOf(name: string): number {
  const address = symbols.addressOf(name);
  if (address === undefined) throw new Error(`call-stacks.asm has no ${name}`);
  return address;
}

/** A machine about to run `case_NAME` of call-stacks.asm. */
export function atCase(name: string, options?: MachineOptions): Machine {
  const machine = loaded('call-stacks', options);
  machine.start({ cs: SEGMENT, ip: addressOf(`case_${name}`) - SEGMENT * 16 });
  Object.assign(machine.cpu.regs, { ss: 0, sp: 0x8000 });
  return machine;
}

/** The routines of a stack, innermost first. A `case_` label is `main`, and unknown callers are `?`. */
export function names(frames: readonly StackFrame[]): string {
  const routines = frames.map(({ site }) => {
    const [name] = symbols.nameAt(physicalAddress(site))?.name.split('.') ?? ['nowhere'];
    return name.startsWith('case_') ? 'main' : name;
  });
  return [...routines, ...(frames.at(-1)?.hasUnknownCallers ? ['?'] : [])].join(' ');
}
