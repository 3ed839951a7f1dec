// Detects a run that would hang silently: its input has ended, and the firmware is waiting for
// more.
import { awaitsInput } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import type { Input } from './input.js';

const CHECK_MILLISECONDS = 250;

/**
 * How long the console must be silent, in emulated time. The firmware may just be in a delay loop.
 */
const QUIET_SECONDS = 2;

/**
 * `awaitsInput` runs copies of the machine, which can take a few tenths of a second. So it is first
 * called after this many quiet checks, or at once for an idle machine, and then ever less often.
 */
const CHECKS_WHILE_RUNNING = 6;
const BACK_OFF = 4;

/** The note printed in that case. */
export const INPUT_END_NOTE =
  'the input has ended, and the firmware is waiting for more; stop it with Ctrl-C, or set a limit with --for';

/** Calls `onWaiting` at most once. Its timer can fire only between the slices of a run. */
export function watchForInputEnd(
  machine: Machine,
  input: Input,
  onWaiting: () => void,
): Unsubscribe {
  let hasPrinted = false;
  let quietSince = machine.seconds;
  let quietChecks = 0;
  let lastAskedAt = 0;
  const stopListening = machine.console.onOutput(() => {
    hasPrinted = true;
  });
  const timer = setInterval(() => {
    if (hasPrinted || !input.hasEnded || machine.console.waiting > 0) {
      hasPrinted = false;
      quietSince = machine.seconds;
      quietChecks = lastAskedAt = 0;
    } else if (machine.isIdle || machine.seconds - quietSince >= QUIET_SECONDS) {
      const first = machine.isIdle ? 1 : CHECKS_WHILE_RUNNING;
      if (++quietChecks < Math.max(first, BACK_OFF * lastAskedAt)) return;
      lastAskedAt = quietChecks;
      if (!awaitsInput(machine)) return;
      stop();
      onWaiting();
    }
  }, CHECK_MILLISECONDS);
  const stop = () => {
    clearInterval(timer);
    stopListening();
  };
  return stop;
}
