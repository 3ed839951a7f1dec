// The format in which the engines record branches for `Cpu.traceBranches`.
import type { Form } from '../instructions/form.js';

/** What a transfer of control was. The README has a table. */
export type BranchKind =
  | 'jump'
  | 'call'
  | 'far-call'
  | 'return'
  | 'far-return'
  | 'iret'
  | 'int'
  | 'exception'
  | 'request'
  | 'nmi'
  | 'trace'
  | 'move'
  | 'reset'
  | 'restore';

/** By their numbers in a record. */
// biome-ignore format: one line for each group
export const BRANCH_KINDS: readonly BranchKind[] = [
  'jump', 'call', 'far-call', 'return', 'far-return', 'iret',
  'int', 'exception', 'request', 'nmi', 'trace',
  'move', 'reset', 'restore',
];

/** The values of `Slot.tracedBranches`. */
export const Traced = { none: 0, allButJumps: 1, all: 2 } as const;

/**
 * The 32-bit words of a record. The first three hold a segment in the high half and an offset in the
 * low half. `details` holds the kind's number in bits 7-0, the interrupt type in bits 15-8, and the
 * instruction's length above them.
 */
export const Word = { from: 0, to: 1, stack: 2, details: 3 } as const;
export const RECORD_WORDS = 4;

/** The kind of branch that an instruction makes, or undefined if it can only cause an exception. */
export function branchKindOf({ mnemonic, operands }: Form): BranchKind | undefined {
  if (mnemonic === 'call') return /far|pair/.test(operands[0]) ? 'far-call' : 'call';
  if (mnemonic === 'ret') return 'return';
  if (mnemonic === 'retf') return 'far-return';
  if (mnemonic === 'iret') return 'iret';
  if (mnemonic.startsWith('int')) return 'int';
  return /^(j|loop)/.test(mnemonic) ? 'jump' : undefined;
}

export function isTraced(kind: BranchKind | undefined, traced: number): boolean {
  return kind !== undefined && traced >= (kind === 'jump' ? Traced.all : Traced.allButJumps);
}
