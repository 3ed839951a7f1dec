import { expect, test } from 'vitest';
import { Pace } from './pace.js';

test('a short lag is made up, and a long stall is dropped', () => {
  let host = 1000;
  const pace = new Pace(() => host, 3);

  host += 0.05;
  pace.dropExcessLag(3);
  expect(pace.due).toBeCloseTo(3.05, 6);

  host += 60;
  pace.dropExcessLag(3);
  expect(pace.due).toBeCloseTo(3.1, 6);
});
