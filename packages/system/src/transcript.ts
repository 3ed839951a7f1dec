/** How much of the console's output is always kept. */
const KEPT_BYTES = 1 << 20;

/** The console's latest output, with an incremental search that consumes what it matches. */
export class Transcript {
  #buffer = new Uint8Array(256);
  #length = 0;
  /** Where the last match ended. A search starts here. */
  #consumed = 0;
  /** The last search that failed, and how far it had looked. */
  #miss = { wanted: '', length: 0 };

  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  add(byte: number): void {
    if (this.#length === this.#buffer.length) this.#makeRoom();
    this.#buffer[this.#length++] = byte;
  }

  clear(): void {
    this.#drop(this.#length);
  }

  /** Looks for `wanted` after the last match, and if it is there, makes it the last match. */
  consume(wanted: Uint8Array): boolean {
    const key = wanted.join();
    const searched = key === this.#miss.wanted ? this.#miss.length - wanted.length : 0;
    const buffer = this.#buffer;
    for (let at = Math.max(this.#consumed, searched); at + wanted.length <= this.#length; at++) {
      if (!wanted.every((byte, index) => buffer[at + index] === byte)) continue;
      this.#consumed = at + wanted.length;
      return true;
    }
    this.#miss = { wanted: key, length: this.#length };
    return false;
  }

  #makeRoom(): void {
    if (this.#length >= 2 * KEPT_BYTES) {
      this.#drop(this.#length - KEPT_BYTES);
      return;
    }
    const larger = new Uint8Array(2 * this.#length);
    larger.set(this.#buffer);
    this.#buffer = larger;
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#length);
    this.#length -= count;
    this.#consumed = Math.max(0, this.#consumed - count);
    this.#miss.length -= count;
  }
}
