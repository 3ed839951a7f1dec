// Scripts: lists of steps in YAML, for testing without JavaScript. This is a separate entry point,
// so that tests that use no script do not load the parser.
import type { Debugger } from '@am186/debug';
import { printable, type SerialPort, type Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import {
  type Limit,
  type Machine,
  MachineError,
  type RunLimits,
  type RunResult,
} from '@am186/system';
import { SourceError } from '@am186/system/internal';
import { type CallStacks, NOT_KNOWN, ReplayedStacks } from '../call-stacks.js';
import { describeFailure } from '../failure.js';
import { exitGoal, type Goal, pinGoal, textGoal } from '../goals.js';
import { Printout } from '../printout.js';
import { readSteps, type Step, type Wanted } from './steps.js';

/** The maximum size of a script, in bytes. */
export const MAX_SCRIPT_SIZE: number = 256 * 1024;

const LONGEST_MESSAGE = 500;

/** How a script is read and run. */
export interface ScriptOptions {
  /** The file's name in messages. Default: `script`. */
  readonly name?: string;
  /** Names for the addresses in a failure's report. */
  readonly symbols?: Symbols;
  /**
   * The object that records the run, such as a `Debugger`. The script sends its input through it.
   */
  readonly recorder?: Recorder;
}

type Recorder = Pick<Debugger, 'send' | 'change' | 'attach'> &
  Partial<Pick<Debugger, 'explain' | 'callStack'>>;

/** A `wait` or a `delay` that is under way. */
interface Wait {
  readonly start: Limit;
  readonly limit: Limit;
  /** Undefined for a delay. */
  readonly goal?: Goal<unknown>;
  readonly printout: Printout;
  /** Timers and parts keep running after a halt with interrupts off, so pins can still change. */
  readonly ignoreHalt: boolean;
  readonly unwatch?: Unsubscribe;
}

/** A script on a machine. Call `run`, or else `advance` between runs of your own. */
export class Script {
  readonly #machine: Machine;
  readonly #name: string;
  readonly #symbols: Symbols | undefined;
  readonly #recorder: Recorder;
  /** Records the run if there is no other recorder. */
  readonly #replayed: ReplayedStacks | undefined;
  readonly #steps: readonly Step[];
  readonly #console = new Printout();
  readonly #ports = new Map<SerialPort, Printout>();
  #index = 0;
  #wait: Wait | undefined;

  /**
   * Parses the script and runs nothing. A wrong step throws a one-line MachineError with the file
   * and the line.
   */
  constructor(machine: Machine, content: string | Uint8Array, options: ScriptOptions = {}) {
    this.#machine = machine;
    this.#name = printable(options.name ?? 'script');
    this.#symbols = options.symbols;
    const replayed = new ReplayedStacks(machine);
    this.#replayed = options.recorder ? undefined : replayed;
    this.#recorder = options.recorder ?? {
      send: (data) => replayed.send(data),
      change: (change) => replayed.change(change),
      attach: (instrument) => instrument.attach(),
    };
    this.#steps = this.#read(content);
    machine.console.onOutput((byte) => this.#console.add(byte));
    for (const step of this.#steps) {
      if (step.kind === 'wait' && 'port' in step.wanted) this.#listenTo(step.wanted.port);
    }
  }

  /** The step under way, as `FILE:LINE`. Undefined once the last is done. */
  get place(): string | undefined {
    const step = this.#steps.at(this.#index);
    return step && `${this.#name}:${step.line}`;
  }

  /** The limits to pass to the next run. The script stops the machine when its wait is met. */
  get limits(): RunLimits {
    if (this.#wait === undefined) return { clocks: 0 };
    return { ...this.#timeLeft(this.#wait), ignoreHalt: this.#wait.ignoreHalt };
  }

  /** Carries out all the steps. A wait that fails throws an Error with its line and a report. */
  run(): void {
    let failure = this.advance();
    while (failure === undefined && this.place !== undefined) {
      failure = this.advance(this.#machine.run(this.limits));
    }
    if (failure !== undefined) throw new Error(failure);
  }

  /**
   * Carries out the steps that are due. Call it before the first run, and after each run with that
   * run's result. If a wait has failed, it returns the report, and the script goes no further.
   */
  advance(result?: RunResult): string | undefined {
    this.#replayed?.beforeRun();
    for (let ended = result; this.#index < this.#steps.length; this.#index++, ended = undefined) {
      const isNew = this.#wait === undefined;
      const wait = this.#wait ?? this.#begin(this.#steps[this.#index]);
      this.#wait = wait;
      if (wait === undefined) continue;

      const { goal } = wait;
      const isOver = ended === 'halted' || this.#hasRunOut(wait);
      // A goal with no `watch` is checked only as its wait begins and ends. Checking between slices
      // would make the result depend on the host's speed.
      const isMet = goal ? (isNew || isOver || goal.watch) && goal.result() !== undefined : isOver;
      if (!isMet && !isOver) return undefined;
      wait.unwatch?.();
      if (goal && !isMet) return this.#report(wait, goal, ended ?? 'limit');
      this.#wait = undefined;
    }
    return undefined;
  }

  #read(content: string | Uint8Array): Step[] {
    if (content.length > MAX_SCRIPT_SIZE) {
      const limit = `${MAX_SCRIPT_SIZE / 1024} KiB`;
      throw new MachineError(`${this.#name}: the file is over ${limit}, too large for a script`);
    }
    try {
      return readSteps(content, this.#machine);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const cause = printable(error.message.slice(0, LONGEST_MESSAGE));
      throw new MachineError(`${this.#name}:${error.place}: ${cause}`);
    }
  }

  #listenTo(port: SerialPort | undefined): void {
    if (port === undefined || this.#ports.has(port)) return;
    const printout = new Printout();
    this.#ports.set(port, printout);
    this.#recorder.attach({ attach: () => port.onTransmit((byte) => printout.add(byte)) });
  }

  /** Starts a step. Returns undefined for a step that takes no time. */
  #begin(step: Step): Wait | undefined {
    const machine = this.#machine;
    if (step.kind === 'send' || step.kind === 'set') {
      if (step.kind === 'send') this.#recorder.send(step.data);
      else this.#recorder.change((target) => target.setPin(step.pin, step.level));
      return undefined;
    }
    const start = { clocks: machine.clocks, seconds: machine.seconds };
    const { limit } = step;
    if (step.kind === 'delay') return { start, limit, printout: this.#console, ignoreHalt: true };

    const { wanted } = step;
    const port = 'port' in wanted ? wanted.port : undefined;
    const printout = (port && this.#ports.get(port)) ?? this.#console;
    const goal = goalOf(machine, wanted, printout);
    const { watch } = goal;
    const unwatch = watch && this.#recorder.attach({ attach: () => watch(() => machine.stop()) });
    return { start, limit, goal, printout, ignoreHalt: 'pin' in wanted, unwatch };
  }

  #timeLeft({ start, limit }: Wait): Limit {
    const { clocks, seconds } = this.#machine;
    return {
      clocks: Math.max(0, start.clocks + limit.clocks - clocks),
      seconds: Math.max(0, start.seconds + limit.seconds - seconds),
    };
  }

  /** A run rounds seconds to the board's ticks, and so must this. */
  #hasRunOut(wait: Wait): boolean {
    const { clocks, seconds } = this.#timeLeft(wait);
    return clocks === 0 || Math.round(seconds * this.#machine.boardClock.hertz) === 0;
  }

  #report({ start, printout }: Wait, goal: Goal<unknown>, result: RunResult): string {
    const machine = this.#machine;
    const symbols = this.#symbols;
    const report = describeFailure({
      wanted: goal.describe(),
      result,
      seconds: machine.seconds - start.seconds,
      clocks: machine.clocks - start.clocks,
      machine,
      printout,
      symbols,
      diagnostics: machine.diagnostics,
      stacks: this.#stacks(),
      explain: this.#recorder.explain?.bind(this.#recorder, { symbols }),
    });
    return `${this.place}: ${report}${this.#escapeHint()}`;
  }

  #stacks(): CallStacks {
    const now = () => this.#recorder.callStack?.() ?? [];
    return this.#replayed?.catchUp() ?? { ...NOT_KNOWN, now };
  }

  /**
   * Without double quotes, `send: 20\r` types a backslash and an r, and a later wait then fails.
   */
  #escapeHint(): string {
    const step = this.#steps.slice(0, this.#index + 1).findLast(hasLiteralLineEnd);
    if (step === undefined) return '';
    return `\n  Hint         line ${step.line} has a backslash as text; \\r and \\n work only in double quotes`;
  }
}

function hasLiteralLineEnd(step: Step): boolean {
  const isLineEnd = (text: unknown) => typeof text === 'string' && /\\[rn]/.test(text);
  if (step.kind === 'send') return isLineEnd(step.data);
  return step.kind === 'wait' && 'text' in step.wanted && isLineEnd(step.wanted.text);
}

function goalOf(machine: Machine, wanted: Wanted, printout: Printout): Goal<unknown> {
  if ('pin' in wanted) return pinGoal(machine, wanted.pin, wanted.level);
  return 'exit' in wanted ? exitGoal(machine, wanted.exit) : textGoal(printout, wanted.text);
}
