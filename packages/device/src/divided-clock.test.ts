import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DividedClock, NEVER, Scheduler } from './index.js';

function dividedBy(divisor: number) {
  const source = new Scheduler(8000);
  const clock = new DividedClock(source, divisor);
  const fired: number[][] = [];
  const alarm = clock.alarm(() => fired.push([clock.now, source.now]));
  return { source, clock, alarm, fired };
}

it('counts every nth clock of its source, from when it was made', () => {
  const source = new Scheduler(8000);
  source.advance(5);
  const clock = new DividedClock(source, 4);
  source.advance(7);
  expect(clock.now).toBe(1);
  source.advance(1);
  expect([clock.now, clock.hertz]).toEqual([2, 2000]);
});

it('fires an alarm on its own count', () => {
  const { source, alarm, fired } = dividedBy(4);
  alarm.set(3);
  source.advance(11);
  expect(fired).toEqual([]);
  source.advance(1);
  expect(fired).toEqual([[3, 12]]);
});

it('rounds the next alarm of its source up to a whole count', () => {
  const { source, clock } = dividedBy(4);
  expect(clock.nextAlarm).toBe(NEVER);
  source.alarm(() => {}).set(9);
  expect(clock.nextAlarm).toBe(3);
});

it('a new divisor keeps its alarms as many counts away, and leaves those of the source', () => {
  const { source, clock, alarm, fired } = dividedBy(1);
  source.alarm(() => fired.push([clock.now, source.now])).set(20);
  alarm.set(10);
  clock.advanceTo(4);
  clock.setDivisor(8);
  clock.advanceTo(10);
  expect(fired).toEqual([
    [4 + 16 / 8, 20],
    [10, 4 + 6 * 8],
  ]);
  expect(clock.hertz).toBe(1000);
});

it('a new divisor does not revive an alarm that fired or was cancelled', () => {
  const { clock, alarm } = dividedBy(2);
  alarm.set(1);
  clock.advanceTo(1);
  clock.setDivisor(4);
  expect(clock.nextAlarm).toBe(NEVER);
  alarm.set(5);
  alarm.set(NEVER);
  clock.setDivisor(1);
  expect(clock.nextAlarm).toBe(NEVER);
});

it('a new divisor starts a new count, and the same one does not', () => {
  const { source, clock } = dividedBy(4);
  source.advance(3);
  clock.setDivisor(4);
  source.advance(2);
  clock.setDivisor(2);
  expect(clock.phase).toEqual({ divisor: 2, time: 1, sourceTime: 5 });
});

it('alarms may change the divisor in the middle of an advance', () => {
  const stretches = fc.array(fc.tuple(fc.nat(20), fc.constantFrom(1, 2, 8, 128)));
  const property = fc.property(stretches, (all) => {
    const { source, clock, alarm, fired } = dividedBy(1);
    let [time, sourceTime] = [0, 0];
    for (const [counts, divisor] of all) {
      clock.alarm(() => clock.setDivisor(divisor)).set(time);
      time += counts;
      sourceTime += counts * divisor;
    }
    alarm.set(time);
    clock.advanceTo(time);
    expect(fired).toEqual([[time, sourceTime]]);
    expect([clock.now, source.now]).toEqual([time, sourceTime]);
  });
  fc.assert(property, { seed: 186 });
});

it('an alarm of the source may change the divisor between two counts', () => {
  const { source, clock } = dividedBy(8);
  source.alarm(() => clock.setDivisor(1)).set(19);
  clock.advanceTo(10);
  expect([clock.now, source.now]).toEqual([10, 19 + 8]);
});

it('a restart restores a phase and cancels every alarm', () => {
  const { source, clock, alarm } = dividedBy(1);
  alarm.set(500);
  source.restart(107);
  clock.restart({ divisor: 4, time: 50, sourceTime: 100 });
  expect(clock.now).toBe(51);
  clock.setDivisor(2);
  expect(clock.nextAlarm).toBe(NEVER);
});

it.each([0, -2, 1.5])('%d is refused as a divisor', (divisor) => {
  const { clock } = dividedBy(1);
  expect(() => dividedBy(divisor)).toThrow(`above zero, not ${divisor}`);
  expect(() => clock.setDivisor(divisor)).toThrow(RangeError);
  expect(() => clock.restart({ divisor, time: 0, sourceTime: 0 })).toThrow(RangeError);
});

it('stops when asked for a time that its source cannot reach', () => {
  const source = new Scheduler();
  new DividedClock(source, 128).advanceTo(NEVER - 1);
  expect(source.now).toBe(NEVER);
});

it("gives the source's time of a count from before the last change of rate, or after it", () => {
  const { clock } = dividedBy(2);
  clock.advanceTo(10);
  clock.setDivisor(8);
  expect([9, 10, 10.5, 11].map((count) => clock.sourceTimeAt(count))).toEqual([18, 20, 24, 28]);
});

it('a restart changes the time even if that of the source stays', () => {
  const { clock } = dividedBy(2);
  expect(clock.now).toBe(0);
  clock.restart({ divisor: 2, time: 70, sourceTime: 0 });
  expect(clock.now).toBe(70);
});
