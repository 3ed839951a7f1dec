// --symbols FILE[@ADDRESS]
import {
  type Image,
  joinSymbols,
  locateSources,
  MAX_IMAGE_FILE_SIZE,
  type Program,
  parseAddress,
  placeSymbols,
  type SymbolPlacement,
  type Symbols,
} from '@am186/images';
import type { LoadResult } from '@am186/system';
import { parseImageArgument } from './argument.js';
import { isUserError, UsageError } from './errors.js';
import { type Files, readFile } from './files.js';
import type { Setup } from './setup.js';
import { SourceFinder } from './sources.js';

interface NamedImage {
  readonly name: string;
  readonly image: Pick<Image, 'lines'>;
}

/** Where the code was loaded, and the symbols that came with it. */
export interface Placement extends SymbolPlacement {
  readonly program?: Program;
  readonly symbols?: readonly Symbols[];
  readonly images?: readonly NamedImage[];
}

/** The placement of images that are loaded. */
export function placementOf(
  files: readonly (NamedImage & Pick<LoadResult, 'pieces' | 'symbols'>)[],
): Placement {
  return {
    pieces: files.flatMap(({ pieces }) => pieces),
    symbols: files.flatMap(({ symbols }) => symbols ?? []),
    images: files,
  };
}

/**
 * A note for each image whose debug information cannot be read. This reads all of the source lines,
 * so call it only where they are needed.
 */
export function notesOnLines({ images = [] }: Placement): string[] {
  return images.flatMap(({ name, image }) =>
    image.lines?.problem ? `${name}: its source lines are left out: ${image.lines.problem}` : [],
  );
}

/** Options of `readSymbolFiles`. */
interface SymbolFileOptions extends Partial<Pick<Setup, 'images' | 'sourceDir'>> {
  /** Called with a warning for each file that does not match what was loaded, or may be cut off. */
  readonly onNote?: (note: string) => void;
}

/**
 * Returns the symbols of the `given` files, followed by those of the images, with the paths of the
 * sources that are found. A map with no address of its own is placed where the code was `loaded`.
 */
export function readSymbolFiles(
  files: Files,
  given: readonly string[] | undefined,
  loaded: Placement,
  { images = [], sourceDir = [], onNote }: SymbolFileOptions = {},
): Symbols | undefined {
  const finder = files.folders && new SourceFinder(files.folders, sourceDir);
  const imagePaths = images.flatMap((text) => parseImageArgument(files, text).paths);
  const withSources = (symbols: Symbols, beside: readonly string[]) =>
    finder ? locateSources(symbols, (source) => finder.find(source, beside)) : symbols;

  const tables = (given ?? []).map((text) => {
    const { name, loadSegment } = splitArgument(files, text);
    const content = readFile(files, name, MAX_IMAGE_FILE_SIZE, 'a map');
    const onMismatch = (evidence: string) =>
      onNote?.(
        `${name}: it does not match ${imagePaths.join(', ') || 'the firmware'}: ${evidence}; names and lines may be wrong, so give both from one build`,
      );
    const onWarning = (warning: string) => onNote?.(`${name}: ${warning}`);
    const placement = loadSegment === undefined ? loaded : { loadSegment };
    const symbols = placeSymbols(content, placement, { name, onMismatch, onWarning });
    return withSources(symbols, [name, ...imagePaths]);
  });
  tables.push(...(loaded.symbols ?? []).map((symbols) => withSources(symbols, imagePaths)));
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
