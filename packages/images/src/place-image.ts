import { addressOf, entryAt, MEMORY_SIZE } from './address.js';
import type { Entry, Image, ImageOptions } from './image.js';
import { failIn, hex } from './image-error.js';

/**
 * Moves an image. A raw one then starts at `address`; in any other, `address` is added to every
 * address and to the entry. The result shares its bytes with `image`.
 */
export function placeImage(image: Image, address: number, { name }: ImageOptions = {}): Image {
  const fail = failIn(name);
  if (!Number.isInteger(address) || address < 0 || address >= MEMORY_SIZE) {
    fail(`an image is placed at an address from 0 to FFFFFh, not at ${address}`);
  }
  const check = (what: string, placed: number) => {
    if (placed < MEMORY_SIZE) return;
    const meaning = image.format === 'raw' ? 'placed at' : 'with its own addresses offset by';
    fail(`${meaning} ${hex(address)}, the image would ${what} at ${hex(placed)}, past FFFFFh`);
  };

  const distance = image.format === 'raw' ? address - image.segments[0].address : address;
  const segments = image.segments.map(({ address, bytes }) => ({
    address: address + distance,
    bytes,
  }));
  const last = segments.at(-1);
  if (last) check('end', last.address + last.bytes.length - 1);
  if (image.entry) check('have its entry', addressOf(image.entry) + distance);
  return { format: image.format, segments, entry: image.entry && moved(image.entry, distance) };
}

/** Code knows its offsets and not its segment, so CS takes as much of the move as it can. */
function moved({ cs, ip }: Entry, distance: number): Entry {
  const entry = { cs: cs + (distance >> 4), ip: ip + (distance & 0xf) };
  return entry.ip > 0xffff ? entryAt(addressOf(entry)) : entry;
}
