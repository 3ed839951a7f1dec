import { accessSync, constants, createWriteStream, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { UsageError } from '@am186/launch';
import { checkUnused } from '../destination.js';
import { hasReaderGone, systemCause } from '../errors.js';
import { drained } from '../exit.js';
import type { RunControl } from '../run/control.js';

/** With this much unwritten, the machine waits for the reader. */
const MOST_UNWRITTEN = 1024 * 1024;

/** The output stream of a trace or a waveform, with backpressure from its reader. */
export class Sink {
  readonly #stream: Writable;
  readonly #name: string;
  readonly #control: RunControl;
  #pieces: string[] = [];
  #unwritten = 0;
  #hasFailed = false;

  constructor(stream: Writable, name: string, control: RunControl) {
    this.#stream = stream;
    this.#name = name;
    this.#control = control;
    // The callback of each write receives the error too, and handles it.
    stream.on('error', () => {});
  }

  /** Throws if the path cannot be written, or is a file that the run uses. A pipe is allowed. */
  static check(path: string, flag: string, others: readonly string[]): void {
    if (path === '') throw new UsageError(`the name of the ${flag} file is empty`);
    withWriteError(path, () => {
      checkUnused(path, others);
      const target = statSync(path, { throwIfNoEntry: false });
      if (target?.isDirectory()) throw new Error('it is a directory, not a file');
      accessSync(target ? path : dirname(path), constants.W_OK);
    });
  }

  static open(path: string, control: RunControl): Sink {
    const fd = withWriteError(path, () => openSync(path, 'w'));
    return new Sink(createWriteStream('', { fd }), path, control);
  }

  drained(): Promise<unknown> {
    return drained(this.#stream);
  }

  get isWritten(): boolean {
    return this.#unwritten === 0;
  }

  get isBackedUp(): boolean {
    return this.#unwritten >= MOST_UNWRITTEN;
  }

  readonly write = (text: string): void => {
    if (!this.#hasFailed) this.#pieces.push(text);
  };

  /** Returns whether there was anything to write. */
  flush(): boolean {
    if (this.#pieces.length === 0) return false;
    const chunk = Buffer.from(this.#pieces.join(''));
    this.#pieces = [];
    this.#unwritten += chunk.length;
    this.#stream.write(chunk, (error) => {
      this.#unwritten -= chunk.length;
      if (error && !this.#hasFailed) this.#fail(error);
      this.#control.wake();
    });
    return true;
  }

  #fail(cause: NodeJS.ErrnoException): void {
    this.#hasFailed = true;
    if (hasReaderGone(cause)) this.#control.end({ why: 'unread', name: this.#name });
    else this.#control.end({ why: 'error', error: writeError(this.#name, cause) });
  }
}

function writeError(name: string, cause: unknown): UsageError {
  const text = systemCause(cause as NodeJS.ErrnoException);
  return new UsageError(`${name}: cannot be written: ${text}`);
}

function withWriteError<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw writeError(name, error);
  }
}
