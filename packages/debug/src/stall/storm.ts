// The lines for interrupts or exceptions that leave the main code no time.

import { isInterruption } from '../opcodes.js';
import { type AddressFormatter, nameInterrupt, percent } from './format.js';
import type { LookAhead, Step } from './look-ahead.js';

const STARVING_SHARE = 0.9;
const MIN_ENTRIES = 3;
/** Handlers that pile up faster than one in this many steps are not a switch between tasks. */
const STEPS_PER_NESTING = 100;

export function explainStorm(ahead: LookAhead, places: AddressFormatter): string[] | undefined {
  const { steps, clocks, haltedClocks, openHandlers } = ahead;
  const entries = steps.filter(isInterruption);
  if (entries.length < MIN_ENTRIES) return undefined;
  // The look may begin inside a handler, so the count starts at the first entry.
  const counted = steps.slice(steps.indexOf(entries[0]));
  const inHandlers = clocksOf(counted.filter(({ entry }) => entry !== undefined));
  const share = inHandlers / (clocksOf(counted) + haltedClocks);
  const isNesting = openHandlers >= Math.max(MIN_ENTRIES, steps.length / STEPS_PER_NESTING);
  const isStarving = share >= STARVING_SHARE && counted.length > steps.length / 2;
  if (!isNesting && !isStarving) return undefined;

  const worst = commonest(entries);
  const count = entries.filter(({ interrupt }) => interrupt?.type === worst.interrupt?.type).length;
  const name = nameInterrupt(worst);
  const kind = worst.interrupt?.cause === 'instruction' ? 'exception' : 'interrupt';
  const handler = steps[steps.indexOf(worst) + 1] ?? ahead.machine.cpu.location;
  return [
    `in an ${kind} storm: ${name} comes every ${Math.round(clocks / count)} clocks`,
    isNesting
      ? `its handler at ${places.code(handler)} is entered again before it returns`
      : `its handler is at ${places.code(handler)}, and handlers take ${percent(share)} of the time`,
    ...(isNesting ? [] : [`the main code is starved at ${places.code(entries[0])}`]),
  ];
}

function clocksOf(steps: readonly Step[]): number {
  return steps.reduce((sum, { clocks }) => sum + clocks, 0);
}

/** The first entry of the type that comes most often. */
function commonest(entries: readonly Step[]): Step {
  const counts = new Map<number | undefined, number>();
  const countOf = ({ interrupt }: Step) => counts.get(interrupt?.type) ?? 0;
  for (const entry of entries) counts.set(entry.interrupt?.type, countOf(entry) + 1);
  return entries.reduce((best, entry) => (countOf(entry) > countOf(best) ? entry : best));
}
