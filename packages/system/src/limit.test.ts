import { expect, test } from 'vitest';
import { parseLimit } from './limit.js';

test.each([
  ['2s', 2],
  ['1.5s', 1.5],
  ['.5S', 0.5],
  ['10ms', 0.01],
  ['500 us', 0.0005],
  ['0s', 0],
])('%s is %d seconds', (text, seconds) => {
  expect(parseLimit(text)).toEqual({ seconds, clocks: Infinity });
});

test('clk counts clocks', () => {
  expect(parseLimit('5000000clk')).toEqual({ seconds: Infinity, clocks: 5_000_000 });
});

test.each([
  ['', 'is not a limit'],
  ['-1s', 'is not a limit'],
  ['1,5s', 'is not a limit'],
  ['2m', 'is not a limit'],
  ['10', 'needs a unit'],
  ['1.5clk', 'whole number'],
  ['1000001s', 'too long'],
  ['40000000000001clk', 'too long'],
])('"%s" is refused: %s', (text, cause) => {
  expect(() => parseLimit(text)).toThrow(cause);
});
