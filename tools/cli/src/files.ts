import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
} from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { type FilesAndModules, UsageError } from '@am186/launch';
import { systemCause } from './errors.js';

/** The host's files, pipes and devices. */
export class Disk implements FilesAndModules {
  /** Every file that has been read or imported. */
  readonly used: string[] = [];

  readonly exists: (path: string) => boolean = existsSync;

  readonly folders: FilesAndModules['folders'] = {
    list: (path) => attempt(() => readdirSync(path)),
    isFile: (path) => attempt(() => statSync(path).isFile()) ?? false,
    resolve,
  };

  read(path: string, limit: number): Uint8Array | undefined {
    this.used.push(path);
    try {
      return readWithin(path, limit);
    } catch (error) {
      throw new UsageError(`${path}: ${systemCause(error as NodeJS.ErrnoException)}`);
    }
  }

  readonly importChip = async (file: string, boardFile?: string): Promise<unknown> => {
    const path = besideBoard(file, boardFile);
    this.used.push(path);
    const { importUserModule } = await import('./user-modules.js');
    return importUserModule(path);
  };

  readonly importPart: FilesAndModules['importPart'] = this.importChip;
}

/** Resolves a path that a board file names, relative to that board file if there is one. */
export function besideBoard(file: string, boardFile: string | undefined): string {
  return boardFile === undefined || isAbsolute(file) ? file : join(dirname(boardFile), file);
}

/** Gives undefined for a path that is missing, forbidden or malformed. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Reads to the end, but never more than a byte past `limit`. */
function readWithin(path: string, limit: number): Uint8Array | undefined {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size > limit) return undefined;
    // The size of a pipe is unknown, so allocate the limit. Untouched pages use no memory.
    const buffer = new Uint8Array(limit + 1);
    for (let length = 0; length <= limit; ) {
      const count = readSync(file, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.slice(0, length);
      length += count;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}
