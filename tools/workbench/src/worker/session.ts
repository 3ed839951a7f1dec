import { Debugger } from '@am186/debug';
import { type CodeLocation, physicalAddress, SEGMENT_SIZE, type Unsubscribe } from '@am186/device';
import { parseEntry, type Symbols } from '@am186/images';
import { type Launched, UsageError } from '@am186/launch';
import { Button } from '@am186/parts';
import type { Machine } from '@am186/system';
import type { Focus, Frame, Motion, Status } from '../protocol.js';
import { Analyser } from './analyser.js';
import { Baseline } from './baseline.js';
import { Lights } from './lights.js';
import { Listing } from './listing.js';
import { Runner, type RunnerHost } from './runner.js';
import { diagnosticsOf, mapOf, memoryOf, pinsOf, registersOf, unitOf } from './views.js';

const MOST_OUTPUT = 16 * 1024;

/** One machine with its debugger and views, from its loading until another replaces it. */
export class Session implements RunnerHost {
  readonly machine: Machine;
  readonly target: Debugger;
  readonly runner: Runner;
  readonly analyser: Analyser;
  readonly placement: Launched['placement'];
  readonly breakpoints: Map<number, Unsubscribe> = new Map();
  symbols: Symbols | undefined;
  readonly #lights: Lights;
  readonly #listing: Listing;
  #output: number[] = [];
  #baseline: Baseline | undefined;

  constructor({ machine, entry, symbols, placement }: Launched) {
    this.machine = machine;
    this.symbols = symbols;
    this.placement = placement;
    this.target = new Debugger(machine, { entry });
    this.runner = new Runner(this.target, this);
    this.analyser = new Analyser(this.target);
    this.#listing = new Listing(machine);
    this.#lights = new Lights(machine);
    this.target.attach(this.#lights);
    machine.console.onOutput((byte) => this.#output.push(byte));
  }

  get longestStep(): number {
    return this.analyser.isSlow ? 2 ** 10 : 2 ** 18;
  }

  get isBackedUp(): boolean {
    return this.#output.length >= MOST_OUTPUT;
  }

  afterStep(): void {
    this.analyser.flush();
  }

  move(motion: Motion): void {
    this.#baseline = new Baseline(this.machine);
    this.runner.start(motion);
  }

  reset(): void {
    this.#baseline = new Baseline(this.machine);
    this.target.reset();
    this.runner.reason = 'At reset';
  }

  toggleBreakpoint(address: number): void {
    this.breakpoints.get(address)?.();
    if (!this.breakpoints.delete(address)) {
      this.breakpoints.set(address, this.target.addBreakpoint(address));
    }
  }

  /**
   * Resolves a symbol, or an address in command-line syntax. The result uses the current CS if it
   * can.
   */
  locate(text: string): CodeLocation {
    const name = text.trim();
    const symbol = this.symbols?.addressOf(name);
    if (symbol === undefined && !/^[\da-fhx:]+$/i.test(name)) {
      throw new UsageError(`"${name}" is no symbol, and no address such as F0000 or F000:0000`);
    }
    const place = parseEntry(symbol?.toString(16) ?? name);
    const { cs } = this.machine.cpu.regs;
    const ip = physicalAddress(place) - cs * 16;
    return !name.includes(':') && ip >= 0 && ip < SEGMENT_SIZE ? { cs, ip } : place;
  }

  getFrame(focus: Focus): Omit<Frame, 'serial' | 'choices'> {
    const { machine, symbols, runner, analyser } = this;
    const before = runner.isRunning ? undefined : this.#baseline;
    return {
      status: this.#status(),
      output: Uint8Array.from(this.#output.splice(0)),
      processor: registersOf(machine.cpu, before),
      code: this.#listing.lines(focus.code, symbols, this.breakpoints),
      memory: memoryOf(machine, focus.memory, before),
      unit: unitOf(machine, focus.unit, before),
      map: { memory: mapOf(machine, 'memory'), io: mapOf(machine, 'io') },
      pins: pinsOf(machine),
      leds: this.#lights.sample(runner.isRunning),
      buttons: machine.devices
        .filter((device) => device instanceof Button)
        .map(({ name, isPressed }) => ({ name, isPressed })),
      analyser: analyser.view(focus.analyser),
      diagnostics: diagnosticsOf(machine, symbols),
    };
  }

  #status(): Status {
    const { isRunning, isRealTime, text, speed } = this.runner;
    const { seconds, clocks, cpu } = this.machine;
    const { isInPast } = this.target;
    return {
      isRunning,
      text,
      isInPast,
      isHalted: cpu.isHalted,
      isRealTime,
      seconds,
      clocks,
      speed,
    };
  }
}
