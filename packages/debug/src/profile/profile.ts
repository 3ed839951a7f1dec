import type { CpuStep } from '@am186/cpu-core';
import { physicalAddress, type Unsubscribe } from '@am186/device';
import { type Symbols, sourceLineAt } from '@am186/images';
import { type Machine, MachineError } from '@am186/system';
import { Tracker } from '../call-stack/tracker.js';
import type { Instrument } from '../instrument.js';
import { HLT, opcodeOf } from '../opcodes.js';
import { onAnyReset } from '../resets.js';
import { Steps } from '../steps.js';
import { BusTime } from './bus-time.js';
import { CallPaths } from './call-paths.js';
import { CodeTime } from './code-time.js';
import { type FunctionFinder, functionFinder } from './functions.js';
import { Latencies } from './latencies.js';
import type { ProfiledCode, ProfileReport } from './report.js';
import { Stacks } from './stacks.js';

/** How a profile names code. */
export interface ProfileOptions {
  /** With these, clocks are given by function, and without them by address. */
  readonly symbols?: Symbols;
}

const RESET_VECTOR = 0xffff0;

/** Counts where a machine's time goes. Nothing is sampled: every clock is counted once. */
export class Profile implements Instrument {
  readonly #machine: Machine;
  readonly #symbols: Symbols | undefined;
  readonly #steps: Steps;
  readonly #code = new CodeTime();
  readonly #functionAt: FunctionFinder | undefined;
  readonly #tracker: Tracker;
  readonly #paths: CallPaths;
  readonly #bus: BusTime;
  readonly #stacks: Stacks;
  readonly #latencies: Latencies;
  /** The clock up to which time has been added to `#clocks`. Undefined while detached. */
  #countedUntil: number | undefined;
  #haltedSince: number | undefined;
  #clocks = 0;
  #running = 0;
  #halted = 0;
  #instructions = 0;

  /** Counts nothing until it is attached. */
  constructor(machine: Machine, { symbols }: ProfileOptions = {}) {
    this.#machine = machine;
    this.#symbols = symbols;
    this.#steps = new Steps(machine.cpu, (step, isFinished) => this.#onStep(step, isFinished));
    this.#functionAt = symbols && functionFinder(symbols);
    this.#tracker = new Tracker(machine, (address) => this.#code.call(address));
    this.#paths = new CallPaths(this.#tracker, machine.cpu.regs, this.#functionAt);
    this.#bus = new BusTime(machine);
    this.#stacks = new Stacks(machine.cpu.regs);
    this.#latencies = new Latencies(machine);
  }

  /**
   * Starts counting, and returns the function that detaches. Each attachment adds to the totals.
   */
  attach(): Unsubscribe {
    if (this.#countedUntil !== undefined) throw new MachineError('the profile is already attached');
    const machine = this.#machine;
    this.#countedUntil = machine.clocks;
    this.#haltedSince = machine.cpu.isHalted ? machine.clocks : undefined;
    this.#stacks.sync();
    const stops = [
      this.#steps.attach(),
      this.#tracker.attach(),
      this.#bus.attach(),
      this.#latencies.attach(),
      onAnyReset(machine.bus, () => this.#endHalt(machine.clocks)),
    ];
    this.#paths.locate();
    return () => {
      if (stops.length === 0) return;
      this.#countUntilNow();
      for (const stop of stops.splice(0)) stop();
      this.#countedUntil = undefined;
    };
  }

  /** The figures of all attachments so far. Call it between runs, attached or not. */
  report(): ProfileReport {
    this.#countUntilNow();
    const clocks = this.#clocks;
    const [running, halted] = [this.#running, this.#halted];
    const { dma, refresh, external, cpu: shown } = this.#bus.shares;
    const left = clocks - dma - refresh - external;
    // A short loop at an odd address in slow memory is timed slightly shorter than its fetches, so
    // the processor's cycles can add up to more than the time available.
    const cpu = Math.min(shown, left);
    return {
      clocks,
      instructions: this.#instructions,
      processor: { running, halted, waiting: clocks - running - halted },
      bus: { cpu, dma, refresh, external, idle: left - cpu },
      code: this.#reportCode(),
      paths: this.#paths.report(this.#symbols),
      stacks: this.#stacks.report(this.#symbols),
      interrupts: this.#latencies.report(),
    };
  }

  #reportCode(): ProfiledCode[] {
    const totals = this.#paths.totals();
    return this.#code.report(this.#functionAt).map((row) => {
      const sourceLine = sourceLineAt(this.#symbols, row.address);
      const total = row.name === undefined ? {} : { totalClocks: totals.get(row.address) ?? 0 };
      return { ...row, ...total, ...(sourceLine && { sourceLine }) };
    });
  }

  #countUntilNow(): void {
    if (this.#countedUntil === undefined) return;
    const now = this.#machine.clocks;
    this.#steps.cut();
    this.#clocks += Math.max(0, now - this.#countedUntil);
    this.#countedUntil = now;
    if (this.#haltedSince === undefined) return;
    this.#endHalt(now);
    this.#haltedSince = now;
  }

  #onStep(step: CpuStep, isFinished: boolean): void {
    const { start, clocks } = step;
    const { regs } = this.#machine.cpu;
    const opcode = opcodeOf(step);
    const isEntry = step.bytes.length === 0;
    const address = physicalAddress(isEntry ? regs : step);
    this.#endHalt(start);
    if (opcode === HLT) this.#haltedSince = start + clocks;
    this.#running += clocks;
    this.#code.spend(address, clocks);
    if (isEntry) this.#paths.locate();
    this.#paths.spend(address, clocks);
    this.#paths.locate();
    if (isFinished && !isEntry) this.#instructions++;
    if (address === RESET_VECTOR && !isEntry) {
      this.#stacks.sync();
      this.#latencies.forget();
    }
    this.#stacks.follow(step, opcode);
    this.#latencies.follow(step);
  }

  #endHalt(clock: number): void {
    if (this.#haltedSince === undefined) return;
    this.#halted += Math.max(0, clock - this.#haltedSince);
    this.#haltedSince = undefined;
  }
}
