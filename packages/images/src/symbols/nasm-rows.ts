// The rows of the listing that NASM writes for `-l FILE`: a line number, an offset in the section,
// the bytes, the depth of includes and macros as `<1>`, and the source text.

import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';

/** One source line as it was assembled. Rows that continue its bytes are joined to it. */
export interface Statement {
  /** The line of the listing. */
  readonly row: number;
  /** The line of the source file, or of the macro's definition. */
  readonly line: number;
  readonly depth: number;
  readonly text: string;
  /** Undefined if it takes no space. */
  readonly offset: number | undefined;
  /** Its first bytes. Those that are filled in later, such as addresses, are `UNKNOWN`. */
  bytes: number[];
  size: number;
}

/** In place of a byte that the listing does not show. */
export const UNKNOWN = -1;

const BYTES = '(?:[\\dA-F?[\\]()]|<[a-z]{3,6}(?: [\\dA-F]{1,16}h?)?>){1,40}';
const WITH_BYTES = new RegExp(`^([1-9]\\d{0,6}|0) ([\\dA-F]{8}) (${BYTES})(-?)(?=\\s|$)`);
/** A digit after a single space begins an offset, so such a row is a damaged one with bytes. */
const WITHOUT_BYTES = /^(\d{1,7})(?=\s\D|\t|$)/;
const DEPTH = /^<(\d{1,4})>/;
const MESSAGE = /^\*{18}(?:\s+<\d+>)?\s+(\w*)/;
const FIELD = /[[(]([\dA-F]*)[\])]|<([a-z]+) ?([\dA-F]*)h?>|([\dA-F?]{2})/g;

/** Whether the lines are a listing with code or data in it. */
export function isNasmListing(lines: readonly Line[]): boolean {
  return lines.some(({ text }) => WITH_BYTES.test(text));
}

/** Parses the rows. Old versions of NASM number the rows and not the source lines. */
export function readStatements(
  lines: readonly Line[],
  fail: Fail,
): { statements: Statement[]; hasSourceLines: boolean } {
  const statements: Statement[] = [];
  let unfinished: Statement | undefined;
  let [rows, countsRows, hasAddedRows] = [0, true, false];
  for (const { text, number } of lines) {
    const match = WITH_BYTES.exec(text) ?? WITHOUT_BYTES.exec(text);
    // Lines before the first row are a title.
    if (match === null && rows === 0) continue;
    if (match === null)
      fail('a row of a listing needs a line number, then any offset and bytes', number);
    const [start, line, offset, field, continues] = match;
    const rest = text.slice(start.length).trimStart();
    countsRows &&= Number(line) === rows + 1;
    rows++;

    const message = field ? null : MESSAGE.exec(rest);
    if (message?.[1] === 'error') fail('the listing is of a build that failed here', number);
    if (message) continue;
    const depth = DEPTH.exec(rest);
    hasAddedRows ||= depth !== null || unfinished !== undefined;
    const statement = unfinished ?? {
      row: number,
      line: Number(line),
      depth: Number(depth?.[1] ?? 0),
      text: rest.slice(depth?.[0].length).trimStart(),
      offset: field ? Number.parseInt(offset, 16) : undefined,
      bytes: [],
      size: 0,
    };
    if (unfinished && !field) fail('the rest of the bytes of the row above are missing', number);
    if (!unfinished) statements.push(statement);
    if (field) addBytes(statement, field);
    // An array that has grown has spare room, which is most of a long listing's memory.
    if (field && !continues) statement.bytes = statement.bytes.slice();
    unfinished = continues ? statement : undefined;
  }
  const last = statements.at(-1);
  if (unfinished || (last?.offset !== undefined && last.text === '')) {
    fail('the listing is cut off', lines.at(-1)?.number);
  }
  return { statements, hasSourceLines: !(countsRows && hasAddedRows) };
}

/** Reads bytes such as `B8[0000]`, `????`, `90<rep 5h>`, `<res 190h>` or `<bin 63h>`. */
function addBytes(statement: Statement, field: string): void {
  const add = (byte: number) => {
    if (statement.bytes.length === statement.size) statement.bytes.push(byte);
    statement.size++;
  };
  for (const [, address, keyword, count, byte] of field.matchAll(FIELD)) {
    if (byte !== undefined) add(byte.includes('?') ? UNKNOWN : Number.parseInt(byte, 16));
    else if (address !== undefined) for (let n = 0; n < address.length; n += 2) add(UNKNOWN);
    else if (count === '') continue;
    else if (keyword === 'rep') statement.size *= Number.parseInt(count, 16);
    else statement.size += Number.parseInt(count, 16);
  }
}
