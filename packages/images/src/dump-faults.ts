// Detects common mistakes in ROM dumps, from their reset code.

import { MEMORY_SIZE } from './address.js';
import { swapBytes } from './byte-lanes.js';
import { chipSizeFor } from './chip-size.js';
import { ERASED, endOf } from './flat.js';
import type { Image } from './image.js';
import { placeImage } from './place-image.js';
import {
  boots,
  findJump,
  JMP_FAR,
  jumpsInto,
  RESET_CODE_SIZE,
  RESET_VECTOR,
  resetCodeOf,
} from './reset-code.js';

/**
 * How a dump was read wrongly. `swapped` is also what a pair looks like when it is given the wrong
 * way round. `half` does not say which half, because a CLI before the jump moves every byte to the
 * other chip.
 */
export type DumpFault = 'swapped' | 'half';

const ANY = -1;
/** The high byte of a segment in the upper half of memory, where UCS can reach. */
const HIGH_SEGMENT = -2;
const PADDINGS = [ERASED, 0];
const HLT = 0xf4;
const CLI = 0xfa;
const CLD = 0xfc;
const MOV_DX_UMCS = [0xba, 0xa0, 0xff];
const MOV_AX = [0xb8, ANY, ANY];
const OUTS = [0xee, 0xef];

/** The usual kinds of reset code: perhaps a write to UMCS, then a far jump. */
function usualResetCode(): number[][] {
  const setUps = OUTS.flatMap((out) => [
    [...MOV_DX_UMCS, ...MOV_AX, out],
    [...MOV_AX, ...MOV_DX_UMCS, out],
  ]);
  return [[], [CLI], [CLI, CLD], [CLD, CLI]].flatMap((flags) =>
    [[], ...setUps].map((setUp) => [...flags, ...setUp, JMP_FAR, ANY, ANY, ANY, HIGH_SEGMENT]),
  );
}

/**
 * Checks an image that is meant to be the boot ROM. Returns undefined if its reset code jumps into
 * the image, or is merely unusual.
 */
export function findDumpFault(image: Image): DumpFault | undefined {
  const top = placeImage({ ...image, entry: undefined }, topAddress(image));
  if (boots(top)) return undefined;
  const isWholeWords = image.format !== 'raw' || top.segments[0].address % 2 === 0;
  if (!isWholeWords) return undefined;
  const code = resetCodeOf(top);
  const swappedCode = code.map((_, n) => code[n ^ 1]);
  if (findJump(swappedCode) !== undefined && boots(swapBytes(top))) return 'swapped';

  const hasJump = findJump(code) !== undefined || code.some((_, at) => jumpsInto(top, code, at));
  return !hasJump && isHalf(code) ? 'half' : undefined;
}

/** Where to place an image so that its chip ends at FFFFFh. */
function topAddress(image: Image): number {
  if (image.format !== 'raw') return MEMORY_SIZE - chipSizeFor(endOf(image));
  const [{ address, bytes }] = image.segments;
  return endOf(image) > RESET_VECTOR ? address : MEMORY_SIZE - bytes.length;
}

/** Whether the last 8 bytes are every other byte of usual reset code, as in one half of a pair. */
function isHalf(code: Uint8Array): boolean {
  const before = code.subarray(0, RESET_CODE_SIZE / 2);
  const half = code.subarray(RESET_CODE_SIZE / 2);
  const matches = (whole: readonly number[], lane: number) => {
    const pattern = whole.filter((_, n) => n % 2 === lane);
    const fits = (want: number, n: number) =>
      want === HIGH_SEGMENT ? half[n] >= 0x80 : want === ANY || want === half[n];
    return pattern.some((want) => want >= 0) && pattern.every(fits);
  };
  if (usualResetCode().some((whole) => matches(whole, 0) || matches(whole, 1))) return true;

  // If the reset code is only a far jump, the odd half has no opcode, just two bytes amid padding.
  const padding = half[half.length - 1];
  const isPadding = (byte: number) => byte === padding;
  const isPadded = PADDINGS.includes(padding) && half.subarray(2).every(isPadding);
  const standsApart = PADDINGS.includes(before[before.length - 1]) && !half.every(isPadding);
  const mayBeCode = before.includes(JMP_FAR) || half.includes(HLT);
  return isPadded && standsApart && !mayBeCode;
}

/**
 * The size of the smallest image that a dump repeats, as when a chip is read as a larger type.
 * Undefined if its two halves differ.
 */
export function findRepeatSize({ segments }: Image): number | undefined {
  if (segments.length !== 1) return undefined;
  const [{ bytes }] = segments;
  const halvesAgree = (size: number) =>
    bytes.subarray(size / 2, size).every((byte, n) => byte === bytes[n]);
  let size = bytes.length;
  while (size % 2 === 0 && halvesAgree(size)) size /= 2;
  return size < bytes.length ? size : undefined;
}
