import { ReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import type { SerialConsole } from '@am186/system';
import { systemCause, UsageError } from '../errors.js';
import { poll, type RunControl } from './control.js';

/** More than firmware can take in one slice, so that it never waits for the host's reading. */
const READ_AHEAD = 256 * 1024;

/** Where the console's input comes from. It reaches the machine between slices. */
export interface Input {
  /** Whether `deliver` has something to send. */
  readonly hasData: boolean;
  /** Sends the console what has come so far. */
  deliver(): Promise<void> | void;
}

/** For a run whose input was all queued beforehand. */
export const NO_INPUT: Input = { hasData: false, deliver() {} };

/** Input from a pipe or a file, read only a little ahead of the firmware. */
export class StreamInput implements Input {
  readonly #stream: Readable;
  readonly #console: SerialConsole;
  readonly #control: RunControl;

  constructor(stream: Readable, console: SerialConsole, control: RunControl) {
    this.#stream = stream;
    this.#console = console;
    this.#control = control;
    // Listening for `readable` leaves the stream paused: it stops reading when its buffer is full.
    for (const event of ['readable', 'close', 'end']) stream.on(event, () => control.wake());
    stream.on('error', (cause) => {
      control.end({ why: 'error', error: new UsageError(`standard input: ${systemCause(cause)}`) });
    });
  }

  get hasData(): boolean {
    return this.#stream.readableLength > 0 && this.#hasRoom;
  }

  async deliver(): Promise<void> {
    const stream = this.#stream;
    let hasPolled = false;
    while (this.#hasRoom && stream.readable && this.#control.ending === undefined) {
      const chunk: Buffer | null = stream.read();
      if (chunk !== null) this.#console.send(chunk);
      // A read of a file always answers, so it is waited for. A pipe may be silent for ever.
      else if (stream instanceof ReadStream) await this.#control.sleep();
      else if (hasPolled) return;
      else await poll();
      hasPolled = chunk === null;
    }
  }

  get #hasRoom(): boolean {
    return this.#console.waiting < READ_AHEAD;
  }
}
