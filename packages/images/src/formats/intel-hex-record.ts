// One line of Intel HEX: a colon, then a count, an offset, a type, the data and a checksum.

import { type Fail, hex } from '../image-error.js';
import type { Line } from '../text.js';

/** A record whose length and checksum are right. */
export interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: readonly number[];
}

/** The digits of a record with no data. */
const FRAME_DIGITS = 10;
/** A word with no more than this many characters that are not digits was a record. */
const MOST_STRAYS = 3;

/** Checks a line and takes it apart. */
export function parseRecord({ text, number }: Line, fail: Fail): HexRecord {
  if (text[0] !== ':') fail(`an Intel HEX record starts with ":", not ${show(text[0])}`, number);
  const digits = text.slice(1);
  const stray = /[^\da-f]/i.exec(digits);
  if (stray) fail(`${show(stray[0])} in an Intel HEX record is not a hexadecimal digit`, number);
  const needed = digitsNeeded(digits);
  if (digits.length !== needed) {
    const hint = digits.length < needed ? '; it may be cut off' : '';
    fail(`wrong length: the record has ${digits.length} digits and needs ${needed}${hint}`, number);
  }

  const bytes: number[] = [];
  for (let at = 0; at < needed; at += 2) bytes.push(Number.parseInt(digits.slice(at, at + 2), 16));
  const checksum = bytes[bytes.length - 1];
  const right = (checksum - bytes.reduce((sum, byte) => sum + byte)) & 0xff;
  if (checksum !== right) {
    fail(`bad checksum: the record has ${hex(checksum, 2)} and needs ${hex(right, 2)}`, number);
  }
  return { type: bytes[3], offset: bigEndian(bytes.slice(1, 3)), data: bytes.slice(4, -1) };
}

/** Whether a line is a title. To skip a damaged first record as one would lose its data unseen. */
export function isTitle(text: string): boolean {
  if (text[0] === ':' || text.includes('\0')) return false;
  const strays = text.replace(/[\da-f]+/gi, '');
  const isLongWord = text.length - strays.length >= FRAME_DIGITS && !strays.includes(' ');
  if (strays.length <= (isLongWord ? MOST_STRAYS : 0)) return false;
  for (const [digits] of text.matchAll(/[\da-f]{10,600}/gi)) {
    if (digits.length === digitsNeeded(digits)) return false;
  }
  return true;
}

/** The number that some bytes spell, high byte first. */
export function bigEndian(bytes: readonly number[]): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

function digitsNeeded(digits: string): number {
  const count = digits.length < 2 ? 0 : Number.parseInt(digits.slice(0, 2), 16);
  return FRAME_DIGITS + 2 * count;
}

function show(character: string): string {
  const isPrintable = character >= ' ' && character <= '~';
  return isPrintable ? `"${character}"` : `character ${hex(character.charCodeAt(0), 2)}`;
}
