import type { Image } from '../image.js';
import type { Fail } from '../image-error.js';
import type { SymbolMap } from '../symbols/symbols.js';

/** Describes a file that is not firmware, as in `a ZIP archive`, and what to do about it. */
export type ForeignFormat = readonly [description: string, advice: string];

/** A linker's or a locator's output, with addresses and symbols of its own. */
export interface BinaryFormat {
  /** Whether the file has this format's signature. */
  matches(content: Uint8Array): boolean;
  /** Describes a file that matches but is not firmware, such as an object file. */
  identifyForeign(content: Uint8Array): ForeignFormat | undefined;
  read(content: Uint8Array, fail: Fail): Image;
  /** The symbols alone. The file need not hold the code. */
  readSymbols(content: Uint8Array, fail: Fail): SymbolMap;
}
