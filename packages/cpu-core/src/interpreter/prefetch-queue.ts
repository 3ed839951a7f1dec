import { MEMORY_SIZE, type ProcessorBus } from '@am186/device';
import { Slot } from '../model/slots.js';

const ADDRESS_MASK = MEMORY_SIZE - 1;

/**
 * The bytes in the prefetch queue. For timing the queue is one number, and its bytes are read from
 * memory when they run. Only when memory is about to change under it are they copied out.
 */
export class PrefetchQueue {
  /** Bytes from IP on that were fetched before memory changed. Nearly always empty. */
  kept: number[] = [];
  readonly #slots: Int32Array;
  readonly #bus: ProcessorBus;
  /** For observers: the bytes from IP on whose fetch they have seen, or -1 if none was watching. */
  #shown = -1;

  constructor(slots: Int32Array, bus: ProcessorBus) {
    this.#slots = slots;
    this.#bus = bus;
  }

  /** How many whole bytes have been fetched ahead. */
  get length(): number {
    return Math.floor(this.#slots[Slot.ahead] / this.#slots[Slot.byteCost]);
  }

  /** The byte that lies `position` after IP. */
  byte(position: number): number {
    return position < this.kept.length ? this.kept[position] : this.#inMemory(position);
  }

  #inMemory(position: number): number {
    const address = this.#address(position);
    const { read, bytes } = this.#bus.pages;
    const page = read[address >> 8];
    return page === 0 ? this.#bus.peek('memory', address) : bytes[(page & ~255) | (address & 255)];
  }

  /** Compares 16 bits, because IP wraps. A false alarm only keeps bytes that have not changed. */
  holds(address: number): boolean {
    const position = (address - this.#address(0)) & 0xffff;
    return position < 6 && position < this.length;
  }

  /** Whether it holds any of `length` bytes from `address` on. */
  holdsAny(address: number, length: number): boolean {
    const first = this.#address(0);
    return this.holds(address) || (((first - address) & 0xffff) < length && this.holds(first));
  }

  /** Copies the queued bytes out of memory. */
  keep(): void {
    while (this.kept.length < this.length) this.kept.push(this.byte(this.kept.length));
  }

  /** Lets go of kept bytes that memory turned out to hold still. */
  dropUnchanged(): void {
    const { kept } = this;
    while (kept.length > 0 && kept.at(-1) === this.#inMemory(kept.length - 1)) kept.pop();
  }

  /** Called just before IP moves past an instruction. */
  take(length: number, at: number): void {
    if (this.kept.length > 0) this.kept.splice(0, length);
    if (!this.#bus.isObserved) return;
    this.showFetches(at, length);
    this.#shown -= length;
  }

  empty(): void {
    if (this.kept.length > 0) this.kept = [];
    this.#shown = 0;
  }

  /** Forgets what observers have seen, when there are none. */
  loseTrack(): void {
    this.#shown = -1;
  }

  /** Shows observers the fetch cycles that bring the queue up to `length` bytes. */
  showFetches(at: number, length: number = this.length): void {
    if (this.#shown < 0) this.#shown = this.length;
    while (this.#shown < length) {
      const address = this.#address(this.#shown);
      this.#bus.show('fetch', address, at);
      this.#shown += this.#bus.width === 8 || address & 1 ? 1 : 2;
    }
  }

  #address(position: number): number {
    return (this.#slots[Slot.CS] + ((this.#slots[Slot.IP] + position) & 0xffff)) & ADDRESS_MASK;
  }
}
