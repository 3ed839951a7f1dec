// Browsers and Node both have it, but the language's own types do not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

/** Builds little-endian binary data. Each method appends, and returns the writer. */
export class ByteWriter {
  readonly bytes: number[] = [];

  get length(): number {
    return this.bytes.length;
  }

  append(bytes: Iterable<number>): this {
    for (const byte of bytes) this.bytes.push(byte & 0xff);
    return this;
  }

  u8(...values: number[]): this {
    return this.append(values);
  }

  u16(...values: number[]): this {
    for (const value of values) this.u8(value, value >> 8);
    return this;
  }

  u32(...values: number[]): this {
    for (const value of values) this.u16(value, value >>> 16);
    return this;
  }

  /** DWARF's unsigned LEB128. */
  uleb(value: number): this {
    return value < 0x80 ? this.u8(value) : this.u8(value | 0x80).uleb(value >>> 7);
  }

  /** DWARF's signed LEB128. */
  sleb(value: number): this {
    const isLast = value >= -0x40 && value < 0x40;
    return isLast ? this.u8(value & 0x7f) : this.u8(value | 0x80).sleb(value >> 7);
  }

  /** UTF-8 and a final 0. A 0 inside the text is left out. */
  string(text: string): this {
    return this.append(new TextEncoder().encode(text.replaceAll('\0', ''))).u8(0);
  }

  /** Another writer's bytes, after their length in 32 bits. */
  sized({ bytes }: ByteWriter): this {
    return this.u32(bytes.length).append(bytes);
  }
}
