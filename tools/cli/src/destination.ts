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

/** A file that is written later, whole or not at all. */
export class Destination {
  readonly #name: string;
  /** With links followed, so that the file is replaced and not a link to it. */
  readonly #path: string;

  /** Throws now if the file could not be written, or is one of the `inputs` under any name. */
  constructor(name: string, inputs: readonly string[]) {
    this.#name = name;
    this.#path = this.#explained(() => resolveTarget(name, inputs));
    this.#explained(() => this.#withTemporary(() => {}));
    removeAbandoned(dirname(this.#path));
  }

  write(content: Uint8Array): void {
    this.#explained(() => {
      this.#withTemporary((file, path) => {
        const old = statSync(this.#path, { throwIfNoEntry: false });
        if (old !== undefined) fchmodSync(file, old.mode & 0o777);
        writeFileSync(file, content);
        fsyncSync(file);
        renameSync(path, this.#path);
      });
    });
  }

  /** Whether both write to one place, even if no file is there yet. */
  isSameFileAs(other: Destination): boolean {
    const real = (path: string) => join(realpathSync.native(dirname(path)), basename(path));
    return real(this.#path) === real(other.#path);
  }

  /** It lies beside the destination, because a rename is atomic only within a file system. */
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

  #explained<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const cause = systemCause(error as NodeJS.ErrnoException);
      throw new UsageError(`${this.#name}: cannot be written: ${cause}`);
    }
  }
}

/** Throws if a regular file, or one that is yet to be made, is among `others` or the standard streams. */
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
