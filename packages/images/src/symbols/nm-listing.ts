// What nm prints, in its BSD, POSIX and System V layouts. Its addresses are virtual ones.

import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';
import type { SymbolEntry, SymbolMap } from './symbols.js';

/** What `-A` puts before each row: a file, perhaps after a drive or an archive. */
const FILE = '(?:[^\\s:]{1,300}:(?!:) ?){0,2}';
const VALUE = '(?<value>[\\da-f]{1,16})';
const TYPE = '(?<type>[a-z?])';
const LAYOUTS = [
  // With a size after `-S`, spaces in the name after `-C`, and a tab and a source line after `-l`.
  `^${FILE}(?=[\\da-f]{4})${VALUE} (?:[\\da-f]{4,16} )?${TYPE} (?<name>[^\\t]+)`,
  `^${FILE}(?<name>[^|]+)\\|${VALUE}\\| *${TYPE} *\\|`,
  `^${FILE}(?<name>\\S+) ${TYPE} ${VALUE}(?: [\\da-f]+)?(?:\\t|$)`,
].map((source) => new RegExp(source, 'i'));

/** Headings, and symbols that are undefined. */
const FILLER = /^Symbols from |^Name\s+Value\s|:$|(^|[ :|])[Uvw]( |$)/;

const NOT_IN_MEMORY = 'NnUv?';
const VARIABLES = 'BbCDdGgSsV';

/** Gives undefined unless most lines are rows, since there is no heading to go by. */
export function readNmListing(lines: readonly Line[], fail: Fail): SymbolMap | undefined {
  const rows = lines
    .map((line) => ({ line, row: parseRow(line.text) }))
    .filter(({ line, row }) => row !== undefined || !FILLER.test(line.text));
  const parsed = rows.filter(({ row }) => row !== undefined);
  if (parsed.length === 0 || parsed.length < rows.length / 2) return undefined;

  const globals: SymbolEntry[] = [];
  const locals: SymbolEntry[] = [];
  // Lines before the first row are a title.
  for (const { line, row } of rows.slice(rows.indexOf(parsed[0]))) {
    const { name, type, value } =
      row ?? fail("a line of nm's output needs a value, a type letter and a name", line.number);
    if (NOT_IN_MEMORY.includes(type)) continue;
    (type === type.toUpperCase() ? globals : locals).push({
      name: name.trim(),
      address: Number.parseInt(value.slice(-8), 16),
      isAbsolute: type.toUpperCase() === 'A',
      isVariable: VARIABLES.includes(type),
    });
  }
  return { symbols: [...globals, ...locals] };
}

function parseRow(text: string): Record<string, string> | undefined {
  for (const layout of LAYOUTS) {
    const groups = layout.exec(text)?.groups;
    if (groups) return groups;
  }
  return undefined;
}
