import { disassemble } from '@am186/cpu-core';
import { physicalAddress, type Unsubscribe } from '@am186/device';
import type { Entry } from '@am186/images';
import { type Machine, MachineError, type RunLimits } from '@am186/system';
import type { StackFrame } from '../call-stack/stack-frame.js';
import type { Instrument } from '../instrument.js';
import type { Change } from '../recording.js';
import { explainWithHistory, type StallOptions } from '../stall/explain.js';
import { during, Points } from './points.js';
import { findLastHit, undoStep } from './search.js';
import type { Catchpoint, Stop, Watchpoint } from './stop.js';
import { Timeline } from './timeline.js';

/** How much history a debugger keeps, and where execution starts after a reset. */
export interface DebuggerOptions {
  /** The most memory that the history may use, in bytes. Default: 64 MiB. */
  readonly historyBytes?: number;
  /** Where the run begins again after `reset`, if not at the reset vector. */
  readonly entry?: Entry;
}

/** A place to run to. */
export interface Destination {
  /** The physical address of an instruction. */
  readonly address: number;
  /**
   * If given, the address counts as reached only when SS:SP is at this physical address or above.
   */
  readonly stack?: number;
}

/** The range of time that the recorded history covers. */
export interface History {
  /** The earliest clock that the machine can go back to. */
  readonly start: number;
  /** The latest clock that the machine has reached. */
  readonly end: number;
  /** The approximate memory use of the history. */
  readonly bytes: number;
}

const DEFAULT_HISTORY_BYTES = 64 * 2 ** 20;
const QUEUE_BYTES = 6;
const STEPPED_OVER = /^(?:\w+ )?(?:call|int|int3|into|loop\w*|hlt)\b/;

/**
 * Runs a machine forwards and backwards, with breakpoints and watchpoints. Going backwards restores
 * a checkpoint and replays the recorded input. So once a machine has a debugger, run and change the
 * machine only through the debugger, or a replay will differ from the original run.
 */
export class Debugger {
  /** The machine being debugged. Use it only to read state. */
  readonly machine: Machine;
  readonly #entry: Entry | undefined;
  readonly #points: Points;
  readonly #timeline: Timeline;
  /** Where the last stop was reported. A breakpoint there is skipped when the run resumes. */
  #stoppedAt = { instructions: -1, address: -1 };

  /** The history begins now, so load the machine before creating its debugger. */
  constructor(machine: Machine, options: DebuggerOptions = {}) {
    const { historyBytes = DEFAULT_HISTORY_BYTES, entry } = options;
    if (!(historyBytes >= 0)) {
      throw new RangeError(`historyBytes must be 0 or more, not ${historyBytes}`);
    }
    // A run of no length picks the start address, which the first checkpoint must include.
    machine.run({ clocks: 0 });
    this.machine = machine;
    this.#entry = entry;
    this.#points = new Points(machine);
    this.#timeline = new Timeline(machine, historyBytes);
  }

  /** Whether the machine has gone back in time, and is still before the end of its history. */
  get isInPast(): boolean {
    return this.#timeline.isInPast;
  }

  /** How far the machine can be taken back, and forwards again. */
  get history(): History {
    const { recording, latest } = this.#timeline;
    return { start: recording.start, end: latest, bytes: recording.bytes };
  }

  /** How many bytes of console input are still queued for the receiver. */
  get waiting(): number {
    return this.#timeline.waiting;
  }

  /** Where a step over the next instruction ends, if that is a CALL, an INT, a LOOP or a HLT. */
  get returnPoint(): Destination | undefined {
    const { bus, cpu } = this.machine;
    const { cs, ip, ss, sp } = cpu.regs;
    const { text, bytes } = disassemble((address) => bus.peekByte('memory', address), cs, ip);
    if (cpu.isHalted || !STEPPED_OVER.test(text)) return undefined;
    return {
      address: physicalAddress({ cs, ip: (ip + bytes.length) & 0xffff }),
      stack: physicalAddress({ cs: ss, ip: sp }),
    };
  }

  /** The physical addresses that calls and interrupts have gone to. It starts what `callStack` does. */
  get calledAddresses(): ReadonlySet<number> {
    return this.#timeline.calledAddresses;
  }

  /**
   * The call stack, innermost first, in the present or the past. The first use replays the history
   * once. From then on calls are tracked as they happen, which slows runs a little.
   */
  callStack(): StackFrame[] {
    return this.#timeline.callStack();
  }

  /** Stops runs before the instruction at a physical address, in ROM or RAM. No byte is changed. */
  addBreakpoint(address: number): Unsubscribe {
    return this.#points.addBreakpoint(address);
  }

  /** Stops runs after the instruction that made the access, or before it when going backwards. */
  addWatchpoint(watchpoint: Watchpoint): Unsubscribe {
    return this.#points.addWatchpoint(watchpoint);
  }

  /**
   * Stops runs at the first instruction of an interrupt's handler, or after the instruction that
   * caused a diagnostic. Going backwards, it stops just before the event.
   */
  addCatchpoint(catchpoint: Catchpoint): Unsubscribe {
    return this.#points.catchpoints.add(catchpoint);
  }

  /** Attaches an instrument. It is detached during replays, so it sees no event twice. */
  attach(instrument: Instrument): Unsubscribe {
    return this.#timeline.attach(instrument);
  }

  /** Runs until a breakpoint, a watchpoint or the destination, or until `Machine.run` would end. */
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

  /**
   * Runs one instruction, a whole REP, or one entry into a handler. A halted processor first waits
   * for an interrupt.
   */
  step(limits: RunLimits = {}): Stop {
    const { cpu } = this.machine;
    return this.#runForwards(limits, (stop) => [cpu.observe(() => stop({ why: 'step' }))]);
  }

  /** Undoes one step. */
  stepBack(): Stop {
    const undone = undoStep(this.#timeline, this.#points) ?? 'start-of-history';
    this.#timeline.settle();
    return this.#recordStop(typeof undone === 'string' ? { why: undone } : undone);
  }

  /**
   * Goes back to the last breakpoint or watched access. If there is none within `clocks`, it stops
   * at least that far back.
   */
  runBack({ clocks = Infinity }: { readonly clocks?: number } = {}): Stop {
    if (!(clocks >= 0)) throw new MachineError(`cannot go back ${clocks} clocks`);
    const hit = findLastHit(this.#timeline, this.#points, clocks);
    this.#timeline.settle();
    if (hit === undefined && this.machine.clocks > this.history.start) return { why: 'limit' };
    return this.#recordStop(hit ?? { why: 'start-of-history' });
  }

  /** Sends console input. In the past, the bytes are held until the replay reaches the present. */
  send(data: string | Uint8Array): void {
    this.#timeline.send(data);
  }

  /**
   * Applies a change such as `setPin` to the machine, now and in each replay. The change must not
   * run the machine. A change made in the past discards the history after that moment. A change
   * that throws is undone.
   */
  change(change: Change): void {
    this.#change(change, 0);
  }

  /**
   * Writes to memory, including ROM. If the bytes are in the prefetch queue, they are fetched
   * again.
   */
  writeMemory(address: number, data: ArrayLike<number>): void {
    const bytes = Uint8Array.from(data);
    this.#change((machine) => {
      const { regs, isHalted } = machine.cpu;
      const next = physicalAddress(regs);
      machine.writeMemory(address, bytes);
      if (isHalted || address >= next + QUEUE_BYTES || address + bytes.length <= next) return;
      // Changing IP flushes the prefetch queue.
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
    return explainWithHistory(this.machine, this.#timeline.recording, options);
  }

  #change(change: Change, bytes: number): void {
    this.#timeline.change(change, bytes);
    this.#points.catchpoints.forgetFuture();
  }

  #runForwards(limits: RunLimits, listen: (stop: (found: Stop) => void) => Unsubscribe[]): Stop {
    let found: Stop | undefined;
    const stop = (cause: Stop) => {
      if (found === undefined || found.why === 'step') found = cause;
      this.machine.stop();
    };
    const { machine } = this;
    // A replay does not report a diagnostic again, so the run is limited to the time of the next.
    const [reported] = this.isInPast
      ? this.#points.catchpoints.between(machine.clocks, Infinity)
      : [];
    const clocks = Math.min(
      limits.clocks ?? Infinity,
      (reported?.clocks ?? Infinity) - machine.clocks,
    );
    const listening = [...listen(stop), ...this.#points.listenForEvents(stop)];
    const why = during(listening, () => this.#timeline.run({ ...limits, clocks }));
    const isReported = reported !== undefined && machine.clocks >= reported.clocks;
    if (isReported && (found === undefined || found.why === 'step')) found = reported.hit;
    // The run has consumed the matched text, so a match must be reported now or be lost.
    return found === undefined || why === 'matched' ? { why } : this.#recordStop(found);
  }

  #recordStop(stop: Stop): Stop {
    const { instructions, regs } = this.machine.cpu;
    this.#stoppedAt = { instructions, address: physicalAddress(regs) };
    return stop;
  }
}
