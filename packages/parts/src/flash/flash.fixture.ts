import { TestBench } from '@am186/device/testing';
import { Flash, type FlashOptions } from './flash.js';

export const SECOND = 1_000_000;

/** A flash whose clock counts microseconds. `unlock` has the offsets of the two unlock cycles. */
export class FlashBench extends TestBench<Flash> {
  readonly #unlock: readonly number[];
  readonly #isWide: boolean;

  constructor(options: FlashOptions, unlock: readonly number[], isWide = false, hertz = SECOND) {
    super((context) => new Flash(context, options), { hertz });
    this.#unlock = unlock;
    this.#isWide = isWide;
  }

  get bytes(): Uint8Array {
    return this.device.memory.bytes;
  }
  get access(): string {
    return this.device.memory.access;
  }
  get codes(): string[] {
    return this.diagnostics.map(({ code }) => code);
  }

  get(offset: number): number {
    return this.#isWide ? this.device.readWord(offset) : this.read(offset);
  }
  put(offset: number, value: number): void {
    if (this.#isWide) this.device.writeWord(offset, value);
    else this.write(offset, value);
  }
  /** The bits that differ between two reads. */
  toggling(offset: number): number {
    return this.get(offset) ^ this.get(offset);
  }
  command(code: number, offset: number = this.#unlock[0]): void {
    this.put(this.#unlock[0], 0xaaaa);
    this.put(this.#unlock[1], 0x5555);
    this.put(offset, code * 0x101);
  }
  program(offset: number, value: number): void {
    this.command(0xa0);
    this.put(offset, value);
  }
  eraseSector(offset: number): void {
    this.command(0x80);
    this.command(0x30, offset);
  }
  eraseChip(): void {
    this.command(0x80);
    this.command(0x10);
  }
  /** Whether the flash is busy one clock before `clocks` have passed, and then when they have. */
  busyAround(clocks: number): boolean[] {
    this.advance(clocks - 1);
    const before = this.device.isBusy;
    this.advance(1);
    return [before, this.device.isBusy];
  }
}
