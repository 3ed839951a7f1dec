import { NEVER } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Ds12885 } from './ds12885.js';

/** One clock is one cycle of the crystal. */
const SECOND = 32_768;
const TIME = ['YEAR', 'MONTH', 'DATE', 'DAY', 'HOURS', 'MINUTES', 'SECONDS'];

function setUp(start?: string, hertz = SECOND) {
  return new TestBench((context) => new Ds12885(context, { start, addressing: 'direct' }), {
    hertz,
  });
}
const timeOf = (bench: TestBench<Ds12885>) => TIME.map((name) => bench.read(name));

describe.each(['indexed', 'direct'] as const)('the contract, %s', (addressing) => {
  // A slow clock lets seconds pass within the suite's steps.
  const rules = deviceContract(({ clock, log }) => {
    const slow = Object.create(null, {
      now: { get: () => clock.now },
      hertz: { value: 1000 },
      alarm: { value: clock.alarm.bind(clock) },
    });
    return new Ds12885({ clock: slow, log }, { addressing });
  });
  for (const { title, check } of rules) it(title, check);
});

describe('time', () => {
  it('updates once a second, with UIP high for the 244 µs before', () => {
    const bench = setUp('1999-12-31T23:59:59', 80_000_000);
    const uipRises = 80_000_000 - 19_531;
    expect(bench.device.steadyUntil(0x0a)).toBe(uipRises);
    bench.advance(uipRises - 1);
    expect(bench.read('A')).toBe(0x26);
    bench.advance(1);
    expect(bench.read('A')).toBe(0xa6);
    bench.advance(19_530);
    expect(timeOf(bench)).toEqual([0x99, 0x12, 0x31, 6, 0x23, 0x59, 0x59]);
    bench.advance(1);
    expect(timeOf(bench)).toEqual([0, 1, 1, 7, 0, 0, 0]);
    expect(bench.read('A')).toBe(0x26);
  });

  it('counts in binary and 12 hours', () => {
    const bench = setUp();
    bench.write('B', { SET: 1, DM: 1 });
    for (const [n, value] of [24, 2, 28, 4, 0x80 | 11, 59, 59].entries())
      bench.write(TIME[n], value);
    bench.advance(3 * SECOND);
    bench.write('B', { DM: 1 });
    bench.advance(SECOND);
    expect(timeOf(bench)).toEqual([24, 2, 29, 5, 12, 0, 0]);
  });

  it('SET clears UIE and UIP, and freezes what is read without losing time', () => {
    const bench = setUp();
    bench.write('B', { SET: 1, UIE: 1, H24: 1 });
    bench.advance(3 * SECOND - 1);
    expect([bench.read('SECONDS'), bench.read('A'), bench.read('B')]).toEqual([0, 0x26, 0x82]);
    bench.write('B', { H24: 1 });
    expect(bench.read('SECONDS')).toBe(2);
  });

  it('goes on with its update cycles under SET, which set UF and fire the alarm', () => {
    const bench = setUp();
    bench.write('SECONDS_ALARM', 3);
    bench.write('B', { SET: 1, AIE: 1, H24: 1 });
    bench.advance(3 * SECOND - 1);
    expect(bench.fields('C')).toMatchObject({ UF: 1, AF: 0 });
    bench.advance(1);
    expect([bench.level('IRQ'), bench.fields('C').AF, bench.read('SECONDS')]).toEqual([
      'low',
      1,
      0,
    ]);
  });

  it.each([0, 3, 6])('is stopped with DV = %d, and updates half a second after it starts', (DV) => {
    const bench = setUp();
    bench.write('A', { DV, RS: 3 });
    bench.advance(5 * SECOND + 7);
    bench.write('A', { DV: 2 });
    bench.advance(SECOND / 2 - 1);
    expect([bench.read('SECONDS'), bench.read('C')]).toEqual([0, 0]);
    bench.advance(1);
    expect(bench.read('SECONDS')).toBe(1);
  });

  it('goes on evenly through a change of RS, and drops UIP when it is stopped', () => {
    const bench = setUp();
    bench.advance(SECOND - 1);
    bench.write('A', { DV: 2, RS: 3 });
    expect(bench.read('A')).toBe(0xa3);
    bench.write('A', { DV: 0, RS: 3 });
    expect(bench.read('A')).toBe(0x03);
  });

  it('adds the seconds that passed under SET once, unless the time was written meanwhile', () => {
    const bench = setUp();
    const seen = [0x10, undefined, undefined].map((seconds) => {
      bench.write('B', { SET: 1, H24: 1 });
      if (seconds !== undefined) bench.write('SECONDS', seconds);
      bench.advance(2 * SECOND);
      bench.write('B', { H24: 1 });
      return bench.read('SECONDS');
    });
    expect(seen).toEqual([0x10, 0x12, 0x14]);
  });

  it('only the rise of SET clears UIE', () => {
    const bench = setUp();
    bench.write('B', { SET: 1 });
    bench.write('B', { SET: 1, UIE: 1 });
    expect(bench.read('B')).toBe(0x90);
  });

  it('says that daylight saving is not modelled', () => {
    const bench = setUp();
    bench.write('B', { DSE: 1 });
    expect(bench.diagnostics).toMatchObject([{ code: 'daylight-saving', kind: 'not-modelled' }]);
  });
});

describe('interrupts', () => {
  it.each([[1, 256], [2, 128], ...Array.from({ length: 13 }, (_, n) => [n + 3, 8192 >> n])])(
    'RS = %d gives PF and SQW at %d Hz',
    (RS, rate) => {
      const bench = setUp();
      const half = SECOND / rate / 2;
      bench.write('A', { DV: 2, RS });
      bench.write('B', { PIE: 1, SQWE: 1 });
      const [irq, wave] = [bench.record('IRQ'), bench.record('SQW')];
      bench.advance(half);
      expect(bench.read('C')).toBe(0xc0);
      bench.advance(2 * half);
      expect(irq).toEqual([
        { time: half, level: 'low' },
        { time: half, level: 'floating' },
        { time: 3 * half, level: 'low' },
      ]);
      expect(wave.map(({ time }) => time / half)).toEqual([1, 2, 3]);
    },
  );

  it('SQW schedules nothing while unwatched, and is low without SQWE', () => {
    const bench = setUp();
    bench.advance(16);
    expect(bench.level('SQW')).toBe('low');
    bench.write('B', { SQWE: 1 });
    expect([bench.level('SQW'), bench.clock.nextAlarm]).toEqual(['high', NEVER]);
  });

  it('SQW is low for one half of its period and high for the other, whenever it is read', () => {
    const bench = setUp();
    bench.write('A', { DV: 2, RS: 4 });
    bench.write('B', { SQWE: 1 });
    const levels = Array.from({ length: SECOND / 4096 }, () => {
      bench.advance(1);
      return +(bench.level('SQW') === 'high');
    });
    expect(levels).toEqual([0, 0, 0, 1, 1, 1, 1, 0]);
  });

  it('an alarm hour with the PM bit is not a wildcard', () => {
    const bench = setUp('2000-01-01T01:00:00');
    bench.write('B', 0);
    bench.write('HOURS_ALARM', 0x81);
    bench.advance((12 * 3600 - 1) * SECOND);
    expect(bench.fields('C').AF).toBe(0);
    bench.advance(SECOND);
    expect(bench.fields('C').AF).toBe(1);
  });

  it('a flag is set without its enable, and pulls IRQ low once enabled', () => {
    const bench = setUp();
    bench.advance(SECOND);
    expect([bench.peek('C'), bench.level('IRQ')]).toEqual([0x50, 'floating']);
    bench.write('B', { UIE: 1 });
    expect([bench.level('IRQ'), bench.read('C'), bench.read('C')]).toEqual(['low', 0xd0, 0]);
    bench.advance(SECOND);
    expect(bench.level('IRQ')).toBe('low');
  });

  it.each([
    [0x01, 0x02, 0x03, 3723],
    [0xc0, 0x10, 0xff, 600],
  ])('an alarm of %d:%d:%d fires after %d seconds', (hours, minutes, seconds, due) => {
    for (const AIE of [0, 1]) {
      const bench = setUp();
      bench.write('HOURS_ALARM', hours);
      bench.write('MINUTES_ALARM', minutes);
      bench.write('SECONDS_ALARM', seconds);
      bench.write('B', { AIE, H24: 1 });
      bench.advance(due * SECOND - 1);
      expect(bench.fields('C').AF).toBe(0);
      bench.advance(AIE ? 1 : 100 * SECOND);
      expect([bench.level('IRQ'), bench.fields('C').AF]).toEqual([AIE ? 'low' : 'floating', 1]);
    }
  });
});

describe('the bus', () => {
  it('reaches 114 bytes of RAM through two ports, and cannot write C or D', () => {
    const bench = new TestBench((context) => new Ds12885(context));
    const seen = Array.from({ length: 116 }, (_, n) => {
      bench.write('INDEX', 0x80 | (12 + n));
      bench.write('DATA', n + 1);
      return 12 + n;
    }).map((address) => {
      bench.write('INDEX', address);
      return bench.read('DATA');
    });
    expect(seen).toEqual([0, 0x80, ...Array.from({ length: 114 }, (_, n) => n + 3)]);
  });

  it('cannot write bit 7 of the seconds or of A', () => {
    const bench = setUp();
    bench.write('SECONDS', 0x85);
    bench.write('A', 0xa6);
    expect([bench.read('SECONDS'), bench.read('A')]).toEqual([0x05, 0x26]);
  });

  it('a reset clears enables and flags, and keeps time, modes and RAM', () => {
    const bench = setUp();
    bench.write(127, 0x5a);
    bench.write('B', 0x7e);
    bench.advance(2 * SECOND);
    bench.device.reset();
    expect([0, 0x0b, 0x0c, 127].map((offset) => bench.read(offset))).toEqual([2, 0x06, 0, 0x5a]);
    expect(bench.level('IRQ')).toBe('floating');
  });

  it('refuses an unknown addressing', () => {
    const { clock } = setUp();
    expect(() => new Ds12885({ clock }, { addressing: 'x' as 'direct' })).toThrow('not "x"');
  });
});

describe('what the battery keeps', () => {
  const HERTZ = 32_768;
  const newBench = (start?: string) =>
    new TestBench((context) => new Ds12885(context, { start, addressing: 'direct' }), {
      hertz: HERTZ,
    });

  it.each([0x02, 0x82])('is every byte at its address, and loses no time with B at %d', (b) => {
    const bench = newBench('2024-02-29T23:59:59');
    bench.write(0x0b, b);
    bench.write(0x7f, 0x42);
    // An update is so near that UIP is set, and UF and PF have been for a while.
    bench.advance(3 * HERTZ - 1);
    const clock = [0x01, 0, 0, 0, 0, 0, 6, 0x01, 0x03, 0x24, 0x26, b, 0, 0x80];
    expect([...bench.device.contents]).toEqual([...clock, ...Array(113).fill(0), 0x42]);
  });

  it('loads as at power-up: the time counts on, and the enables and flags are clear', () => {
    const bench = newBench();
    const contents = new Uint8Array(128).fill(0x55);
    contents.set([58, 1, 59, 2, 23, 3, 5, 31, 12, 99, 0xa0, 0x7e, 0xf0, 0]);
    bench.advance(5.5 * HERTZ);
    bench.device.load(contents);
    const shown = () => Array.from(contents, (_, address) => bench.peek(address));
    const expected = [...contents].toSpliced(0x0a, 4, 0x20, 0x06, 0, 0x80);
    bench.advance(HERTZ / 2);
    expect(shown()).toEqual(expected);
    bench.advance(HERTZ / 2);
    expect(bench.peek(0)).toBe(59);
  });

  it('is refused at another size', () => {
    expect(() => newBench().device.load(new Uint8Array(64))).toThrow('holds 128 bytes, not 64');
  });
});
