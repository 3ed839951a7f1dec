// Says in a few lines what firmware is doing, for someone who expected it to do something else.
import { printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import type { Recording } from '../recording.js';
import { explainBusStall } from './bus-stall.js';
import { AddressFormatter } from './format.js';
import { explainHalt } from './halt.js';
import { type LookAhead, lookAhead } from './look-ahead.js';
import { explainLoop } from './loop.js';
import { explainPolling } from './polling.js';
import { explainRunaway } from './runaway.js';
import { explainStorm } from './storm.js';

const MAX_LINES = 4;

/** How an explanation is worded. */
export interface StallOptions {
  /** Names for the addresses in it. */
  readonly symbols?: Symbols;
}

/**
 * Returns one to four lines on what the firmware is doing now. Call it between runs. It runs a fork
 * a short way ahead, does not change `machine`, and never throws.
 */
export function explainStall(machine: Machine, options: StallOptions = {}): string[] {
  return explainWithHistory(machine, undefined, options);
}

/** As `explainStall`, but it can replay `recording` to find the jump that led into blank memory. */
export function explainWithHistory(
  machine: Machine,
  recording: Recording | undefined,
  { symbols }: StallOptions = {},
): string[] {
  const places = new AddressFormatter(symbols);
  let lines: string[];
  try {
    const ahead = lookAhead(machine.fork());
    lines =
      explainRunaway(machine, ahead, places, recording) ??
      explainBusStall(ahead, places) ??
      explainHalt(machine, ahead, places) ??
      explainStorm(ahead, places) ??
      explainMainCode(machine, ahead, places);
  } catch (error) {
    // A user's own part may fail to fork. Do not let that hide the failure being explained.
    const cause = error instanceof Error ? error.message : 'a part failed';
    lines = [`at ${places.code(machine.cpu.location)}, and cannot be followed further: ${cause}`];
  }
  return lines.slice(0, MAX_LINES).map(printable);
}

function explainMainCode(machine: Machine, ahead: LookAhead, places: AddressFormatter): string[] {
  const { steps, machine: fork } = ahead;
  const running = `running, near ${places.code(steps[0] ?? machine.cpu.location)}`;
  if (fork.cpu.isHalted && fork.isIdle) return [running, 'it is about to halt'];
  const main = steps.filter(({ entry }) => entry === undefined);
  // Skip the first quarter, which may be the end of a handler or the lead-in to the loop.
  const settled = main.slice(main.length >> 2);
  return explainPolling(ahead, settled, places) ?? explainLoop(settled, places) ?? [running];
}
