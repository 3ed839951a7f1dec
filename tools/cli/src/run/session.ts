// The set-up of `am186 run`: connects a prepared machine to the process's streams, sockets and signals.
import { isatty } from 'node:tty';
import type { CoverageFile } from '../debug/coverage.js';
import type { Instruments } from '../debug/instruments.js';
import { catchSignals, RunControl } from './control.js';
import { type Driver, freeRunning } from './driver.js';
import { type ConsoleInput, type Input, NO_INPUT, STDIN, standardInput } from './input.js';
import { Keyboard } from './keyboard.js';
import type { RunOptions } from './options.js';
import { Output } from './output.js';
import type { Prepared } from './prepare.js';
import { Reporter } from './report.js';
import type { ScriptedRun } from './script.js';
import { Warnings } from './warnings.js';

/** A prepared machine and its connections to the host. */
export interface Session extends Prepared {
  readonly options: RunOptions;
  readonly control: RunControl;
  readonly driver: Driver;
  readonly script: ScriptedRun | undefined;
  readonly instruments: Instruments | undefined;
  readonly coverage: CoverageFile | undefined;
  readonly input: Input;
  readonly output: Output;
  readonly reporter: Reporter;
  /** Set if standard input is a terminal, which is then in raw mode. */
  readonly keyboard: Keyboard | undefined;
  /** Restores the default handling of signals. */
  readonly releaseSignals: () => void;
}

/** Throws for a bad port, script or output file. With --serial, it waits for the first client. */
export async function openSession(prepared: Prepared, options: RunOptions): Promise<Session> {
  const { machine, symbols } = prepared;
  const control = new RunControl();
  const gdb = await openGdb(prepared, options, control, (text) => reporter.note(text));
  const driver = gdb?.driver ?? freeRunning(machine, control);
  const script = await openScript(prepared, options.script, driver);
  const serial = await openSocket(options.serial, driver.console, control);
  const socket = serial?.socket;
  const coverage = await openCoverage(prepared, options, driver, control);
  const instruments = await openInstruments(prepared, options, driver, control);
  const output = new Output(socket?.output ?? process.stdout, machine.console, control);
  const reporter: Reporter = new Reporter(output, new Warnings(driver, symbols));
  const releaseSignals = catchSignals(control);
  // --input and --script replace standard input as the source of console input.
  const stdinTarget = options.input === undefined && !script ? driver.console : undefined;
  const keyboard =
    !socket && isatty(STDIN) ? new Keyboard(process.stdin, stdinTarget, control) : undefined;
  const input =
    socket ?? keyboard ?? (stdinTarget ? standardInput(stdinTarget, control) : NO_INPUT);

  // Notes come after everything that can throw, so that a usage error is the only line printed.
  for (const note of prepared.notes) reporter.note(note);
  if (gdb) reporter.note(`waiting for GDB on ${gdb.address}`);
  if (serial) {
    reporter.note(`the console is on ${serial.address}; waiting for a client`);
    await control.sleepUntil(() => serial.socket.hasHadClient);
  }

  return {
    ...prepared,
    options,
    control,
    driver,
    script,
    instruments,
    coverage,
    input,
    output,
    reporter,
    keyboard,
    releaseSignals,
  };
}

async function openSocket(port: number | undefined, console: ConsoleInput, control: RunControl) {
  if (port === undefined) return undefined;
  const { SocketConsole } = await import('./socket.js');
  const socket = new SocketConsole(console, control);
  return { socket, address: await socket.listen(port) };
}

async function openScript(
  { scriptContent, symbols }: Prepared,
  name: string | undefined,
  driver: Driver,
) {
  if (name === undefined || scriptContent === undefined) return undefined;
  const { ScriptedRun } = await import('./script.js');
  return new ScriptedRun(driver, name, scriptContent, symbols);
}

async function openGdb(
  { machine, symbols, entry, images, placement: { program } }: Prepared,
  { gdb: port, monitor, args }: RunOptions,
  control: RunControl,
  note: (text: string) => void,
) {
  if (port === undefined) return undefined;
  const { GdbDriver } = await import('../debug/gdb.js');
  const underMonitor =
    program || (monitor && images.length > 0) ? { program, name: images[0], args } : undefined;
  const driver = new GdbDriver(machine, control, { entry, symbols, underMonitor, note });
  return { driver, address: await driver.listen(port) };
}

async function openCoverage(
  { symbols, files }: Prepared,
  { coverage, traceFile, vcd, profileFile }: RunOptions,
  driver: Driver,
  control: RunControl,
) {
  if (coverage === undefined) return undefined;
  const { CoverageFile } = await import('../debug/coverage.js');
  const outputs = [traceFile, vcd, profileFile].flatMap((name) => name ?? []);
  return new CoverageFile(coverage, driver, control, { symbols, files: [...files, ...outputs] });
}

async function openInstruments(
  prepared: Prepared,
  options: RunOptions,
  driver: Driver,
  control: RunControl,
) {
  const hasFile = options.vcd !== undefined || options.profileFile !== undefined;
  if (!options.trace && !options.profile && !hasFile) return undefined;
  const { Instruments } = await import('../debug/instruments.js');
  return new Instruments(driver, control, options, prepared);
}
