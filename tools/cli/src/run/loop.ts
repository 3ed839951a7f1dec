// Runs the machine in slices, and between them serves the host: output, input, signals and sleep.
import { Pace } from '@am186/launch';
import type { RunResult } from '@am186/system';
import type { Instruments } from '../debug/instruments.js';
import { hostSeconds, poll, type RunControl } from './control.js';
import type { Driver } from './driver.js';
import type { Input } from './input.js';
import { earlier, hasReached, type Limit, leftUntil, NO_LIMIT } from './limit.js';
import type { Output } from './output.js';
import type { ScriptedRun } from './script.js';

/** The host time of a slice. */
const SLICE_SECONDS = 0.02;

/**
 * A slice is made of steps of this many clocks, with a check of the host's clock after each. Sizing
 * one long step from the previous one would fail: a halted chip costs no host time, but may wake in
 * the middle of the step.
 */
const STEP_CLOCKS = 2 ** 21;

/** At real speed, the sleep between slices. */
const SLEEP_MILLISECONDS = 10;

/**
 * Slices, steps and sleeps start at this fraction of their size, so that the first output comes
 * soon.
 */
const FIRST_SCALE = 1 / 32;

/** The options of `runLoop`. */
export interface LoopOptions {
  readonly driver: Driver;
  readonly script?: ScriptedRun;
  readonly instruments?: Instruments;
  readonly control: RunControl;
  readonly input: Input;
  readonly output: Output;
  /** Counted from the machine's current time. */
  readonly limit: Limit;
  readonly until: Uint8Array | undefined;
  readonly speed: 'real' | 'max';
}

/** Runs until `control` has an ending. */
export async function runLoop(options: LoopOptions): Promise<void> {
  const { driver, script, instruments, control, input, output, limit, speed } = options;
  const { machine } = driver;
  const goal = { clocks: machine.clocks + limit.clocks, seconds: machine.seconds + limit.seconds };
  const isEndless = script === undefined && Math.min(goal.clocks, goal.seconds) === Infinity;

  await control.sleepUntil(() => !driver.isHeld);
  await input.deliver();
  const pace = speed === 'real' ? new Pace(hostSeconds, machine.seconds) : undefined;
  for (let scale = FIRST_SCALE; !control.ending; scale = Math.min(1, 2 * scale)) {
    pace?.dropExcessLag(machine.seconds);
    const due = earlier(goal, { ...NO_LIMIT, seconds: pace?.due ?? Infinity });
    const result = runSlice(options, due, scale, driver.isIdle && !isEndless);
    output.flush();

    const hasCaughtUp = result === 'limit' && !hasReached(machine, goal);
    if (result !== 'paused' && result !== 'idle' && !hasCaughtUp) driver.conclude({ why: result });
    if (control.ending) return;
    driver.betweenSlices();

    await control.sleepUntil(() => output.isWritten && !instruments?.isBackedUp);
    if (driver.isIdle && isEndless) {
      await control.sleepUntil(() => input.hasData || !driver.isIdle);
      // Advance the chip by the time slept, before delivering the input that ended the sleep.
      if (pace) runSlice(options, { ...NO_LIMIT, seconds: pace.due }, 1, true);
    } else if (hasCaughtUp) await control.sleep(SLEEP_MILLISECONDS * scale);
    else await poll();
    await control.sleepUntil(() => !driver.isHeld);
    await input.deliver();
  }
}

/**
 * Runs towards `goal`. Returns `paused` if it stopped early to let the host's events be handled.
 */
function runSlice(
  { driver, script, instruments, until }: LoopOptions,
  goal: Limit,
  scale: number,
  skipsIdleTime: boolean,
): RunResult | 'paused' {
  const { machine } = driver;
  const deadline = hostSeconds() + SLICE_SECONDS * scale;
  const stepClocks = skipsIdleTime ? Infinity : STEP_CLOCKS * scale;
  do {
    const step = earlier(goal, { ...NO_LIMIT, clocks: machine.clocks + stepClocks });
    const end = earlier(step, instruments?.beginStep() ?? NO_LIMIT);
    const result = (script ?? driver).run({ ...leftUntil(machine, end), until });
    instruments?.endStep();
    if (result !== 'limit' || hasReached(machine, goal)) return result;
  } while (driver.isIdle === skipsIdleTime && !instruments?.isBackedUp && hostSeconds() < deadline);
  return 'paused';
}
