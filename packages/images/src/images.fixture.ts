import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { type Image, ImageError, readImage } from './index.js';

/** A file of the samples folder. */
export function sample(name: string): Buffer {
  return readFileSync(new URL(`../samples/${name}`, import.meta.url));
}

/** The end record. */
export const END = ':00000001FF';

/** One Intel HEX record, with its count and checksum worked out. */
export function record(type: number, offset: number, data: readonly number[]): string {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  bytes.push(-bytes.reduce((sum, byte) => sum + byte) & 0xff);
  return `:${Buffer.from(bytes).toString('hex').toUpperCase()}`;
}

/** A file of these lines, one byte a character. */
export function file(...lines: string[]): Buffer {
  return Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');
}

/** An image's segments as pairs of an address and bytes. */
export function contents({ segments }: Image): [number, number[]][] {
  return segments.map(({ address, bytes }) => [address, [...bytes]]);
}

/** The image, or the ImageError that refuses it. */
export function attempt(content: Uint8Array | string): Image | ImageError {
  try {
    return readImage(content, { name: 'rom' });
  } catch (error) {
    if (error instanceof ImageError) return error;
    throw error;
  }
}

/** The message that refuses a file, or else its format. */
export function verdict(content: Uint8Array | string): string {
  const result = attempt(content);
  return result instanceof ImageError ? result.message : result.format;
}

/** `cli`, `hlt` and a jump back at F000:0000, a reset vector, and a start record. */
export const SAMPLE: readonly string[] = [
  ':02000002F0000C',
  ':04000000FAF4EBFD26',
  ':05FFF000EA000000F032',
  ':04000003F000000009',
  END,
];

const crlf = (text: string) => text.replaceAll('\n', '\r\n');

/** The ways in which editors and shells write the same text. */
export const SPELLINGS: Readonly<Record<string, (text: string) => Uint8Array | string>> = {
  'a string': (text) => text,
  LF: (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(crlf(text)),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'blank lines and spaces': (text) => Buffer.from(text.replaceAll('\n', ' \t\n\n ')),
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'a string with a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'UTF-16, high byte first': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a closing Ctrl-Z': (text) => Buffer.from(`${text.trimEnd()}\x1a`),
  'a title': (text) => Buffer.from(`Built on Monday\n${text}`),
};

/** Copies of a file with a few bytes changed, and some cut short. They are the same every time. */
export function damagedCopies(content: Uint8Array, alphabet?: string): Uint8Array[] {
  const byte = alphabet ? fc.constantFrom(...Buffer.from(alphabet)) : fc.nat(0xff);
  const changes = fc.array(fc.tuple(fc.nat(content.length - 1), byte), { maxLength: 4 });
  const damage = fc.tuple(changes, fc.nat(4 * content.length));
  return fc.sample(damage, { seed: 186, numRuns: 300 }).map(([list, length]) => {
    const copy = new Uint8Array(content);
    for (const [at, value] of list) copy[at] = value;
    return copy.subarray(0, length);
  });
}
