import type { Writable } from 'node:stream';
import { UsageError } from '@am186/launch';
import type { SerialConsole } from '@am186/system';
import { hasReaderGone, systemCause } from '../errors.js';
import type { RunControl } from './control.js';

const LINE_FEED = 0x0a;

/** Buffers the console's output, and writes it once per slice. */
export class Output {
  readonly #stream: Writable;
  readonly #control: RunControl;
  #bytes: number[] = [];
  #lastByte = LINE_FEED;
  #pendingWrites = 0;

  constructor(stream: Writable, console: SerialConsole, control: RunControl) {
    this.#stream = stream;
    this.#control = control;
    console.onOutput((byte) => this.#bytes.push(byte));
  }

  /** Whether all that was flushed has left the process. */
  get isWritten(): boolean {
    return this.#pendingWrites === 0;
  }

  flush(): void {
    if (this.#bytes.length === 0) return;
    const chunk = Buffer.from(this.#bytes);
    this.#bytes = [];
    this.#lastByte = chunk[chunk.length - 1];
    this.#pendingWrites++;
    this.#stream.write(chunk, (error) => {
      this.#pendingWrites--;
      if (error) this.#fail(error);
      this.#control.wake();
    });
  }

  /** Flushes before a message is printed. Returns true if a terminal's cursor is in mid-line. */
  interrupt(): boolean {
    this.flush();
    const isLineOpen = this.#lastByte !== LINE_FEED;
    this.#lastByte = LINE_FEED;
    return isLineOpen && 'isTTY' in this.#stream;
  }

  #fail(cause: NodeJS.ErrnoException): void {
    if (hasReaderGone(cause)) {
      this.#control.end({ why: 'closed' });
    } else {
      const error = new UsageError(`standard output: ${systemCause(cause)}`);
      this.#control.end({ why: 'error', error });
    }
  }
}
