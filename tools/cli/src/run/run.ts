// `am186 run`: connects a machine to the process, runs it, and winds down in order.
import type { Diagnostic } from '@am186/device';
import { exitStatus } from '@am186/monitor';
import { drained, type Exit, Status } from '../exit.js';
import { catchSignals, type Ending, hostSeconds, RunControl } from './control.js';
import { type Driver, freeRunning } from './driver.js';
import { type ConsoleInput, type Input, NO_INPUT, standardInput } from './input.js';
import { INPUT_END_NOTE, watchForInputEnd } from './input-end.js';
import { NO_LIMIT } from './limit.js';
import { runLoop } from './loop.js';
import type { RunOptions } from './options.js';
import { Output } from './output.js';
import { type Prepared, prepare } from './prepare.js';
import { formatStats, Reporter } from './report.js';
import { QUIT_HINT, Terminal } from './terminal.js';
import { Warnings } from './warnings.js';

/** After a signal, how long a reader gets to take the last of the output. */
const GRACE_MILLISECONDS = 1000;

/** Throws for bad input, before the run begins. Whatever happens later, it reports itself. */
export async function run(images: readonly string[], options: RunOptions): Promise<Exit> {
  const prepared = await prepare(images, options);
  const { machine, symbols, kept } = prepared;
  const { stdin, stdout, stderr } = process;
  const control = new RunControl();
  const gdb = await openGdb(prepared, options.gdb, control, (text) => reporter.note(text));
  const driver = gdb?.driver ?? freeRunning(machine, control);
  const script = await openScript(prepared, options.script, driver);
  const serial = await openSocket(options.serial, driver.console, control);
  const socket = serial?.socket;
  const instruments = await openInstruments(prepared, options, driver, control);
  const output = new Output(socket?.output ?? stdout, machine.console, control);
  const reporter: Reporter = new Reporter(output, new Warnings(machine, symbols));
  const releaseSignals = catchSignals(control);
  const fed = options.input === undefined && !script ? driver.console : undefined;
  const terminal = !socket && stdin.isTTY ? new Terminal(stdin, fed, control) : undefined;
  const input = socket ?? terminal ?? (fed ? standardInput(fed, control) : NO_INPUT);
  const onDiagnostic = (diagnostic: Diagnostic) => {
    reporter.diagnostic(diagnostic);
    if (!options.strict) return;
    driver.conclude({ why: 'strict' });
    machine.stop();
  };

  // Only now, so that a call that is refused gets one line.
  for (const note of prepared.notes) reporter.note(note);
  if (gdb) reporter.note(`waiting for GDB on ${gdb.address}`);
  if (serial) {
    reporter.note(`the console is on ${serial.address}; waiting for a client`);
    await control.sleepUntil(() => serial.socket.hasHadClient);
  }

  const mayHang = !gdb && !script && options.for === undefined;
  const stopWatching = mayHang
    ? watchForInputEnd(machine, input, () => reporter.note(INPUT_END_NOTE))
    : undefined;

  const startedAt = hostSeconds();
  try {
    for (const part of kept) part.watch((error) => control.end({ why: 'error', error }));
    if (terminal) reporter.note(QUIT_HINT);
    for (const diagnostic of machine.diagnostics) onDiagnostic(diagnostic);
    machine.onDiagnostic(onDiagnostic);
    await runLoop({
      driver,
      script,
      instruments,
      control,
      output,
      input,
      limit: options.for ?? NO_LIMIT,
      until: options.until === undefined ? undefined : Buffer.from(options.until),
      speed: options.speed ?? ((terminal && !script) || socket ? 'real' : 'max'),
    });
  } catch (error) {
    control.end({ why: 'error', error });
  } finally {
    stopWatching?.();
    terminal?.restore();
  }
  const elapsed = hostSeconds() - startedAt;

  // Before any wait for a reader, and while a second signal is still caught.
  const failedSave = saveAll(prepared, driver, input, control, reporter);
  const profile = instruments?.finish() ?? [];

  // The last write may yet fail, and that changes how the run ended.
  output.flush();
  const isWritten = () => output.isWritten && instruments?.isWritten !== false;
  while (!isWritten() && control.ending?.why !== 'signal') await control.sleep();
  releaseSignals();

  const ending = control.ending ?? { why: 'stopped' };
  reporter.furtherPlaces();
  const awaited = describeAwaited(options.until, script?.place);
  const exit = reporter.ending(ending, awaited);
  if (needsExplaining(ending, exit))
    for (const line of driver.explain(symbols)) reporter.note(line);
  for (const note of instruments?.notes ?? []) reporter.note(note);
  const stats = options.stats ? [formatStats(machine, elapsed)] : [];
  const figures = reporter.figures([...profile, ...stats]);
  if (typeof exit === 'number') {
    // A failure of the run outranks the program's status, and so does a match or a script.
    const programStatus = options.until === undefined && !script ? exitStatus(machine) : undefined;
    const status =
      Math.max(exit, failedSave ?? exit, (await figures) ?? exit) || (programStatus ?? exit);
    await driver.finish(status);
    return status;
  }
  const grace = new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS));
  await Promise.race([
    Promise.all([drained(stdout), drained(stderr), instruments?.drained()]),
    grace,
  ]);
  return exit;
}

/** What was to end the run, as the end of a sentence. */
function describeAwaited(until: string | undefined, step: string | undefined): string | undefined {
  if (until !== undefined) return `the console printed ${JSON.stringify(until)}`;
  return step && `the script had done its step at ${step}`;
}

/** Whether the user may wonder what the firmware was doing. */
function needsExplaining(ending: Ending, exit: Exit): boolean {
  const missedItsText =
    exit === Status.notMet && ending.why !== 'strict' && ending.why !== 'failed';
  return missedItsText || exit === 'SIGINT' || (ending.why === 'quit' && ending.isCtrlC);
}

/** Writes the kept parts and the snapshot. Gives the status of a failure, if there was one. */
function saveAll(
  { machine, kept, save }: Prepared,
  driver: Driver,
  input: Input,
  { ending }: RunControl,
  reporter: Reporter,
): number | undefined {
  let status: number | undefined;
  for (const part of kept) {
    try {
      part.write();
    } catch (error) {
      // If the same failure ended the run, it is reported as its ending.
      if (ending?.why === 'error' && String(ending.error) === String(error)) continue;
      status = reporter.error(error);
    }
  }
  if (save === undefined) return status;
  try {
    input.finish();
    driver.settle();
    save(machine);
    return status;
  } catch (error) {
    return reporter.error(error);
  }
}

async function openSocket(port: number | undefined, console: ConsoleInput, control: RunControl) {
  if (port === undefined) return undefined;
  const { SocketConsole } = await import('./socket.js');
  const socket = new SocketConsole(console, control);
  return { socket, address: await socket.listen(port) };
}

async function openScript({ script, symbols }: Prepared, name: string | undefined, driver: Driver) {
  if (name === undefined || script === undefined) return undefined;
  const { ScriptedRun } = await import('./script.js');
  return new ScriptedRun(driver, name, script, symbols);
}

async function openGdb(
  { machine, symbols, entry }: Prepared,
  port: number | undefined,
  control: RunControl,
  note: (text: string) => void,
) {
  if (port === undefined) return undefined;
  const { GdbDriver } = await import('../debug/gdb.js');
  const driver = new GdbDriver(machine, control, { entry, symbols, note });
  return { driver, address: await driver.listen(port) };
}

async function openInstruments(
  prepared: Prepared,
  options: RunOptions,
  driver: Driver,
  control: RunControl,
) {
  if (!options.trace && options.vcd === undefined && !options.profile) return undefined;
  const { Instruments } = await import('../debug/instruments.js');
  return new Instruments(driver, control, options, prepared);
}
