import { type Image, ImageError, readImage } from './index.js';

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
