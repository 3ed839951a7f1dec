// What GNU ld writes for `-Map FILE`. It lists global symbols only.

import { MEMORY_SIZE } from '../address.js';
import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';
import { findBases, type Section, startOf } from './sections.js';
import type { SymbolEntry, SymbolMap } from './symbols.js';

/**
 * ld localises its headings, so also match `*default*`, the last memory region, just before the
 * map.
 */
const HEADING = /^(\*default\*\s+0x|Linker script and memory map$)/;
/** The sections that follow are not loaded: they hold comments and debugging information. */
const OUTPUT = /^OUTPUT\(/;
/** A name, which has a line to itself if it is long, an address, a size and any load address. */
const SECTION = /^(?:(\S+)\s+)?0x([\da-f]+)\s+0x([\da-f]+)(?:\s\D{1,40}0x([\da-f]+))?/i;
const SYMBOL = /^0x([\da-f]+)\s+(\S.*)$/i;
const ASSIGNMENT = /^(?:(?:PROVIDE|HIDDEN|PROVIDE_HIDDEN) \()?(\S+) [-+*/|&]?= (.*)/;
/** An expression that is the location counter, perhaps aligned. */
const HERE = /^(\.|ALIGN \(.*)\)?$/;

interface Found {
  readonly name: string;
  readonly value: number;
  readonly section: Section | undefined;
}

/** Gives undefined if the lines are not ld's. */
export function readGnuMap(lines: readonly Line[], fail: Fail): SymbolMap | undefined {
  const heading = lines.findIndex(({ text }) => HEADING.test(text));
  if (heading < 0) return undefined;
  const margin = lines[heading].column;
  // An excerpt that starts after the memory regions may also end early.
  if (lines[heading].text.startsWith('*') && !lines.some(({ text }) => OUTPUT.test(text))) {
    fail('the map is cut off before its OUTPUT line', lines.at(-1)?.number);
  }

  const sections: Section[] = [];
  const labels: Found[] = [];
  const assigned: Found[] = [];
  let longName: string | undefined;
  for (const { text, column } of lines.slice(heading + 1)) {
    if (OUTPUT.test(text)) break;
    // Output sections start at the margin, and all that is in them is indented.
    const isAtMargin = column === margin;
    const row = SECTION.exec(text);
    const symbol = row ? null : SYMBOL.exec(text);
    if (row) {
      const name = isAtMargin ? row[1] : row[1] === undefined && longName;
      if (name) sections.push(parseSection(name, row));
    } else if (symbol) {
      const [value, section] = [parseValue(symbol[1]), sections.at(-1)];
      const [, name, expression] = ASSIGNMENT.exec(symbol[2]) ?? [];
      if (name === undefined) {
        if (!/^(ASSERT )?\(/.test(symbol[2])) labels.push({ name: symbol[2], value, section });
      } else if (name !== '.') {
        const isInSection = section && HERE.test(expression) && holds(section, value);
        assigned.push({ name, value, section: isInSection ? section : undefined });
      }
    }
    longName = isAtMargin && !row ? text : undefined;
  }

  const bases = findBases(sections);
  const locate = ({ name, value, section }: Found): SymbolEntry => ({
    name,
    address: section ? (value + (bases.get(section) ?? 0)) % MEMORY_SIZE : value,
    isAbsolute: section === undefined,
  });
  return { symbols: [...labels, ...assigned].map(locate), start: startOf(sections) };
}

function parseSection(name: string, [, , address, size, load = address]: string[]): Section {
  return {
    kind: kindOf(name),
    address: parseValue(address),
    loadAddress: parseValue(load),
    size: parseValue(size),
  };
}

/** A map does not list a section's flags, so infer its kind from its name. */
function kindOf(name: string): Section['kind'] {
  if (/bss|stack|heap|noinit|common/i.test(name)) return 'bss';
  if (/rodata|rdata|const/i.test(name) && !/fardata/i.test(name)) return 'constants';
  return /data/i.test(name) ? 'data' : 'code';
}

function holds({ address, size }: Section, value: number): boolean {
  return value >= address && value <= address + size;
}

/** An ld for 64-bit hosts may print 16 digits. */
function parseValue(digits: string): number {
  return Number.parseInt(digits.slice(-8), 16);
}
