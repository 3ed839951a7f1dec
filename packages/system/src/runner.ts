// Runs a machine up to its limits, and says why the run ended.
import type { Cpu } from '@am186/cpu-core';
import { type Alarm, NEVER } from '@am186/device';
import type { Hardware } from './hardware.js';
import { MachineError } from './machine-error.js';
import type { ConsoleTerminal } from './serial-console.js';
import type { Starter } from './starter.js';
import { toBytes } from './utf8.js';

/** A run ends at the first of these. A time limit is met at the next instruction boundary. */
export interface RunLimits {
  /** Processor clocks from now. */
  readonly clocks?: number;
  /** Emulated seconds from now. */
  readonly seconds?: number;
  /** Text that the console prints. The search starts where the last match ended. */
  readonly until?: string | Uint8Array;
  /**
   * Keeps time running when the firmware halts with interrupts off, instead of ending as `halted`.
   */
  readonly ignoreHalt?: boolean;
}

/**
 * Why a run ended. `halted`: in HLT with interrupts off and nothing left to do. `idle`: with no
 * time limit, nothing more will happen until input comes or a pin changes.
 */
export type RunResult = 'matched' | 'limit' | 'halted' | 'idle' | 'stopped';

interface Run {
  readonly until: Uint8Array | undefined;
  result?: RunResult;
}

export class Runner {
  readonly #hardware: Hardware;
  readonly #cpu: Cpu;
  readonly #terminal: ConsoleTerminal;
  readonly #starter: Starter;
  readonly #timeLimit: Alarm;
  #run: Run | undefined;

  constructor(hardware: Hardware, terminal: ConsoleTerminal, starter: Starter) {
    this.#hardware = hardware;
    this.#cpu = hardware.chip.cpu;
    this.#terminal = terminal;
    this.#starter = starter;
    this.#timeLimit = hardware.time.alarm(() => this.end('limit'));
    terminal.onOutput(() => this.#lookForText());
  }

  run({ clocks, seconds, until, ignoreHalt }: RunLimits): RunResult {
    this.#checkNotRunning();
    const { time, processorClock } = this.#hardware;
    let lastClock = later(processorClock.now, 'clocks', clocks, 1);
    // The board's tick count would overflow before such a limit, so treat it as no limit.
    if (lastClock * processorClock.phase.divisor >= NEVER) lastClock = NEVER;
    const lastTick = later(time.now, 'seconds', seconds, time.hertz);
    this.#starter.startIfAtReset();

    const run: Run = { until: until === undefined ? undefined : toBytes(until) };
    const isFinished = ignoreHalt ? () => false : this.#isFinished;
    this.#run = run;
    try {
      this.#lookForText();
      this.#timeLimit.set(lastTick);
      if (run.result === undefined) this.#cpu.runTo(lastClock, isFinished);
    } finally {
      this.#timeLimit.set(NEVER);
      this.#run = undefined;
    }
    if (run.result !== undefined && run.result !== 'limit') return run.result;
    if (isFinished()) return 'halted';
    return run.result ?? (processorClock.now >= lastClock ? 'limit' : 'idle');
  }

  step(): void {
    this.#checkNotRunning();
    this.#starter.startIfAtReset();
    this.#run = { until: undefined };
    try {
      this.#cpu.step();
    } finally {
      this.#run = undefined;
    }
  }

  #checkNotRunning(): void {
    if (this.#run !== undefined) throw new MachineError('the machine is already running');
  }

  checkStoppedFor(doing: string): void {
    if (this.#run !== undefined) throw new MachineError(`stop the run before ${doing} the machine`);
  }

  #lookForText(): void {
    const run = this.#run;
    if (run?.until === undefined || run.result === 'matched') return;
    if (!this.#terminal.transcript.consume(run.until)) return;
    run.result = 'matched';
    this.#cpu.stop();
  }

  end(result: RunResult): void {
    const run = this.#run;
    // If several reasons occur in one instruction, any other takes precedence over the time limit.
    if (run !== undefined && (run.result ?? 'limit') === 'limit') run.result = result;
    this.#cpu.stop();
  }

  readonly #isFinished = (): boolean => {
    const { cpu, bus } = this.#hardware.chip;
    if (!cpu.isHalted || cpu.allowsInterrupts) return false;
    const { wiredPins, devices } = this.#hardware;
    const canWake = wiredPins.has(cpu.pins.NMI) || wiredPins.has(bus.pins.RES);
    return !canWake && !devices.some(({ isBusy }) => isBusy);
  };
}

function later(now: number, unit: string, amount: number | undefined, scale: number): number {
  if (amount === undefined) return NEVER;
  if (!(amount >= 0)) throw new MachineError(`a run cannot last ${amount} ${unit}`);
  return Math.min(NEVER, now + Math.round(amount * scale));
}
