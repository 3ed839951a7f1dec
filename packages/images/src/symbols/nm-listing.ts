// What nm prints, in its BSD, POSIX and System V layouts. Its addresses are virtual ones.

import { MEMORY_SIZE } from '../address.js';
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
/** The chance that so many hexadecimal addresses have no letter is below 1 in 10,000. */
const MANY_VALUES = 20;

type Radix = 8 | 10 | 16;

/** Gives undefined unless most lines are rows, since there is no heading to go by. */
export function readNmListing(lines: readonly Line[], fail: Fail): SymbolMap | undefined {
  const rows = lines
    .map((line) => ({ line, row: parseRow(line.text) }))
    .filter(({ line, row }) => row !== undefined || !FILLER.test(line.text));
  const parsed = rows.filter(({ row }) => row !== undefined);
  if (parsed.length === 0 || parsed.length < rows.length / 2) return undefined;

  const radix = findRadix(parsed.flatMap(({ row }) => (row && isPlace(row.type) ? row.value : [])));
  const globals: SymbolEntry[] = [];
  const locals: SymbolEntry[] = [];
  // Lines before the first row are a title.
  for (const { line, row } of rows.slice(rows.indexOf(parsed[0]))) {
    const { name, type, value } =
      row ?? fail("a line of nm's output needs a value, a type letter and a name", line.number);
    if (NOT_IN_MEMORY.includes(type)) continue;
    (type === type.toUpperCase() ? globals : locals).push({
      name: name.trim(),
      address: Number(BigInt.asUintN(32, parseValue(value, radix))),
      isAbsolute: type.toUpperCase() === 'A',
      isVariable: VARIABLES.includes(type),
    });
  }
  return { symbols: [...globals, ...locals] };
}

function isPlace(type: string): boolean {
  return !NOT_IN_MEMORY.includes(type) && type.toUpperCase() !== 'A';
}

/**
 * `nm -t d` and `nm -t o` do not mark their radix. Addresses with no hexadecimal letter are taken
 * for theirs if there are too many for chance, or if only then they lie below 1 MB.
 */
function findRadix(values: readonly string[]): Radix {
  if (values.some((value) => /[a-f]/i.test(value))) return 16;
  const fits = (radix: Radix) => values.every((value) => parseValue(value, radix) <= MEMORY_SIZE);
  const isMany = new Set(values).size >= MANY_VALUES;
  if (fits(16) && !isMany) return 16;
  const mayBeOctal = !values.some((value) => /[89]/.test(value));
  if (mayBeOctal && fits(8) && (isMany || !fits(10))) return 8;
  return fits(10) ? 10 : 16;
}

/** A constant whose digits are not of the radix is read as hexadecimal. */
function parseValue(digits: string, radix: Radix): bigint {
  if (radix === 8 && /^[0-7]+$/.test(digits)) return BigInt(`0o${digits}`);
  return BigInt(radix === 10 && /^\d+$/.test(digits) ? digits : `0x${digits}`);
}

function parseRow(text: string): Record<'name' | 'type' | 'value', string> | undefined {
  for (const layout of LAYOUTS) {
    const groups = layout.exec(text)?.groups;
    // A match's own object of groups takes several times the memory.
    if (groups) return { name: groups.name, type: groups.type, value: groups.value };
  }
  return undefined;
}
