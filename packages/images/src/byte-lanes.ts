// Puts the bytes of a 16-bit board's dumps in the order in which the processor sees them.

import { MEMORY_SIZE } from './address.js';
import { chipSizeFor } from './chip-size.js';
import { endOf, WordBuilder } from './flat.js';
import { readRaw } from './formats/raw.js';
import type { Image, ImageOptions } from './image.js';
import { failIn } from './image-error.js';
import { placeImage } from './place-image.js';

const HALF_OF_MEMORY = MEMORY_SIZE / 2;

/**
 * Joins the dumps of two byte-wide chips: `even` on D7-D0 and `odd` on D15-D8. Two raw halves give a
 * raw image. The addresses of any other half are offsets in its chip, and are doubled.
 */
export function pairImages(even: Image, odd: Image, { name }: ImageOptions = {}): Image {
  const fail = failIn(name);
  const halves = [even, odd].map((half) => (half.format === 'raw' ? placeImage(half, 0) : half));
  const [evenSize, oddSize] = halves.map(endOf);
  const { format } = even.format === 'raw' ? odd : even;
  // Records may leave out erased bytes, so two such halves need only be for chips of one size.
  const areAlike =
    format === 'raw'
      ? evenSize === oddSize
      : chipSizeFor(evenSize) === chipSizeFor(oddSize) || evenSize === oddSize + 1;
  if (!areAlike) {
    fail(`the halves differ in size: the even one has ${evenSize} bytes, the odd one ${oddSize}`);
  }
  // A half that was placed at the top of memory stays there.
  const isAtTop = halves.every(({ segments }) => segments[0].address >= HALF_OF_MEMORY);
  const size = Math.max(evenSize, oddSize);
  if (!isAtTop && size > HALF_OF_MEMORY) {
    fail(`two halves of ${size} bytes do not fit in the 1 MB address space`);
  }

  const words = new WordBuilder();
  for (const [lane, half] of halves.entries()) {
    words.add(half, (offset) => (2 * offset + lane) % MEMORY_SIZE);
  }
  const image = { format, segments: words.finish(), entry: even.entry ?? odd.entry };
  return format === 'raw' ? readRaw(image.segments[0].bytes, true, fail) : image;
}

/** Exchanges the two bytes of every word, which fixes a dump that was read high byte first. */
export function swapBytes(image: Image, { name }: ImageOptions = {}): Image {
  const { length } = image.segments[0].bytes;
  if (image.format === 'raw' && length % 2 !== 0) {
    failIn(name)(`a raw image of ${length} bytes is not whole words, so it cannot be swapped`);
  }
  return { ...image, segments: new WordBuilder().add(image, (address) => address ^ 1).finish() };
}
