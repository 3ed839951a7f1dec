import type { Entry } from '../image.js';
import { type Fail, hex } from '../image-error.js';

/** A program for a monitor. It has no address of its own, and is loaded just above a PSP. */
export interface Program {
  /** DOS .COM, MZ .EXE or AMD LPD. */
  readonly format: 'com' | 'exe' | 'lpd';
  /** The load module. The paragraph at which it is put is the load segment. */
  readonly bytes: Uint8Array;
  /** The offsets in `bytes` of the words to which the load segment is added. */
  readonly relocations: readonly number[];
  /** CS is relative to the load segment, modulo 10000h, so a .COM file has FFF0:0100. */
  readonly entry: Entry;
  /** SS is relative in the same way. Without a stack, the loader picks one. */
  readonly stack: { readonly ss: number; readonly sp: number } | undefined;
  /** The memory that it needs above the PSP, the load module included. */
  readonly minParagraphs: number;
  /** The memory that it takes if there is that much. FFFFh is all there is. */
  readonly maxParagraphs: number;
}

export const PARAGRAPH_SIZE = 16;
export const ALL_PARAGRAPHS = 0xffff;

/** How many paragraphs hold `size` bytes. */
export function paragraphsOf(size: number): number {
  return Math.ceil(size / PARAGRAPH_SIZE);
}

/** The offset in the load module of a relative address, whose segment may be negative. */
export function offsetOf(segment: number, offset: number): number {
  return (segment * PARAGRAPH_SIZE + offset) & 0xfffff;
}

/** Returns the program, or fails if no loader could start it. */
export function checked(program: Program, fail: Fail): Program {
  const { bytes, relocations, entry, minParagraphs } = program;
  if (bytes.length === 0) fail('the program is empty');
  if (minParagraphs > ALL_PARAGRAPHS) {
    const size = minParagraphs * PARAGRAPH_SIZE;
    fail(`the program is too large: it needs ${size} bytes, and the address space is 1 MB`);
  }
  const outside = `outside the program's ${hex(bytes.length, 1)} bytes`;
  const start = offsetOf(entry.cs, entry.ip);
  if (start >= bytes.length) fail(`the entry point is at ${hex(start)}, ${outside}`);
  const invalid = relocations.findIndex((offset) => offset + 2 > bytes.length);
  if (invalid >= 0)
    fail(`relocation ${invalid + 1} is at ${hex(relocations[invalid])}, ${outside}`);
  return program;
}
