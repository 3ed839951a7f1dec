import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NEVER, Scheduler } from './index.js';

function withAlarms(...names: string[]) {
  const clock = new Scheduler();
  const fired: string[] = [];
  const alarms = names.map((name) => clock.alarm(() => fired.push(`${name}@${clock.now}`)));
  return { clock, fired, alarms };
}

it('an alarm fires once, on its clock and not before', () => {
  const { clock, fired, alarms } = withAlarms('a');
  alarms[0].set(10);
  clock.advance(9);
  expect([fired, clock.nextAlarm]).toEqual([[], 10]);
  clock.advance(1);
  expect([fired, clock.nextAlarm]).toEqual([['a@10'], NEVER]);
  clock.advance(100);
  expect([fired, clock.now]).toEqual([['a@10'], 110]);
});

it('alarms fire at their last setting, by time and then in the order they were made', () => {
  const settings = fc.array(fc.tuple(fc.nat(4), fc.constantFrom(0, 1, 2, 3, NEVER)));
  const property = fc.property(settings, (all) => {
    const { clock, fired, alarms } = withAlarms(...'01234');
    for (const [index, time] of all) alarms[index].set(time);
    clock.advance(3);
    const expected = [...new Map(all)]
      .filter(([, time]) => time !== NEVER)
      .sort(([a, aTime], [b, bTime]) => aTime - bTime || a - b);
    expect(fired).toEqual(expected.map(([index, time]) => `${index}@${time}`));
  });
  fc.assert(property, { seed: 186 });
});

it('a past time means now, and time never goes back', () => {
  const { clock, fired, alarms } = withAlarms('a');
  clock.advance(10);
  alarms[0].set(3);
  clock.advanceTo(5);
  expect([fired, clock.now]).toEqual([[], 10]);
  clock.advance(0);
  expect(fired).toEqual(['a@10']);
});

it('a callback may set its own alarm, set another for now, and cancel one that is due', () => {
  const { clock, fired, alarms } = withAlarms('a');
  const driver = clock.alarm(() => {
    driver.set(clock.now + 4);
    alarms[0].set(clock.now);
    cancelled.set(NEVER);
  });
  const cancelled = clock.alarm(() => fired.push('cancelled'));
  cancelled.set(4);
  driver.set(4);
  clock.advance(11);
  expect(fired).toEqual(['a@4', 'a@8']);
});

it('a restart clears every alarm, and they can be set again', () => {
  const { clock, fired, alarms } = withAlarms('a', 'b');
  clock.advance(50);
  for (const alarm of alarms) alarm.set(60);
  clock.restart(20);
  expect([clock.now, clock.nextAlarm]).toEqual([20, NEVER]);
  alarms[1].set(60);
  clock.advance(100);
  expect(fired).toEqual(['b@60']);
});

it.each([-1, 0.5, Number.NaN])('time cannot pass by %d', (clocks) => {
  expect(() => new Scheduler().advance(clocks)).toThrow(`only forwards, not by ${clocks}`);
});

it.each([0, -1, Number.NaN, Number.POSITIVE_INFINITY])('%d is refused as a frequency', (hertz) => {
  expect(() => new Scheduler(hertz)).toThrow(`above zero, not ${hertz}`);
});
