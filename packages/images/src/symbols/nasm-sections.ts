// Follows the section directives in a NASM listing, and lays the sections out as `-f bin` does.
// A listing also shows the lines that `%if` left out, so a directive counts only if the offsets of
// the bytes that follow agree with it.

import type { ListedBytes, ListedRange, ListedSection } from './symbol-file.js';
import type { SymbolEntry } from './symbols.js';

/** A section while its listing is read. */
export interface OpenSection {
  size: number;
  alignment: number;
  /** What its directives say, such as `nobits` or `start=100h`. */
  readonly attributes: Map<string, string>;
  readonly symbols: SymbolEntry[];
  readonly lines: ListedRange[];
  readonly contents: ListedBytes[];
}

const DEFAULT_ALIGNMENT = 4;
const RADIXES: readonly (readonly [RegExp, number])[] = [
  [/^(?:0x|0h|\$(?=\d))([\da-f]{1,8})$/i, 16],
  [/^(\d[\da-f]{0,8})[hx]$/i, 16],
  [/^(\d{1,10})d?$/i, 10],
];

/** The sections of one listing. */
export class Sections {
  /** The values of `equ` and `%define`, as text. */
  readonly constants: Map<string, string> = new Map();
  origin: number | undefined;
  readonly #byName = new Map<string, OpenSection>();
  #current: OpenSection = this.#named('.text');
  /** The sections that directives have named since the last bytes. */
  #candidates: OpenSection[] = [];

  /** The section that the last directive named. */
  get current(): OpenSection {
    return this.#candidates.at(-1) ?? this.#current;
  }

  /** The value of a number, or of a constant that is one. Expressions are not evaluated. */
  evaluate(text: string | undefined): number | undefined {
    const digits = (this.constants.get(text ?? '') ?? text ?? '').slice(0, 24).replaceAll('_', '');
    for (const [pattern, radix] of RADIXES) {
      const match = pattern.exec(digits);
      if (match) return Number.parseInt(match[1], radix);
    }
    return undefined;
  }

  /** Follows `section NAME ATTRIBUTES`. */
  enter(operands: string): void {
    const [name, ...attributes] = operands.split(/\s+/);
    const section = this.#named(name);
    for (const [key, value = ''] of attributes.map((one) => one.split('='))) {
      section.attributes.set(key.toLowerCase(), value);
    }
    this.#candidates.push(section);
  }

  /** Follows `absolute`, whose labels belong to no section. */
  leave(): void {
    this.#candidates.push(createSection());
  }

  /** The section that gets the bytes which are listed at `offset`. */
  take(offset: number, size: number): OpenSection {
    const continues = (section: OpenSection) => section.size === offset;
    this.#current =
      this.#candidates.findLast(continues) ??
      (continues(this.#current) ? this.#current : this.current);
    this.#candidates = [];
    this.#current.size = offset + size;
    return this.#current;
  }

  /** The sections at their addresses, and the address of the first byte. */
  layOut(): { sections: ListedSection[]; origin: number } {
    const all = [...this.#byName];
    const isNobits = ([name, { attributes }]: (typeof all)[number]) =>
      attributes.has('nobits') || (name === '.bss' && !attributes.has('progbits'));
    const origin = this.origin ?? this.evaluate(all[0][1].attributes.get('start')) ?? 0;
    const ends = new Map<string, number>();
    const sections: ListedSection[] = [];
    let [next, end, isCertain] = [origin, origin, true];
    const place = ([name, section]: (typeof all)[number], hasBytes: boolean) => {
      const { attributes, size, symbols, lines, contents } = section;
      const start = this.evaluate(attributes.get('start'));
      const alignment = Math.max(section.alignment, this.evaluate(attributes.get('align')) ?? 0);
      const step = alignment || DEFAULT_ALIGNMENT;
      const after = ends.get(attributes.get('follows') ?? '') ?? next;
      const address = start ?? (name === '.text' ? origin : Math.ceil(after / step) * step);
      const isUnknown = attributes.has('start') && start === undefined;
      isCertain &&=
        !isUnknown && !['vstart', 'vfollows', 'follows'].some((key) => attributes.has(key));
      next = address + size;
      ends.set(name, next);
      if (hasBytes && size > 0) end = Math.max(end, next);
      // A section with bytes can still be found in the image.
      if (hasBytes || isCertain) sections.push({ address, symbols, lines, contents });
    };
    for (const one of all) if (!isNobits(one)) place(one, true);
    next = end;
    for (const one of all) if (isNobits(one)) place(one, false);
    return { sections, origin };
  }

  #named(name: string): OpenSection {
    const section = this.#byName.get(name) ?? createSection();
    this.#byName.set(name, section);
    return section;
  }
}

function createSection(): OpenSection {
  return { size: 0, alignment: 0, attributes: new Map(), symbols: [], lines: [], contents: [] };
}
