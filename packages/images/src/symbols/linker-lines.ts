// The "Line numbers for" tables of Microsoft's and Borland's maps. They give the address at which
// each line starts, so its end is worked out from whatever the map lists next.

import type { Fail } from '../image-error.js';
import { indexAbove } from '../index-above.js';
import type { LineRange, SourceFile } from '../lines/line-table.js';
import { offsetOf } from '../programs/program.js';
import type { Line } from '../text.js';
import { indexSpans, type MapSegment, type Span } from './symbol-file.js';

/** The table of one source file in one module. */
export interface LineBlock {
  readonly module: string;
  readonly source: string;
  readonly starts: { readonly line: number; readonly address: number }[];
}

/** What else in a map shows where code ends. */
export interface CodeBounds {
  readonly segments: readonly MapSegment[];
  /** Each module's part of a segment, from TLINK's detailed map. */
  readonly modules: readonly Span[];
  readonly publics: readonly number[];
}

const HEADING = /^Line\s+numbers\s+for\s+/i;
const MAX_HEADING_LENGTH = 1024;
const ADDRESS = /^([\da-f]{4}):([\da-f]{4})$/i;
/** A module's last line is a function's exit code, which is no longer than this. */
const MAX_EPILOGUE_SIZE = 16;

/** Reads `Line numbers for main.obj(main.c) segment _TEXT`. Gives undefined for any other text. */
export function readLineHeading(text: string): LineBlock | undefined {
  if (text.length > MAX_HEADING_LENGTH || !HEADING.test(text)) return undefined;
  const names = text
    .replace(HEADING, '')
    .replace(/\ssegment\s+\S+$/i, '')
    .trimEnd();
  const open = findOpening(names);
  if (open < 0) return { module: names, source: names, starts: [] };
  return { module: names.slice(0, open).trimEnd(), source: names.slice(open + 1, -1), starts: [] };
}

/** The index of the `(` that the last character closes, or -1. A path may hold others. */
function findOpening(text: string): number {
  for (let at = text.length - 1, depth = 0; at >= 0; at--) {
    depth += Number(text[at] === ')') - Number(text[at] === '(');
    if (depth <= 0) return text[at] === '(' && depth === 0 ? at : -1;
  }
  return -1;
}

/** Adds a row of pairs such as `12 0000:01FA` to a block. */
export function readLineRow({ text, number }: Line, { starts }: LineBlock, fail: Fail): void {
  const words = text.split(/\s+/);
  for (let n = 0; n < words.length; n += 2) {
    const address = /^\d{1,9}$/.test(words[n]) && ADDRESS.exec(words[n + 1] ?? '');
    if (!address) fail('a source line needs a number and an address, as 12 0000:0100', number);
    const [segment, offset] = [address[1], address[2]].map((digits) => Number.parseInt(digits, 16));
    starts.push({ line: Number(words[n]), address: offsetOf(segment, offset) });
  }
}

/** Gives each line the code up to the next line, public symbol, module or segment. */
export function rangesOf(blocks: readonly LineBlock[], bounds: CodeBounds): LineRange[] {
  const starts = startsOf(blocks);
  const edges = [...bounds.segments, ...bounds.modules].flatMap((span) => [span.address, span.end]);
  const stops = Uint32Array.from([...edges, ...bounds.publics]).sort();
  const [segmentAt, moduleAt] = [indexSpans(bounds.segments), indexSpans(bounds.modules)];

  return starts.flatMap(({ file, line, address, module }, n) => {
    const next = starts.at(n + 1);
    const stop = stops[indexAbove(stops, address)] ?? Infinity;
    const length = Math.min(next?.address ?? Infinity, stop) - address;
    // Of several lines at one address, only the last has code.
    if (length === 0 || line === 0) return [];
    const segment = segmentAt(address);
    const isEndKnown =
      (next?.module === module && next.address < (segment?.end ?? Infinity)) ||
      moduleAt(address) !== undefined ||
      (segment !== undefined && isOwnSegment(segment, module));
    // What follows may be a library's static function, which the map does not show.
    return { file, line, address, length: isEndKnown || length <= MAX_EPILOGUE_SIZE ? length : 1 };
  });
}

/** The starts of all lines, lowest first. */
function startsOf(blocks: readonly LineBlock[]) {
  const files = new Map<string, SourceFile>();
  const withSource = new Set(blocks.flatMap((one) => (isHeader(one.source) ? [] : one.module)));
  return blocks
    .flatMap(({ module, source, starts }) => {
      // Microsoft C 5 lists all of a module's lines under the first header that has code in it.
      const isMisnamed = !withSource.has(module) && /\.obj$/i.test(module);
      const name = isMisnamed ? `${stemOf(module)}.c` : source;
      const file = files.get(name) ?? { name };
      files.set(name, file);
      return starts.map(({ line, address }) => ({ file, module, line, address }));
    })
    .sort((a, b) => a.address - b.address);
}

function isHeader(name: string): boolean {
  return /\.h$/i.test(name);
}

/** In the larger memory models MAIN.OBJ has the segment MAIN_TEXT, and a Pascal unit has its own. */
function isOwnSegment({ name }: MapSegment, module: string): boolean {
  return name.toUpperCase().replace(/_TEXT$/, '') === stemOf(module).toUpperCase();
}

function stemOf(path: string): string {
  return (path.split(/[\\/:]/).at(-1) ?? '').replace(/\.obj$/i, '');
}
