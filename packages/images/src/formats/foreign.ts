// Files that are given in place of a ROM image by mistake, and would otherwise run as one.

import type { Refusal } from './binary-format.js';
import { findCommonFormat } from './common-formats.js';
import { findBinaryFormat } from './index.js';
import { findToolFormat } from './tool-formats.js';

/** What a file is and what to do about it, if it is recognisably not firmware. */
export function describeForeign(content: Uint8Array): string | undefined {
  const refusal = findRefusal(content);
  return refusal && `the file is ${refusal[0]}, not a firmware image; ${refusal[1]}`;
}

function findRefusal(content: Uint8Array): Refusal | undefined {
  const binary = findBinaryFormat(content);
  return binary ? binary.refuse(content) : (findToolFormat(content) ?? findCommonFormat(content));
}
