import { CallStackLog, type Coverage, formatCallStack } from '@am186/debug';
import {
  type Diagnostic,
  type Drive,
  formatDiagnostic,
  type Level,
  printable,
  type Silence,
} from '@am186/device';
import {
  joinSymbols,
  placeImage,
  placeSymbols,
  readImage,
  readProgram,
  type SymbolOptions,
  type SymbolPlacement,
  type Symbols,
  symbolsOf,
} from '@am186/images';
import { loadProgram, loadUnderMonitor } from '@am186/monitor';
import {
  type LoadOptions,
  Machine,
  MachineError,
  type MachineOptions,
  parseLimit,
  type RunLimits,
  type RunResult,
  type Snapshot,
} from '@am186/system';
import { type CallStacks, NOT_KNOWN, ReplayedStacks } from './call-stacks.js';
import { RigCoverage } from './coverage.js';
import { describeFailure } from './failure.js';
import {
  DEFAULT_LIMIT,
  exitGoal,
  type Goal,
  haltGoal,
  LEVELS,
  pinGoal,
  textGoal,
} from './goals.js';
import { Printout } from './printout.js';

const CALL_STACK_MODES = ['replay', 'live', 'off'];
const NOT_REPLAYABLE =
  "not known, because the machine was changed directly or cannot be copied; give the rig { callStack: 'live' }";

/** Emulated time, as `'2s'`, `'10ms'` or `'500us'`, or processor clocks, as `'5000clk'`. */
export type Duration = `${number}${'s' | 'ms' | 'us' | 'clk'}`;

/** The options of one wait. */
export interface WaitOptions {
  /** The wait fails after this long. Default: the rig's `within`, or else `'5s'`. */
  readonly within?: Duration;
}

/** The chip, the board, and the defaults for a rig's waits. Forks inherit them. */
export interface RigOptions extends MachineOptions, WaitOptions {
  /** Diagnostics to drop, by code, by address or by both. */
  readonly silence?: readonly Silence[];
  /** Starts from this snapshot, instead of from power-up. */
  readonly snapshot?: Snapshot;
  /** Gets the code that this rig and its forks run. Any number of rigs may share one. */
  readonly coverage?: Coverage;
  /**
   * How call stacks are found. `replay`, the default, runs the test again on a copy of the machine
   * when one is needed. `live` follows every call, so it also sees changes made through `machine`.
   */
  readonly callStack?: 'replay' | 'live' | 'off';
}

/** How firmware is loaded. A .COM file has no signature, so its `name` must end in `.com`. */
export interface FirmwareOptions extends LoadOptions {
  /** A program's command tail. */
  readonly args?: string;
  /** Starts a plain image with a start record from the monitor, as a program always is. */
  readonly monitor?: boolean;
}

/** A machine under test. It runs only inside a wait or a run, and all its times are emulated. */
export class Rig {
  /**
   * The machine itself, for registers, the board's parts, raw console bytes, reset and snapshots.
   */
  readonly machine: Machine;
  readonly #options: RigOptions;
  readonly #printout = new Printout();
  readonly #coverage: RigCoverage | undefined;
  #symbols: Symbols = joinSymbols([]);
  /** The program or the images that were loaded, and where. */
  #placement: SymbolPlacement = {};
  /** A warning for each symbol file that seems to be from another build, or cut off. */
  readonly #symbolWarnings: string[] = [];
  readonly #recorder: ReplayedStacks;
  readonly #live: CallStackLog | undefined;
  #inheritedDiagnostics: readonly Diagnostic[] = [];

  /** Powers up a machine, or restores `snapshot`. Nothing runs yet. */
  constructor(given: RigOptions = {}) {
    const { snapshot, ...options } = given;
    if (options.within !== undefined) parseLimit(String(options.within));
    const { callStack = 'replay' } = options;
    if (!CALL_STACK_MODES.includes(callStack)) {
      throw new MachineError(
        `callStack cannot be "${callStack}"; choose from ${CALL_STACK_MODES.join(', ')}`,
      );
    }
    this.#options = { ...options, callStack };
    this.machine = snapshot ? Machine.restore(snapshot, options) : new Machine(given);
    this.machine.console.onOutput((byte) => this.#printout.add(byte));
    for (const silence of options.silence ?? []) this.machine.silence(silence);
    this.#coverage = options.coverage && new RigCoverage(options.coverage, this.machine);
    this.#recorder = new ReplayedStacks(this.machine, options.silence);
    this.#live = callStack === 'live' ? new CallStackLog(this.machine) : undefined;
  }

  /** All that the console has printed, consumed or not. A fork inherits its parent's output. */
  get output(): string {
    return this.#printout.text;
  }

  /** What the firmware did that the manual forbids. A fork inherits its parent's diagnostics. */
  get diagnostics(): readonly Diagnostic[] {
    const known = new Set(this.#inheritedDiagnostics.map(formatDiagnostic));
    const own = this.machine.diagnostics.filter((entry) => !known.has(formatDiagnostic(entry)));
    return [...this.#inheritedDiagnostics, ...own];
  }

  /**
   * Loads a file's content: an image, or a .COM, .EXE or LPD program under the monitor. An ELF or
   * OMF-86 file brings its symbols.
   */
  load(content: Uint8Array | string, options: FirmwareOptions = {}): this {
    const { name = 'firmware', args, monitor, address, part } = options;
    const isPlaced = address !== undefined || part !== undefined;
    const program = isPlaced ? undefined : readProgram(content, { name });
    let symbols: Symbols | undefined;
    if (program !== undefined) {
      this.#coverage?.startProgram(content);
      const { loadSegment } = loadProgram(this.machine, program, { name, args });
      this.#placement = { loadSegment, program };
    } else if (args !== undefined) {
      throw new MachineError(`${name}: only a program takes args; a .COM file needs its name`);
    } else if (monitor) {
      if (part !== undefined) throw new MachineError(`${name}: monitor cannot go with part`);
      const image = readImage(content, { name, isPlaced });
      const placed = address === undefined ? image : placeImage(image, address, { name });
      loadUnderMonitor(this.machine, placed, { name });
      symbols = symbolsOf(placed);
      this.#placement = { pieces: placed.segments };
    } else {
      const loaded = this.machine.load(content, { name, address, part });
      symbols = loaded.symbols;
      const pieces = [...(this.#placement.pieces ?? []), ...loaded.pieces];
      this.#placement = { ...this.#placement, pieces };
    }
    this.#recorder.restart();
    if (symbols) this.#addSymbols(symbols);
    return this;
  }

  /**
   * Adds the symbols and source lines of a map, a listing, or an ELF or OMF-86 file. Load the
   * firmware first: without `loadSegment`, they are placed where that was loaded.
   */
  loadSymbols(content: Uint8Array | string, options: SymbolOptions = {}): this {
    const { name = 'symbols' } = options;
    const onMismatch = (evidence: string) =>
      this.#symbolWarnings.push(printable(`${name} does not match the firmware: ${evidence}`));
    const onWarning = (warning: string) =>
      this.#symbolWarnings.push(printable(`${name}: ${warning}`));
    const placement = options.loadSegment === undefined ? this.#placement : options;
    this.#addSymbols(placeSymbols(content, placement, { name, onMismatch, onWarning }));
    return this;
  }

  /** An independent copy of this rig in its current state. */
  fork(): Rig {
    const fork = new Rig({ ...this.#options, snapshot: this.machine.save() });
    fork.#printout.copyFrom(this.#printout);
    fork.#symbols = this.#symbols;
    if (this.#coverage) fork.#coverage?.copyFrom(this.#coverage);
    fork.#symbolWarnings.push(...this.#symbolWarnings);
    fork.#placement = this.#placement;
    fork.#inheritedDiagnostics = this.diagnostics;
    fork.#recorder.copyFrom(this.#recorder);
    if (this.#live) fork.#live?.copyFrom(this.#live);
    return fork;
  }

  /** Types at the console. Each byte waits until the firmware can take it. */
  send(data: string | Uint8Array): void {
    this.#recorder.send(data);
  }

  /**
   * Drives one of the chip's pins, or a part's as `PART.PIN`, from outside. `floating` releases it.
   */
  setPin(name: string, drive: Drive): void {
    this.#recorder.change((machine) => machine.setPin(name, drive));
  }

  /**
   * Runs until the console has printed `wanted`, and consumes the output up to the end of the match.
   * A pattern matches as soon as it can, so end it with what follows: `/(\d+)\r\n/`, not `/\d+/`.
   */
  waitFor(wanted: string | RegExp, options?: WaitOptions): RegExpExecArray {
    if (typeof wanted !== 'string' && typeof wanted?.exec !== 'function') {
      throw new MachineError(`waitFor takes text or a RegExp, not ${wanted}`);
    }
    return this.#wait(options, textGoal(this.#printout, wanted));
  }

  /**
   * Runs until a pin is at `level`, however briefly, and gives the seconds that this took.
   * A pulled pin counts as `high` or `low` too.
   */
  waitForPin(name: string, level: Level, options?: WaitOptions): number {
    if (!LEVELS.includes(level)) {
      throw new MachineError(`"${level}" is not a level; choose from ${LEVELS.join(', ')}`);
    }
    return this.#wait(options, pinGoal(this.machine, name, level));
  }

  /**
   * Runs until a program under the monitor has ended and its output is sent. Returns its status.
   */
  waitForExit(options?: WaitOptions): number {
    return this.#wait(options, exitGoal(this.machine));
  }

  /** Runs until the firmware is in HLT with interrupts off, and its output is sent. */
  waitForHalt(options?: WaitOptions): void {
    this.#wait(options, haltGoal(this.machine));
  }

  /** Runs for that long, or until the firmware halts with interrupts off. */
  runFor(duration: Duration): void {
    this.#run(parseLimit(String(duration)));
  }

  /** Runs until that long after power-up, or until the firmware halts with interrupts off. */
  runUntil(time: Duration): void {
    const { machine } = this;
    const goal = parseLimit(String(time));
    this.#run({
      clocks: Math.max(0, goal.clocks - machine.clocks),
      seconds: Math.max(0, goal.seconds - machine.seconds),
    });
  }

  /** A symbol's physical address. */
  addressOf(symbol: string): number {
    const address = this.#symbols.addressOf(symbol);
    if (address !== undefined) return address;
    const { names } = this.#symbols;
    const alike = names.filter((name) => name.toLowerCase().includes(symbol.toLowerCase()));
    let hint = alike.length > 0 ? `; try ${alike.slice(0, 5).join(', ')}` : '';
    if (names.length === 0) hint = '; call loadSymbols first';
    throw new MachineError(`there is no symbol "${symbol}"${hint}`);
  }

  /** Bytes at a symbol or a physical address, as the processor would see them now. */
  read(where: string | number, length: number): Uint8Array {
    return this.machine.readMemory(this.#locate(where), length);
  }

  /** The byte at a symbol or a physical address. */
  readByte(where: string | number): number {
    return this.read(where, 1)[0];
  }

  /** The unsigned 16-bit word at a symbol or a physical address. */
  readWord(where: string | number): number {
    return this.machine.readWord(this.#locate(where));
  }

  /** Changes memory at a symbol or a physical address as a debugger does, ROM too. */
  write(where: string | number, bytes: ArrayLike<number>): void {
    const address = this.#locate(where);
    const copy = Uint8Array.from(bytes);
    this.#recorder.change((machine) => machine.writeMemory(address, copy), copy.length);
  }

  /**
   * The call stack now, or that of one of `diagnostics`, as one line a frame, innermost first. It is
   * empty if that is not known. Call it between runs.
   */
  callStack(diagnostic?: Diagnostic): string[] {
    const stacks = this.#stacks();
    if (stacks === undefined) throw new MachineError(`the call stack is ${NOT_REPLAYABLE}`);
    return formatCallStack(diagnostic ? stacks.of(diagnostic) : stacks.now(), this.#symbols);
  }

  #stacks(): CallStacks | undefined {
    if (this.#options.callStack === 'off') return NOT_KNOWN;
    return this.#live ?? this.#recorder.catchUp();
  }

  #run(limits: RunLimits): RunResult {
    if (this.#options.callStack === 'replay') this.#recorder.beforeRun(this.#inheritedDiagnostics);
    return this.machine.run(limits);
  }

  #addSymbols(symbols: Symbols): void {
    this.#symbols = joinSymbols([symbols, this.#symbols]);
    this.#coverage?.addSymbols(symbols);
  }

  #locate(where: string | number): number {
    return typeof where === 'string' ? this.addressOf(where) : where;
  }

  #wait<Result>(options: WaitOptions = {}, goal: Goal<Result>): Result {
    if (typeof options !== 'object') {
      throw new MachineError(`write a wait's limit as { within: '10ms' }, not as ${options}`);
    }
    const limit = parseLimit(String(options.within ?? this.#options.within ?? DEFAULT_LIMIT));
    const early = goal.result();
    if (early !== undefined) return early;

    const { machine } = this;
    const { seconds, clocks } = machine;
    const unwatch = goal.watch?.(() => machine.stop());
    let result: RunResult;
    try {
      result = this.#run(limit);
    } finally {
      unwatch?.();
    }
    const found = goal.result();
    if (found !== undefined) return found;
    throw new Error(
      describeFailure({
        wanted: goal.describe(),
        result,
        seconds: machine.seconds - seconds,
        clocks: machine.clocks - clocks,
        machine,
        printout: this.#printout,
        symbols: this.#symbols,
        symbolWarnings: this.#symbolWarnings,
        diagnostics: this.diagnostics,
        stacks: this.#stacks() ?? NOT_REPLAYABLE,
      }),
    );
  }
}
