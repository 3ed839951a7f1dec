// Starts the real GDB against the real command.
import { once } from 'node:events';
import { expect } from 'vitest';
import { type Outcome, Running, start } from '../command.fixture.js';

/** Starts a run that waits for GDB. `gdb` connects one, which runs its commands and quits. */
export async function serve(
  ...args: string[]
): Promise<{ run: Running; port: number; gdb(...commands: string[]): Running }> {
  const run = start('run', '--gdb', '0', ...args);
  const [line] = await once(run.child.stderr, 'data');
  const port = Number(/waiting for GDB on 127\.0\.0\.1:(\d+)/.exec(line)?.[1]);
  const gdb = (...commands: string[]) => {
    const all = [`target remote :${port}`, ...commands].flatMap((one) => ['-ex', one]);
    // One stream, so that the order of GDB's lines is kept.
    return new Running('sh', ['-c', 'exec gdb "$@" 2>&1', 'gdb', '-nx', '-batch', ...all]);
  };
  return { run, port, gdb };
}

/** A whole session: what GDB said, the values that it printed, and how the run ended. */
export async function debug(
  args: string[],
  ...commands: string[]
): Promise<Outcome & { said: string; values: string[] }> {
  const { run, gdb } = await serve(...args);
  const { stdout: said } = await gdb(...commands).ended;
  const values = [...said.matchAll(/^\$\d+ = (.*)$/gm)].map(([, value]) => value);
  return { said, values, ...(await run.ended) };
}

/** Commands, separated by semicolons, and a pattern for all that they print. */
export type Exchange = readonly [commands: string, printed: RegExp];

/** Runs the exchanges in one session, and checks each. */
export async function converse(args: string[], exchanges: readonly Exchange[]): Promise<Outcome> {
  const commands = exchanges.flatMap(([typed]) => ['echo @@', ...typed.split('; ')]);
  const outcome = await debug(args, ...commands, 'echo @@', 'kill');
  const answers = outcome.said.split('@@').slice(1);
  for (const [n, [typed, printed]] of exchanges.entries()) {
    expect(answers[n]?.trim(), `exchange ${n}: ${typed}`).toMatch(printed);
  }
  return outcome;
}
