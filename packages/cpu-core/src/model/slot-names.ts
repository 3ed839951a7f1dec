import { HOT_COUNTERS, READ_PAGES, Slot, WRITE_PAGES } from './slots.js';

const NAMES = new Map<number, string>(
  Object.entries({ ...Slot, READ_PAGES, WRITE_PAGES, HOT_COUNTERS }).map(([name, index]) => [
    index,
    name,
  ]),
);

/** The name of a slot, or of the table that starts at it, for printed code. */
export function slotName(index: number): string | undefined {
  return NAMES.get(index);
}
