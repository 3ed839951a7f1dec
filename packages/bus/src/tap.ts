import type { Part, Size } from '@am186/device';

/** A part's connection to the bus, which turns addresses into its offsets. */
export class Tap {
  readonly part: Part;
  readonly #base: number;
  readonly #size: number;

  constructor(part: Part, base: number) {
    this.part = part;
    this.#base = base;
    this.#size = part.size;
  }

  /** The same connection, for a part that sees each address `shift` higher than it is. */
  shifted(shift: number): Tap {
    return shift === 0 ? this : new Tap(this.part, this.#base - shift);
  }

  offsetOf(address: number): number {
    return (address - this.#base) % this.#size;
  }

  read(address: number, size: Size): number {
    const { part } = this;
    const offset = this.offsetOf(address);
    if (size === 1) return part.read(offset) & 0xff;
    if (part.readWord && this.#holdsWord(offset)) return part.readWord(offset) & 0xffff;
    return (part.read(offset) & 0xff) | ((part.read(this.offsetOf(address + 1)) & 0xff) << 8);
  }

  write(address: number, size: Size, value: number): void {
    const { part } = this;
    const offset = this.offsetOf(address);
    if (size === 2 && part.writeWord && this.#holdsWord(offset)) {
      part.writeWord(offset, value);
      return;
    }
    part.write(offset, value & 0xff);
    if (size === 2) part.write(this.offsetOf(address + 1), value >> 8);
  }

  #holdsWord(offset: number): boolean {
    return (offset & 1) === 0 && offset + 1 < this.#size;
  }
}
