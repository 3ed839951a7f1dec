// What a wait can be for. A rig and a script share these.
import type { Level, Unsubscribe } from '@am186/device';
import { exitStatus } from '@am186/monitor';
import type { Machine } from '@am186/system';
import { isHaltedForGood } from './failure.js';
import { type Printout, toPattern } from './printout.js';

/** How long a wait may take if it is not told. */
export const DEFAULT_LIMIT = '5s';

export const LEVELS: readonly Level[] = ['high', 'low', 'pulled-high', 'pulled-low', 'floating'];

/** Something to wait for. */
export interface Goal<Result> {
  /** What a failure calls it. It is asked after the run. */
  describe(): string;
  /** Asked before the run and after it. Undefined means that the goal is not met. */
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
      const status = isHaltedForGood(machine) ? exitStatus(machine) : undefined;
      return wanted === undefined || status === wanted ? status : undefined;
    },
  };
}

/** HLT with interrupts off, once the output is out. */
export function haltGoal(machine: Machine): Goal<true> {
  return {
    describe: () => 'the firmware to halt',
    result: () =>
      (isHaltedForGood(machine) && !machine.devices.some(({ isBusy }) => isBusy)) || undefined,
  };
}
