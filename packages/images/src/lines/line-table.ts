import { MEMORY_SIZE } from '../address.js';
import { indexAbove } from '../index-above.js';

/** A source file that a symbol file names. */
export interface SourceFile {
  /** As the symbol file spells it, which may be a DOS path in capitals. */
  readonly name: string;
  /** Where it is on this host, once it has been found. */
  readonly path?: string;
}

/** The code of one source line. A line that the compiler has split has several. */
export interface LineRange {
  /** The same object for each range of one file. */
  readonly file: SourceFile;
  /** From 1. */
  readonly line: number;
  /** Its first byte, in the 1 MB address space. */
  readonly address: number;
  /** In bytes, and above 0. */
  readonly length: number;
}

/** Where the source lines of a program lie while it runs. */
export interface LineTable {
  /** Lowest address first. No two overlap. */
  readonly ranges: readonly LineRange[];
  /** Each file that has a range, once. */
  readonly files: readonly SourceFile[];
  /** The range that holds an address. */
  rangeAt(address: number): LineRange | undefined;
}

/** Makes ranges searchable. Of two that start together the first wins, and a later start cuts short an earlier range. */
export function indexLines(unsorted: readonly LineRange[]): LineTable {
  const starts = unsorted
    .filter(({ length }) => length > 0)
    .sort((a, b) => a.address - b.address)
    .filter((range, n, all) => n === 0 || all[n - 1].address !== range.address);
  const ranges = starts.map((range, n) => {
    const room = (starts[n + 1]?.address ?? Infinity) - range.address;
    return room < range.length ? { ...range, length: room } : range;
  });
  const addresses = ranges.map(({ address }) => address);
  return {
    ranges,
    files: [...new Set(ranges.map(({ file }) => file))],
    rangeAt(address) {
      const range = ranges[indexAbove(addresses, address) - 1];
      return range && address < range.address + range.length ? range : undefined;
    },
  };
}

/** Moves the ranges with their code. Addresses wrap at 1 MB. */
export function moveLines(ranges: readonly LineRange[] | undefined, distance: number): LineRange[] {
  return (ranges ?? []).map((range) => ({
    ...range,
    address: (range.address + distance) & (MEMORY_SIZE - 1),
  }));
}
