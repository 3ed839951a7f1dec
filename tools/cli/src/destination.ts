import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { UsageError } from '@am186/launch';
import { systemCause } from './errors.js';
import { removeAbandoned, temporaryName } from './temporary-files.js';

const STREAMS = ['standard input', 'standard output', 'standard error'];

/** An output file that is checked now and written atomically later. */
export class Destination {
  readonly #name: string;
  /** The path with symbolic links resolved, so that a write replaces the file and not the link. */
  readonly #path: string;

  /** Throws now if the file could not be written, or is one of the `inputs` under any name. */
  constructor(name: string, inputs: readonly string[]) {
    this.#name = name;
    this.#path = this.#withWriteError(() => resolveTarget(name, inputs));
    this.#withWriteError(() => this.#withTemporary(() => {}));
    removeAbandoned(dirname(this.#path));
  }

  write(content: Uint8Array): void {
    this.#withWriteError(() => {
      this.#withTemporary((file, path) => {
        const old = statSync(this.#path, { throwIfNoEntry: false });
        if (old !== undefined) fchmodSync(file, old.mode & 0o777);
        writeFileSync(file, content);
        fsyncSync(file);
        renameSync(path, this.#path);
      });
    });
  }

  /** Whether both refer to the same file, even if it does not exist yet. */
  isSameFileAs(other: Destination): boolean {
    const real = (path: string) => join(realpathSync.native(dirname(path)), basename(path));
    return real(this.#path) === real(other.#path);
  }

  /**
   * The temporary file is in the destination's folder: a rename is atomic only within one file
   * system.
   */
  #withTemporary(use: (file: number, path: string) => void): void {
    const path = `${dirname(this.#path)}${sep}${temporaryName()}`;
    const file = openSync(path, 'wx');
    try {
      use(file, path);
    } finally {
      closeSync(file);
      rmSync(path, { force: true });
    }
  }

  #withWriteError<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const cause = systemCause(error as NodeJS.ErrnoException);
      throw new UsageError(`${this.#name}: cannot be written: ${cause}`);
    }
  }
}

/** Throws if `name` is one of `others` or a standard stream. Pipes and devices are not checked. */
export function checkUnused(name: string, others: readonly string[]): void {
  const stat = (path: string) => statSync(path, { throwIfNoEntry: false });
  const target = stat(name);
  if (target?.isFile() === false) return;
  const isTarget = (other?: Stats) =>
    target && other?.dev === target.dev && other.ino === target.ino;
  const clash =
    others.find((other) => resolve(other) === resolve(name) || isTarget(stat(other))) ??
    STREAMS.find((_, descriptor) => isTarget(fstatSync(descriptor)));
  if (clash !== undefined) throw new Error(`that would overwrite ${clash}, which this run uses`);
}

function resolveTarget(name: string, inputs: readonly string[]): string {
  const target = statSync(name, { throwIfNoEntry: false });
  if (target?.isDirectory() || name.endsWith(sep)) throw new Error('it is a directory, not a file');
  if (target === undefined) {
    if (lstatSync(name, { throwIfNoEntry: false })) throw new Error('it is a link to nothing');
    return name;
  }
  // The rename would put a plain file in the place of a device or a pipe.
  if (!target.isFile()) throw new Error('it is not a regular file');

  checkUnused(name, inputs);
  accessSync(name, constants.W_OK);
  return realpathSync.native(name);
}
