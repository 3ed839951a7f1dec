import { type DiagnosticRule, hex, type Register, type RegisterFile } from '@am186/device';
import {
  IO_SIZE,
  KILOBYTE,
  lcsSize,
  mcsBlock,
  pcsBlock,
  UPPER_HALF,
  ucsSize,
  windowsOf,
} from './layout.js';
import { LMCS, MMCS, MPCS, PACS, UMCS } from './registers.js';

const rule = (code: string, mend: string): DiagnosticRule => ({ code, kind: 'firmware', mend });

const ILLEGAL_UCS_SIZE = rule(
  'illegal-ucs-size',
  'Set LB to 111b (64K), 110b (128K), 100b (256K) or 000b (512K).',
);
const ILLEGAL_LCS_SIZE = rule(
  'illegal-lcs-size',
  'Set UB to 000b (64K), 001b (128K), 011b (256K) or 111b (512K).',
);
const ILLEGAL_MCS_SIZE = rule(
  'illegal-mcs-size',
  'Set exactly one of M6-M0, or leave MMCS unwritten if no MCS is used.',
);
const ILLEGAL_MCS_BASE = rule(
  'illegal-mcs-base',
  'Put the block at a multiple of its size, and clear of UCS.',
);
const MCS_OVERLAP = rule(
  'mcs-overlap',
  'Move the MCS block or make it smaller, or do so to the other select.',
);
const ILLEGAL_PCS_BASE = rule(
  'illegal-pcs-base',
  'Clear BA19-BA16, or set MPCS.MS to put the block in memory space.',
);

/** An access is meant for a part on MCS3, whose pin carries RFSH. */
export const MCS3_IS_RFSH: DiagnosticRule = rule(
  'mcs3-is-rfsh',
  'Put the part on another select, or turn PSRAM refresh off with LMCS.PSE or EDRAM.E.',
);

/** A setting of an active select that the manual forbids. */
export interface Fault {
  readonly rule: DiagnosticRule;
  readonly message: string;
  /** The registers whose values make the fault. The report is about the first. */
  readonly registers: readonly Register[];
  /** Correct set-up may pass through it even from reset, so it is never reported at the write. */
  readonly mayBePassing?: boolean;
}

/** All that is wrong with the registers as they stand. */
export function faultsOf(regs: RegisterFile): Fault[] {
  const mcs = mcsFault(regs) ?? overlapFault(regs);
  const faults = [ucsFault(regs), lcsFault(regs), mcs, pcsFault(regs)];
  return faults.filter((fault) => fault !== undefined);
}

function ucsFault(regs: RegisterFile): Fault | undefined {
  const size = ucsSize(regs);
  if (isPowerOfTwo(size)) return undefined;
  const message = `UMCS.LB asks for ${kilobytes(size)}, a size that UCS does not have`;
  return { rule: ILLEGAL_UCS_SIZE, message, registers: [UMCS] };
}

function lcsFault(regs: RegisterFile): Fault | undefined {
  const size = lcsSize(regs);
  if (size === undefined || isPowerOfTwo(size)) return undefined;
  const message = `LMCS.UB asks for ${kilobytes(size)}, a size that LCS does not have`;
  return { rule: ILLEGAL_LCS_SIZE, message, registers: [LMCS] };
}

function mcsFault(regs: RegisterFile): Fault | undefined {
  const block = mcsBlock(regs);
  if (block === undefined) return undefined;
  const { base, size } = block;
  if (!isPowerOfTwo(size)) {
    const sizeBits = size === 0 ? 'no size bit' : 'several size bits';
    const message = `MCS3-0 are active, but MPCS.M has ${sizeBits} set`;
    return { rule: ILLEGAL_MCS_SIZE, message, registers: [MPCS] };
  }
  const isAligned = base % size === 0;
  if (isAligned && !(base === UPPER_HALF && size === UPPER_HALF)) return undefined;
  const why = isAligned ? 'where it covers all of UCS' : 'which is no multiple of that size';
  const message = `MMCS puts the ${kilobytes(size)} MCS block at ${hex(base, 5)}, ${why}`;
  return { rule: ILLEGAL_MCS_BASE, message, registers: [MMCS, MPCS] };
}

function overlapFault(regs: RegisterFile): Fault | undefined {
  const block = mcsBlock(regs);
  if (block === undefined) return undefined;
  const { base, size } = block;
  const rivals = windowsOf(regs)
    .filter(({ space, first, last }) => space === 'memory' && first < base + size && last >= base)
    .map(({ select }) => select)
    // PCS4 has no pin, and so no part to contend with.
    .filter((select) => !select.startsWith('MCS') && select !== 'PCS4');
  if (rivals.length === 0) return undefined;
  const message = `MMCS puts the ${kilobytes(size)} MCS block at ${hex(base, 5)}, where it overlaps ${rivals.join(', ')}`;
  const registers = [MMCS, MPCS, UMCS, LMCS, PACS];
  return { rule: MCS_OVERLAP, message, registers, mayBePassing: true };
}

function pcsFault(regs: RegisterFile): Fault | undefined {
  const block = pcsBlock(regs);
  if (block?.space !== 'io' || block.base < IO_SIZE) return undefined;
  const message = `PACS puts the PCS block at ${hex(block.base, 5)}, past the end of I/O space`;
  return { rule: ILLEGAL_PCS_BASE, message, registers: [PACS, MPCS] };
}

function isPowerOfTwo(size: number): boolean {
  return size > 0 && (size & (size - 1)) === 0;
}

function kilobytes(size: number): string {
  return `${size / KILOBYTE}K`;
}
