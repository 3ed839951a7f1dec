// The maps of Microsoft LINK, Borland TLINK and Open Watcom WLINK, which all list SEG:OFF and a name.

import type { Fail } from '../image-error.js';
import { offsetOf } from '../programs/program.js';
import type { Line } from '../text.js';
import { type LineBlock, rangesOf, readLineHeading, readLineRow } from './linker-lines.js';
import {
  indexSpans,
  type MapSegment,
  type Span,
  type SymbolFile,
  type TextFile,
} from './symbol-file.js';
import type { SymbolEntry } from './symbols.js';

const HEADING = /^Address\s+(Publics by (Name|Value)|Symbol)\b/i;
/** Watcom's separator lines, and its notes of which module the next symbols come from. */
const FILLER = /^(=|Module:)/;
const ROW_START = /^[\da-f]{4}:/i;
/** Watcom joins a mark to the address. The others put a word before the name. */
const ROW = /^([\da-f]{4}):([\da-f]{4,8})[*+s]*\s+(?:(Abs|Imp|Idle|Res|Ovl|Unr)\s+)?(\S.*)$/is;
const WITHOUT_ADDRESS = ['imp', 'unr'];
const LINE_ROW_START = /^\d+(\s+\S{4}:|\s+[\da-f]{1,4}$|$)/i;
const LINE_ROW = /^\d+\s+[\da-f]{4}:[\da-f]{4}\b/i;

const ENTRY = /entry point (?:at|address:) ([\da-f]{4}):([\da-f]{4})$/i;
/** The start, stop, length, name and class. */
const SEGMENT = /^([\da-f]{5,6})H\s+[\da-f]{5,6}H\s+([\da-f]{5,6})H\s+(\S{1,255})(?:\s+(\S+))?/i;
/** The name, class, group, address and size. */
const WATCOM_SEGMENT = /^(\S{1,255})\s+(\S+)\s+\S+\s+([\da-f]{4}):([\da-f]{4})\s+([\da-f]{8})$/i;
/** A row of TLINK's detailed map of segments. */
const MODULE = /^([\da-f]{4}):([\da-f]{4})\s+([\da-f]{4})\s+C=/i;
const KINDS: readonly (readonly [RegExp, MapSegment['kind']])[] = [
  [/CODE$/i, 'code'],
  [/^(FAR_|BEG)?DATA$/i, 'data'],
  [/^(FAR_)?BSS$/i, 'bss'],
  [/^STACK$/i, 'stack'],
];

/** What the linkers write after a table, in full or up to the first part that varies. */
const NEXT_HEADINGS = [
  'Address Publics by Value',
  'Line numbers for ',
  'Program entry point at 0000:0000',
];

/** A table of symbols, or of the source lines in `block`. */
interface Table {
  /** `name`, `value`, or undefined for the other tables. */
  readonly order?: string;
  readonly block?: LineBlock;
  rows: number;
}

/** Gives undefined if the lines have no table of symbols or of line numbers. */
export function readLinkerMap(
  lines: readonly Line[],
  fail: Fail,
  { endsInLineEnd }: TextFile,
): SymbolFile | undefined {
  if (!lines.some(({ text }) => openTable(text))) return undefined;

  const publics = new Map<string, SymbolEntry>();
  const [segments, modules, tables]: [MapSegment[], Span[], Table[]] = [[], [], []];
  let table: Table | undefined;
  let entry: number | undefined;
  for (const [n, line] of lines.entries()) {
    const { text } = line;
    if (table && (table.block ? LINE_ROW_START : ROW_START).test(text)) {
      table.rows++;
      if (table.block) readLineRow(line, table.block, fail);
      const symbol = table.block ? undefined : readRow(line, fail);
      // Most maps list each symbol twice, by name and by value.
      if (symbol) publics.set(`${symbol.address} ${symbol.name}`, symbol);
    } else if (!FILLER.test(text)) {
      const opened = openTable(text);
      if (table && !opened) checkEndOfTable(table, line, lines.at(n + 1), fail);
      table = opened;
      if (table) tables.push(table);
      segments.push(...readSegment(text));
      modules.push(...readModule(text));
      const start = ENTRY.exec(text);
      if (start) entry = offsetOf(parseHex(start[1]), parseHex(start[2]));
    }
  }

  const symbols = classify([...publics.values()], segments);
  const hasStack = segments.some(({ kind, address, end }) => kind === 'stack' && end > address);
  const endsInTable = table !== undefined && segments.length > 0 && entry === undefined;
  const missing = endsInTable ? findMissing(tables, hasStack && symbols.some(isMain)) : undefined;
  const lastLine = lines[lines.length - 1].number;
  if (missing && !(endsInLineEnd && mayBeTrimmed(tables, symbols))) {
    fail(`the map is cut off before ${missing}`, lastLine);
  }
  const blocks = tables.flatMap(({ block }) => block ?? []);
  const addresses = symbols.flatMap(({ address, isAbsolute }) => (isAbsolute ? [] : address));
  return {
    symbols,
    lines: rangesOf(blocks, { segments, modules, publics: addresses }),
    segments,
    entry,
    looksLikeCom: entry === 0x100 && !hasStack,
    warning: missing && `line ${lastLine}: the map ends before ${missing}, so it may be cut off`,
  };
}

/** Whether a symbol is the main program of C or of Turbo Pascal. */
export function isMain({ name }: SymbolEntry): boolean {
  return /^(_main|main_|@)$/i.test(name);
}

function openTable(text: string): Table | undefined {
  const heading = HEADING.exec(text);
  if (heading) return { order: heading[2]?.toLowerCase(), rows: 0 };
  const block = readLineHeading(text);
  return block && { block, rows: 0 };
}

/** A line that is no row ends a table, unless it is what is left of a row or a heading. */
function checkEndOfTable(table: Table, line: Line, next: Line | undefined, fail: Fail): void {
  if (next === undefined) {
    const text = line.text.replace(/\s+/g, ' ');
    const shape = text.replace(/(?<= at [\da-f:]{0,8})[\da-f]/gi, '0');
    const isPartial = NEXT_HEADINGS.some((whole) => whole !== shape && whole.startsWith(shape));
    if (isPartial || /^[\da-f]{1,4}$/i.test(text)) fail('the map is cut off', line.number);
  } else if ((table.block ? LINE_ROW : ROW).test(next.text) && !MODULE.test(next.text)) {
    fail(`the table of ${table.block ? 'line numbers' : 'symbols'} is damaged`, line.number);
  }
}

/** What must follow in a linker's map that ends inside the last of its `tables`, if anything. */
function findMissing(tables: readonly Table[], hasStartUp: boolean): string | undefined {
  const { order, block, rows } = tables[tables.length - 1];
  const byName = tables.find((table) => table.order === 'name');
  if (order === 'name') return 'its "Publics by Value"';
  if (order === 'value' && rows < (byName?.rows ?? 0)) return 'the end of its "Publics by Value"';
  if (block && rows === 0) return 'the line numbers under this heading';
  // A .COM has no stack, and an assembled program may have no entry point.
  return block && hasStartUp ? 'its "Program entry point"' : undefined;
}

/**
 * Whether a map that ends early may have been trimmed or typed that way. Such a map has one table of
 * symbols, where LINK and TLINK write two. Turbo Pascal, whose main program is `@`, writes only one.
 */
function mayBeTrimmed(tables: readonly Table[], symbols: readonly SymbolEntry[]): boolean {
  const hasOneTable = tables.filter(({ block }) => block === undefined).length === 1;
  const isPascal = symbols.some(({ name }) => name === '@');
  return hasOneTable && !isPascal && tables[tables.length - 1].rows > 0;
}

function readRow({ text, number }: Line, fail: Fail): SymbolEntry | undefined {
  const row = ROW.exec(text) ?? fail('a symbol needs an address, as 0000:0100, and a name', number);
  const [, segment, offset, mark = '', name] = row;
  if (offset.length === 8) fail('the map is of a 32-bit program, not a real-mode one', number);
  if (WITHOUT_ADDRESS.includes(mark.toLowerCase())) return undefined;
  const address = offsetOf(parseHex(segment), parseHex(offset));
  return { name, address, isAbsolute: mark.toLowerCase() === 'abs' };
}

function readSegment(text: string): MapSegment[] {
  const segment = (name: string, className: string, address: number, size: string) => {
    const kind = KINDS.find(([pattern]) => pattern.test(className))?.[1] ?? 'other';
    return [{ name, kind, address, end: address + parseHex(size) }];
  };
  const row = SEGMENT.exec(text);
  if (row) return segment(row[3], row[4] ?? '', parseHex(row[1]), row[2]);
  const [, name, className, frame, offset, size] = WATCOM_SEGMENT.exec(text) ?? [];
  return name ? segment(name, className, offsetOf(parseHex(frame), parseHex(offset)), size) : [];
}

function readModule(text: string): Span[] {
  const row = MODULE.exec(text);
  if (!row) return [];
  const address = offsetOf(parseHex(row[1]), parseHex(row[2]));
  return [{ address, end: address + parseHex(row[3]) }];
}

/** Marks functions and variables by the class of their segment. */
function classify(symbols: readonly SymbolEntry[], segments: readonly MapSegment[]): SymbolEntry[] {
  const segmentAt = indexSpans(segments);
  return symbols.map((symbol) => {
    const kind = symbol.isAbsolute ? undefined : segmentAt(symbol.address)?.kind;
    // Borland's start-up code keeps the data segment's address among its code.
    if (kind === undefined || kind === 'other' || symbol.name === 'DGROUP@') return symbol;
    return kind === 'code' ? { ...symbol, isFunction: true } : { ...symbol, isVariable: true };
  });
}

function parseHex(digits: string): number {
  return Number.parseInt(digits, 16);
}
