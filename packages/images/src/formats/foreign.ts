// Files that are given in place of a ROM image by mistake, and would otherwise run as one.

import type { ForeignFormat } from './binary-format.js';
import { findCommonFormat } from './common-formats.js';
import { findBinaryFormat } from './index.js';
import { findToolFormat } from './tool-formats.js';

/** What a file is and what to do about it, if it is recognisably not firmware. */
export function describeForeign(content: Uint8Array): string | undefined {
  const foreign = identify(content);
  return foreign && `the file is ${foreign[0]}, not a firmware image; ${foreign[1]}`;
}

function identify(content: Uint8Array): ForeignFormat | undefined {
  const binary = findBinaryFormat(content);
  return binary
    ? binary.identifyForeign(content)
    : (findToolFormat(content) ?? findCommonFormat(content));
}
