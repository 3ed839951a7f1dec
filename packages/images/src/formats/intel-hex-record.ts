// One line of Intel HEX: a colon, then a count, an offset, a type, the data and a checksum.

import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';
import { bigEndian, checkChecksum, digitsNeeded, parseBytes, show } from './digits.js';

/** A record whose length and checksum are right. */
export interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: readonly number[];
}

/** The digits of a record with no data. */
const FRAME_DIGITS = 10;
/** A long word with at most this many non-digits is a damaged record, not a title. */
const MAX_NON_DIGITS = 3;

/** Validates and parses a line. */
export function parseRecord({ text, number }: Line, fail: Fail): HexRecord {
  if (text[0] !== ':') fail(`an Intel HEX record starts with ":", not ${show(text[0])}`, number);
  const failHere = (cause: string) => fail(cause, number);
  const bytes = parseBytes(text.slice(1), FRAME_DIGITS, 'an Intel HEX record', failHere);
  checkChecksum(bytes, 0, failHere);
  return { type: bytes[3], offset: bigEndian(bytes.slice(1, 3)), data: bytes.slice(4, -1) };
}

/**
 * Whether a line is a title. A damaged first record must not pass, or its data would be silently
 * lost.
 */
export function isTitle(text: string): boolean {
  if (text[0] === ':' || text.includes('\0')) return false;
  const nonDigits = text.replace(/[\da-f]+/gi, '');
  const isLongWord = text.length - nonDigits.length >= FRAME_DIGITS && !nonDigits.includes(' ');
  if (nonDigits.length <= (isLongWord ? MAX_NON_DIGITS : 0)) return false;
  for (const [digits] of text.matchAll(/[\da-f]{10,600}/gi)) {
    if (digits.length === digitsNeeded(digits, FRAME_DIGITS)) return false;
  }
  return true;
}
