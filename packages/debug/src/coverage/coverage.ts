// Code coverage of unchanged firmware, from the processor's branch trace. The iterations of a polling
// loop that the processor skips are not counted.
import { locateSources, type SourceFile, type Symbols } from '@am186/images';
import { type Machine, MachineError } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { ADDRESS_LIST_HEADING, AddressList } from './address-list.js';
import { countSources } from './count-sources.js';
import { type CoverageTotal, Tracefile } from './lcov.js';
import { matchSource } from './match-source.js';
import { Program } from './program.js';
import { Recorder } from './recorder.js';

/** How a `Coverage` names source files. */
export interface CoverageOptions {
  /**
   * The paths of the source files on this host. A name in a symbol file is matched with the path that
   * ends most like it, in any letter case and with either kind of slash.
   */
  readonly sources?: readonly string[];
  /** The path to write for a source file. Default: its `path`, or else its `name`. */
  readonly pathOf?: (file: SourceFile) => string | undefined;
}

/** The coverage so far. */
export interface CoverageReport {
  /** `lcov` if there are source lines, and else `addresses`. */
  readonly format: 'lcov' | 'addresses';
  /** The content of a coverage file. */
  readonly text: string;
  /** The totals in one line. */
  readonly summary: string;
  readonly lines: CoverageTotal;
  readonly functions: CoverageTotal;
  /** Each conditional jump is two branches: taken, and not taken. */
  readonly branches: CoverageTotal;
  /** The sources that have other lines in a merged file, as they do after an edit. */
  readonly changedSources: readonly string[];
}

/** A test suite makes machines without end, so only this many are kept from the garbage collector. */
const MAX_ACTIVE_RECORDERS = 8;

/** Adds up which code ran, on any number of machines and in any number of programs. */
export class Coverage {
  readonly #options: CoverageOptions;
  /** By `signatureOf` their symbols, so that machines with the same firmware share counters. */
  readonly #programs = new Map<string, Program>();
  readonly #programsBySymbols = new WeakMap<Symbols, Program>();
  /** The recorders whose machines may have run since they last settled, oldest first. */
  readonly #active = new Set<Recorder>();
  readonly #mergedLines = new Tracefile();
  #mergedAddresses: AddressList | undefined;

  constructor(options: CoverageOptions = {}) {
    this.#options = options;
  }

  /** An instrument that adds what `machine` runs to this coverage. `symbols` has the lines. */
  instrument(machine: Machine, symbols?: Symbols): Instrument {
    const recorder: Recorder = new Recorder(machine, this.#programOf(symbols), () => {
      this.#active.add(recorder);
      if (this.#active.size <= MAX_ACTIVE_RECORDERS) return;
      const [oldest] = this.#active;
      oldest.release();
      this.#active.delete(oldest);
    });
    return recorder;
  }

  /**
   * Adds the text of a coverage file. Throws a MachineError, with nothing added, if it is not one, or
   * if only one of the two has source lines. `name` is the file's name, for that message.
   */
  merge(text: string, name = 'coverage'): void {
    const lines = text.split('\n').map((line) => line.trim());
    let parsed: AddressList | Tracefile;
    try {
      parsed = (lines[0] === ADDRESS_LIST_HEADING ? AddressList : Tracefile).parse(lines);
    } catch (error) {
      throw error instanceof SyntaxError ? new MachineError(`${name}: ${error.message}`) : error;
    }
    if (parsed instanceof AddressList) {
      if (this.#hasLines) {
        throw new MachineError(`${name}: it lists addresses, and this coverage has source lines`);
      }
      this.#mergedAddresses ??= new AddressList();
      this.#mergedAddresses.add(parsed);
    } else {
      const hasAddresses = this.#programs.size > 0 || this.#mergedAddresses !== undefined;
      if (!parsed.isEmpty && hasAddresses && !this.#hasLines) {
        throw new MachineError(`${name}: it has source lines, and this coverage has none`);
      }
      this.#mergedLines.add(parsed);
    }
  }

  /** The coverage so far. Call it between runs. Counting goes on afterwards. */
  report(): CoverageReport {
    for (const recorder of this.#active) recorder.settle();
    const tracefile = this.#countLines();
    const changedSources = [...tracefile.files].flatMap(([path, { lines }]) => {
      const old = this.#mergedLines.files.get(path)?.lines ?? lines;
      return old.size === lines.size && [...old.keys()].every((n) => lines.has(n)) ? [] : path;
    });
    tracefile.add(this.#mergedLines);
    const totals = {
      lines: tracefile.total('lines'),
      functions: tracefile.total('functions'),
      branches: tracefile.total('branches'),
    };
    if (!this.#hasLines) return { ...this.#listAddresses(), ...totals, changedSources };
    const summary = Object.entries(totals).map(describeTotal).join(', ');
    return { format: 'lcov', text: tracefile.format(), summary, ...totals, changedSources };
  }

  get #hasLines(): boolean {
    const programs = [...this.#programs.values()];
    return !this.#mergedLines.isEmpty || programs.some(({ symbols }) => symbols?.lines);
  }

  #countLines(): Tracefile {
    const tracefile = new Tracefile();
    const programs = [...this.#programs.values()].filter(({ symbols }) => symbols?.lines);
    // The code of a program that never started may not have been in memory yet.
    const started = programs.filter(({ hasRun }) => hasRun);
    for (const program of started.length > 0 ? started : programs) {
      const table = program.symbols?.lines;
      for (const [file, counts] of table ? countSources(program, table) : []) {
        const path = this.#options.pathOf?.(file) ?? file.path ?? file.name;
        tracefile.addFile(path.replace(/[\r\n]/g, ' '), counts);
      }
    }
    return tracefile;
  }

  #listAddresses(): Pick<CoverageReport, 'format' | 'text' | 'summary'> {
    const list = new AddressList();
    if (this.#mergedAddresses) list.add(this.#mergedAddresses);
    for (const program of this.#programs.values()) list.addProgram(program);
    const summary = `${list.bytes} bytes of code ran; there are no source lines`;
    return { format: 'addresses', text: list.format(), summary };
  }

  #programOf(symbols: Symbols | undefined): Program {
    const known = symbols && this.#programsBySymbols.get(symbols);
    if (known) return known;
    const { sources } = this.#options;
    const located =
      symbols && sources ? locateSources(symbols, (name) => matchSource(name, sources)) : symbols;
    const signature = signatureOf(located);
    const program = this.#programs.get(signature) ?? new Program(located);
    this.#programs.set(signature, program);
    if (symbols) this.#programsBySymbols.set(symbols, program);
    return program;
  }
}

/** Text that is the same for two readings of one symbol file. */
function signatureOf(symbols: Symbols | undefined): string {
  const { files = [], ranges = [] } = symbols?.lines ?? {};
  const numbers = new Map(files.map((file, index) => [file, index]));
  return JSON.stringify([
    symbols?.names.map((name) => [name, symbols.addressOf(name)]) ?? [],
    files.map(({ name, path }) => [name, path]),
    ranges.map(({ file, line, address, length }) => [numbers.get(file), line, address, length]),
  ]);
}

function describeTotal([kind, { hit, found }]: [string, CoverageTotal]): string {
  if (found === 0) return `no ${kind}`;
  // As in lcov, 0.0% means none and 100.0% means all.
  const percent = (100 * hit) / found;
  const shown = hit === 0 || hit === found ? percent : Math.min(99.9, Math.max(0.1, percent));
  return `${hit} of ${found} ${kind} (${shown.toFixed(1)}%)`;
}
