import { type Change, type Instrument, type StackFrame, StallWatcher } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import type { Ending, RunControl } from './control.js';
import type { ConsoleInput } from './input.js';

/** Runs the machine for the run loop, either freely or under GDB's control. */
export interface Driver {
  readonly machine: Machine;
  /** Input must go through this, so that the past can be replayed. */
  readonly console: ConsoleInput;
  /** Every other change, such as setting a pin, must go through this for the same reason. */
  change(change: Change): void;
  /** Whether the machine must not run, as at GDB's prompt. */
  readonly isHeld: boolean;
  /** Whether nothing will happen until input comes. */
  readonly isIdle: boolean;
  /**
   * Returns `paused` if the driver stopped the machine for its own reasons, or ran it backwards.
   */
  run(limits: RunLimits): RunResult | 'paused';
  betweenSlices(): void;
  /** Reports a reason to end the run. Under GDB, the ending is deferred. */
  conclude(ending: Ending): void;
  /** Delivers all queued input to the machine, so that a snapshot holds it. */
  flushInput(): void;
  attach(instrument: Instrument): Unsubscribe;
  /** Describes what the firmware is doing. */
  explain(symbols: Symbols | undefined): string[];
  /** The call stack, innermost first. It may be called from a diagnostic's listener. */
  callStack(): StackFrame[];
  /** Called last, with the status of the process. */
  finish(status: number): Promise<void> | void;
}

/** The driver of a run with no debugger. */
export function freeRunning(machine: Machine, control: RunControl): Driver {
  const watcher = new StallWatcher(machine);
  return {
    machine,
    console: watcher,
    change: (change) => watcher.change(change),
    isHeld: false,
    get isIdle() {
      return machine.isIdle;
    },
    run: (limits) => machine.run(limits),
    betweenSlices: () => watcher.sample(),
    conclude: (ending) => control.end(ending),
    flushInput() {},
    attach: (instrument) => instrument.attach(),
    explain: (symbols) => watcher.explain({ symbols }),
    callStack: () => watcher.callStack(),
    finish() {},
  };
}
