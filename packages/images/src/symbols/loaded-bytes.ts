// Compares the bytes that a symbol file holds with those that were loaded.

import { MEMORY_SIZE } from '../address.js';
import { UNKNOWN } from './nasm-rows.js';
import type { ListedBytes, ListedSection } from './symbol-file.js';

/** How the bytes of a file compare with the loaded ones. */
export interface Comparison {
  readonly same: number;
  /** How many lie where nothing was loaded. */
  readonly missing: number;
  /** The address of the first that differs. */
  readonly firstDifference: number | undefined;
}

/** The size of a checksum, which a tool may write over blank bytes after the build. */
const MAX_PATCH_SIZE = 4;
/** Fewer bytes would be found by chance. */
const MIN_PATTERN_SIZE = 4;
/** Bounds the search, however many sections a listing has. */
const MAX_SEARCH_STEPS = 128 * MEMORY_SIZE;

/** The address space, with the bytes that were loaded into it. */
export class LoadedBytes {
  readonly #memory = new Int16Array(MEMORY_SIZE).fill(UNKNOWN);
  #steps = 0;

  constructor(pieces: readonly ListedBytes[]) {
    const memory = this.#memory;
    for (const { address, bytes } of pieces) {
      for (let n = 0; n < bytes.length; n++) memory[address + n] = bytes[n];
    }
  }

  /** Compares `contents`, moved by `distance`. Bytes at the `ignored` addresses may be any. */
  compare(
    contents: readonly ListedBytes[],
    distance: number,
    ignored?: ReadonlySet<number>,
  ): Comparison {
    let [same, missing, patched] = [0, 0, 0];
    for (const { address, bytes } of contents) {
      for (let n = 0; n < bytes.length; n++) {
        const at = (address + distance + n) & (MEMORY_SIZE - 1);
        if (bytes[n] === UNKNOWN || ignored?.has(at)) continue;
        const isBlank = bytes[n] === 0 || bytes[n] === 0xff;
        if (this.#memory[at] === bytes[n]) same++;
        else if (this.#memory[at] === UNKNOWN) missing += Number(!isBlank);
        else if (!isBlank || ++patched > MAX_PATCH_SIZE)
          return { same, missing, firstDifference: at };
      }
    }
    return { same, missing, firstDifference: undefined };
  }

  /** Where a section lies: at its own address if its bytes are there, or else where they first are. */
  find({ address, contents }: ListedSection): number | undefined {
    const { missing, firstDifference } = this.compare(contents, address);
    if (missing === 0 && firstDifference === undefined) return address;
    const [offsets, values]: number[][] = [[], []];
    for (const { address: offset, bytes } of contents) {
      for (let n = 0; n < bytes.length; n++) {
        if (bytes[n] === UNKNOWN) continue;
        offsets.push(offset + n);
        values.push(bytes[n]);
      }
    }
    if (values.length < MIN_PATTERN_SIZE) return undefined;
    for (let from = offsets[0]; this.#steps < MAX_SEARCH_STEPS; ) {
      const at = this.#memory.indexOf(values[0], from);
      this.#steps += (at < 0 ? MEMORY_SIZE : at) - Math.min(from, MEMORY_SIZE);
      if (at < 0) break;
      const base = at - offsets[0];
      from = at + 1;
      let n = 0;
      while (n < values.length && this.#memory[base + offsets[n]] === values[n]) n++;
      if (n === values.length) return base;
      this.#steps += n + 1;
    }
    return undefined;
  }
}
