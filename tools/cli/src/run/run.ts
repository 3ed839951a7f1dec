// `am186 run`: sets up a session, runs it, and shuts it down.
import type { Diagnostic } from '@am186/device';
import type { Exit } from '../exit.js';
import { hostSeconds } from './control.js';
import { INPUT_END_NOTE, watchForInputEnd } from './input-end.js';
import { QUIT_HINT } from './keyboard.js';
import { NO_LIMIT } from './limit.js';
import { runLoop } from './loop.js';
import type { RunOptions } from './options.js';
import { prepare } from './prepare.js';
import { openSession, type Session } from './session.js';
import { shutDown } from './shutdown.js';

/** Throws for bad input, before the run begins. Later errors are printed and become the status. */
export async function run(images: readonly string[], options: RunOptions): Promise<Exit> {
  const session = await openSession(await prepare(images, options), options);
  const startedAt = hostSeconds();
  await runSession(session);
  return shutDown(session, hostSeconds() - startedAt);
}

/** Runs the machine until the run ends. An error is recorded as the ending, and not thrown. */
async function runSession(session: Session): Promise<void> {
  const { machine, partFiles, options, control, script, input, reporter, keyboard } = session;
  const mayHang = options.gdb === undefined && !script && options.for === undefined;
  const stopWatching = mayHang
    ? watchForInputEnd(machine, input, () => reporter.note(INPUT_END_NOTE))
    : undefined;
  const isInteractive = (keyboard && !script) || options.serial !== undefined;
  try {
    for (const file of partFiles) file.watch((error) => control.end({ why: 'error', error }));
    if (keyboard) reporter.note(QUIT_HINT);
    reportDiagnostics(session);
    await runLoop({
      ...session,
      limit: options.for ?? NO_LIMIT,
      until: options.until === undefined ? undefined : Buffer.from(options.until),
      speed: options.speed ?? (isInteractive ? 'real' : 'max'),
    });
  } catch (error) {
    control.end({ why: 'error', error });
  } finally {
    stopWatching?.();
    keyboard?.restore();
  }
}

/** Prints the diagnostics so far and each later one. With --strict, the first ends the run. */
function reportDiagnostics({ machine, options, driver, reporter }: Session): void {
  const onDiagnostic = (diagnostic: Diagnostic) => {
    reporter.diagnostic(diagnostic);
    if (!options.strict) return;
    driver.conclude({ why: 'strict' });
    machine.stop();
  };
  for (const diagnostic of machine.diagnostics) onDiagnostic(diagnostic);
  machine.onDiagnostic(onDiagnostic);
}
