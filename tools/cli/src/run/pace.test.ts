import { expect, onTestFinished, test, vi } from 'vitest';
import { Pace } from './pace.js';

test('a short lag is made up, and a long stall is written off', () => {
  vi.useFakeTimers({ toFake: ['hrtime'] });
  onTestFinished(() => void vi.useRealTimers());
  const pace = new Pace(3);

  vi.advanceTimersByTime(50);
  pace.forgiveLag(3);
  expect(pace.due).toBeCloseTo(3.05, 6);

  vi.advanceTimersByTime(60_000);
  pace.forgiveLag(3);
  expect(pace.due).toBeCloseTo(3.1, 6);
});
