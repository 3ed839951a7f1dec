import { disassemble } from '@am186/cpu-core';
import { physicalAddress, type Unsubscribe } from '@am186/device';
import type { Entry } from '@am186/images';
import { type Machine, MachineError, type RunLimits, type RunResult } from '@am186/system';
import type { Instrument } from '../instrument.js';
import type { Change } from '../recording.js';
import { explainWithPast, type StallOptions } from '../stall/explain.js';
import { findLastHit, undoStep } from './look-back.js';
import { during, Points, type Watchpoint } from './points.js';
import { Timeline } from './timeline.js';

/** How much a debugger remembers, and where it starts again. */
export interface DebuggerOptions {
  /** The most memory that the past may take, in bytes. Default: 64 MiB. */
  readonly historyBytes?: number;
  /** Where the run begins again after `reset`, if not at the reset vector. */
  readonly entry?: Entry;
}

/** A place to run to. */
export interface Destination {
  /** The physical address of an instruction. */
  readonly address: number;
  /** With this, arriving counts only once SS:SP is back at this physical address or above. */
  readonly stack?: number;
}

/** Why the machine stands where it does. `step` also ends a run that reached its destination. */
export type Stop =
  | { readonly why: 'breakpoint'; readonly address: number }
  | {
      readonly why: 'watchpoint';
      /** The first of the watched addresses that was touched. */
      readonly address: number;
      readonly watchpoint: Watchpoint;
    }
  | { readonly why: RunResult | 'step' | 'start-of-history' };

/** How much of the past is held. */
export interface History {
  /** The earliest clock that the machine can be taken to. */
  readonly start: number;
  /** The furthest clock that it has reached. */
  readonly end: number;
  /** About how much memory the past takes. */
  readonly bytes: number;
}

const DEFAULT_HISTORY_BYTES = 64 * 2 ** 20;
const QUEUE_BYTES = 6;
const COMES_BACK = /^(?:\w+ )?(?:call|int|int3|into|loop\w*|hlt)\b/;

/**
 * Runs a machine forwards and backwards, with breakpoints and watchpoints. From its making on, run
 * and change the machine only through it, or the past will not replay as it happened.
 */
export class Debugger {
  /** For looking at. */
  readonly machine: Machine;
  readonly #entry: Entry | undefined;
  readonly #points: Points;
  readonly #timeline: Timeline;
  /** Where the last stop was reported. A breakpoint there has had its turn. */
  #stoppedAt = { instructions: -1, address: -1 };

  /** Its history begins here, so make it once the machine is loaded. */
  constructor(machine: Machine, options: DebuggerOptions = {}) {
    const { historyBytes = DEFAULT_HISTORY_BYTES, entry } = options;
    if (!(historyBytes >= 0)) {
      throw new RangeError(`historyBytes must be 0 or more, not ${historyBytes}`);
    }
    // Settles where the run begins.
    machine.run({ clocks: 0 });
    this.machine = machine;
    this.#entry = entry;
    this.#points = new Points(machine);
    this.#timeline = new Timeline(machine, historyBytes);
  }

  /** Whether the machine has gone back, and has yet to catch up with what it already did. */
  get isInPast(): boolean {
    return this.#timeline.isInPast;
  }

  /** How far the machine can be taken back, and forwards again. */
  get history(): History {
    const { recording, latest } = this.#timeline;
    return { start: recording.start, end: latest, bytes: recording.bytes };
  }

  /** How many bytes that were sent still wait for the receiver. */
  get waiting(): number {
    return this.#timeline.waiting;
  }

  /** Where a step over the next instruction ends, if that is a CALL, an INT, a LOOP or a HLT. */
  get returnPoint(): Destination | undefined {
    const { bus, cpu } = this.machine;
    const { cs, ip, ss, sp } = cpu.regs;
    const { text, bytes } = disassemble((address) => bus.peekByte('memory', address), cs, ip);
    if (cpu.isHalted || !COMES_BACK.test(text)) return undefined;
    return {
      address: physicalAddress({ cs, ip: (ip + bytes.length) & 0xffff }),
      stack: physicalAddress({ cs: ss, ip: sp }),
    };
  }

  /** Stops runs before the instruction at a physical address, in ROM or RAM. No byte is changed. */
  addBreakpoint(address: number): Unsubscribe {
    return this.#points.addBreakpoint(address);
  }

  /** Stops runs after the instruction that made the access, or before it when going backwards. */
  addWatchpoint(watchpoint: Watchpoint): Unsubscribe {
    return this.#points.addWatchpoint(watchpoint);
  }

  /** Attaches an instrument in the present alone, so that it hears of nothing twice. */
  attach(instrument: Instrument): Unsubscribe {
    return this.#timeline.attach(instrument);
  }

  /** Runs until a breakpoint, a watchpoint, the destination or one of `Machine.run`'s ends. */
  run({ to, ...limits }: RunLimits & { readonly to?: Destination } = {}): Stop {
    const { cpu } = this.machine;
    return this.#runForwards(limits, (stop) => {
      const reach = (found: Stop) => {
        const { instructions, address } = this.#stoppedAt;
        if (instructions !== cpu.instructions || address !== physicalAddress(cpu.regs)) stop(found);
      };
      const arrive = () => {
        const stack = physicalAddress({ cs: cpu.regs.ss, ip: cpu.regs.sp });
        if (stack >= (to?.stack ?? 0)) reach({ why: 'step' });
      };
      const arrival = to === undefined ? [] : [cpu.onExecute(to.address, arrive)];
      return [...this.#points.listenForBreakpoints(reach), ...arrival];
    });
  }

  /** Runs one instruction, a whole REP, or one entry into a handler. In a halt it waits for that. */
  step(limits: RunLimits = {}): Stop {
    const { cpu } = this.machine;
    return this.#runForwards(limits, (stop) => [cpu.observe(() => stop({ why: 'step' }))]);
  }

  /** Undoes one step. */
  stepBack(): Stop {
    const undone = undoStep(this.#timeline, this.#points) ?? 'start-of-history';
    this.#timeline.settle();
    return this.#noted(typeof undone === 'string' ? { why: undone } : undone);
  }

  /** Goes back to the last breakpoint or watched access, or else by at least so many `clocks`. */
  runBack({ clocks = Infinity }: { readonly clocks?: number } = {}): Stop {
    if (!(clocks >= 0)) throw new MachineError(`cannot go back ${clocks} clocks`);
    const hit = findLastHit(this.#timeline, this.#points, clocks);
    this.#timeline.settle();
    if (hit === undefined && this.machine.clocks > this.history.start) return { why: 'limit' };
    return this.#noted(hit ?? { why: 'start-of-history' });
  }

  /** Types at the console. In the past, the bytes wait until the machine is back in the present. */
  send(data: string | Uint8Array): void {
    this.#timeline.send(data);
  }

  /**
   * Does anything to the machine but run it, such as `setPin`, and does it again in each replay. A
   * change in the past begins a new future, and the old one is lost. If it throws, it is undone.
   */
  change(change: Change): void {
    this.#timeline.change(change, 0);
  }

  /** Changes memory, ROM too. Code that the processor has fetched ahead is fetched again. */
  writeMemory(address: number, data: ArrayLike<number>): void {
    const bytes = Uint8Array.from(data);
    this.#timeline.change((machine) => {
      const { regs, isHalted } = machine.cpu;
      const next = physicalAddress(regs);
      machine.writeMemory(address, bytes);
      if (isHalted || address >= next + QUEUE_BYTES || address + bytes.length <= next) return;
      // A jump away and back empties the queue.
      regs.ip ^= 1;
      regs.ip ^= 1;
    }, bytes.length);
  }

  /** Resets the chip and every part. Time goes on, and the past before the reset is kept. */
  reset(): void {
    this.change((machine) => {
      machine.reset();
      machine.start(this.#entry);
    });
  }

  /** A few lines on what the firmware is doing, as `explainStall` gives them. */
  explain(options: StallOptions = {}): string[] {
    return explainWithPast(this.machine, this.#timeline.recording, options);
  }

  #runForwards(limits: RunLimits, listen: (stop: (found: Stop) => void) => Unsubscribe[]): Stop {
    let found: Stop | undefined;
    const stop = (cause: Stop) => {
      if (found === undefined || found.why === 'step') found = cause;
      this.machine.stop();
    };
    const listening = [...listen(stop), ...this.#points.listenForWatchpoints(stop)];
    const why = during(listening, () => this.#timeline.run(limits));
    // A match is told only once, and so outranks the rest.
    return found === undefined || why === 'matched' ? { why } : this.#noted(found);
  }

  #noted(stop: Stop): Stop {
    const { instructions, regs } = this.machine.cpu;
    this.#stoppedAt = { instructions, address: physicalAddress(regs) };
    return stop;
  }
}
