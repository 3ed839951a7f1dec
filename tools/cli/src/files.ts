import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { systemCause, UsageError } from './errors.js';

/** Reads a file, a pipe or a device to its end, but never more than a byte past `limit`. */
export function readFile(path: string, limit: number, role: string): Uint8Array {
  if (path === '') throw new UsageError(`the name of ${role} is empty`);
  let content: Uint8Array | undefined;
  try {
    content = readWithin(path, limit);
  } catch (error) {
    throw new UsageError(`${path}: ${systemCause(error as NodeJS.ErrnoException)}`);
  }
  if (content !== undefined) return content;
  const most = limit < 2 ** 20 ? `${limit / 2 ** 10} KiB` : `${limit / 2 ** 20} MiB`;
  throw new UsageError(`${path}: the file is over ${most}, too large for ${role}`);
}

function readWithin(path: string, limit: number): Uint8Array | undefined {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size > limit) return undefined;
    // A pipe does not tell its size. Pages that are never written cost nothing.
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
