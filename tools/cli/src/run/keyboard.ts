import type { ReadStream } from 'node:tty';
import type { RunControl } from './control.js';
import type { ConsoleInput, Input } from './input.js';

const CTRL_C = 0x03;
const CTRL_RIGHT_BRACKET = 0x1d;

/** The keyboard is always read, so that a quit key gets through. This bounds the buffered keys. */
const MAX_TYPED_AHEAD = 16 * 1024 * 1024;

/** Printed at the start of a run at a terminal. */
export const QUIT_HINT = 'press Ctrl-] or Ctrl-C to quit';

/** The keyboard of a terminal, in raw mode until `restore`. */
export class Keyboard implements Input {
  readonly #stream: ReadStream;
  readonly #console: ConsoleInput | undefined;
  #typed: Buffer[] = [];

  /** With no `console`, only the quit keys do anything. */
  constructor(stream: ReadStream, console: ConsoleInput | undefined, control: RunControl) {
    this.#stream = stream;
    this.#console = console;
    // In raw mode a terminal ends or fails only when it has gone away.
    const hangUp = () => control.end({ why: 'signal', signal: 'SIGHUP' });
    stream.on('error', hangUp).on('end', hangUp);
    stream.setRawMode(true);
    process.on('SIGCONT', this.#makeRawAgain);
    stream.on('data', (keys: Buffer) => {
      const isCtrlC = keys.includes(CTRL_C);
      if (isCtrlC || keys.includes(CTRL_RIGHT_BRACKET)) control.end({ why: 'quit', isCtrlC });
      else if (console && console.waiting < MAX_TYPED_AHEAD) this.#typed.push(keys);
      control.wake();
    });
  }

  get hasData(): boolean {
    return this.#typed.length > 0;
  }

  deliver(): void {
    for (const keys of this.#typed.splice(0)) this.#console?.send(keys);
  }

  finish(): void {
    this.deliver();
  }

  restore(): void {
    process.off('SIGCONT', this.#makeRawAgain);
    this.#stream.pause().setRawMode(false);
  }

  /** The shell resets the terminal's mode while the job is stopped, so set it again on SIGCONT. */
  readonly #makeRawAgain = (): void => {
    this.#stream.setRawMode(false).setRawMode(true);
  };
}
