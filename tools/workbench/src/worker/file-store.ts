// The files that the page has been given, and how dropped files change the setup.
import { ImageError, readImage, readSymbols } from '@am186/images';
import { type Files, parseImageArgument, type Setup, UsageError } from '@am186/launch';
import type { NamedFile } from '../protocol.js';

export type FileKind = 'snapshot' | 'board' | 'symbols' | 'image';

const SNAPSHOT_MAGIC = '\x89AM186';

/** Files in memory, by name. It loads no modules. */
export class FileStore implements Files {
  readonly #files: ReadonlyMap<string, Uint8Array>;

  constructor(files: Iterable<readonly [string, Uint8Array]> = []) {
    this.#files = new Map(files);
  }

  readonly exists = (name: string): boolean => this.#files.has(name);

  readonly read = (name: string, limit: number): Uint8Array | undefined => {
    const bytes = this.#files.get(name);
    if (bytes === undefined) throw new UsageError(`${name}: no such file has been opened`);
    return bytes.length > limit ? undefined : bytes;
  };

  /** A copy with these files added. They replace files of the same name. */
  with(files: readonly NamedFile[]): FileStore {
    return new FileStore([
      ...this.#files,
      ...files.map(({ name, bytes }) => [name, bytes] as const),
    ]);
  }

  /** A copy with only the files that `setup` names, so that old files are freed. */
  keepingFor({ images, symbols = [], board, restore }: Setup): FileStore {
    const named = [...[...images, ...symbols].flatMap((one) => this.#pathsIn(one)), board, restore];
    return new FileStore([...this.#files].filter(([name]) => named.includes(name)));
  }

  /**
   * The path of the only stored file with this name, or else the name. Dropped files have no
   * folder.
   */
  pathOf(name: string): string {
    const paths = [...this.#files.keys()].filter((path) => path.split(/[/\\]/).at(-1) === name);
    return paths.length === 1 ? paths[0] : name;
  }

  /** Splits a list of IMAGE arguments at commas, except for commas in a file's name. */
  split(list: string): string[] {
    const [pieces, found] = [list.split(','), [] as string[]];
    while (pieces.length > 0) {
      const upTo = (last: number) => `${pieces.slice(0, last + 1)}`.trim();
      const isWhole = (_: string, n: number) => this.#pathsIn(upTo(n)).every(this.exists);
      const last = Math.max(0, pieces.findIndex(isWhole));
      if (upTo(last) !== '') found.push(upTo(last));
      pieces.splice(0, last + 1);
    }
    return found;
  }

  #pathsIn(argument: string): readonly string[] {
    return parseImageArgument(this, argument).paths;
  }
}

/**
 * Classifies a file. The extension takes precedence, so that a damaged file gets the right error.
 */
export function kindOf({ name, bytes }: NamedFile): FileKind {
  const start = String.fromCharCode(...bytes.subarray(0, SNAPSHOT_MAGIC.length));
  if (start === SNAPSHOT_MAGIC || /\.snap(shot)?$/i.test(name)) return 'snapshot';
  if (/\.(ya?ml|json)$/i.test(name)) return 'board';
  if (/\.(map|sym|lst)$/i.test(name)) return 'symbols';
  // An ELF or OMF-86 file is both, and brings its symbols when it is loaded.
  return isReadBy(readSymbols, bytes) && !isReadBy(readImage, bytes) ? 'symbols' : 'image';
}

/** The setup after these files are dropped. `store` holds the files from before the drop. */
export function setupWith(setup: Setup, store: FileStore, files: readonly NamedFile[]): Setup {
  const given = files.map(kindOf);
  // A snapshot holds the code, so an ELF or OMF-86 file beside it is there for its symbols.
  const kinds = given.map((kind, n) =>
    kind === 'image' && given.includes('snapshot') && isReadBy(readSymbols, files[n].bytes)
      ? 'symbols'
      : kind,
  );
  const namesOf = (kind: FileKind) =>
    files.filter((_, n) => kinds[n] === kind).map(({ name }) => name);
  const only = (kind: FileKind, what: string) => {
    const names = namesOf(kind);
    if (names.length > 1) throw new UsageError(`${names.join(', ')}: open one ${what} at a time`);
    return names.at(0);
  };
  const [images, symbols] = [namesOf('image'), namesOf('symbols')];
  const [restore, board] = [only('snapshot', 'snapshot'), only('board', 'board file')];
  if (restore !== undefined) return { images, symbols, restore, board };

  // A new build of the same image or map keeps its address and its options.
  const next: Setup = images.every(store.exists)
    ? { ...setup, symbols: symbols.every(store.exists) ? setup.symbols : symbols }
    : { images, symbols, chip: setup.chip, board: setup.board };
  // A board file may name its own chip.
  return board === undefined ? next : { ...next, board, chip: undefined, restore: undefined };
}

function isReadBy(read: (bytes: Uint8Array) => unknown, bytes: Uint8Array): boolean {
  try {
    read(bytes);
    return true;
  } catch (error) {
    if (error instanceof ImageError) return false;
    throw error;
  }
}
