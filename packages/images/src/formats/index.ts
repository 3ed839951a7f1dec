import { INTEL_HEX } from './intel-hex.js';
import { S_RECORD } from './s-record.js';
import type { TextFormat } from './text-format.js';

/** The first that matches reads the file. */
export const TEXT_FORMATS: readonly TextFormat[] = [INTEL_HEX, S_RECORD];
