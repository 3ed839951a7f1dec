// Explains a small loop that polls nothing.
import { physicalAddress } from '@am186/device';
import type { AddressFormatter } from './format.js';
import type { Step } from './look-ahead.js';

/** A loop of more instructions than this is reported as running, not as looping. */
const LARGEST_LOOP = 100;

/** `main` is the look-ahead's steps outside handlers, without the lead-in. */
export function explainLoop(main: readonly Step[], places: AddressFormatter): string[] | undefined {
  const body = new Map(main.map((step) => [physicalAddress(step), step]));
  if (body.size === 0 || body.size > LARGEST_LOOP || main.length < 2 * body.size) return undefined;
  const sorted = [...body].sort(([one], [other]) => one - other);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]].map(([, at]) => places.code(at));
  return [body.size === 1 ? `looping at ${first}` : `looping between ${first} and ${last}`];
}
