// Gives the lines of an ELF file their run-time addresses. DWARF has only virtual addresses, which
// sections that were linked as offsets in different segments share. And ld leaves the lines of code
// that it discarded at address 0, where real code may lie. So each sequence of lines is matched to a
// section by how well its two ends agree with the symbols there.

import { MEMORY_SIZE } from '../address.js';
import type { ElfFile, ElfSection, ElfSymbol } from '../formats/elf-file.js';
import type { Fail } from '../image-error.js';
import { indexAbove } from '../index-above.js';
import type { Section } from '../symbols/sections.js';
import { readSequences, type Sequence } from './dwarf/line-program.js';
import type { LineRange } from './line-table.js';

/** A compiler, unlike an assembler, marks every function as one. */
const COMPILED_SOURCE = /\.(c|cc|cpp|cxx|h|hpp)$/i;
/** Bounds the work for a sequence that lies in the addresses of very many sections. */
const MAX_CANDIDATES = 64;

/** `bases` has what to add to each section's virtual addresses. */
export function readElfLines(
  file: ElfFile,
  bases: ReadonlyMap<Section, number>,
  fail: Fail,
): LineRange[] {
  const sequences = readSequences((name) => file.findDebugSection(name, fail), fail);
  if (sequences.length === 0) return [];
  const layouts = layoutsOf(file);
  const matches = sequences.map((sequence) => ({ sequence, fits: rank(sequence, layouts) }));
  // Sequences that are certain go first, and leave less room for the others.
  const ambiguityOf = ({ sequence, fits }: (typeof matches)[number]) =>
    Number(fits.length > 1) + 2 * Number(sequence.start === 0);
  const bestOf = ({ fits }: (typeof matches)[number]) => fits[0].score;
  const ordered = matches
    .filter(({ fits }) => fits.length > 0)
    .sort((a, b) => ambiguityOf(a) - ambiguityOf(b) || bestOf(b) - bestOf(a));

  const ranges: LineRange[] = [];
  for (const { sequence, fits } of ordered) {
    const section = fits.find(({ layout }) => layout.claim(sequence))?.layout.section;
    if (section === undefined) continue;
    const base = bases.get(section) ?? 0;
    for (const [n, { address, file, line }] of sequence.rows.entries()) {
      const length = (sequence.rows[n + 1]?.address ?? sequence.end) - address;
      if (line > 0) ranges.push({ file, line, address: (address + base) % MEMORY_SIZE, length });
    }
  }
  return ranges;
}

function layoutsOf({ sections, symbols }: ElfFile): SectionLayout[] {
  const own = new Map(sections.map((section): [unknown, ElfSymbol[]] => [section, []]));
  for (const symbol of symbols) own.get(symbol.section)?.push(symbol);
  return sections
    .filter(({ kind, size }) => kind !== 'bss' && size > 0)
    .map((section) => new SectionLayout(section, own.get(section) ?? []));
}

/** The sections that may hold a sequence, the likeliest first. */
function rank(sequence: Sequence, layouts: readonly SectionLayout[]) {
  const holders = layouts.filter((layout) => layout.holds(sequence));
  const code = holders.filter(({ section }) => section.kind === 'code');
  // Code that is copied to RAM may be linked into a data section, but at 0 it was discarded.
  return (code.length > 0 || sequence.start === 0 ? code : holders)
    .slice(0, MAX_CANDIDATES)
    .filter((layout) => sequence.start > 0 || !layout.contradicts(sequence))
    .map((layout) => ({ layout, score: layout.score(sequence) }))
    .sort((a, b) => b.score - a.score);
}

/** Where the symbols of a section start and end, and which parts of it already have lines. */
class SectionLayout {
  readonly section: ElfSection;
  /** The ends of the section and of its symbols, in ascending order. */
  readonly #boundaries: number[];
  /** The size of the function that starts at an address, or 0 if that is not given. */
  readonly #functions = new Map<number, number>();
  readonly #functionStarts: number[];
  readonly #claimedStarts: number[] = [];
  readonly #claimedEnds: number[] = [];

  constructor(section: ElfSection, symbols: readonly ElfSymbol[]) {
    this.section = section;
    const boundaries = new Set([section.address, section.address + section.size]);
    for (const { value, size, type } of symbols) {
      boundaries.add(value).add(value + size);
      if (type === 'function') this.#functions.set(value, this.#functions.get(value) || size);
    }
    this.#boundaries = [...boundaries].sort((a, b) => a - b);
    this.#functionStarts = [...this.#functions.keys()].sort((a, b) => a - b);
  }

  holds({ start, end }: Sequence): boolean {
    const { address, size } = this.section;
    return start >= address && end <= address + size && end - start <= MEMORY_SIZE;
  }

  /** Whether the symbols show that other code than the sequence's starts at its address. */
  contradicts({ start, end, rows }: Sequence): boolean {
    if (this.#functions.size === 0) return false;
    const last = this.#functionStarts[countBelow(this.#functionStarts, end) - 1];
    const endsInFunction = last + (this.#functions.get(last) ?? 0) > end;
    const isCompiled = COMPILED_SOURCE.test(rows[0].file.name.slice(-4));
    return endsInFunction || (isCompiled && !this.#functions.get(start));
  }

  /** Highest if a boundary lies at each end. Padding may come between the end and a boundary. */
  score({ start, end }: Sequence): number {
    const isFunction = this.#functions.get(start) === end - start;
    return Number(this.#gapAfter(start) === 0) + Number(isFunction) + 1 / (1 + this.#gapAfter(end));
  }

  /** Takes the addresses of a sequence, unless another sequence has any of them. */
  claim({ start, end }: Sequence): boolean {
    const index = countBelow(this.#claimedStarts, end);
    if (index > 0 && this.#claimedEnds[index - 1] > start) return false;
    this.#claimedStarts.splice(index, 0, start);
    this.#claimedEnds.splice(index, 0, end);
    return true;
  }

  #gapAfter(address: number): number {
    return this.#boundaries[countBelow(this.#boundaries, address)] - address;
  }
}

function countBelow(sorted: readonly number[], limit: number): number {
  return indexAbove(sorted, limit - 1);
}
