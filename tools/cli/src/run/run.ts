// `am186 run`: connects a machine to the process, runs it, and winds down in order.
import type { Diagnostic } from '@am186/device';
import { exitStatus } from '@am186/monitor';
import type { SerialConsole } from '@am186/system';
import { drained, type Exit } from '../exit.js';
import { catchSignals, RunControl } from './control.js';
import { NO_INPUT, standardInput } from './input.js';
import { NO_LIMIT } from './limit.js';
import { runLoop } from './loop.js';
import type { RunOptions } from './options.js';
import { Output } from './output.js';
import { hostSeconds } from './pace.js';
import { prepare } from './prepare.js';
import { Reporter } from './report.js';
import { QUIT_HINT, Terminal } from './terminal.js';

/** After a signal, how long a reader gets to take the last of the output. */
const GRACE_MILLISECONDS = 1000;

/** Throws for bad input, before the run begins. Whatever happens later, it reports itself. */
export async function run(images: readonly string[], options: RunOptions): Promise<Exit> {
  const { machine, save, kept } = await prepare(images, options);
  const { stdin, stdout, stderr } = process;
  const control = new RunControl();
  const socket = await openSocket(options.serial, machine.console, control);
  const output = new Output(socket?.output ?? stdout, machine.console, control);
  const reporter = new Reporter(output);
  const releaseSignals = catchSignals(control);
  const fed = options.input === undefined ? machine.console : undefined;
  const terminal = !socket && stdin.isTTY ? new Terminal(stdin, fed, control) : undefined;
  const input = socket ?? terminal ?? (fed ? standardInput(fed, control) : NO_INPUT);
  const onDiagnostic = (diagnostic: Diagnostic) => {
    reporter.diagnostic(diagnostic);
    if (!options.strict) return;
    control.end({ why: 'strict' });
    machine.stop();
  };

  if (socket) {
    reporter.note(`the console is on ${socket.address}; waiting for a client`);
    await control.sleepUntil(() => socket.hasHadClient);
  }

  const startedAt = hostSeconds();
  try {
    for (const part of kept) part.watch((error) => control.end({ why: 'error', error }));
    if (terminal) reporter.note(QUIT_HINT);
    for (const diagnostic of machine.diagnostics) onDiagnostic(diagnostic);
    machine.onDiagnostic(onDiagnostic);
    await runLoop({
      machine,
      control,
      output,
      input,
      limit: options.for ?? NO_LIMIT,
      until: options.until === undefined ? undefined : Buffer.from(options.until),
      speed: options.speed ?? (terminal || socket ? 'real' : 'max'),
    });
  } catch (error) {
    control.end({ why: 'error', error });
  } finally {
    terminal?.restore();
  }
  const elapsed = hostSeconds() - startedAt;

  // Before any wait for a reader, and while a second signal is still caught.
  let failedSave: number | undefined;
  for (const part of kept) {
    try {
      part.write();
    } catch (error) {
      // If the same failure ended the run, it is reported below.
      const { ending } = control;
      if (ending?.why === 'error' && String(ending.error) === String(error)) continue;
      failedSave = reporter.error(error);
    }
  }
  if (save) {
    try {
      input.finish();
      save(machine);
    } catch (error) {
      failedSave = reporter.error(error);
    }
  }

  // The last write may yet fail, and that changes how the run ended.
  output.flush();
  while (!output.isWritten && control.ending?.why !== 'signal') await control.sleep();
  releaseSignals();

  const exit = reporter.ending(control.ending ?? { why: 'stopped' }, options.until);
  if (options.stats) reporter.stats(machine, elapsed);
  if (typeof exit === 'number') {
    // A failure of the run outranks the program's status, and so does a match.
    const programStatus = options.until === undefined ? exitStatus(machine) : undefined;
    return Math.max(exit, failedSave ?? exit) || (programStatus ?? exit);
  }
  const grace = new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS));
  await Promise.race([Promise.all([drained(stdout), drained(stderr)]), grace]);
  return exit;
}

async function openSocket(port: number | undefined, console: SerialConsole, control: RunControl) {
  if (port === undefined) return undefined;
  const { SocketConsole } = await import('./socket.js');
  const socket = new SocketConsole(console, control);
  await socket.listen(port);
  return socket;
}
