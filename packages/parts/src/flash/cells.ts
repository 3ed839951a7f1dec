import type { Model } from './models.js';

/**
 * One chip's cells within a flash's bytes, addressed as on the chip's own address pins. A cell is a
 * byte or a word. In a pair, lane 0 has the even bytes and lane 1 the odd bytes.
 */
export class Cells {
  /** The value of an erased cell. */
  readonly blank: number;
  readonly #bytes: Uint8Array;
  readonly #isWide: boolean;
  readonly #lane: number;
  readonly #stride: number;
  /** The first address past each sector. */
  readonly #ends: readonly number[];

  constructor(bytes: Uint8Array, { size, width, sectors }: Model, lane: number) {
    this.blank = width === 2 ? 0xffff : 0xff;
    this.#bytes = bytes;
    this.#isWide = width === 2;
    this.#lane = lane;
    this.#stride = (bytes.length / size) * width;
    let end = 0;
    this.#ends = sectors.map((length) => {
      end += length / width;
      return end;
    });
  }

  /** The offset of a cell in the whole flash's bytes. */
  offsetOf(address: number): number {
    return address * this.#stride + this.#lane;
  }

  get(address: number): number {
    const offset = this.offsetOf(address);
    return this.#bytes[offset] | (this.#isWide ? this.#bytes[offset + 1] << 8 : 0);
  }

  set(address: number, value: number): void {
    const offset = this.offsetOf(address);
    this.#bytes[offset] = value;
    if (this.#isWide) this.#bytes[offset + 1] = value >> 8;
  }

  /** The sector of an address, as one bit of a set of sectors. */
  sectorBit(address: number): number {
    let sector = 0;
    while (this.#ends[sector] <= address) sector++;
    return 1 << sector;
  }

  erase(sectors: number): void {
    for (const [sector, end] of this.#ends.entries()) {
      if ((sectors & (1 << sector)) === 0) continue;
      for (let at = this.#ends[sector - 1] ?? 0; at < end; at++) this.set(at, this.blank);
    }
  }
}
