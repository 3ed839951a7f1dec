// Mistakes that a JavaScript caller can make. `as never` stands for the missing type checker.
import { expect, it, vi } from 'vitest';
import {
  bit,
  bits,
  DividedClock,
  Emitter,
  MemoryPool,
  NEVER,
  Pin,
  register,
  Scheduler,
  saveDevices,
} from './index.js';
import { OneShot } from './one-shot.fixture.js';

const clock = new Scheduler();
const CLOCKS = [
  ['Scheduler', () => new Scheduler()],
  ['DividedClock', () => new DividedClock(new Scheduler(), 2)],
] as const;

it.each([
  ['it was given the clock itself', clock],
  ['it was given undefined', undefined],
  ['it was given null', null],
  ['its clock is undefined', {}],
  ['its clock is 40000000', { clock: 40e6 }],
  ['its log has no report method', { clock, log: console }],
  ['its pool is not a MemoryPool', { clock, pool: new Uint8Array(1) }],
  ['its name is 1', { clock, name: 1 }],
])('a bad context is refused: %s', (problem, context) => {
  const message = `needs a context such as { clock: new Scheduler() }; ${problem}`;
  expect(() => new OneShot(context as never)).toThrow(`one-shot ${message}`);
  expect(() => MemoryPool.forMemory(context as never)).toThrow(message);
});

it.each([undefined, null, 'INT0', {}])('%j is not a pin, and the wire stays as it was', (other) => {
  const pin = new Pin();
  expect(() => pin.connect(other as never)).toThrow('connect needs a Pin, not');
  expect(() => pin.route(other as never)).toThrow('route needs a Pin, not');
  expect(() => Pin.onPairChange(pin, other as never, () => {})).toThrow('needs a Pin, not');
  const driver = new Pin();
  driver.connect(pin);
  driver.set(true);
  expect(pin.level).toBe('high');
});

it('a pin or a clock from another copy of the package is refused as such', async () => {
  vi.resetModules();
  const copy = await import('./index.js');
  const message = 'a pin from another copy of @am186/device';
  expect(() => new Pin().connect(new copy.Pin())).toThrow(message);
  expect(() => new Pin().route(new copy.Pin())).toThrow(message);
  expect(() => copy.saveDevices(new copy.Scheduler(), [new OneShot({ clock })])).toThrow(message);
  expect(() => saveDevices(new copy.Scheduler(), [])).toThrow('from this copy of @am186/device');
});

it('a listener or a callback that is not a function is refused at once', () => {
  const missing = undefined as never;
  const calls = [
    () => new Pin().onChange(missing),
    () => new Pin().onEdge(missing),
    () => new Pin().onRise(missing),
    () => Pin.onPairChange(new Pin(), new Pin(), missing),
    () => new Emitter().on(missing),
    ...CLOCKS.map(
      ([, create]) =>
        () =>
          create().alarm(missing),
    ),
  ];
  for (const call of calls) expect(call).toThrow('must be a function, not undefined');
});

it.each(CLOCKS)('a %s refuses a time that is not a whole number, and stands still', (_, create) => {
  const subject = create();
  for (const time of [41.5, Number.NaN, Infinity, undefined, '41']) {
    expect(() => subject.advanceTo(time as never)).toThrow('Time is a whole number of clocks, not');
  }
  for (const time of [Number.NaN, undefined]) {
    expect(() => subject.alarm(() => {}).set(time as never)).toThrow('An alarm needs a time');
  }
  expect([subject.now, subject.nextAlarm]).toEqual([0, NEVER]);
});

it('an alarm that is set between two clocks fires on the later one', () => {
  const scheduler = new Scheduler();
  const times: number[] = [];
  scheduler.alarm(() => times.push(scheduler.now)).set(41.5);
  scheduler.advanceTo(50);
  expect(times).toEqual([42]);
});

it('a restart needs whole times, and a DividedClock needs a source', () => {
  expect(() => new Scheduler().restart(0.5)).toThrow('time must be a whole number');
  const phase = { divisor: 1, time: 0, sourceTime: 0.5 };
  expect(() => new DividedClock(clock).restart(phase)).toThrow('sourceTime must be a whole number');
  expect(() => new DividedClock(4 as never)).toThrow('needs a source such as a Scheduler, not 4');
});

it.each([
  [
    'R.F: "w1c" is not an access mode; use one of read-write,',
    { fields: { F: bit(0, '', 'w1c' as never) } },
  ],
  ['R.F: bits 1.5-0', { fields: { F: bits(1.5, 0, '') } }],
  ['R: width must be 8 or 16, not 32', { width: 32 as never }],
  ['The offset of R must be a whole number', { offset: undefined as never }],
])('a bad declaration is refused: %s', (message, spec) => {
  expect(() => register<string>('R', { offset: 0, title: '', fields: {}, ...spec })).toThrow(
    message,
  );
});
