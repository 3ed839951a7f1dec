import { ImageError } from './image-error.js';

/** Where a program starts. */
export interface Entry {
  /** The code segment. */
  readonly cs: number;
  /** The offset in it. */
  readonly ip: number;
}

/** The size of the 20-bit address space. */
export const MEMORY_SIZE = 0x100000;

const NUMBER = /^(?:0x([\da-f]+)|([\da-f]+)h?)$/i;

/** The physical address of CS:IP, with no wrap at 1 MB. */
export function addressOf({ cs, ip }: Entry): number {
  return cs * 16 + ip;
}

/** The CS:IP of an address, with CS on a 64 KB boundary so that near jumps back stay in reach. */
export function entryAt(address: number): Entry {
  return { cs: (address >> 4) & 0xf000, ip: address & 0xffff };
}

/** Reads an address. It is always hexadecimal: `F0000`, `0xF0000`, `0F0000h` or `F000:0000`. */
export function parseAddress(text: string): number {
  return addressOf(parseEntry(text));
}

/** Reads `SEG:OFF` in hexadecimal. A plain address is taken too: `F8000` is F000:8000. */
export function parseEntry(text: string): Entry {
  const refuse = (cause: string) => new ImageError(`"${text}" ${cause}`);
  const numbers = text.trim().split(':').map(parseNumber);
  if (numbers.length > 2 || numbers.some(Number.isNaN)) {
    throw refuse('is not an address; write it in hexadecimal, as F0000 or F000:0000');
  }
  const [cs, ip] = numbers;
  const isPlain = numbers.length === 1;
  if (!isPlain && Math.max(cs, ip) > 0xffff) throw refuse('has a segment or an offset past FFFFh');
  const address = isPlain ? numbers[0] : addressOf({ cs, ip });
  if (address >= MEMORY_SIZE) throw refuse('is past FFFFFh; addresses are hexadecimal');
  return isPlain ? entryAt(address) : { cs, ip };
}

function parseNumber(text: string): number {
  const match = NUMBER.exec(text);
  return match ? Number.parseInt(match[1] ?? match[2], 16) : Number.NaN;
}
