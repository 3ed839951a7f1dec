// Says in a few lines what firmware is doing, for someone who expected it to do something else.
import { printable } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { Machine } from '@am186/system';
import type { Recording } from '../recording.js';
import { explainAstray } from './astray.js';
import { explainBusStall } from './bus-stall.js';
import { type Glimpse, lookAhead } from './glimpse.js';
import { explainHalt } from './halt.js';
import { explainLoop } from './loop.js';
import { explainPolling } from './polling.js';
import { explainStorm } from './storm.js';
import { Places } from './words.js';

const MOST_LINES = 4;

/** How an explanation is worded. */
export interface StallOptions {
  /** Names for the addresses in it. */
  readonly symbols?: Symbols;
}

/**
 * One to four lines on what the firmware is doing at this moment. Call it between runs. It looks a
 * little way ahead on a fork, leaves `machine` as it is, and never throws.
 */
export function explainStall(machine: Machine, options: StallOptions = {}): string[] {
  return explainWithPast(machine, undefined, options);
}

/** As `explainStall`, but it can replay `recording` to find the jump that led into blank memory. */
export function explainWithPast(
  machine: Machine,
  recording: Recording | undefined,
  { symbols }: StallOptions = {},
): string[] {
  const places = new Places(symbols);
  let lines: string[];
  try {
    const glimpse = lookAhead(machine.fork());
    lines =
      explainAstray(machine, glimpse, places, recording) ??
      explainBusStall(glimpse, places) ??
      explainHalt(machine, glimpse, places) ??
      explainStorm(glimpse, places) ??
      explainMainCode(machine, glimpse, places);
  } catch (error) {
    // A user's own part may refuse to be copied, and this is often called to explain another failure.
    const cause = error instanceof Error ? error.message : 'a part failed';
    lines = [`at ${places.code(machine.cpu.location)}, and cannot be followed further: ${cause}`];
  }
  return lines.slice(0, MOST_LINES).map(printable);
}

function explainMainCode(machine: Machine, glimpse: Glimpse, places: Places): string[] {
  const { steps, machine: fork } = glimpse;
  const running = `running, near ${places.code(steps[0] ?? machine.cpu.location)}`;
  if (fork.cpu.isHalted && fork.isIdle) return [running, 'it is about to halt'];
  const main = steps.filter(({ entry }) => entry === undefined);
  // The first steps may be the end of a handler, or the way into the loop.
  const settled = main.slice(main.length >> 2);
  return explainPolling(glimpse, settled, places) ?? explainLoop(settled, places) ?? [running];
}
