/**
 * One block from which a board's memories take their storage. The processor then reaches all of
 * them through a single typed array, which is about twice as fast as one array each.
 */
export class MemoryPool {
  readonly bytes: Uint8Array;
  #used = 0;

  /** The default is four address spaces' worth; the host commits only what is touched. */
  constructor(size: number = 4 << 20) {
    this.bytes = new Uint8Array(size);
  }

  /** Zeroed storage. When the pool is full it comes from outside, and works the same, slowly. */
  allocate(size: number): Uint8Array {
    const start = this.#used;
    if (start + size > this.bytes.length) return new Uint8Array(size);
    // Page table entries keep a cycle's length in the low byte of an offset.
    this.#used = Math.ceil((start + size) / 256) * 256;
    return this.bytes.subarray(start, start + size);
  }

  /** Where in `bytes` some storage starts, or undefined if it is not from this pool. */
  offsetOf(storage: Uint8Array): number | undefined {
    if (storage.buffer !== this.bytes.buffer) return undefined;
    return storage.byteOffset - this.bytes.byteOffset;
  }
}
