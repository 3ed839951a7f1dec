import { indexAbove } from '../index-above.js';
import type { LineRange, SourceFile } from '../lines/line-table.js';
import type { SymbolEntry, SymbolMap } from './symbols.js';

/** A range of addresses. `end` is the first one after it. */
export interface Span {
  readonly address: number;
  readonly end: number;
}

/** A segment or a section, as a map lists it. */
export interface MapSegment extends Span {
  readonly name: string;
  /** `bss` and `stack` need not be in the image. `other` may be either. */
  readonly kind: 'code' | 'data' | 'bss' | 'stack' | 'other';
}

/** A line of a listing's source, with the place where the listing itself shows it. */
export interface ListedRange extends LineRange {
  readonly inListing?: { readonly file: SourceFile; readonly line: number };
}

/** Bytes that a listing shows, at their address. */
export interface ListedBytes {
  readonly address: number;
  readonly bytes: ArrayLike<number>;
}

/** A section of a listing. Its addresses count from its first byte. */
export interface ListedSection {
  /** Where NASM puts it in a flat binary, as far as the listing shows. */
  readonly address: number;
  readonly symbols: readonly SymbolEntry[];
  readonly lines: readonly ListedRange[];
  readonly contents: readonly ListedBytes[];
}

/** What a reader knows about a text file besides its lines. */
export interface TextFile {
  readonly name: string | undefined;
  /** If not, the file may have been cut off inside its last line. */
  readonly endsInLineEnd: boolean;
}

/** The symbols of a file, and what else it says that can be compared with an image. */
export interface SymbolFile extends SymbolMap {
  /** The segments of a program that was linked in one piece, so that its data moves with its code. */
  readonly segments?: readonly MapSegment[];
  /** The address of the entry point. */
  readonly entry?: number;
  /** The address after the last byte of a flat binary. */
  readonly end?: number;
  readonly sections?: readonly ListedSection[];
  /** Why the file may not be whole, though it could be read. */
  readonly warning?: string;
}

/** Returns a function that finds the span that holds an address. */
export function indexSpans<Item extends Span>(
  spans: readonly Item[],
): (address: number) => Item | undefined {
  const sorted = spans.filter((span) => span.end > span.address);
  sorted.sort((a, b) => a.address - b.address);
  const starts = sorted.map(({ address }) => address);
  return (address) => {
    const span = sorted[indexAbove(starts, address) - 1];
    return span && address < span.end ? span : undefined;
  };
}
