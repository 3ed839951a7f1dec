import { deviceContract } from '@am186/device/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fresh, rises } from './bench.fixture.js';
import { Timers } from './index.js';
import { NaiveTimers } from './naive-timers.fixture.js';

const LINES = ['IRQ0', 'IRQ1', 'IRQ2', 'T2_MAX', 'WDT', 'TMROUT0', 'TMROUT1'] as const;
const COUNTERS = [0x50, 0x52, 0x54, 0x58, 0x5a, 0x5c, 0x60, 0x62];

const upTo = (max: number) => fc.noBias(fc.nat(max));
const oneOf = <Item>(...items: Item[]) => upTo(items.length - 1).map((index) => items[index]);
const step = (action: string, target: fc.Arbitrary<number>, value: fc.Arbitrary<number>) =>
  fc.record({ action: fc.constant(action), target, value });

// Mostly on, continuous and interrupting, or little would happen.
const control = fc
  .tuple(upTo(0xffff), oneOf(0, 0xc000, 0xe001, 0xe001), oneOf(0, 0x14, 0x1c))
  .map(([any, set, cleared]) => (any | set) & ~cleared);
const steps = fc.array(
  fc.oneof(
    { weight: 1, arbitrary: step('write', oneOf(...COUNTERS), oneOf(0, 1, 1, 2, 3, 5, 0xfffe)) },
    { weight: 2, arbitrary: step('write', oneOf(0x56, 0x5e, 0x66), control) },
    { weight: 3, arbitrary: step('pin', upTo(1), upTo(2)) },
    { weight: 4, arbitrary: step('advance', upTo(0), fc.oneof(upTo(5), upTo(120))) },
    { weight: 1, arbitrary: step('restore', upTo(0), upTo(0)) },
  ),
  { minLength: 40, maxLength: 60 },
);

describe('the timers', () => {
  const inputs = ['TMRIN0', 'TMRIN1'];
  for (const { title, check } of deviceContract((context) => new Timers(context), { inputs })) {
    it(title, check);
  }

  it.each([
    ['no', fc.constant([])],
    ['some', fc.subarray([...LINES])],
    ['all', fc.constant([...LINES])],
  ])('match a clock-by-clock model with %s lines watched', (_, lines) => {
    const property = fc.property(lines, fc.boolean(), steps, (watched, isChained, script) => {
      const bench = fresh();
      const { device } = bench;
      const naive = new NaiveTimers(isChained);
      if (isChained) device.pins.TMROUT0.connect(device.pins.TMRIN1);
      const observed = watched.map((line) => rises(bench, line));
      const seen: string[] = [];
      const expected: string[] = [];
      const setUp = [0x52, 0x54, 0x5a, 0x5c, 0x62].map((target, index) => ({
        action: 'write',
        target,
        value: 1 + ((script.length + index) % 4),
      }));

      for (const { action, target, value } of [...setUp, ...script]) {
        if (action === 'write') {
          bench.write(target, value);
          naive.write(target, value);
        } else if (action === 'advance') {
          bench.advance(value);
          for (let clock = 0; clock < value; clock++) naive.step();
        } else if (action === 'restore') device.restore(device.save());
        else if (target === 0 || !isChained) {
          bench.setPin(`TMRIN${target}`, value > 0 ? 'high' : 'low');
          naive.timers[target].setInput(value > 0);
        }
        const outputs = [device.pins.TMROUT0.isHigh, device.pins.TMROUT1.isHigh];
        const naiveOutputs = [naive.timers[0].isOutputHigh, naive.timers[1].isOutputHigh];
        seen.push(`${outputs} ${device.registers.map(({ offset }) => bench.read(offset))}`);
        expected.push(
          `${naiveOutputs} ${device.registers.map(({ offset }) => naive.read(offset))}`,
        );
      }
      expect(seen).toEqual(expected);
      expect(observed).toEqual(watched.map((line) => naive.rises[line]));
    });
    fc.assert(property, { seed: 186, numRuns: 150 });
  });
});
