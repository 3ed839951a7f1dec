import { lazily } from '../lines/image-lines.js';
import { indexLines, type LineTable, type SourceFile } from '../lines/line-table.js';
import type { ListedRange } from './symbol-file.js';
import type { Symbols } from './symbols.js';

/**
 * Returns the symbols with the `path` of each source file that `find` locates. `find` is called
 * when the lines are first used, once for each name that has no path yet, as the symbol file spells
 * it. Where a listing is found and its source is not, the lines become those of the listing itself.
 */
export function locateSources(
  symbols: Symbols,
  find: (name: string) => string | undefined,
): Symbols {
  const lines = lazily(() => symbols.lines && locateLines(symbols.lines, find));
  return {
    names: symbols.names,
    entries: symbols.entries,
    addressOf: (name) => symbols.addressOf(name),
    nameAt: (address) => symbols.nameAt(address),
    labelAt: (address) => symbols.labelAt(address),
    get lines() {
      return lines();
    },
  };
}

function locateLines(table: LineTable, find: (name: string) => string | undefined): LineTable {
  const located = new Map<string, SourceFile>();
  const locate = (file: SourceFile): SourceFile => {
    if (file.path !== undefined) return file;
    let found = located.get(file.name);
    if (found === undefined) {
      const path = find(file.name);
      found = path === undefined ? file : { ...file, path };
      located.set(file.name, found);
    }
    return found;
  };
  const ranges = table.ranges.map((range: ListedRange): ListedRange => {
    const { address, length, inListing } = range;
    const file = locate(range.file);
    if (file.path !== undefined || inListing === undefined) return { ...range, file };
    const listing = locate(inListing.file);
    if (listing.path === undefined) return { ...range, file };
    return { file: listing, line: inListing.line, address, length };
  });
  return indexLines(ranges);
}
