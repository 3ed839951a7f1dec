import type { Image } from '../image.js';
import type { Fail } from '../image-error.js';
import type { SymbolMap } from '../symbols/symbols.js';

/** What a file is, as in `a ZIP archive`, and what the user should do about it. */
export type Refusal = readonly [description: string, advice: string];

/** A linker's or a locator's output, with addresses and symbols of its own. */
export interface BinaryFormat {
  /** Whether the file begins as this format does. */
  matches(content: Uint8Array): boolean;
  /** For a file that matches but is no firmware, such as an object file. */
  refuse(content: Uint8Array): Refusal | undefined;
  read(content: Uint8Array, fail: Fail): Image;
  /** The symbols alone. The file need not hold the code. */
  readSymbols(content: Uint8Array, fail: Fail): SymbolMap;
}
