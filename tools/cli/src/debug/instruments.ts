// --trace, --vcd and --profile. This is a separate chunk, loaded only with those flags.

import {
  formatProfile,
  formatSpeedscope,
  formatTraceJson,
  formatTraceText,
  type Instrument,
  Profile,
  type ProfileReport,
  Trace,
  VcdWriter,
} from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import { UsageError } from '@am186/launch';
import { type Machine, MachineError } from '@am186/system';
import type { RunControl } from '../run/control.js';
import type { Driver } from '../run/driver.js';
import { earlier, hasReached, type Limit, NO_LIMIT } from '../run/limit.js';
import type { DebugOptions, TimeWindow } from './options.js';
import { Sink } from './sink.js';

/** The step length while tracing. The most verbose trace writes about 0.5 MB in this time. */
const STEP_CLOCKS = 2 ** 13;

interface Watcher {
  readonly instrument: Instrument & { flush?(): void };
  readonly window: TimeWindow | undefined;
  /** The flag that gave the window. */
  readonly flag?: string;
  detach?: Unsubscribe;
}

/** The instruments of one run and their output files. Each is attached only in its time window. */
export class Instruments {
  readonly #driver: Driver;
  readonly #watchers: Watcher[] = [];
  readonly #sinks: Sink[] = [];
  readonly #profile: Profile | undefined;
  /** Writes `--profile-file`, and returns the lines of `--profile`. */
  readonly #showProfile: (report: ProfileReport) => string[];
  /** The flags whose time windows the run has not entered. */
  readonly #missed = new Set<string | undefined>();
  #wasQuiet = false;

  /**
   * `files` are the run's other files, which must not be overwritten. All arguments are checked
   * before any file is opened.
   */
  constructor(
    driver: Driver,
    control: RunControl,
    options: DebugOptions,
    { symbols, files }: { symbols: Symbols | undefined; files: readonly string[] },
  ) {
    const { machine } = driver;
    const { trace: kinds, traceFile, vcd, profileFile } = options;
    if (traceFile !== undefined) Sink.check(traceFile, '--trace-file', files);
    if (vcd !== undefined) Sink.check(vcd, '--vcd', traceFile ? [...files, traceFile] : files);
    if (profileFile !== undefined) {
      const outputs = [traceFile, vcd].filter((path) => path !== undefined);
      Sink.check(profileFile, '--profile-file', [...files, ...outputs]);
    }
    this.#driver = driver;

    if (vcd !== undefined) {
      const instrument = waveformOf(machine, options.vcdPins, (text) => sink.write(text));
      const sink = Sink.open(vcd, control);
      this.#add({ instrument, window: options.vcdTime, flag: '--vcd-time' }, sink);
    }
    if (kinds !== undefined) {
      const format = options.traceFormat === 'json' ? formatTraceJson : formatTraceText;
      const sink = traceFile
        ? Sink.open(traceFile, control)
        : new Sink(process.stderr, 'standard error', control);
      const instrument = new Trace(machine, {
        kinds,
        ranges: options.traceRange,
        onEvent: (event) => sink.write(`${format(event, symbols)}\n`),
      });
      this.#add({ instrument, window: options.traceTime, flag: '--trace-time' }, sink);
    }
    const profileSink = profileFile === undefined ? undefined : Sink.open(profileFile, control);
    if (profileSink) this.#sinks.push(profileSink);
    this.#showProfile = (report) => {
      profileSink?.write(formatSpeedscope(report, symbols));
      return options.profile ? formatProfile(report) : [];
    };
    this.#profile = options.profile || profileSink ? new Profile(machine, { symbols }) : undefined;
    if (this.#profile) this.#watchers.push({ instrument: this.#profile, window: undefined });
  }

  get isBackedUp(): boolean {
    return this.#sinks.some(({ isBackedUp }) => isBackedUp);
  }

  get isWritten(): boolean {
    return this.#sinks.every(({ isWritten }) => isWritten);
  }

  /** A note for each output that is empty because the run never entered its time window. */
  get notes(): string[] {
    return [...this.#missed].map(
      (flag) => `${flag}: no instruction began in that time, so nothing was recorded`,
    );
  }

  /** Attaches the instruments whose windows are open, and returns the limit for the next step. */
  beginStep(): Limit {
    const { machine } = this.#driver;
    // A debugger may have changed the machine since the last step.
    this.#flushInstruments();
    const isOn = this.#followWindows();
    // An idle chip can take a long step, unless the last step wrote output: its clock output pin
    // may still be toggling.
    const mayBeLong = !isOn || (this.#wasQuiet && machine.isIdle);
    const edges = this.#watchers.flatMap(({ window }) => (window ? [window.from, window.to] : []));
    return edges
      .filter((edge) => !hasReached(machine, edge))
      .reduce(
        earlier,
        mayBeLong ? NO_LIMIT : { ...NO_LIMIT, clocks: machine.clocks + STEP_CLOCKS },
      );
  }

  /** Writes the output of the step. */
  endStep(): void {
    this.#flushInstruments();
    this.#wasQuiet = !this.#sinks.map((sink) => sink.flush()).includes(true);
  }

  /** Detaches every instrument, and returns the lines of the profile. */
  finish(): string[] {
    for (const { detach } of this.#watchers.splice(0)) detach?.();
    const lines = this.#profile ? this.#showProfile(this.#profile.report()) : [];
    for (const sink of this.#sinks) sink.flush();
    return lines;
  }

  drained(): Promise<unknown> {
    return Promise.all(this.#sinks.map((sink) => sink.drained()));
  }

  #flushInstruments(): void {
    for (const { instrument } of this.#watchers) instrument.flush?.();
  }

  #add(watcher: Watcher, sink: Sink): void {
    if (watcher.window) this.#missed.add(watcher.flag);
    this.#watchers.push(watcher);
    this.#sinks.push(sink);
  }

  /** Attaches and detaches instruments by their time windows. Returns whether any is attached. */
  #followWindows(): boolean {
    const { machine } = this.#driver;
    for (const watcher of this.#watchers) {
      const { instrument, window, detach } = watcher;
      const isDue =
        !window || (hasReached(machine, window.from) && !hasReached(machine, window.to));
      if (isDue === (detach !== undefined)) continue;
      detach?.();
      watcher.detach = isDue ? this.#driver.attach(instrument) : undefined;
      this.#missed.delete(watcher.flag);
      this.#wasQuiet = false;
    }
    return this.#watchers.some(({ detach }) => detach);
  }
}

function waveformOf(machine: Machine, pins: string[] | undefined, write: (text: string) => void) {
  try {
    return new VcdWriter(machine, { pins, write });
  } catch (error) {
    throw error instanceof MachineError ? new UsageError(`--vcd-pins: ${error.message}`) : error;
  }
}
