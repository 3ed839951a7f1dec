// Debug sections that were compressed, as by gcc -gz or ld --compress-debug-sections.

import { Unzlib } from 'fflate';
import { MAX_IMAGE_FILE_SIZE } from '../file-size.js';
import type { Fail } from '../image-error.js';
import { longAt, textAt } from './byte-reader.js';
import { bigEndian } from './digits.js';

/** Of Elf32_Chdr, and also of the older header of a `.zdebug` section: `ZLIB` and a 64-bit size. */
const HEADER_SIZE = 12;
const [ELFCOMPRESS_ZLIB, ELFCOMPRESS_ZSTD] = [1, 2];
/** A piece expands at most about a thousand times, so data that exceeds its size is caught early. */
const PIECE_SIZE = 4096;
/**
 * The most input that may give no output, which is twice a stored block. fflate copies whatever
 * follows the end of the data again with each piece, which would take quadratic time.
 */
const MAX_IDLE_SIZE = 0x20000;
const CHECKSUM_SIZE = 4;
const ADLER_MODULUS = 65521;

/** The contents of a compressed section. */
export function decompress(name: string, bytes: Uint8Array, fail: Fail): Uint8Array {
  const refuse = (cause: string) => fail(`the debug information in ${name} ${cause}`);
  const damaged = () => refuse('cannot be read: its compressed data is damaged');
  if (bytes.length < HEADER_SIZE) damaged();
  const isGnu = textAt(bytes, 0, 4) === 'ZLIB';
  const type = isGnu ? ELFCOMPRESS_ZLIB : longAt(bytes, 0);
  if (type !== ELFCOMPRESS_ZLIB) {
    const method = type === ELFCOMPRESS_ZSTD ? 'zstd' : 'an unknown method';
    refuse(`is compressed with ${method}; undo that with objcopy --decompress-debug-sections`);
  }
  const size = isGnu ? bigEndian([...bytes.subarray(4, HEADER_SIZE)]) : longAt(bytes, 4);
  if (size > MAX_IMAGE_FILE_SIZE) refuse('expands to over 16 MiB');

  const contents = new Uint8Array(size);
  let filled = 0;
  let idle = 0;
  const stream = new Unzlib((piece) => {
    contents.set(piece, filled);
    filled += piece.length;
    if (piece.length > 0) idle = 0;
  });
  try {
    for (let at = HEADER_SIZE; at < bytes.length && idle <= MAX_IDLE_SIZE; at += PIECE_SIZE) {
      idle += PIECE_SIZE;
      stream.push(bytes.subarray(at, at + PIECE_SIZE), at + PIECE_SIZE >= bytes.length);
    }
  } catch {
    // Either fflate found the data invalid, or it did not fit in `contents`.
    damaged();
  }
  const checksum = bigEndian([...bytes.subarray(-CHECKSUM_SIZE)]);
  return filled === size && adler32(contents) === checksum ? contents : damaged();
}

/** The checksum that ends zlib data, which fflate does not check. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (const byte of bytes) {
    low = (low + byte) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}
