// Raw dumps. They have no header, so only the reset code shows whether one is a boot ROM, and where
// it belongs in memory.

import { MEMORY_SIZE } from '../address.js';
import { CHIP_SIZE_UNIT } from '../chip-size.js';
import type { Image } from '../image.js';
import type { Fail } from '../image-error.js';
import {
  BOOT_WINDOW,
  farTargetAt,
  findJump,
  JMP_FAR_SIZE,
  RESET_CODE_SIZE,
  RESET_VECTOR,
} from '../reset-code.js';

/** What assemblers, programmers and XMODEM fill with. */
const PADDINGS = [0x00, 0xff, 0x1a];
const NOP = 0x90;

/**
 * Places a boot ROM's reset code at FFFF0h, or if there is none, its last byte at FFFFFh. Padding
 * that would then lie past FFFFFh is dropped, unless `keepsAll` is set.
 */
export function readRaw(content: Uint8Array, keepsAll: boolean, fail: Fail): Image {
  if (content.length > MEMORY_SIZE) {
    fail(`a raw image of ${content.length} bytes does not fit in the 1 MB address space`);
  }
  const start =
    findShortResetCode(content) ??
    (keepsAll ? undefined : findPaddedResetCode(content)) ??
    content.length - RESET_CODE_SIZE;
  const bytes = new Uint8Array(content.subarray(0, start + RESET_CODE_SIZE));
  return { format: 'raw', segments: [{ address: RESET_VECTOR - start, bytes }], entry: undefined };
}

/**
 * Whether a file ends in reset code. The test is stricter if the file does not have a chip's size.
 */
export function hasResetCode(content: Uint8Array): boolean {
  if (content.length > MEMORY_SIZE || content.length < RESET_CODE_SIZE) return false;
  const start = findShortResetCode(content) ?? content.length - RESET_CODE_SIZE;
  const code = content.subarray(start);
  const first = RESET_VECTOR - start;
  const entersRom = (bytes: Uint8Array, at: number | undefined) =>
    isBetween(farTargetAt(bytes, at), Math.min(first, BOOT_WINDOW), MEMORY_SIZE);
  if ((start + RESET_CODE_SIZE) % CHIP_SIZE_UNIT !== 0) {
    const isAligned = start % RESET_CODE_SIZE === 0;
    const lowest = isAligned ? Math.min(first, BOOT_WINDOW) : Math.max(first, BOOT_WINDOW);
    return isBetween(farTargetAt(code, findJump(code)), lowest, MEMORY_SIZE);
  }
  const swapped = code.map((_, n) => code[n ^ 1]);
  return (
    findJump(code) !== undefined ||
    code.some((_, at) => entersRom(code, at)) ||
    entersRom(swapped, findJump(swapped))
  );
}

function isBetween(target: number | undefined, first: number, end: number): boolean {
  return target !== undefined && target >= first && target < end;
}

/** Whether the far jump at `at` leads into the file, if the reset code is taken to begin at `start`. */
function jumpsBack(content: Uint8Array, start: number, at: number | undefined): boolean {
  const code = content.subarray(start, start + RESET_CODE_SIZE);
  return isBetween(farTargetAt(code, at), RESET_VECTOR - start, RESET_VECTOR);
}

function isResetCode(content: Uint8Array, start: number): boolean {
  if (start < 0) return false;
  return jumpsBack(content, start, findJump(content.subarray(start, start + RESET_CODE_SIZE)));
}

/** Where reset code of under 16 bytes begins, in a file such as `objcopy -O binary` writes. */
function findShortResetCode(content: Uint8Array): number | undefined {
  const { length } = content;
  // Nearly every image begins on a paragraph, as the reset code does.
  const aligned = length - (length % RESET_CODE_SIZE);
  if (aligned === length) return undefined;
  const tail = content.subarray(aligned);
  if (jumpsBack(content, aligned, tail.length - JMP_FAR_SIZE)) return aligned;

  // Otherwise the last 16 bytes may be the reset code, unless they start with NOPs, which are more
  // likely to be fill.
  const whole = content.subarray(-RESET_CODE_SIZE);
  if (whole[0] !== NOP && isResetCode(content, length - RESET_CODE_SIZE)) return undefined;
  if (isResetCode(content, aligned)) return aligned;
  const isWhole = length > RESET_CODE_SIZE && farTargetAt(whole, findJump(whole)) !== undefined;
  if (isWhole && whole[0] !== NOP) return undefined;

  // The jump may also lead to a repeat of the chip, or into another image.
  const lowest = aligned === 0 ? 0 : BOOT_WINDOW;
  if (isBetween(farTargetAt(tail, findJump(tail)), lowest, RESET_VECTOR)) return aligned;
  return findUnalignedResetCode(content);
}

/**
 * Finds short reset code in a file that does not begin on a paragraph, from the jump's target or
 * the fill before the code.
 */
function findUnalignedResetCode(content: Uint8Array): number | undefined {
  const { length } = content;
  const starts = Array.from({ length: RESET_CODE_SIZE - 1 }, (_, n) => length - 1 - n);
  const candidates = starts.filter((start) => isResetCode(content, start));
  const entersAtFirstByte = (start: number) => {
    const code = content.subarray(start);
    return farTargetAt(code, findJump(code)) === RESET_VECTOR - start;
  };
  return (
    candidates.find(entersAtFirstByte) ??
    candidates.findLast((start) => PADDINGS.includes(content[start - 1]))
  );
}

/** Where the reset code begins in a file that was padded after it, as to a whole block. */
function findPaddedResetCode(content: Uint8Array): number | undefined {
  const padding = content[content.length - 1];
  if (!PADDINGS.includes(padding)) return undefined;
  const last = content.findLastIndex((byte) => byte !== padding);
  const start = last - (last % RESET_CODE_SIZE);
  return start + RESET_CODE_SIZE < content.length && isResetCode(content, start)
    ? start
    : undefined;
}
