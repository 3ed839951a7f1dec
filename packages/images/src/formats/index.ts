import { INTEL_HEX } from './intel-hex.js';
import { S_RECORD } from './s-record.js';
import type { TextFormat } from './text-format.js';

/** The first that matches reads the file. LPD is a kind of Intel HEX, so it comes before it. */
export const TEXT_FORMATS: readonly TextFormat[] = [INTEL_HEX, S_RECORD];
