// Parsing shared by Intel HEX and S-records: a byte count, hexadecimal bytes and a checksum.

import { hex } from '../image-error.js';

/** Throws an ImageError about the line that is being read. */
type FailHere = (cause: string) => never;

/**
 * The number of digits that a record needs: `frame` fixed digits, plus two for each counted byte.
 */
export function digitsNeeded(digits: string, frame: number): number {
  const count = digits.length < 2 ? 0 : Number.parseInt(digits.slice(0, 2), 16);
  return frame + 2 * count;
}

/** Checks a record's digits and its length. `what` names its kind in errors. */
export function parseBytes(digits: string, frame: number, what: string, fail: FailHere): number[] {
  const invalid = /[^\da-f]/i.exec(digits);
  if (invalid) fail(`${show(invalid[0])} in ${what} is not a hexadecimal digit`);
  const needed = digitsNeeded(digits, frame);
  if (digits.length !== needed) {
    const hint = digits.length < needed ? '; it may be cut off' : '';
    fail(`wrong length: the record has ${digits.length} digits and needs ${needed}${hint}`);
  }
  const bytes: number[] = [];
  for (let at = 0; at < needed; at += 2) bytes.push(Number.parseInt(digits.slice(at, at + 2), 16));
  return bytes;
}

/** The last byte must bring the low byte of the sum to `total`. */
export function checkChecksum(bytes: readonly number[], total: number, fail: FailHere): void {
  const checksum = bytes[bytes.length - 1];
  const right = (total + checksum - bytes.reduce((sum, byte) => sum + byte)) & 0xff;
  if (checksum === right) return;
  fail(`bad checksum: the record has ${hex(checksum, 2)} and needs ${hex(right, 2)}`);
}

/** The number that some bytes spell, high byte first. */
export function bigEndian(bytes: readonly number[]): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}

/** Formats a character for a message. */
export function show(character: string): string {
  const isPrintable = character >= ' ' && character <= '~';
  return isPrintable ? `"${character}"` : `character ${hex(character.charCodeAt(0), 2)}`;
}
