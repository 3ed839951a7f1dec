import { expect, it } from 'vitest';
import { Debugger } from '../debugger/debugger.js';
import { BOTH_CHIPS, loaded } from '../machine.fixture.js';
import { WaveformRecord } from './record.js';
import { VcdWriter } from './vcd.js';

/** A bit at SPBAUD = 10 is 32 x 11 clocks, and a clock is two ticks. */
const BIT = 704;

it('it gives the file that a writer would have written', () => {
  const machine = loaded('tally');
  let written = '';
  const write = (text: string) => (written += text);
  const record = new WaveformRecord(machine, { pins: ['TXD', 'PIO3'] });
  const stops = [record, new VcdWriter(machine, { pins: ['TXD', 'PIO3'], write })].map((one) =>
    one.attach(),
  );
  machine.run({ seconds: 0.002 });
  for (const stop of stops) stop();
  expect(record.toVcd()).toBe(written);
});

it('it gives a value and how long the value lasted', () => {
  const machine = loaded('tally');
  const record = new WaveformRecord(machine, { pins: ['TXD'] });
  record.attach();
  machine.run({ until: 't' });
  record.flush();
  // "t" is 74h: the start bit and the two lowest bits are low. The frame has just ended.
  const { value, from = 0, to = 0 } = record.at(0, record.end - 9 * BIT) ?? {};
  expect([value, to - from]).toEqual(['0', 3 * BIT]);
  expect(record.at(0, record.end + 1)).toBeUndefined();
});

it('a change in the past drops the later changes that it had recorded', () => {
  const target = new Debugger(loaded('tally'));
  const record = new WaveformRecord(target.machine, { pins: ['TXD', 'INT0'] });
  target.attach(record);
  target.run({ seconds: 0.001 });
  target.runBack();
  expect(record.at(0, 80_000)?.value).toBe('1');
  target.change((machine) => machine.setPin('INT0', 'high'));
  expect([record.end, record.at(0, 0)?.to, record.at(1, 0)?.value]).toEqual([0, undefined, '1']);
});

it('it keeps only the latest half a million changes', () => {
  const machine = loaded('tally');
  const record = new WaveformRecord(machine, { pins: ['CLKOUTA', 'INT0'] });
  record.attach();
  for (let n = 0; n < 40; n++) {
    machine.run({ clocks: 10_000 });
    record.flush();
  }
  // The clock changes on every tick.
  expect(record.end - record.start).toBeGreaterThan(2 ** 18);
  expect(record.end - record.start).toBeLessThanOrEqual(2 ** 19);
  expect(record.at(1, record.start)).toEqual({ value: 'z', from: undefined, to: undefined });
});

it('attached again at once, it still knows the address on the bus', () => {
  const machine = loaded('tally');
  const record = new WaveformRecord(machine, { pins: ['A'] });
  const detach = record.attach();
  machine.run({ clocks: 100 });
  detach();
  record.attach();
  expect(record.at(0, record.end)?.value).toMatch(/^[01]{20}$/);
});

it('a flush after each step shows the present, and loses no cycle', () => {
  const recordSteps = (isWatched: boolean) => {
    const target = new Debugger(loaded('tally'));
    const record = new WaveformRecord(target.machine, { pins: ['CLKOUTA', 'bus', 'TXD'] });
    const clock = record.signals.findIndex(({ name }) => name === 'CLKOUTA');
    const detach = record.attach();
    for (let n = 0; n < 300; n++) {
      target.step();
      if (!isWatched) continue;
      record.flush();
      // A clock starts as CLKOUTA falls.
      expect(record.at(clock, record.end)).toMatchObject({ value: '0', from: record.end });
    }
    detach();
    return record.toVcd();
  };
  expect(recordSteps(true)).toBe(recordSteps(false));
});

it.each(BOTH_CHIPS)('going back and returning to the present loses no cycle: %s', (chip) => {
  const strobes = (goesBack: boolean) => {
    const target = new Debugger(loaded('trace-busy', { chip }));
    const record = new WaveformRecord(target.machine, { pins: ['CLKOUTA', 'AD', 'RD', 'WR'] });
    const detach = target.attach(record);
    const seen = Array.from({ length: 12 }, () => {
      target.run({ clocks: 60 });
      if (goesBack) target.stepBack();
      target.run({ clocks: target.history.end + 1 - target.machine.clocks });
      record.flush();
      return record.signals.map((_, index) => record.at(index, record.end - 1)?.value);
    });
    detach();
    return { seen, file: record.toVcd() };
  };
  expect(strobes(true)).toEqual(strobes(false));
});
