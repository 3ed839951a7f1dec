import { checkFileSize } from '../file-size.js';
import { findBinaryFormat } from '../formats/index.js';
import { type Fail, failIn } from '../image-error.js';
import { moveLines } from '../lines/line-table.js';
import { PARAGRAPH_SIZE, type Program } from '../programs/program.js';
import { decodeNames, type Line, linesOf, withoutPadding } from '../text.js';
import { readGnuMap } from './gnu-map.js';
import { readLinkerMap } from './linker-map.js';
import { readLoc86Map } from './loc86-map.js';
import { readNasmListing } from './nasm-listing.js';
import { readNasmMap } from './nasm-map.js';
import { readNmListing } from './nm-listing.js';
import type { SymbolFile, TextFile } from './symbol-file.js';
import { indexSymbols, moveSymbols, type SymbolMap, type Symbols } from './symbols.js';

/** Options of `readSymbols`. */
export interface SymbolOptions {
  /** The file's name, for error messages. The source of a listing NAME.lst is taken to be NAME.asm. */
  readonly name?: string;
  /** The paragraph at which the first byte was loaded. Without it, addresses are the map's own. */
  readonly loadSegment?: number;
  /** The program at `loadSegment`. The symbols of a .COM count from its PSP, and few maps say so. */
  readonly program?: Pick<Program, 'entry'>;
}

type MapReader = (lines: readonly Line[], fail: Fail, file: TextFile) => SymbolFile | undefined;

/**
 * The first reader that recognises the text is used. nm's output has no heading, so it comes last.
 */
const MAP_READERS: readonly MapReader[] = [
  readNasmMap,
  readLinkerMap,
  readGnuMap,
  readLoc86Map,
  readNasmListing,
  readNmListing,
];

const ASK_FOR_SYMBOLS =
  'ask for them with LINK /MAP, TLINK /m, "option map" in WLINK, ld -Map, nm or [map all FILE] in NASM';

/** Each line costs memory. No tool's rows are short enough for 16 MiB to hold this many. */
const MAX_LINES = 2 ** 21;

/** A .COM runs in the segment of its PSP, which lies this far below the load segment. */
const PSP_SIZE = 0x100;
const PSP_SEGMENT = 0xfff0;

/**
 * Reads the symbols of an ELF or absolute OMF-86 file, of a linker's or NASM's map, of a NASM
 * listing, or that nm printed, with any source lines. Throws an ImageError if the file is none of
 * those, is damaged or has neither symbols nor lines.
 */
export function readSymbols(
  content: Uint8Array | string,
  { name, loadSegment, program }: SymbolOptions = {},
): Symbols {
  const fail = failIn(name);
  checkLoadSegment(loadSegment, fail);
  const map = readSymbolMap(content, fail, name);
  if (loadSegment === undefined) return indexSymbols(map.symbols, map.lines);
  const distance = loadSegment * PARAGRAPH_SIZE - originOf(map, program);
  return indexSymbols(moveSymbols(map.symbols, distance), moveLines(map.lines, distance));
}

/** Fails unless the load segment, if there is one, has 16 bits. */
export function checkLoadSegment(loadSegment: number | undefined, fail: Fail): void {
  if (loadSegment !== undefined && loadSegment !== (loadSegment & 0xffff)) {
    fail(`the load segment must be a whole number from 0 to FFFFh, not ${loadSegment}`);
  }
}

/** The address that a map gives to the first byte that is loaded. */
export function originOf(map: SymbolMap, program?: SymbolOptions['program']): number {
  const isCom = program ? program.entry.cs === PSP_SEGMENT : map.looksLikeCom;
  return map.origin ?? (isCom ? PSP_SIZE : 0);
}

/** The symbols at the file's own addresses. */
export function readSymbolMap(content: Uint8Array | string, fail: Fail, name?: string): SymbolFile {
  checkFileSize(content, fail, 'a map');
  if (typeof content === 'string') return readText(content, fail, name);
  const binary = findBinaryFormat(content);
  if (binary === undefined) return readText(decodeNames(content), fail, name);

  const foreign = binary.identifyForeign(content);
  if (foreign) fail(`the file is ${foreign[0]}, whose symbols are of no use here; ${foreign[1]}`);
  const map = binary.readSymbols(content, fail);
  if (isEmpty(map)) fail('the file has no symbols; they were stripped or purged');
  return map;
}

function readText(padded: string, fail: Fail, name?: string): SymbolFile {
  const text = withoutPadding(padded);
  if (text.trim() === '') fail('the file is empty');
  const lines: Line[] = [];
  for (const line of linesOf(text)) {
    if (lines.push(line) > MAX_LINES) {
      fail(`the file has over ${MAX_LINES} lines of text, too many for a map`, line.number);
    }
  }
  const file = { name, endsInLineEnd: /[\r\n]/.test(padded.slice(text.length)) };
  for (const read of MAP_READERS) {
    const map = read(lines, fail, file);
    if (map && !isEmpty(map)) return map;
  }
  return fail(`the file is not a map with symbols in it; ${ASK_FOR_SYMBOLS}`);
}

function isEmpty({ symbols, lines }: SymbolMap): boolean {
  return symbols.length === 0 && !lines?.length;
}
