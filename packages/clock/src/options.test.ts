import { Scheduler } from '@am186/device';
import { expect, it } from 'vitest';
import { ClockUnit, type ClockUnitOptions, TICKS_PER_CRYSTAL_CYCLE } from './index.js';

const create = (options: ClockUnitOptions) =>
  new ClockUnit({ clock: new Scheduler(1000 * TICKS_PER_CRYSTAL_CYCLE) }, options);

it.each([4, 2, 1, 0.5] as const)('with open straps, the clock is %d times the crystal', (times) => {
  expect(create({ multiplier: times }).processorClock.hertz).toBe(1000 * times);
});

it('an unknown multiplier or kind of power-save is refused', () => {
  expect(() => create({ multiplier: 3 as 4 })).toThrow('not 3');
  expect(() => create({ powerSave: 'none' as 'full' })).toThrow('not "none"');
});
