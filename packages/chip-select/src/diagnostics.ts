import { type DiagnosticRule, diagnosticRule, hex, type RegisterFile } from '@am186/device';
import {
  type Layout,
  lcsSize,
  mcsBlock,
  pcsBlock,
  UPPER_HALF,
  ucsSize,
  windowsOf,
} from './layout.js';
import { MMCS, MPCS } from './registers.js';
import type { Fault } from './select-unit.js';
import { IO_SIZE, KILOBYTE } from './sizes.js';

const rule = (code: string, hint: string): DiagnosticRule =>
  diagnosticRule({ code, kind: 'firmware', hint });

const ILLEGAL_UCS_SIZE = rule(
  'illegal-ucs-size',
  'Set LB to 111b (64K), 110b (128K), 100b (256K) or 000b (512K).',
);
const ILLEGAL_LCS_SIZE = rule(
  'illegal-lcs-size',
  'Set UB to 000b (64K), 001b (128K), 011b (256K) or 111b (512K).',
);
const ILLEGAL_FINE_UCS_SIZE = rule(
  'illegal-ucs-size',
  'Start UCS a power of two below the top of memory, from FFC00h (1K) to C0000h (256K).',
);
const ILLEGAL_FINE_LCS_SIZE = rule(
  'illegal-lcs-size',
  'End LCS one byte short of a power of two, from 003FFh (1K) to 3FFFFh (256K).',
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

/** Every fault in the registers' current values. */
export function faultsOf(regs: RegisterFile, layout: Layout): Fault[] {
  const mcs = mcsFault(regs) ?? overlapFault(regs, layout);
  const faults = [ucsFault(regs, layout), lcsFault(regs, layout), mcs, pcsFault(regs, layout)];
  return faults.filter((fault) => fault !== undefined);
}

function ucsFault(regs: RegisterFile, layout: Layout): Fault | undefined {
  const size = ucsSize(regs, layout);
  if (isPowerOfTwo(size)) return undefined;
  const message = `UMCS.LB asks for ${kilobytes(size)}, a size that UCS does not have`;
  const rule = layout.smallest === KILOBYTE ? ILLEGAL_FINE_UCS_SIZE : ILLEGAL_UCS_SIZE;
  return { rule, message, registers: [layout.UMCS] };
}

function lcsFault(regs: RegisterFile, layout: Layout): Fault | undefined {
  const size = lcsSize(regs, layout);
  if (size === undefined || isPowerOfTwo(size)) return undefined;
  const message = `LMCS.UB asks for ${kilobytes(size)}, a size that LCS does not have`;
  const rule = layout.smallest === KILOBYTE ? ILLEGAL_FINE_LCS_SIZE : ILLEGAL_LCS_SIZE;
  return { rule, message, registers: [layout.LMCS] };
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

function overlapFault(regs: RegisterFile, layout: Layout): Fault | undefined {
  const block = mcsBlock(regs);
  if (block === undefined) return undefined;
  const { base, size } = block;
  const overlapped = windowsOf(regs, layout)
    .filter(({ space, first, last }) => space === 'memory' && first < base + size && last >= base)
    .map(({ select }) => select)
    // Where PCS4 has no pin, no part can be on it, so an overlap with it is harmless.
    .filter((select) => !select.startsWith('MCS') && (layout.hasPcs4 || select !== 'PCS4'));
  if (overlapped.length === 0) return undefined;
  const message = `MMCS puts the ${kilobytes(size)} MCS block at ${hex(base, 5)}, where it overlaps ${overlapped.join(', ')}`;
  const registers = [MMCS, MPCS, layout.UMCS, layout.LMCS, layout.PACS];
  return { rule: MCS_OVERLAP, message, registers, mayBeTransient: true };
}

function pcsFault(regs: RegisterFile, layout: Layout): Fault | undefined {
  const block = pcsBlock(regs, layout);
  if (block?.space !== 'io' || block.base < IO_SIZE) return undefined;
  const message = `PACS puts the PCS block at ${hex(block.base, 5)}, past the end of I/O space`;
  return { rule: ILLEGAL_PCS_BASE, message, registers: [layout.PACS, MPCS] };
}

function isPowerOfTwo(size: number): boolean {
  return size > 0 && (size & (size - 1)) === 0;
}

function kilobytes(size: number): string {
  return `${size / KILOBYTE}K`;
}
