// The end of `am186 run`: saves files, drains the output, reports, and chooses the exit status.
import { formatCallers } from '@am186/debug';
import { exitStatus } from '@am186/monitor';
import { drained, type Exit, Status } from '../exit.js';
import type { Ending } from './control.js';
import { formatStats } from './report.js';
import type { Session } from './session.js';

/** After a signal, how long readers get to read the remaining output. */
const DRAIN_MILLISECONDS = 1000;

/** Shuts down a run that has ended. `elapsed` is the host time that it took, in seconds. */
export async function shutDown(session: Session, elapsed: number): Promise<Exit> {
  const { machine, options, driver, script, instruments, reporter } = session;

  // Save first: a reader may block the output for ever, and a second signal is still caught here.
  const failedSave = saveFiles(session);
  const coverage = await writeCoverage(session);
  const profile = instruments?.finish() ?? [];

  // The last write may still fail, which changes how the run ended.
  await flushOutput(session);
  session.releaseSignals();

  const exit = reportEnding(session);
  for (const note of coverage.notes) reporter.note(note);
  const stats = options.stats ? [formatStats(machine, elapsed)] : [];
  const failedSummary = reporter.summary([...profile, ...stats]);
  if (typeof exit !== 'number') {
    await drainAfterSignal(session);
    return exit;
  }

  // A program's own status is used only if nothing failed, and there is no --until or script.
  const programStatus = options.until === undefined && !script ? exitStatus(machine) : undefined;
  const runStatus = Math.max(
    exit,
    failedSave ?? coverage.failure ?? exit,
    (await failedSummary) ?? exit,
  );
  const status = runStatus || (programStatus ?? exit);
  await driver.finish(status);
  return status;
}

/** Writes the persistent parts and the snapshot. Returns the status of a failure, if any. */
function saveFiles(session: Session): number | undefined {
  const { machine, partFiles, save, driver, input, reporter } = session;
  const { ending } = session.control;
  let status: number | undefined;
  for (const file of partFiles) {
    try {
      file.write();
    } catch (error) {
      // If the same failure ended the run, it is reported as its ending.
      if (ending?.why === 'error' && String(ending.error) === String(error)) continue;
      status = reporter.error(error);
    }
  }
  if (save === undefined) return status;
  try {
    input.finish();
    driver.flushInput();
    save(machine);
    return status;
  } catch (error) {
    return reporter.error(error);
  }
}

/** Writes the --coverage file. Returns the notes about it, or the status of a failure. */
async function writeCoverage({ coverage, reporter }: Session) {
  try {
    return { notes: (await coverage?.write()) ?? [] };
  } catch (error) {
    return { notes: [], failure: reporter.error(error) };
  }
}

/** Waits until the console's and the instruments' output is written, or a signal arrives. */
async function flushOutput({ control, output, instruments }: Session): Promise<void> {
  output.flush();
  const isWritten = () => output.isWritten && instruments?.isWritten !== false;
  while (!isWritten() && control.ending?.why !== 'signal') await control.sleep();
}

/** Prints the closing notes, and returns the status or signal that the ending calls for. */
function reportEnding(session: Session): Exit {
  const { symbols, options, control, driver, script, instruments, reporter } = session;
  const ending = control.ending ?? { why: 'stopped' };
  reporter.furtherPlaces();
  const awaited = describeAwaited(options.until, script?.place);
  const exit = reporter.ending(ending, awaited);
  if (needsExplaining(ending, exit)) {
    for (const line of driver.explain(symbols)) reporter.note(line);
    if (exitStatus(driver.machine) === undefined) {
      reporter.callStack(formatCallers(driver.callStack(), symbols));
    }
  }
  for (const note of instruments?.notes ?? []) reporter.note(note);
  return exit;
}

async function drainAfterSignal({ instruments }: Session): Promise<void> {
  await Promise.race([
    Promise.all([drained(process.stdout), drained(process.stderr), instruments?.drained()]),
    new Promise((resolve) => setTimeout(resolve, DRAIN_MILLISECONDS)),
  ]);
}

/** Describes the event that should have ended the run, to follow "before" in a message. */
function describeAwaited(until: string | undefined, step: string | undefined): string | undefined {
  if (until !== undefined) return `the console printed ${JSON.stringify(until)}`;
  return step && `the script had done its step at ${step}`;
}

/** Whether to report what the firmware was doing: after Ctrl-C, or if the awaited event never came. */
function needsExplaining(ending: Ending, exit: Exit): boolean {
  const missedAwaited =
    exit === Status.notMet && ending.why !== 'strict' && ending.why !== 'failed';
  return missedAwaited || exit === 'SIGINT' || (ending.why === 'quit' && ending.isCtrlC);
}
