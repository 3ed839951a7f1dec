import { MEMORY_SIZE } from '../address.js';
import type { Image, ImageSymbol } from '../image.js';
import { hex, printable } from '../image-error.js';
import { indexAbove } from '../index-above.js';
import { lazily } from '../lines/image-lines.js';
import { indexLines, type LineRange, type LineTable } from '../lines/line-table.js';

/** The names in a map file, and their addresses in the 1 MB address space. */
export interface Symbols {
  /** Every name as the file spells it, once, in the file's order. */
  readonly names: readonly string[];
  /** A C compiler's `_name` or `name_` is also found as `name`, unless the map has both. */
  addressOf(name: string): number | undefined;
  /** The nearest symbol at or below an address, within 64 KB. Absolute symbols are left out. */
  nameAt(address: number): { readonly name: string; readonly offset: number } | undefined;
  /** The same as text: `main`, or `main+1Ch`. It holds no control character. */
  labelAt(address: number): string | undefined;
  /** Every symbol, in the file's order, including those that share a name or an address. */
  readonly entries?: readonly SymbolEntry[];
  /** The source lines, if the file has any. Those of an image are read on first use. */
  readonly lines?: LineTable;
}

/** A symbol, with what its file says about it. */
export interface SymbolEntry extends ImageSymbol {
  /** Whether it is known to be writable data, which cannot move into a ROM with the code. */
  readonly isVariable?: boolean;
  /** Whether it is known to start a function. Many files do not say. */
  readonly isFunction?: boolean;
  /** In bytes, if the file gives it. */
  readonly size?: number;
}

/** What a file says about symbols. */
export interface SymbolMap {
  readonly symbols: readonly SymbolEntry[];
  /** At the file's own addresses, in any order. */
  readonly lines?: readonly LineRange[];
  /** The address that a map gives to the first byte of the code, if it states one. */
  readonly origin?: number;
  /**
   * Whether the map looks like that of a .COM file, for when the program itself is not available.
   */
  readonly looksLikeCom?: boolean;
  /** Where the first byte is loaded, in a file whose addresses a locator or a linker script chose. */
  readonly start?: number;
}

const SEGMENT_SIZE = 0x10000;

/** Makes symbols searchable. Where two share a name or an address, the first wins. `lines` may be a function, which is called when they are first used. */
export function indexSymbols(
  symbols: readonly SymbolEntry[],
  lines: readonly LineRange[] | (() => readonly LineRange[]) = [],
): Symbols {
  const addresses = new Map<string, number>();
  const places = new Map<number, string>();
  for (const { name, address, isAbsolute } of symbols) {
    if (!addresses.has(name)) addresses.set(name, address);
    if (!isAbsolute && !places.has(address)) places.set(address, name);
  }
  const sorted = [...places].sort(([a], [b]) => a - b);
  const starts = sorted.map(([start]) => start);

  const nameAt: Symbols['nameAt'] = (address) => {
    const found = sorted[indexAbove(starts, address) - 1];
    if (found === undefined) return undefined;
    const [start, name] = found;
    return address - start < SEGMENT_SIZE ? { name, offset: address - start } : undefined;
  };

  const table = lazily(() => tableOf(typeof lines === 'function' ? lines() : lines));
  return {
    names: [...addresses.keys()],
    entries: symbols,
    get lines() {
      return table();
    },
    addressOf(name) {
      const [before, after] = [addresses.get(`_${name}`), addresses.get(`${name}_`)];
      const isAmbiguous = before !== undefined && after !== undefined && before !== after;
      return addresses.get(name) ?? (isAmbiguous ? undefined : (before ?? after));
    },
    nameAt,
    labelAt: (address) => label(nameAt(address)),
  };
}

function tableOf(ranges: readonly LineRange[]): LineTable | undefined {
  return ranges.length > 0 ? indexLines(ranges) : undefined;
}

/** The symbols and source lines of an ELF or OMF-86 image. Undefined if it has neither. */
export function symbolsOf({
  symbols = [],
  lines,
}: Pick<Image, 'symbols' | 'lines'>): Symbols | undefined {
  if (symbols.length === 0 && !lines?.ranges.length) return undefined;
  return indexSymbols(symbols, () => lines?.ranges ?? []);
}

/** Moves all but the absolute symbols. Addresses wrap at 1 MB. */
export function moveSymbols(symbols: readonly SymbolEntry[], distance: number): SymbolEntry[] {
  return symbols.map((symbol) =>
    symbol.isAbsolute
      ? symbol
      : { ...symbol, address: (symbol.address + distance) & (MEMORY_SIZE - 1) },
  );
}

/** The symbols of several maps as one. Where two have a name or an address, the first counts. */
export function joinSymbols(tables: readonly Symbols[]): Symbols {
  const nameAt: Symbols['nameAt'] = (address) =>
    tables.flatMap((table) => table.nameAt(address) ?? []).sort((a, b) => a.offset - b.offset)[0];
  const table = lazily(() => tableOf(tables.flatMap(({ lines }) => lines?.ranges ?? [])));
  return {
    entries: tables.flatMap(({ entries }) => entries ?? []),
    get lines() {
      return table();
    },
    names: [...new Set(tables.flatMap(({ names }) => names))],
    addressOf: (name) => tables.flatMap((table) => table.addressOf(name) ?? [])[0],
    nameAt,
    labelAt: (address) => label(nameAt(address)),
  };
}

/** The file and line of an address as text, such as `main.c:12`, without the file's folders. */
export function sourceLineAt(symbols: Symbols | undefined, address: number): string | undefined {
  const range = symbols?.lines?.rangeAt(address);
  if (range === undefined) return undefined;
  const { path, name } = range.file;
  return `${printable((path ?? name).replace(/^.*[\\/:]/s, ''))}:${range.line}`;
}

function label(found: ReturnType<Symbols['nameAt']>): string | undefined {
  const name = found && printable(found.name);
  return found?.offset ? `${name}+${hex(found.offset, 1)}` : name;
}
