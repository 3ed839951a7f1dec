import { Scheduler } from '@am186/device';
import { expect, it } from 'vitest';
import { cyclesIn, ticksFor } from './crystal.js';

// The last column is 79,999,999 / hertz, rounded up.
it.each([
  [32_768, 2442],
  [1_843_200, 44],
])('a crystal of %i Hz does not drift in a year', (hertz, ticksInCycle) => {
  const board = new Scheduler(79_999_999);
  const year = 365 * 86_400;
  const next = year * board.hertz + ticksInCycle;
  expect(ticksFor(year * hertz, board, hertz)).toBe(year * board.hertz);
  expect(ticksFor(year * hertz + 1, board, hertz)).toBe(next);
  expect(cyclesIn(next - 1, board, hertz)).toBe(year * hertz);
  expect(cyclesIn(next, board, hertz)).toBe(year * hertz + 1);
});
