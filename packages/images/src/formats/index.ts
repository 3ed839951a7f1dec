import type { BinaryFormat } from './binary-format.js';
import { ELF } from './elf.js';
import { INTEL_HEX } from './intel-hex.js';
import { OMF } from './omf.js';
import { S_RECORD } from './s-record.js';
import type { TextFormat } from './text-format.js';

/** The first format that matches reads the file. */
export const TEXT_FORMATS: readonly TextFormat[] = [INTEL_HEX, S_RECORD];

const BINARY_FORMATS: readonly BinaryFormat[] = [ELF, OMF];

/** The binary format whose signature the file has, if any. */
export function findBinaryFormat(content: Uint8Array): BinaryFormat | undefined {
  return BINARY_FORMATS.find((format) => format.matches(content));
}
