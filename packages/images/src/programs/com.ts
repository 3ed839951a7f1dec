// A .COM file: code with no header, which runs at offset 100h of its PSP's segment.

import type { Fail } from '../image-error.js';
import { ALL_PARAGRAPHS, type Program, paragraphsOf } from './program.js';

/** One segment, less the PSP. */
const MAX_SIZE = 0xff00;

/** Reads a .COM file. */
export function readCom(content: Uint8Array, fail: Fail): Program {
  if (content.length > MAX_SIZE) {
    fail(`the program is too large: it has ${content.length} bytes, and a .COM holds ${MAX_SIZE}`);
  }
  return {
    format: 'com',
    bytes: new Uint8Array(content),
    relocations: [],
    entry: { cs: 0xfff0, ip: 0x100 },
    stack: undefined,
    minParagraphs: paragraphsOf(content.length),
    maxParagraphs: ALL_PARAGRAPHS,
  };
}
