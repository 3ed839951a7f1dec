// The conditions that a wait can be for. `Rig` and scripts share them.
import type { Level, Unsubscribe } from '@am186/device';
import { exitStatus } from '@am186/monitor';
import type { Machine } from '@am186/system';
import { isHaltedWithInterruptsOff } from './failure.js';
import { type Printout, toPattern } from './printout.js';

/** The default time limit of a wait. */
export const DEFAULT_LIMIT = '5s';

export const LEVELS: readonly Level[] = ['high', 'low', 'pulled-high', 'pulled-low', 'floating'];

/** Something to wait for. */
export interface Goal<Result> {
  /** Describes the goal in a failure report. It is called after the run. */
  describe(): string;
  /** Called before and after the run. Returns undefined if the goal is not met. */
  result(): Result | undefined;
  /** Calls `stop` at the moment when the goal is met. */
  watch?(stop: () => void): Unsubscribe;
}

/** Text in a printout. Meeting the goal consumes the text up to the end of the match. */
export function textGoal(printout: Printout, wanted: string | RegExp): Goal<RegExpExecArray> {
  const pattern = toPattern(wanted);
  return {
    describe: () => (typeof wanted === 'string' ? JSON.stringify(wanted) : String(wanted)),
    result: () => printout.consume(pattern),
    watch: (stop) =>
      printout.onAdd(() => {
        if (printout.hasRecent(pattern)) stop();
      }),
  };
}

/** A pin at a level, however briefly. The result is the seconds that this took. */
export function pinGoal(machine: Machine, name: string, level: Level): Goal<number> {
  const pin = machine.pin(name);
  const start = machine.seconds;
  const isWanted = (seen: Level) => seen === level || seen === `pulled-${level}`;
  let taken = isWanted(pin.level) ? 0 : undefined;
  return {
    describe: () => `${name} to be ${level} (it is ${pin.level})`,
    result: () => taken,
    watch: (stop) =>
      pin.onChange((seen) => {
        if (!isWanted(seen)) return;
        taken ??= machine.seconds - start;
        stop();
      }),
  };
}

/** The end of a program under the monitor, with any status or with `wanted`. */
export function exitGoal(machine: Machine, wanted?: number): Goal<number> {
  return {
    describe: () => `the program to end${wanted === undefined ? '' : ` with status ${wanted}`}`,
    result() {
      const status = isHaltedWithInterruptsOff(machine) ? exitStatus(machine) : undefined;
      return wanted === undefined || status === wanted ? status : undefined;
    },
  };
}

/** HLT with interrupts off, after all output has been transmitted. */
export function haltGoal(machine: Machine): Goal<true> {
  return {
    describe: () => 'the firmware to halt',
    result: () =>
      (isHaltedWithInterruptsOff(machine) && !machine.devices.some(({ isBusy }) => isBusy)) ||
      undefined,
  };
}
