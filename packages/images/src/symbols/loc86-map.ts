// The print file of Intel's LOC86, usually named .MP2, whose symbols stand in two columns.

import { offsetOf } from '../programs/program.js';
import type { Line } from '../text.js';
import type { SymbolMap } from './symbols.js';

const HEADING = /^SYMBOL TABLE OF MODULE/;
/** A symbol on the stack has a word in place of its frame, and a line number has the type LIN. */
const ENTRY = /\b([\da-f]{4})H {1,9}([\da-f]{4})H {1,9}(PUB|SYM) {1,9}(\S+)/gi;
/** The rest of a long name, on the next line and under the name. */
const CONTINUATION = /-(\S+)/g;
const MODULE = /^MODULE = (\S+)/;
/** A row of the segment map, which begins with the first and the last address. */
const SEGMENT = /^([\da-f]{5})H\s+[\da-f]{5}H\s/i;

/** Gives undefined if the lines are not LOC86's. */
export function readLoc86Map(lines: readonly Line[]): SymbolMap | undefined {
  if (!lines.some(({ text }) => HEADING.test(text))) return undefined;
  const found: { name: string; frame: number; offset: number; module?: string }[] = [];
  /** The symbols of the last row, by the column of their names. */
  let row = new Map<number, { name: string }>();
  let module: string | undefined;
  let start: number | undefined;
  for (const { text, column } of lines) {
    if (text.startsWith('-')) {
      for (const rest of text.matchAll(CONTINUATION)) {
        const symbol = row.get(column + rest.index + 1);
        if (symbol) symbol.name += rest[1];
      }
      continue;
    }
    module = MODULE.exec(text)?.[1] ?? module;
    const segment = SEGMENT.exec(text);
    if (segment) start ??= Number.parseInt(segment[1], 16);
    row = new Map();
    for (const entry of text.matchAll(ENTRY)) {
      const [frame, offset] = [entry[1], entry[2]].map((digits) => Number.parseInt(digits, 16));
      const symbol = { name: entry[4], frame, offset, module };
      found.push(symbol);
      row.set(column + entry.index + entry[0].length - symbol.name.length, symbol);
    }
  }
  // A module's own name is listed as its first symbol, and would hide the label there.
  const isModule = (symbol: (typeof found)[number]) => Number(symbol.name === symbol.module);
  const symbols = found
    .sort((a, b) => isModule(a) - isModule(b))
    .map(({ name, frame, offset }) => ({
      name,
      address: offsetOf(frame, offset),
      isAbsolute: frame === 0,
    }));
  return { symbols, start };
}
