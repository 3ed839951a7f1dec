import { UsageError } from './errors.js';

/** Where files come from: a disk, or what was dropped on a page. */
export interface Files {
  readonly exists: (path: string) => boolean;
  /** Returns undefined for a file longer than `limit`. Throws a UsageError if it cannot be read. */
  read(path: string, limit: number): Uint8Array | undefined;
  /** Without it, source files are not looked for. */
  readonly folders?: Folders;
}

/** The folders of a disk. No method throws. */
export interface Folders {
  /** The names in a folder, or undefined if it is none or cannot be read. */
  list(path: string): readonly string[] | undefined;
  isFile(path: string): boolean;
  /** Joins the parts into an absolute path. */
  resolve(...parts: string[]): string;
}

/** Files, some of which may be modules. Importing a module runs it. */
export interface FilesAndModules extends Files {
  /** Imports a chip's module. `file` is relative to `boardFile`, if a board file names it. */
  readonly importChip: (file: string, boardFile?: string) => Promise<unknown>;
  /** Imports a part's module, which a board file names. Without it, such a board is refused. */
  readonly importPart?: (file: string, boardFile: string) => Promise<unknown>;
}

/** Reads a file of at most `limit` bytes. `role` names it in error messages, as in `a map`. */
export function readFile(files: Files, path: string, limit: number, role: string): Uint8Array {
  if (path === '') throw new UsageError(`the name of ${role} is empty`);
  const content = files.read(path, limit);
  if (content !== undefined) return content;
  const most = limit < 2 ** 20 ? `${limit / 2 ** 10} KiB` : `${limit / 2 ** 20} MiB`;
  throw new UsageError(`${path}: the file is over ${most}, too large for ${role}`);
}
