// The encodings that DWARF's sections share: DWARF 5, sections 7.4 to 7.6.

import { ByteReader } from '../../formats/byte-reader.js';
import { type Fail, hex } from '../../image-error.js';

/** In place of a unit's length: the unit is in the 64-bit format, and its length follows. */
const DWARF64 = 0xffffffff;
/** Enough for 64 bits. */
const MAX_LEB128_SIZE = 10;

/** Reads a part of a debug section. Its errors name the section and the offset in it. */
export class SectionReader extends ByteReader {
  /** The size of an offset into another section. */
  readonly offsetSize: number;
  readonly #name: string;
  readonly #start: number;
  readonly #fail: Fail;

  /** `start` is the offset of `bytes` in the section. */
  constructor(name: string, bytes: Uint8Array, fail: Fail, start = 0, offsetSize = 4) {
    super(bytes, () => this.damaged('the data is cut off'));
    this.offsetSize = offsetSize;
    this.#name = name;
    this.#start = start;
    this.#fail = fail;
  }

  /** Of the next byte, from the start of the section. */
  get offset(): number {
    return this.#start + this.position;
  }

  damaged(cause: string): never {
    const place = `offset ${hex(this.offset, 1)} of ${this.#name}`;
    return this.#fail(`the debug information cannot be read at ${place}: ${cause}`);
  }

  /** Takes the next bytes, as a reader of their own. */
  part(length: number, offsetSize: number = this.offsetSize): SectionReader {
    const { offset } = this;
    return new SectionReader(this.#name, this.bytes(length), this.#fail, offset, offsetSize);
  }

  /** Takes the next unit, which starts with its length. Skips zeros, with which linkers pad. */
  nextUnit(): { offset: number; unit: SectionReader } | undefined {
    while (this.remaining >= 4) {
      const { offset } = this;
      const length = this.long();
      if (length === DWARF64) return { offset, unit: this.part(this.unsigned(8), 8) };
      if (length > 0) return { offset, unit: this.part(length, 4) };
    }
    if (this.bytes().some((byte) => byte !== 0)) this.damaged('the data is cut off');
    return undefined;
  }

  /** Reads a unit's version, which must be one that is known. */
  version(): number {
    const version = this.word();
    if (version >= 2 && version <= 5) return version;
    return this.damaged(`it has DWARF version ${version}, and only 2 to 5 are read`);
  }

  /** A number of `size` bytes. It is rounded above 2^53, where no valid address or offset lies. */
  unsigned(size: number): number {
    return this.bytes(size).reduceRight((value, byte) => value * 0x100 + byte, 0);
  }

  uleb128(): number {
    return this.#leb128(false);
  }

  sleb128(): number {
    return this.#leb128(true);
  }

  #leb128(isSigned: boolean): number {
    let value = 0;
    for (let size = 0, scale = 1; size < MAX_LEB128_SIZE; size++, scale *= 0x80) {
      const byte = this.byte();
      if (byte < 0x80) return value + (isSigned && byte & 0x40 ? byte - 0x80 : byte) * scale;
      value += (byte & 0x7f) * scale;
    }
    return this.damaged('a number has over 64 bits');
  }
}
