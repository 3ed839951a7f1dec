import { MEMORY_SIZE } from './address.js';
import type { Image, Segment } from './image.js';

/** What an erased memory holds. */
export const ERASED = 0xff;

/** The address after the last byte of an image. */
export function endOf({ segments }: Image): number {
  const last = segments.at(-1);
  return last ? last.address + last.bytes.length : 0;
}

/** The bytes from `first` on, with FFh where the image has none. */
export function bytesAt({ segments }: Image, first: number, length: number): Uint8Array {
  const found = new Uint8Array(length).fill(ERASED);
  for (const { address, bytes } of segments) {
    if (address >= first + length || address + bytes.length <= first) continue;
    const piece = bytes.subarray(Math.max(0, first - address), first + length - address);
    found.set(piece, Math.max(0, address - first));
  }
  return found;
}

/** Collects bytes, in any order, into segments of whole words. A missing half of a word is FFh. */
export class WordBuilder {
  readonly #bytes = new Uint8Array(MEMORY_SIZE).fill(ERASED);
  readonly #isUsed = new Uint8Array(MEMORY_SIZE / 2 + 1);

  /** Puts each byte of `image` at `move(address)`. */
  add({ segments }: Image, move: (address: number) => number): this {
    for (const { address, bytes } of segments) {
      for (let n = 0; n < bytes.length; n++) {
        const moved = move(address + n);
        this.#bytes[moved] = bytes[n];
        this.#isUsed[moved >> 1] = 1;
      }
    }
    return this;
  }

  finish(): Segment[] {
    const segments: Segment[] = [];
    for (let first = this.#isUsed.indexOf(1); first >= 0; ) {
      const end = this.#isUsed.indexOf(0, first);
      segments.push({ address: 2 * first, bytes: this.#bytes.slice(2 * first, 2 * end) });
      first = this.#isUsed.indexOf(1, end);
    }
    return segments;
  }
}
