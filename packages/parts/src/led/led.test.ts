import { Pin } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { expect, it } from 'vitest';
import { Led } from './led.js';

const rules = deviceContract((context) => new Led(context), { inputs: ['ANODE', 'CATHODE'] });
for (const { title, check } of rules) it(title, check);

it.each([
  ['high', 'low', true],
  ['high', 'floating', true],
  ['floating', 'low', true],
  ['pulled-high', 'low', true],
  ['high', 'pulled-low', true],
  ['high', 'high', false],
  ['low', 'low', false],
  ['low', 'high', false],
  ['floating', 'floating', false],
  ['weak-high', 'floating', false],
  ['floating', 'weak-low', false],
] as const)('with the anode %s and the cathode %s, isLit is %s', (anode, cathode, isLit) => {
  const bench = new TestBench((context) => new Led(context));
  bench.setPin('ANODE', anode);
  bench.setPin('CATHODE', cathode);
  expect(bench.device.isLit).toBe(isLit);
});

it('notifies a listener of each change, from either end, until it unsubscribes', () => {
  const bench = new TestBench((context) => new Led(context));
  const seen: boolean[] = [];
  const stop = bench.device.onChange((isLit) => seen.push(isLit));
  bench.setPin('ANODE', 'high');
  bench.setPin('CATHODE', 'low');
  bench.setPin('CATHODE', 'high');
  stop();
  bench.setPin('CATHODE', 'low');
  expect(seen).toEqual([true, false]);
});

it('notifies once, or not at all, when both ends change together', () => {
  const bench = new TestBench((context) => new Led(context));
  const seen: boolean[] = [];
  bench.device.onChange((isLit) => seen.push(isLit));
  for (const [anode, cathode] of [
    ['low', 'low'],
    ['high', 'high'],
    ['low', 'high'],
    ['high', 'low'],
    ['low', 'high'],
  ] as const) {
    Pin.together(() => {
      bench.setPin('ANODE', anode);
      bench.setPin('CATHODE', cathode);
    });
  }
  expect(seen).toEqual([true, false]);
});
