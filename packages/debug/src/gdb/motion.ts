// The ways in which GDB moves the machine. A move may take any time, so each is a generator, which
// yields when a slice of the run has ended and returns why the move has ended.
import { physicalAddress } from '@am186/device';
import type { RunLimits, RunResult } from '@am186/system';
import type { StackFrame } from '../call-stack/stack-frame.js';
import type { Debugger } from '../debugger/debugger.js';
import { during } from '../debugger/points.js';
import type { Stop } from '../debugger/stop.js';
import { isInterruption, stackOf } from './frames.js';

/** Yields why a forward run has ended, or undefined if it only lets the host handle its events. */
export type Motion<Result = Stop> = Generator<RunResult | undefined, Result, void>;

/** An instruction, and SS:SP when the processor comes to it. */
export interface Position {
  readonly address: number;
  readonly stack: number;
}

/** The clocks that one slice goes backwards, so that Ctrl-C is handled promptly. */
const CLOCKS_BACK = 2 ** 23;
const STEPS_PER_SLICE = 500;

const STOPS = ['breakpoint', 'watchpoint', 'interrupt', 'diagnostic', 'step', 'start-of-history'];
const isRunResult = (why: Stop['why']): why is RunResult => !STOPS.includes(why);

export function positionOf(frame: StackFrame): Position {
  return { address: physicalAddress(frame.location), stack: stackOf(frame) };
}

export function isSamePosition(a: Position, b: Position): boolean {
  return a.address === b.address && a.stack === b.stack;
}

export class Mover {
  readonly #target: Debugger;
  readonly #hasBreakpoint: (address: number) => boolean;
  #limits: RunLimits = {};
  #sliceStart = { clocks: 0, seconds: 0 };

  constructor(target: Debugger, hasBreakpoint: (address: number) => boolean) {
    this.#target = target;
    this.#hasBreakpoint = hasBreakpoint;
  }

  get position(): Position {
    const { regs } = this.#target.machine.cpu;
    return { address: physicalAddress(regs), stack: stackOf(regs) };
  }

  /** Sets the limits for all the runs up to the next yield. */
  beginSlice(limits: RunLimits): void {
    const { clocks, seconds } = this.#target.machine;
    this.#limits = limits;
    this.#sliceStart = { clocks, seconds };
  }

  /** Runs to a breakpoint, or else to `to`, which gives `step`. */
  *run(to?: Position): Motion {
    // GDB removes a breakpoint before it steps past it. So a breakpoint that is still set at the
    // current address, as after `jump`, must trap at once.
    const here = this.#breakpointHere();
    if (here !== undefined) return here;
    for (;;) {
      const stop = yield* this.#forwards((limits) => this.#target.run({ ...limits, to }));
      // Another task may come to the same instruction with a higher stack.
      if (stop.why !== 'step' || to === undefined || isSamePosition(this.position, to)) return stop;
    }
  }

  /** One step. With `passesInterrupts`, a handler that comes first runs to its end. */
  *step(passesInterrupts: boolean): Motion {
    const { cpu } = this.#target.machine;
    for (;;) {
      const { stack } = this.position;
      let interrupted: number | undefined;
      const observe = () =>
        cpu.observe((step) => {
          if (step.bytes.length === 0) interrupted = physicalAddress(step);
        });
      const stop = yield* this.#forwards((limits) =>
        during([observe()], () => this.#target.step(limits)),
      );
      if (stop.why !== 'step' || interrupted === undefined || !passesInterrupts) return stop;
      const end = yield* this.run({ address: interrupted, stack });
      if (end.why !== 'step') return end;
    }
  }

  /** Steps until the next instruction is outside `start` to `end`, or has a breakpoint. */
  *stepRange(start: number, end: number): Motion {
    for (let count = 1; ; count++) {
      const stop = yield* this.step(true);
      const { address } = this.position;
      if (stop.why !== 'step' || address < start || address >= end) return stop;
      const here = this.#breakpointHere();
      if (here !== undefined) return here;
      if (count % STEPS_PER_SLICE === 0) yield undefined;
    }
  }

  /** Goes back to the last hit that `accepts` is true of. */
  *runBack(accepts: (stop: Stop) => boolean = () => true): Motion {
    for (;;) {
      const stop = this.#target.runBack({ clocks: CLOCKS_BACK });
      if (stop.why !== 'limit' && accepts(stop)) return stop;
      yield undefined;
    }
  }

  /** Undoes one step. With `passesInterrupts`, it first undoes a handler that has just ended. */
  *stepBack(passesInterrupts: boolean): Motion {
    const start = this.position;
    let stop = this.#target.stepBack();
    if (!passesInterrupts) return stop;
    const isInHandler = () => {
      const frames = this.#target.callStack();
      const caller = frames.findIndex((frame) => isSamePosition(positionOf(frame), start));
      return caller > 0 && isInterruption(frames[caller - 1]);
    };
    while (stop.why === 'step' && isInHandler()) {
      stop = yield* this.backToEntry();
      if (stop.why === 'step') stop = this.#target.stepBack();
      // That was the entry into the handler, so the step is still to be undone.
      if (stop.why === 'step' && isSamePosition(this.position, start)) {
        stop = this.#target.stepBack();
      }
    }
    return stop;
  }

  /**
   * Goes back to the first instruction of the innermost frame, which gives `step`, or to a hit that
   * comes first. A breakpoint at `ignored` does not count.
   */
  *backToEntry(ignored?: number): Motion {
    const [{ entry }, caller] = this.#target.callStack();
    if (entry === undefined || caller === undefined) return yield* this.runBack();
    const isAtEntry = () => {
      if (this.position.address !== entry) return false;
      const [, other] = this.#target.callStack();
      return other !== undefined && isSamePosition(positionOf(other), positionOf(caller));
    };
    const isWanted = (stop: Stop) =>
      stop.why !== 'breakpoint' || (stop.address !== ignored && this.#hasBreakpoint(stop.address));
    if (isAtEntry()) return { why: 'step' };
    const remove = this.#target.addBreakpoint(entry);
    try {
      const stop = yield* this.runBack((found) => isWanted(found) || isAtEntry());
      return isWanted(stop) ? stop : { why: 'step' };
    } finally {
      remove();
    }
  }

  #breakpointHere(): Stop | undefined {
    const { address } = this.position;
    const isHit = !this.#target.machine.cpu.isHalted && this.#hasBreakpoint(address);
    return isHit ? { why: 'breakpoint', address } : undefined;
  }

  *#forwards(run: (limits: RunLimits) => Stop): Motion {
    const { machine } = this.#target;
    for (;;) {
      const { clocks = Infinity, seconds = Infinity } = this.#limits;
      const stop = run({
        ...this.#limits,
        clocks: Math.max(0, clocks - (machine.clocks - this.#sliceStart.clocks)),
        seconds: Math.max(0, seconds - (machine.seconds - this.#sliceStart.seconds)),
      });
      if (!isRunResult(stop.why)) return stop;
      yield stop.why;
    }
  }
}
