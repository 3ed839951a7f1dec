// The maps of Microsoft LINK, Borland TLINK and Open Watcom WLINK, which all list SEG:OFF and a name.

import type { Fail } from '../image-error.js';
import { offsetOf } from '../programs/program.js';
import type { Line } from '../text.js';
import type { SymbolEntry, SymbolMap } from './symbols.js';

const HEADING = /^Address\s+(Publics by (Name|Value)|Symbol)\b/i;
/** Watcom's separator lines, and its notes of which module the next symbols come from. */
const FILLER = /^(=|Module:)/;
const ROW_START = /^[\da-f]{4}:/i;
/** Watcom joins a mark to the address. The others put a word before the name. */
const ROW = /^([\da-f]{4}):([\da-f]{4,8})[*+s]*\s+(?:(Abs|Imp|Idle|Res|Ovl|Unr)\s+)?(\S.*)$/i;
const WITHOUT_ADDRESS = ['imp', 'unr'];

const COM_ENTRY = /entry point (at|address:) 0000:0100$/i;
/** A row of the table of segments with the class STACK and a size, in each of the two layouts. */
const STACK_SEGMENT =
  /^(\w+H\s+\w+H\s+0*[1-9a-f]\w*\s+\S+\s+STACK$|\S+\s+STACK\s+\S+\s+\S+\s+0*[1-9a-f])/i;

/** Gives undefined if the lines have no table of symbols. */
export function readLinkerMap(lines: readonly Line[], fail: Fail): SymbolMap | undefined {
  const has = (pattern: RegExp) => lines.some(({ text }) => pattern.test(text));
  if (!has(HEADING)) return undefined;

  const symbols: SymbolEntry[] = [];
  let isInTable = false;
  for (const line of lines) {
    if (isInTable && ROW_START.test(line.text)) symbols.push(...readRow(line, fail));
    else if (!FILLER.test(line.text)) isInTable = HEADING.test(line.text);
  }
  return { symbols, looksLikeCom: has(COM_ENTRY) && !has(STACK_SEGMENT) };
}

function readRow({ text, number }: Line, fail: Fail): SymbolEntry[] {
  const row = ROW.exec(text) ?? fail('a symbol needs an address, as 0000:0100, and a name', number);
  const [, segment, offset, mark = '', name] = row;
  if (offset.length === 8) fail('the map is of a 32-bit program, not a real-mode one', number);
  if (WITHOUT_ADDRESS.includes(mark.toLowerCase())) return [];
  const address = offsetOf(Number.parseInt(segment, 16), Number.parseInt(offset, 16));
  return [{ name, address, isAbsolute: mark.toLowerCase() === 'abs' }];
}
