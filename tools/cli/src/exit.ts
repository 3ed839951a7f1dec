import type { Writable } from 'node:stream';

/** The exit statuses. */
export const Status = { ok: 0, notMet: 1, usageError: 2, bug: 70 } as const;

/** How the process ends: with a status, or by the signal that it was sent. */
export type Exit = number | NodeJS.Signals;

/** Resolves once all that was written has left the process, or has failed to. */
export function drained(stream: Writable): Promise<unknown> {
  if (stream.writableLength === 0) return Promise.resolve();
  return new Promise((resolve) => stream.write('', resolve));
}

/** Ends the process, even if standard input is still open. */
export async function exit(how: Exit): Promise<void> {
  if (typeof how === 'string') {
    // A shell breaks out of a loop only if its child really died of the signal.
    process.kill(process.pid, how);
    return;
  }
  await Promise.all([drained(process.stdout), drained(process.stderr)]);
  process.exit(how);
}
