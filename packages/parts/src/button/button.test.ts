import { deviceContract, TestBench } from '@am186/device/testing';
import { expect, it } from 'vitest';
import { Button } from './button.js';

for (const { title, check } of deviceContract((context) => new Button(context))) it(title, check);

it.each([
  [undefined, 'low', 'pulled-high'],
  ['high', 'high', 'pulled-low'],
] as const)('with pressed %s it drives %s, and is %s when released', (pressed, down, up) => {
  const bench = new TestBench((context) => new Button(context, { pressed }));
  const button = bench.device;
  expect(bench.level('OUT')).toBe(up);
  button.press();
  button.reset();
  const saved = button.save();
  expect([button.isPressed, bench.level('OUT')]).toEqual([true, down]);
  button.release();
  expect([button.isPressed, bench.level('OUT')]).toEqual([false, up]);
  button.restore(saved);
  expect([button.isPressed, bench.level('OUT')]).toEqual([true, down]);
});

it('refuses any other level', () => {
  expect(() => new TestBench((context) => new Button(context, { pressed: 'up' as 'low' }))).toThrow(
    'button: pressed is low or high, not "up"',
  );
});
