// What NASM writes for `-l FILE`, read for its source lines, its labels and its bytes.

import { MEMORY_SIZE } from '../address.js';
import type { Fail } from '../image-error.js';
import { moveLines, type SourceFile } from '../lines/line-table.js';
import type { Line } from '../text.js';
import { isData, Labels } from './nasm-labels.js';
import { isNasmListing, readStatements, type Statement, UNKNOWN } from './nasm-rows.js';
import type { ListedSection, SymbolFile, TextFile } from './symbol-file.js';
import { moveSymbols } from './symbols.js';

const INCLUDE = /^%include\s*["'`]([^"'`]{1,1024})/i;

/** A place in the source. */
interface Place {
  readonly file: SourceFile;
  /** Inside a macro, the line that called it. Elsewhere each row has its own. */
  readonly line?: number;
}

/** Gives undefined if the lines are not a NASM listing. `name` is the listing's own. */
export function readNasmListing(
  lines: readonly Line[],
  fail: Fail,
  { name = 'listing', endsInLineEnd }: TextFile,
): SymbolFile | undefined {
  if (!isNasmListing(lines)) return undefined;
  const { statements, hasSourceLines } = readStatements(lines, fail);
  const listing = { name: name.split(/[\\/]/).at(-1) ?? name };
  // A listing does not name its source.
  const stem = /^(.+)\.\w+$/.exec(listing.name)?.[1];
  const placeOf = stem && hasSourceLines ? followIncludes({ name: `${stem}.asm` }) : undefined;

  const labels = new Labels();
  for (const statement of statements) {
    const { row, offset, size, bytes } = statement;
    if ((offset ?? 0) + size > 2 ** 32) fail('the row has more bytes than a section holds', row);
    const inListing = { file: listing, line: row };
    const place = placeOf?.(statement) ?? inListing;
    const section = labels.follow(statement);
    if (section === undefined || offset === undefined) continue;
    if (bytes.some((byte) => byte !== UNKNOWN)) section.contents.push({ address: offset, bytes });
    if (place.line === 0 || isData(statement)) continue;
    const last = section.lines.at(-1);
    const isSame = last?.file === place.file && last.line === place.line;
    if (isSame && last.address + last.length === offset) {
      section.lines[section.lines.length - 1] = { ...last, length: last.length + size };
    } else {
      const length = Math.min(size, MEMORY_SIZE);
      section.lines.push({
        file: place.file,
        line: place.line,
        address: offset,
        length,
        inListing,
      });
    }
  }
  const { sections, origin } = labels.finish();
  // An editor that drops the last line end leaves the same, if the source ends in a blank line.
  const last = statements.at(-1);
  const warning =
    last?.text === '' && !endsInLineEnd
      ? `line ${last.row}: the listing ends inside a row, so it may be cut off`
      : undefined;
  return { ...joinSections(sections), sections, origin, warning };
}

/** The symbols and lines of sections, at the sections' addresses. */
export function joinSections(sections: readonly ListedSection[]): SymbolFile {
  return {
    symbols: sections.flatMap(({ symbols, address }) => moveSymbols(symbols, address)),
    lines: sections.flatMap(({ lines, address }) => moveLines(lines, address)),
  };
}

/**
 * Returns a function that gives the source line of each statement in turn. The statement before a
 * deeper one shows why it is deeper: an `%include`, the end of a `%rep` block, or a call of a macro.
 */
function followIncludes(main: SourceFile): (statement: Statement) => Required<Place> {
  const files = new Map([[main.name, main]]);
  const stack: (Place & { depth: number })[] = [{ file: main, depth: 0 }];
  let before: { text: string; place: Required<Place> } | undefined;
  return ({ depth, line, text }) => {
    while (stack[stack.length - 1].depth > depth) stack.pop();
    const outer = stack[stack.length - 1];
    if (outer.depth < depth && before) {
      const name = INCLUDE.exec(before.text)?.[1];
      if (name === undefined) {
        stack.push({ ...(/^%endrep/i.test(before.text) ? outer : before.place), depth });
      } else {
        const file = files.get(name) ?? { name };
        files.set(name, file);
        stack.push({ file, depth });
      }
    }
    const inner = stack[stack.length - 1];
    before = { text, place: { file: inner.file, line: inner.line ?? line } };
    return before.place;
  };
}
