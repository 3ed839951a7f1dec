import { Slot } from '../model/slots.js';
import type { Form } from './form.js';
import { FORMS, UNUSED_OPCODE } from './table.js';

/** A form, with its ModRM operand either in a register or in memory. Each has its own handler. */
export interface Variant {
  /** From 1. Those with a memory operand come last. */
  readonly number: number;
  readonly form: Form;
  readonly isMemory: boolean;
}

export const VARIANTS: readonly Variant[] = [
  ...[UNUSED_OPCODE, ...FORMS]
    .filter((form) => !form.needsMemory)
    .map((form) => ({ form, isMemory: false })),
  ...FORMS.filter((form) => form.hasModRm).map((form) => ({ form, isMemory: true })),
].map(({ form, isMemory }, index) => ({ number: index + 1, form, isMemory }));

/** How a ModRM byte forms an address. The registers are slots. */
interface Addressing {
  readonly base: number;
  readonly index: number;
  readonly displacementBytes: number;
}

/**
 * The result of decoding an instruction's first two bytes. A prefix counts as a one-byte
 * instruction.
 */
export interface Decoded extends Addressing {
  readonly variant: Variant;
  readonly length: number;
}

const { BX, BP, SI, DI, zero } = Slot;
const BASES = [BX, BX, BP, BP, SI, DI, BP, BX];
const INDICES = [SI, DI, SI, DI, zero, zero, zero, zero];
const NO_ADDRESS: Addressing = { base: zero, index: zero, displacementBytes: 0 };

function addressing(modRm: number): Addressing {
  const [mod, rm] = [modRm >> 6, modRm & 7];
  if (mod === 0 && rm === 6) return { ...NO_ADDRESS, displacementBytes: 2 };
  return { base: BASES[rm], index: INDICES[rm], displacementBytes: mod };
}

const BY_OPCODE: Variant[][] = Array.from({ length: 256 }, () => []);
for (const variant of VARIANTS) {
  for (const opcode of variant.form.opcodes) BY_OPCODE[opcode].push(variant);
}

export function decode(opcode: number, modRm: number): Decoded {
  const matches = ({ form, isMemory }: Variant) =>
    !form.hasModRm ||
    (isMemory === modRm < 0xc0 && (form.extensions?.includes((modRm >> 3) & 7) ?? true));
  const variant = BY_OPCODE[opcode].find(matches) ?? VARIANTS[0];
  const { form, isMemory } = variant;
  const address = isMemory ? addressing(modRm) : NO_ADDRESS;
  const length = 1 + +form.hasModRm + address.displacementBytes + form.immediateBytes;
  return { variant, length, ...address };
}

/**
 * The processor accepts any number of prefixes. A longer sequence is shown as several instructions.
 */
const MAX_PREFIXES = 14;

/** The bytes of the instruction that starts at position 0, prefixes included. */
export function instructionBytes(byteAt: (position: number) => number): number[] {
  const bytes: number[] = [];
  let decoded = decode(byteAt(0), byteAt(1));
  while (decoded.variant.form.isPrefix && bytes.length < MAX_PREFIXES) {
    bytes.push(byteAt(bytes.length));
    decoded = decode(byteAt(bytes.length), byteAt(bytes.length + 1));
  }
  for (let n = 0; n < decoded.length; n++) bytes.push(byteAt(bytes.length));
  return bytes;
}
