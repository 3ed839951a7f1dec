import { failIn } from '../image-error.js';
import { moveLines } from '../lines/line-table.js';
import { PARAGRAPH_SIZE } from '../programs/program.js';
import { originOf, readSymbolMap, readSymbols, type SymbolOptions } from './read-symbols.js';
import { ROM_START } from './sections.js';
import {
  indexSymbols,
  moveSymbols,
  type SymbolEntry,
  type SymbolMap,
  type Symbols,
} from './symbols.js';

/** Where the code that a map belongs to was loaded. */
export interface SymbolPlacement {
  /** For a program: the paragraph of its first byte. */
  readonly loadSegment?: number;
  /** The program at `loadSegment`. It shows whether the map is that of a .COM. */
  readonly program?: SymbolOptions['program'];
  /** For images: their bytes. Pieces with no address are ignored. */
  readonly pieces?: readonly { readonly address?: number; readonly bytes: Uint8Array }[];
}

const SEGMENT_SIZE = 0x10000;

/**
 * Like `readSymbols`, for code that is already loaded. With images, the map's addresses are used as
 * they are, unless more symbols land on loaded bytes when the map is relative to the first piece
 * (as with `org 0` in NASM) or to that piece's segment.
 */
export function placeSymbols(
  content: Uint8Array | string,
  { loadSegment, program, pieces = [] }: SymbolPlacement,
  { name }: Pick<SymbolOptions, 'name'> = {},
): Symbols {
  if (loadSegment !== undefined) return readSymbols(content, { name, loadSegment, program });
  const map = readSymbolMap(content, failIn(name));
  const spans = pieces.flatMap(({ address, bytes }) =>
    address === undefined ? [] : { first: address, end: address + bytes.length },
  );
  const first = spans[0]?.first;
  if (first === undefined || first % PARAGRAPH_SIZE !== 0)
    return indexSymbols(map.symbols, map.lines);

  // A file that was located moves as a whole, as it does when it is the image. So does a program.
  const movesWhole = map.start !== undefined || map.segments !== undefined;
  const mayStay = (symbol: SymbolEntry) => symbol.isVariable && !movesWhole;
  const countLoaded = (symbols: readonly SymbolEntry[]) =>
    symbols.filter(
      (symbol) =>
        !symbol.isAbsolute &&
        !mayStay(symbol) &&
        spans.some((span) => symbol.address >= span.first && symbol.address < span.end),
    ).length;
  let best = { symbols: map.symbols, distance: 0 };
  for (const distance of distancesTo(first, map)) {
    const moved = moveSymbols(map.symbols, distance).map((symbol, n) =>
      mayStay(symbol) && first >= ROM_START ? map.symbols[n] : symbol,
    );
    if (countLoaded(moved) > countLoaded(best.symbols)) best = { symbols: moved, distance };
  }
  return indexSymbols(best.symbols, moveLines(map.lines, best.distance));
}

/** The candidate offsets for moving a map onto an image that begins at `first`. */
function distancesTo(first: number, map: SymbolMap): number[] {
  const offset = first % SEGMENT_SIZE;
  if (map.start === undefined) {
    return map.origin === undefined
      ? [first - originOf(map), first - offset]
      : [first - map.origin];
  }
  // A file that was located stays, unless it was linked as offsets in a chip or a segment.
  return map.start === 0 || map.start === offset ? [first - map.start] : [];
}
