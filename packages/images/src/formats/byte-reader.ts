import { decodeName } from '../text.js';

/** Reads the fields of a binary structure in order. Numbers are low byte first. */
export class ByteReader {
  readonly #bytes: Uint8Array;
  readonly #failAtEnd: () => never;
  #at = 0;

  /** `failAtEnd` is called for a field that runs past the last byte. */
  constructor(bytes: Uint8Array, failAtEnd: () => never) {
    this.#bytes = bytes;
    this.#failAtEnd = failAtEnd;
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length;
  }

  /** How many bytes have been read. */
  get position(): number {
    return this.#at;
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  byte(): number {
    return this.isAtEnd ? this.#failAtEnd() : this.#bytes[this.#at++];
  }

  word(): number {
    return this.byte() + this.byte() * 0x100;
  }

  long(): number {
    return this.word() + this.word() * 0x10000;
  }

  /** By default, all that are left. */
  bytes(length: number = this.remaining): Uint8Array {
    if (this.#at + length > this.#bytes.length) this.#failAtEnd();
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }

  /** The bytes before the next zero, which is skipped. */
  bytesToZero(): Uint8Array {
    const end = this.#bytes.indexOf(0, this.#at);
    if (end < 0) this.#failAtEnd();
    const bytes = this.#bytes.subarray(this.#at, end);
    this.#at = end + 1;
    return bytes;
  }

  /** A string with a one-byte length prefix. */
  name(): string {
    return decodeName(this.bytes(this.byte()));
  }
}

/** The word at an offset. Bytes past the end count as 0. */
export function wordAt(content: Uint8Array, offset: number): number {
  return content[offset] | (content[offset + 1] << 8);
}

/** The 32-bit value at an offset. Bytes past the end count as 0. */
export function longAt(content: Uint8Array, offset: number): number {
  return wordAt(content, offset) + wordAt(content, offset + 2) * 0x10000;
}

/** The bytes at an offset, one character each. */
export function textAt(content: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...content.subarray(offset, offset + length));
}
