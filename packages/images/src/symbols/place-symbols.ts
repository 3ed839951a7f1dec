import { findBinaryFormat } from '../formats/index.js';
import { failIn, ImageError, printable } from '../image-error.js';
import { moveLines } from '../lines/line-table.js';
import { PARAGRAPH_SIZE, type Program } from '../programs/program.js';
import { LoadedBytes } from './loaded-bytes.js';
import { describeBytes, describeOutside, describeProgram } from './mismatch.js';
import { joinSections } from './nasm-listing.js';
import { checkLoadSegment, originOf, readSymbolMap, type SymbolOptions } from './read-symbols.js';
import { ROM_START } from './sections.js';
import {
  indexSpans,
  type ListedBytes,
  type ListedSection,
  type SymbolFile,
} from './symbol-file.js';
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
  /**
   * The program at `loadSegment`. It shows whether the map is that of a .COM. A whole `Program` is
   * also compared with the map.
   */
  readonly program?: SymbolOptions['program'];
  /** For images: their bytes. Pieces with no address are ignored. */
  readonly pieces?: readonly { readonly address?: number; readonly bytes: Uint8Array }[];
}

/** Options of `placeSymbols`. */
export interface PlaceOptions extends Pick<SymbolOptions, 'name'> {
  /** Called at most once, with the evidence, if the file seems to be of another program or build. */
  readonly onMismatch?: (evidence: string) => void;
  /** Called with the line and the cause, if a file that can be read may be cut off. */
  readonly onWarning?: (warning: string) => void;
}

const SEGMENT_SIZE = 0x10000;

/**
 * Like `readSymbols`, for code that is already loaded. With images, the map's addresses are used as
 * they are, unless more symbols land on loaded bytes when the map is relative to the first piece
 * (as with `org 0` in NASM) or to that piece's segment. The sections of a NASM listing go where
 * their bytes are.
 */
export function placeSymbols(
  content: Uint8Array | string,
  placement: SymbolPlacement,
  { name, onMismatch, onWarning }: PlaceOptions = {},
): Symbols {
  const { loadSegment } = placement;
  const fail = failIn(name);
  checkLoadSegment(loadSegment, fail);
  const map = readSymbolMap(content, fail, name);
  if (map.warning !== undefined) onWarning?.(map.warning);
  const program = isWhole(placement.program) ? placement.program : undefined;
  const pieces: ListedBytes[] =
    program && loadSegment !== undefined
      ? [{ address: loadSegment * PARAGRAPH_SIZE, bytes: program.bytes }]
      : (placement.pieces ?? []).flatMap(({ address, bytes }) =>
          address === undefined ? [] : { address, bytes },
        );
  const pieceAt = indexSpans(
    pieces.map(({ address, bytes }) => ({ address, end: address + bytes.length })),
  );
  const isLoaded = (address: number) => pieceAt(address) !== undefined;

  const origin = originOf(map, placement.program);
  const { distance, symbols } =
    loadSegment === undefined
      ? fitToImages(map, pieces.at(0)?.address, isLoaded)
      : moveWhole(map, loadSegment * PARAGRAPH_SIZE - origin);
  let placed: SymbolMap = { symbols, lines: moveLines(map.lines, distance) };
  let evidence: string | undefined;
  // With a load segment alone, the caller may mean code that is loaded or copied there later.
  const isChecked = pieces.length > 0 && (program !== undefined || loadSegment === undefined);
  if (isChecked && map.sections) {
    ({ placed, evidence } = findSections(map.sections, distance, new LoadedBytes(pieces)));
  } else if (isChecked && onMismatch) {
    const contents = contentsOf(content);
    if (contents) {
      const relocated = program?.relocations.flatMap((at) => [at, at + 1]) ?? [];
      const ignored = new Set(relocated.map((at) => at + pieces[0].address));
      evidence = describeBytes(new LoadedBytes(pieces).compare(contents, distance, ignored));
    } else {
      evidence = program && describeProgram(map, program, origin);
      // A packed program is shorter than its map.
      if (!program || !map.segments) evidence ??= describeOutside(map, placed, isLoaded);
    }
  }
  if (evidence !== undefined) onMismatch?.(printable(evidence));
  return indexSymbols(placed.symbols, placed.lines);
}

function isWhole(program: SymbolPlacement['program']): program is Program {
  return program !== undefined && 'bytes' in program && 'relocations' in program;
}

function moveWhole({ symbols }: SymbolMap, distance: number) {
  return { distance, symbols: moveSymbols(symbols, distance) };
}

/** Moves the symbols so that most of them land on images that begin at `first`. */
function fitToImages(
  map: SymbolFile,
  first: number | undefined,
  isLoaded: (address: number) => boolean,
): { distance: number; symbols: readonly SymbolEntry[] } {
  let best = { symbols: map.symbols, distance: 0 };
  if (first === undefined) return best;
  // A file that was located moves as a whole, as it does when it is the image. So does a program.
  const movesWhole = map.start !== undefined || map.segments !== undefined;
  const mayStay = (symbol: SymbolEntry) => symbol.isVariable && !movesWhole;
  const countLoaded = ({ symbols, distance }: typeof best) =>
    symbols.length > 0
      ? symbols.filter((one) => !one.isAbsolute && !mayStay(one) && isLoaded(one.address)).length
      : (map.lines ?? []).filter(({ address }) => isLoaded(address + distance)).length;
  for (const distance of distancesTo(first, map)) {
    const symbols = moveSymbols(map.symbols, distance).map((symbol, n) =>
      mayStay(symbol) && first >= ROM_START ? map.symbols[n] : symbol,
    );
    if (countLoaded({ symbols, distance }) > countLoaded(best)) best = { symbols, distance };
  }
  return best;
}

/** The candidate offsets for moving a map onto an image that begins at `first`, likeliest first. */
function distancesTo(first: number, map: SymbolMap): number[] {
  const offset = first % SEGMENT_SIZE;
  if (map.start === undefined) {
    if (map.origin !== undefined) return [first - map.origin];
    const distances = [first - originOf(map), first - offset];
    // A linker's code is meant to move by whole paragraphs.
    return first % PARAGRAPH_SIZE === 0 ? distances : distances.reverse();
  }
  // A file that was located stays, unless it was linked as offsets in a chip or a segment.
  return map.start === 0 || map.start === offset ? [first - map.start] : [];
}

/** Puts a listing's sections where their bytes are, since a linker may have moved them. */
function findSections(sections: readonly ListedSection[], distance: number, loaded: LoadedBytes) {
  let evidence: string | undefined;
  let hasMoved = false;
  const found = sections.map((listed) => {
    const section = { ...listed, address: listed.address + distance };
    const address = loaded.find(section);
    if (address === undefined) {
      evidence ??=
        describeBytes(loaded.compare(section.contents, section.address)) ??
        'some of its code lies outside what was loaded';
    }
    hasMoved ||= address !== undefined && address !== section.address;
    return { ...section, address: address ?? section.address };
  });
  // A section with no bytes cannot be found, and is in its place only if the others are.
  const known = found.filter(({ contents }) => !hasMoved || contents.length > 0);
  return { placed: joinSections(known), evidence };
}

/** The code and data of an ELF or OMF-86 file, unless it holds symbols alone. */
function contentsOf(content: Uint8Array | string): readonly ListedBytes[] | undefined {
  if (typeof content === 'string') return undefined;
  try {
    return findBinaryFormat(content)?.read(content, failIn(undefined)).segments;
  } catch (error) {
    if (error instanceof ImageError) return undefined;
    throw error;
  }
}
