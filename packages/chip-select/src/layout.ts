// The address arithmetic of the Am186ER's selects: registers in, windows out.

import {
  type AddressWindow,
  encode,
  MEMORY_SIZE,
  type RegisterFile,
  type RegisterWith,
  type Space,
} from '@am186/device';
import { LMCS, MMCS, MPCS, PACS, type ReadyField, UMCS } from './registers.js';

export const KILOBYTE = 1024;
export const UPPER_HALF: number = MEMORY_SIZE / 2;
export const IO_SIZE: number = 64 * KILOBYTE;

const BOUNDARY_STEP = 64 * KILOBYTE;
const MCS_STEP = 8 * KILOBYTE;
const PCS_STEP = 2 * KILOBYTE;
const PCS_SIZE = 256;
/** By PACS.R, when R3 is set. */
const LONG_WAITS = [5, 7, 9, 15];

type Timing = Pick<AddressWindow, 'register' | 'waitStates' | 'needsReady'>;

/** The windows of the selects that are active, without their pins. */
export function windowsOf(regs: RegisterFile): AddressWindow[] {
  return [upperWindow(regs), ...lowerWindows(regs), ...mcsWindows(regs), ...pcsWindows(regs)];
}

/** UMCS for the smallest window that covers `size` bytes, with no waits and ready ignored. */
export function umcsCovering(size: number): number {
  return encode(UMCS, { LB: (UPPER_HALF - legalSize(size)) / BOUNDARY_STEP, R2: 1 });
}

/** The same for LMCS. */
export function lmcsCovering(size: number): number {
  return encode(LMCS, { UB: legalSize(size) / BOUNDARY_STEP - 1, R2: 1 });
}

function legalSize(size: number): number {
  return Math.min(Math.max(2 ** Math.ceil(Math.log2(size)), BOUNDARY_STEP), UPPER_HALF);
}

export function ucsSize(regs: RegisterFile): number {
  return UPPER_HALF - regs.get(UMCS.LB) * BOUNDARY_STEP;
}

/** Undefined until LCS is active. */
export function lcsSize(regs: RegisterFile): number | undefined {
  return regs.wasWritten(LMCS) ? (regs.get(LMCS.UB) + 1) * BOUNDARY_STEP : undefined;
}

/** The MCS block as programmed, legal or not. Undefined until it is active. */
export function mcsBlock(regs: RegisterFile): { base: number; size: number } | undefined {
  if (!regs.wasWritten(MMCS) || !regs.wasWritten(MPCS)) return undefined;
  return { base: regs.get(MMCS.BA) * MCS_STEP, size: regs.get(MPCS.M) * MCS_STEP };
}

/** The PCS block as programmed, legal or not. Undefined until it is active. */
export function pcsBlock(regs: RegisterFile): { base: number; space: Space } | undefined {
  if (!regs.wasWritten(PACS) || !regs.wasWritten(MPCS)) return undefined;
  return { base: regs.get(PACS.BA) * PCS_STEP, space: regs.isSet(MPCS.MS) ? 'memory' : 'io' };
}

function upperWindow(regs: RegisterFile): AddressWindow {
  const size = ucsSize(regs);
  return window('UCS', 'memory', MEMORY_SIZE - size, size, timing(regs, UMCS));
}

function lowerWindows(regs: RegisterFile): AddressWindow[] {
  const size = lcsSize(regs);
  return size === undefined ? [] : [window('LCS', 'memory', 0, size, timing(regs, LMCS))];
}

function mcsWindows(regs: RegisterFile): AddressWindow[] {
  const block = mcsBlock(regs);
  if (block === undefined || block.size === 0) return [];
  // Of several size bits the highest counts, and base bits that lie inside the block are ignored.
  const size = 1 << (31 - Math.clz32(block.size));
  const base = block.base - (block.base % size);
  const quarter = size / 4;
  return [0, 1, 2, 3].map((index) =>
    window(`MCS${index}`, 'memory', base + index * quarter, quarter, timing(regs, MMCS)),
  );
}

function pcsWindows(regs: RegisterFile): AddressWindow[] {
  const block = pcsBlock(regs);
  if (block === undefined) return [];
  const base = block.space === 'io' ? block.base % IO_SIZE : block.base;
  const group = (indexes: readonly number[], groupTiming: Timing) =>
    indexes.map((index) =>
      window(`PCS${index}`, block.space, base + index * PCS_SIZE, PCS_SIZE, groupTiming),
    );
  const waitStates = regs.isSet(PACS.R3) ? LONG_WAITS[regs.get(PACS.R)] : regs.get(PACS.R);
  return [
    ...group([0, 1, 2, 3], { ...timing(regs, PACS), waitStates }),
    ...group(regs.isSet(MPCS.EX) ? [4, 5, 6] : [4], timing(regs, MPCS)),
  ];
}

function timing(regs: RegisterFile, { name, R, R2 }: RegisterWith<ReadyField>): Timing {
  return { register: name, waitStates: regs.get(R), needsReady: !regs.isSet(R2) };
}

function window(
  select: string,
  space: Space,
  first: number,
  size: number,
  cycleTiming: Timing,
): AddressWindow {
  return { select, space, first, last: first + size - 1, ...cycleTiming };
}
