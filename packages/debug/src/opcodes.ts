// Classifies the instruction that a step ran.
import { type CpuStep, disassemble } from '@am186/cpu-core';

export const INT = 0xcd;
export const HLT = 0xf4;
export const IRET = 0xcf;

const PREFIXES = new Set([0x26, 0x2e, 0x36, 0x3e, 0xf0, 0xf2, 0xf3]);
/** INT 3, INT n and INTO. */
const SOFTWARE_INTERRUPTS = [0xcc, INT, 0xce];

/** An instruction in NASM syntax, without prefixes and operand sizes. */
interface Instruction {
  readonly mnemonic: string;
  readonly operands: readonly string[];
}

/**
 * The opcode byte after any prefixes, or the byte that lies `after` bytes beyond it. Returns -1 if
 * there is none, as in an interrupt entry.
 */
export function opcodeOf({ bytes }: CpuStep, after = 0): number {
  let position = 0;
  while (position < bytes.length && PREFIXES.has(bytes[position])) position++;
  return position + after < bytes.length ? bytes[position + after] : -1;
}

/** Whether the step entered a handler other than by INT n, INT 3 or INTO. */
export function isInterruption(step: CpuStep): boolean {
  return step.interrupt !== undefined && !SOFTWARE_INTERRUPTS.includes(opcodeOf(step));
}

export function instructionOf({ bytes }: CpuStep): Instruction {
  if (bytes.length === 0) return { mnemonic: '', operands: [] };
  const { text } = disassemble(Uint8Array.from(bytes), 0, 0);
  const bare = text.replace(/\b(byte|word|short|far|lock|rep\w*) |^[cdes]s /g, '');
  const [mnemonic, operands] = bare.split(' ');
  return { mnemonic, operands: operands?.split(',') ?? [] };
}
