// What `info` and `disasm` show of the source files that the symbols name.

import { statSync } from 'node:fs';
import { printable } from '@am186/device';
import type { LineRange, SourceFile, Symbols } from '@am186/images';
import { isUserError } from '@am186/launch';
import { Disk } from '../files.js';
import { counted } from './text.js';

const MAX_SOURCE_SIZE = 16 * 1024 * 1024;
const LONGEST_LINE = 120;
const MOST_FILES = 16;

/** The text of source lines. Each file is read when its first line is needed. */
export class SourceText {
  readonly #files = new Map<SourceFile, readonly string[]>();

  /** The line, safe for a terminal. It is empty if the file cannot be read or has no such line. */
  of({ file, line }: LineRange): string {
    const lines = this.#files.get(file) ?? readLines(file);
    this.#files.set(file, lines);
    const text = (lines[line - 1] ?? '').trim().replace(/\t+/g, ' ');
    return printable(text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}...` : text);
  }
}

/** The section of `am186 info` that says which source files were found. */
export function describeSources(symbols: Symbols | undefined): string[] {
  const files = symbols?.lines?.files;
  if (files === undefined) return [];
  const shown = files
    .slice(0, MOST_FILES)
    .map(({ name, path }) => `  ${printable(path ?? `${name} (not found)`)}`);
  const more = files.length - shown.length;
  return ['', 'Sources', ...shown, ...(more > 0 ? [`  and ${counted(more, 'more file')}`] : [])];
}

function readLines({ path }: SourceFile): string[] {
  try {
    // Reading a pipe would wait for a writer.
    if (path === undefined || !statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
    const bytes = new Disk().read(path, MAX_SOURCE_SIZE);
    // DOS editors end a file with Ctrl-Z.
    return bytes
      ? decode(bytes)
          .split('\x1a')[0]
          .split(/\r\n|\n|\r/)
      : [];
  } catch (error) {
    if (isUserError(error)) return [];
    throw error;
  }
}

/** UTF-16 if it has a byte-order mark, or else UTF-8, or else Latin-1. */
function decode(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return buffer.toString('utf16le');
  const text = buffer.toString('utf8');
  return text.includes('\ufffd') ? buffer.toString('latin1') : text;
}
