import { type Change, type Instrument, StallWatcher } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine, RunLimits, RunResult } from '@am186/system';
import type { Ending, RunControl } from './control.js';
import type { ConsoleInput } from './input.js';

/** What moves the machine for the run loop: the loop's own will, or GDB's. */
export interface Driver {
  readonly machine: Machine;
  /** Input must go through this, so that the past can be replayed. */
  readonly console: ConsoleInput;
  /** So must any other change, such as to a pin. */
  change(change: Change): void;
  /** Whether emulated time must stand still. */
  readonly isHeld: boolean;
  /** Whether nothing will happen until input comes. */
  readonly isIdle: boolean;
  /** `paused` is no result: the machine stopped for the driver's own reasons, or went backwards. */
  run(limits: RunLimits): RunResult | 'paused';
  /** Called between slices. */
  rest(): void;
  /** Says that the firmware has come to an end. */
  conclude(ending: Ending): void;
  /** Gives the machine all the input that was sent, so that a snapshot holds it. */
  settle(): void;
  attach(instrument: Instrument): Unsubscribe;
  /** What the firmware is doing. */
  explain(symbols: Symbols | undefined): string[];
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
    rest: () => watcher.sample(),
    conclude: (ending) => control.end(ending),
    settle() {},
    attach: (instrument) => instrument.attach(),
    explain: (symbols) => watcher.explain({ symbols }),
    finish() {},
  };
}
