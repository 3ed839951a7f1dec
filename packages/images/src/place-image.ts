import { addressOf, entryAt, MEMORY_SIZE } from './address.js';
import type { Entry, Image, ImageOptions, InitialRegisters } from './image.js';
import { failIn, hex } from './image-error.js';
import { moveImageLines } from './lines/image-lines.js';
import { moveSymbols } from './symbols/symbols.js';

/**
 * Moves an image. A raw one then starts at `address`; in any other, `address` is added to every
 * address, the entry, the symbols and the lines. The result shares its bytes with `image`.
 */
export function placeImage(image: Image, address: number, { name }: ImageOptions = {}): Image {
  const fail = failIn(name);
  if (!Number.isInteger(address) || address < 0 || address >= MEMORY_SIZE) {
    fail(`an image is placed at an address from 0 to FFFFFh, not at ${address}`);
  }
  const check = (what: string, placed: number) => {
    if (placed < MEMORY_SIZE) return;
    const placement = image.format === 'raw' ? 'placed at' : 'with its own addresses offset by';
    fail(`${placement} ${hex(address)}, the image would ${what} at ${hex(placed)}, past FFFFFh`);
  };

  const distance = image.format === 'raw' ? address - image.segments[0].address : address;
  const segments = image.segments.map(({ address, bytes }) => ({
    address: address + distance,
    bytes,
  }));
  const last = segments.at(-1);
  if (last) check('end', last.address + last.bytes.length - 1);
  if (image.entry) check('have its entry', addressOf(image.entry) + distance);
  const entry = image.entry && movedEntry(image.entry, distance);
  const symbols = image.symbols && { symbols: moveSymbols(image.symbols, distance) };
  const lines = image.lines && { lines: moveImageLines(image.lines, distance) };
  return { format: image.format, segments, entry, ...symbols, ...lines };
}

/**
 * Code depends on its offsets but not on its segment, so as much of the move as possible goes into
 * CS.
 */
function movedEntry(start: Entry & InitialRegisters, distance: number): Entry & InitialRegisters {
  const entry = { ...start, cs: start.cs + (distance >> 4), ip: start.ip + (distance & 0xf) };
  for (const register of ['ss', 'ds', 'es'] as const) {
    const segment = start[register];
    if (segment !== undefined) entry[register] = (segment + (distance >> 4)) & 0xffff;
  }
  return entry.ip > 0xffff ? { ...entry, ...entryAt(addressOf(entry)) } : entry;
}
