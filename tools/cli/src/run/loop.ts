// Runs the machine in slices, and between them serves the host: output, input, signals and sleep.
import type { Machine, RunResult } from '@am186/system';
import { poll, type RunControl } from './control.js';
import type { Input } from './input.js';
import type { Limit } from './limit.js';
import type { Output } from './output.js';
import { hostSeconds, Pace } from './pace.js';

/** The host time of a slice. */
const SLICE_SECONDS = 0.02;

/**
 * A slice is made of steps of this many clocks. One long step sized from the last would not do:
 * a chip that was halted, and so cost nothing, may wake in the middle of it.
 */
const STEP_CLOCKS = 2 ** 21;

/** At real speed, the sleep between slices. */
const NAP_MILLISECONDS = 10;

/** Slices, steps and naps start at this part of their size, so that the first output comes soon. */
const FIRST_SCALE = 1 / 32;

/** What a run loop works with. */
export interface LoopSetting {
  readonly machine: Machine;
  readonly control: RunControl;
  readonly input: Input;
  readonly output: Output;
  /** Counted from where the machine stands. */
  readonly limit: Limit;
  readonly until: Uint8Array | undefined;
  readonly speed: 'real' | 'max';
}

/** Runs until `control` has an ending. */
export async function runLoop(setting: LoopSetting): Promise<void> {
  const { machine, control, input, output, limit, until, speed } = setting;
  const goal = { clocks: machine.clocks + limit.clocks, seconds: machine.seconds + limit.seconds };
  const isEndless = Math.min(goal.clocks, goal.seconds) === Infinity;

  await input.deliver();
  const pace = speed === 'real' ? new Pace(machine.seconds) : undefined;
  for (let scale = FIRST_SCALE; !control.ending; scale = Math.min(1, 2 * scale)) {
    pace?.forgiveLag(machine.seconds);
    const seconds = Math.min(goal.seconds, pace?.due ?? Infinity);
    const mayJump = machine.isIdle && !isEndless;
    const result = runSlice(machine, { ...goal, seconds }, until, scale, mayJump);
    output.flush();

    const isOnlyInStep =
      result === 'limit' && seconds < goal.seconds && machine.clocks < goal.clocks;
    if (result !== 'paused' && result !== 'idle' && !isOnlyInStep) {
      control.end({ why: result });
      return;
    }

    await control.sleepUntil(() => output.isWritten);
    if (machine.isIdle && isEndless) {
      await control.sleepUntil(() => input.hasData);
      // The time slept passes on the chip too, and before the input that ended it.
      if (pace) machine.run({ seconds: Math.max(0, pace.due - machine.seconds) });
    } else if (isOnlyInStep) await control.sleep(NAP_MILLISECONDS * scale);
    else await poll();
    await input.deliver();
  }
}

/** Runs towards `goal`. It is `paused` short of that when the host should have a turn. */
function runSlice(
  machine: Machine,
  goal: Limit,
  until: Uint8Array | undefined,
  scale: number,
  mayJump: boolean,
): RunResult | 'paused' {
  const deadline = hostSeconds() + SLICE_SECONDS * scale;
  const step = mayJump ? Infinity : STEP_CLOCKS * scale;
  do {
    const start = machine.clocks;
    const result = machine.run({
      clocks: Math.max(0, Math.min(step, goal.clocks - start)),
      seconds: Math.max(0, goal.seconds - machine.seconds),
      until,
    });
    // Only the goal cuts a step short.
    if (result !== 'limit' || machine.clocks < start + step) return result;
  } while (!machine.isIdle && hostSeconds() < deadline);
  return 'paused';
}
