// The frames of all stacks, each stored under the physical address of its return address (its
// "key") and linked to its caller's frame. A suspended task's frames simply stay in the table.
import { MEMORY_SIZE } from '@am186/device';

/** In place of a key: there is no caller. */
export const NO_CALLER = -1;
/** In place of a key: there may be callers, but they were not seen. */
export const UNKNOWN_CALLER = -2;

/** The 32-bit words of a frame. `site` and `stack` hold a segment above an offset. */
export const Field = {
  /** Distinguishes the frames that have had this key. 0 if there is no frame. */
  serial: 0,
  parent: 1,
  parentSerial: 2,
  /** CS:IP of the CALL or INT, or of the interrupted instruction. */
  site: 3,
  /** SS:SP with the return address pushed. */
  stack: 4,
  /** CS:IP of the function or handler. */
  entry: 5,
  details: 6,
  /** For the profile's use. 0 in a new frame. */
  tag: 7,
} as const;

const FRAME_WORDS = 8;
/** A page holds the frames of 64 bytes of stack. */
const PAGE_BITS = 6;
const PAGE_KEYS = 1 << PAGE_BITS;
const PAGE_WORDS = PAGE_KEYS * FRAME_WORDS;
/** Enough for 256 KB of stacks, in 8 MB. */
const MAX_PAGES = 4096;

/** A sparse table. Page 0 stays empty, and stands for every page that has not been used. */
export class FrameTable {
  /** Replaced when the table grows. */
  words: Int32Array = new Int32Array(16 * PAGE_WORDS);
  readonly #pageStarts = new Int32Array(MEMORY_SIZE >> PAGE_BITS);
  #usedPages: number[] = [];

  /** The index in `words` of the frame with a key. Its serial is 0 if there is none. */
  indexOf(key: number): number {
    return this.#pageStarts[key >> PAGE_BITS] + (key & (PAGE_KEYS - 1)) * FRAME_WORDS;
  }

  get(key: number, field: number): number {
    return this.words[this.indexOf(key) + field];
  }

  has(key: number): boolean {
    return this.get(key, Field.serial) !== 0;
  }

  /** The caller's key. A caller that has since returned or been overwritten does not count. */
  parentOf(key: number): number {
    const at = this.indexOf(key);
    const parent = this.words[at + Field.parent];
    if (parent < 0) return parent;
    const isSame = this.get(parent, Field.serial) === this.words[at + Field.parentSerial];
    return isSame ? parent : NO_CALLER;
  }

  /** As `indexOf`, for writing. Returns -1 if the table is full. */
  allocate(key: number): number {
    const page = key >> PAGE_BITS;
    if (this.#pageStarts[page] === 0) {
      if (this.#usedPages.length === MAX_PAGES - 1) return -1;
      const start = this.#usedPages.push(page) * PAGE_WORDS;
      this.#pageStarts[page] = start;
      if (start === this.words.length) {
        const words = new Int32Array(2 * start);
        words.set(this.words);
        this.words = words;
      }
    }
    return this.indexOf(key);
  }

  clear(): void {
    this.words.fill(0, 0, (this.#usedPages.length + 1) * PAGE_WORDS);
    for (const page of this.#usedPages) this.#pageStarts[page] = 0;
    this.#usedPages = [];
  }

  /** Each frame's key, followed by its words. */
  save(): Int32Array {
    const saved: number[] = [];
    for (const page of this.#usedPages) {
      for (let key = page << PAGE_BITS; key >> PAGE_BITS === page; key++) {
        const at = this.indexOf(key);
        if (this.has(key)) saved.push(key, ...this.words.subarray(at, at + FRAME_WORDS));
      }
    }
    return Int32Array.from(saved);
  }

  restore(saved: Int32Array): void {
    this.clear();
    for (let n = 0; n < saved.length; n += 1 + FRAME_WORDS) {
      const at = this.allocate(saved[n]);
      this.words.set(saved.subarray(n + 1, n + 1 + FRAME_WORDS), at);
    }
  }
}
