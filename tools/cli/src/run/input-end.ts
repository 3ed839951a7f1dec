// Notices a run that would otherwise hang in silence: its input has ended, and the firmware wants more.
import { awaitsInput } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import type { Machine } from '@am186/system';
import type { Input } from './input.js';

const LOOK_MILLISECONDS = 250;

/** The emulated time for which the console must be silent. Firmware may only be in a delay. */
const QUIET_SECONDS = 2;

/** What the user is told. */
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
  let quietLooks = 0;
  const stopListening = machine.console.onOutput(() => {
    hasPrinted = true;
  });
  const timer = setInterval(() => {
    if (hasPrinted || !input.hasEnded || machine.console.waiting > 0) {
      hasPrinted = false;
      quietSince = machine.seconds;
      quietLooks = 0;
    } else if (machine.isIdle || machine.seconds - quietSince >= QUIET_SECONDS) {
      // Asking runs a copy of the machine, so firmware that is busy is asked ever less often.
      if (!Number.isInteger(Math.log2(++quietLooks)) || !awaitsInput(machine)) return;
      stop();
      onWaiting();
    }
  }, LOOK_MILLISECONDS);
  const stop = () => {
    clearInterval(timer);
    stopListening();
  };
  return stop;
}
