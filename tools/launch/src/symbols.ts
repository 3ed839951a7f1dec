// --symbols FILE[@ADDRESS]
import {
  joinSymbols,
  MAX_IMAGE_FILE_SIZE,
  parseAddress,
  placeSymbols,
  readSymbols,
  type SymbolPlacement,
  type Symbols,
} from '@am186/images';
import type { LoadResult } from '@am186/system';
import { isUserError, UsageError } from './errors.js';
import { type Files, readFile } from './files.js';

/** Where the code was loaded, and the symbols that came with it. */
export interface Placement extends SymbolPlacement {
  readonly symbols?: readonly Symbols[];
}

/** The placement of images that are loaded. */
export function placementOf(files: readonly Pick<LoadResult, 'pieces' | 'symbols'>[]): Placement {
  return {
    pieces: files.flatMap(({ pieces }) => pieces),
    symbols: files.flatMap(({ symbols }) => symbols ?? []),
  };
}

/**
 * Returns the symbols of the `given` files, followed by those of the images. A map with no address
 * of its own is placed where the code was `loaded`.
 */
export function readSymbolFiles(
  files: Files,
  given: readonly string[] | undefined,
  loaded: Placement,
): Symbols | undefined {
  const tables = (given ?? []).map((text) => {
    const { name, loadSegment } = splitArgument(files, text);
    const content = readFile(files, name, MAX_IMAGE_FILE_SIZE, 'a map');
    return loadSegment === undefined
      ? placeSymbols(content, loaded, { name })
      : readSymbols(content, { name, loadSegment });
  });
  tables.push(...(loaded.symbols ?? []));
  return tables.length > 1 ? joinSymbols(tables) : tables[0];
}

function splitArgument(files: Files, text: string): { name: string; loadSegment?: number } {
  const at = text.lastIndexOf('@');
  if (at <= 0 || files.exists(text)) return { name: text };
  const name = text.slice(0, at);
  try {
    const address = parseAddress(text.slice(at + 1));
    if (address % 16 === 0) return { name, loadSegment: address / 16 };
    throw new UsageError('the address must be a multiple of 10h');
  } catch (error) {
    throw isUserError(error) ? new UsageError(`--symbols ${text}: ${error.message}`) : error;
  }
}
