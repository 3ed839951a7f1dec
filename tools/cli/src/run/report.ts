// A run's messages on standard error, and its exit status.
import type { Diagnostic } from '@am186/device';
import type { Machine } from '@am186/system';
import { explain, messageLine } from '../errors.js';
import { type Exit, Status } from '../exit.js';
import { write } from '../write.js';
import type { Ending } from './control.js';
import type { Output } from './output.js';
import type { Warnings } from './warnings.js';

const BEFORE_A_MATCH = {
  limit: 'the --for limit was reached',
  halted: 'the firmware halted',
  stopped: 'the machine was stopped',
  quit: 'the quit key was pressed',
  closed: 'standard output was closed',
  killed: 'GDB killed the run',
} as const;

/** The line of --stats. */
export function formatStats({ clocks, cpu, seconds }: Machine, elapsed: number): string {
  const hostSeconds = Number(elapsed.toFixed(6));
  return JSON.stringify({ clocks, instructions: cpu.instructions, seconds, hostSeconds });
}

/** Writes to standard error, in order with the console's output. */
export class Reporter {
  readonly #output: Output;
  readonly #warnings: Warnings;

  constructor(output: Output, warnings: Warnings) {
    this.#output = output;
    this.#warnings = warnings;
  }

  note(text: string): void {
    this.#write(messageLine(text));
  }

  diagnostic(diagnostic: Diagnostic): void {
    const line = this.#warnings.lineFor(diagnostic);
    if (line === undefined) return;
    this.#write(`${line}\n`);
    this.callStack(this.#warnings.callersOf(diagnostic));
  }

  /** Prints frames, indented under the message before them. */
  callStack(lines: readonly string[]): void {
    for (const line of lines) this.#write(`    ${line}\n`);
  }

  furtherPlaces(): void {
    for (const note of this.#warnings.furtherPlaces) this.note(note);
  }

  /** Prints an error, and returns its exit status. */
  error(error: unknown): number {
    const { text, status } = explain(error);
    this.#write(text);
    return status;
  }

  /**
   * Returns the exit status, and prints why if the run ended badly. `awaited` describes the event
   * that should have ended it.
   */
  ending(ending: Ending, awaited: string | undefined): Exit {
    // Finish the console's last line, so that the shell's prompt starts on a new one.
    this.#write('');
    if (ending.why === 'signal') return ending.signal;
    if (ending.why === 'error') return this.error(ending.error);
    if (ending.why === 'strict') {
      this.note('--strict ended the run at its first diagnostic');
      return Status.notMet;
    }
    if (ending.why === 'failed') {
      this.#write(`am186: ${ending.report}\n`);
      return Status.notMet;
    }
    if (ending.why === 'matched' || ending.why === 'passed') return Status.ok;
    const cause =
      ending.why === 'unread' ? `the reader of ${ending.name} left` : BEFORE_A_MATCH[ending.why];
    if (awaited === undefined) {
      if (ending.why === 'unread') this.note(`${cause}, which ends the run`);
      return Status.ok;
    }
    this.note(`${cause} before ${awaited}`);
    return Status.notMet;
  }

  /**
   * Writes the profile or the statistics. Unlike with a note, a failed write returns an error
   * status.
   */
  async summary(lines: readonly string[]): Promise<number | undefined> {
    try {
      if (lines.length > 0) await write('stderr', lines.map((line) => `${line}\n`).join(''));
      return undefined;
    } catch (error) {
      return this.error(error);
    }
  }

  /** Node's raw mode still turns LF into CR LF, so line ends need no conversion. */
  #write(text: string): void {
    const isLineOpen = this.#output.interrupt() && process.stderr.isTTY;
    const whole = isLineOpen ? `\n${text}` : text;
    if (whole !== '') process.stderr.write(whole);
  }
}
