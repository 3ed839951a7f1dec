import { expect, it } from 'vitest';
import { OneShot } from '../one-shot.fixture.js';
import { TestBench } from './index.js';

const create = (options?: { hertz: number }) =>
  new TestBench((context) => new OneShot(context), options);

it('runs at 40 MHz unless told otherwise', () => {
  expect([create().clock.hertz, create({ hertz: 1000 }).clock.hertz]).toEqual([40e6, 1000]);
});

it('reaches a register by name or offset, with a number or fields', () => {
  const bench = create();
  bench.write('WIDTH', 3);
  expect(bench.read(0)).toBe(3);
  bench.write(0, { CLOCKS: 4 });
  expect(bench.read('WIDTH')).toBe(4);
});

it('peeks and decodes with no side effect, and reads with it', () => {
  const bench = create();
  bench.write('CTL', { GO: 1 });
  bench.advance(10);
  expect(bench.fields('CTL')).toEqual({ DONE: 1, GO: 0 });
  expect([bench.peek('CTL'), bench.read('CTL'), bench.read('CTL')]).toEqual([2, 2, 0]);
});

it('drives a pin, releases it, and records changes with their times', () => {
  const bench = create();
  const changes = bench.record('OUT');
  bench.advance(5);
  bench.setPin('TRIG', 'high');
  bench.setPin('TRIG', 'floating');
  bench.advance(20);
  expect([bench.now, bench.level('TRIG')]).toEqual([25, 'floating']);
  expect(changes).toEqual([
    { time: 5, level: 'high' },
    { time: 15, level: 'low' },
  ]);
});

it('collects diagnostics', () => {
  const bench = create();
  bench.write('WIDTH', 0);
  bench.write('CTL', { GO: 1 });
  expect(bench.diagnostics).toMatchObject([{ code: 'no-width' }]);
});

it('lists the known names in the error for an unknown one', () => {
  expect(() => create().read('X')).toThrow('one-shot has no register X; it has WIDTH, CTL');
  expect(() => create().level('toString')).toThrow(
    'one-shot has no pin toString; it has TRIG, OUT',
  );
});
