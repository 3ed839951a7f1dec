// Programs for a monitor. They have no place of their own in memory, so they are not images.

import type { Fail } from '../image-error.js';
import { isBootChip } from './foreign.js';
import type { TextFormat } from './text-format.js';

const DESCRIPTIONS = {
  com: 'a DOS .COM program',
  exe: 'a DOS .EXE program',
  lpd: 'an AMD LPD program',
};

const EXE_HEADER_SIZE = 28;
const EXE_PAGE_SIZE = 512;

/** Every program that is recognised ends up here. */
export function refuseProgram(format: keyof typeof DESCRIPTIONS, fail: Fail): never {
  return fail(
    `the file is ${DESCRIPTIONS[format]}, which needs a monitor to load it; only ROM images can be run`,
  );
}

/** Intel HEX with a header record that holds the text `AMD LPD `. */
export const AMD_LPD: TextFormat = {
  record: /^[ \t]*:1C.{4}02.{4}414D44204C504420/im,
  read: (_text, fail) => refuseProgram('lpd', fail),
};

/** A .COM file has no header, so only its name can tell. */
export function isComName(name: string | undefined): boolean {
  return /\.com$/i.test(name ?? '');
}

/** A boot chip may hold a program at its bottom, but is then longer than the header says. */
export function isExe(content: Uint8Array): boolean {
  const signature = String.fromCharCode(...content.subarray(0, 2));
  if (content.length < EXE_HEADER_SIZE || !['MZ', 'ZM'].includes(signature)) return false;
  const header = new DataView(content.buffer, content.byteOffset, EXE_HEADER_SIZE);
  const inLastPage = header.getUint16(2, true) || EXE_PAGE_SIZE;
  const pages = header.getUint16(4, true);
  if (inLastPage > EXE_PAGE_SIZE) return false;
  return (pages - 1) * EXE_PAGE_SIZE + inLastPage === content.length || !isBootChip(content);
}
