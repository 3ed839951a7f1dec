// Recognises the 16 bytes at FFFF0h. Reset code has room to set a register or two, and then jumps.

import { addressOf, MEMORY_SIZE } from './address.js';
import { bytesAt, ERASED } from './flat.js';
import { wordAt } from './formats/byte-reader.js';
import type { Image } from './image.js';

export const RESET_CODE_SIZE = 16;
export const RESET_VECTOR: number = MEMORY_SIZE - RESET_CODE_SIZE;

export const JMP_FAR = 0xea;
export const JMP_FAR_SIZE = 5;
/** The opcodes of JMP: near, far and short. */
const JUMPS: readonly number[] = [0xe9, JMP_FAR, 0xeb];

/** What UCS covers after reset. A smaller chip repeats through it. */
export const BOOT_WINDOW = 0xf0000;

/**
 * The opcodes that may precede the jump, by instruction length. Those with a ModR/M byte are
 * assumed to have register operands.
 */
const LEAD_INS: readonly (readonly number[])[] = [
  // nop, in and out by DX, cli, sti, cld
  [0x90, 0xec, 0xed, 0xee, 0xef, 0xfa, 0xfb, 0xfc],
  // or, and, sub, xor, mov, mov of a byte constant, in and out
  [0x0c, 0x24, 0x29, 0x2b, 0x31, 0x33, 0x89, 0x8b, 0x8c, 0x8e, ...eightFrom(0xb0), 0xe6, 0xe7],
  // or, and, mov of a word constant
  [0x0d, 0x25, ...eightFrom(0xb8)],
];

function eightFrom(first: number): number[] {
  return Array.from({ length: 8 }, (_, n) => first + n);
}

/** The image's bytes at FFFF0h-FFFFFh. */
export function resetCodeOf(image: Image): Uint8Array {
  return bytesAt(image, RESET_VECTOR, RESET_CODE_SIZE);
}

/** The offset of the jump in `code`, if it is reset code of the usual kind. */
export function findJump(code: Uint8Array): number | undefined {
  for (let at = 0; at < code.length; ) {
    if (JUMPS.includes(code[at])) return at;
    const length = LEAD_INS.findIndex((opcodes) => opcodes.includes(code[at])) + 1;
    if (length === 0) break;
    at += length;
  }
  return undefined;
}

/** Where the far jump at `at` leads, if there is a whole one. */
export function farTargetAt(code: Uint8Array, at: number | undefined): number | undefined {
  if (at === undefined || code[at] !== JMP_FAR || at + JMP_FAR_SIZE > code.length) return undefined;
  return addressOf({ ip: wordAt(code, at + 1), cs: wordAt(code, at + 3) });
}

/** Whether `code` has, at `at`, a far jump to something in `image`. */
export function jumpsInto(image: Image, code: Uint8Array, at: number | undefined): boolean {
  const target = farTargetAt(code, at);
  if (target === undefined) return false;
  const first = image.segments[0].address;
  const isRepeat = target >= BOOT_WINDOW && target < first;
  const address = isRepeat ? first + (target % (MEMORY_SIZE - first)) : target;
  // Longer than a word, so that swapped bytes give the same answer.
  const landing = bytesAt(image, address, 4);
  return landing.some((byte) => byte !== ERASED) && landing.some((byte) => byte !== 0);
}

/** Whether an image's reset code ends in a far jump into the image itself. */
export function boots(image: Image): boolean {
  const code = resetCodeOf(image);
  return jumpsInto(image, code, findJump(code));
}
