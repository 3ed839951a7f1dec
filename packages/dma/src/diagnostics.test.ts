import { NEVER, Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { COPY, DmaBench } from './bench.fixture.js';

const WAIT = 1_000_000;

describe('a start', () => {
  it.each([
    [{ TC: 1, INT: 1 }, []],
    [{ SYN: 3 }, ['dma-reserved-sync D1CON']],
    [{ 'B/W': 1 }, ['dma-bytes-only D1CON']],
    [{ INT: 1 }, ['dma-int-without-tc D1CON']],
    [{ 'SM/IO': 0 }, ['dma-port-too-high D1SRCH']],
    [{ 'DM/IO': 0 }, []],
    [{ SYN: 3, 'B/W': 1, INT: 1, ST: 0 }, []],
  ])('with %o on the bytes-only chip reports %j', (fields, reports) => {
    const bench = new DmaBench({ bytesOnly: true });
    bench.start(1, fields);
    expect(bench.reports).toEqual(reports);
  });

  it('may ask for words on the 16-bit chip', () => {
    const bench = new DmaBench();
    bench.start(0, { 'B/W': 1 });
    expect(bench.reports).toEqual([]);
  });

  it.each([
    [0, ['D0SRCL', 'D0SRCH', 'D0DSTL', 'D0DSTH', 'D0TC']],
    [1, ['D0SRCL', 'D0SRCH', 'D0DSTL', 'D0DSTH']],
  ])('with SYN = %i and nothing written names %j', (SYN, names) => {
    const bench = new DmaBench();
    bench.write('D0CON', { ...COPY, SYN, CHG: 1, ST: 1 });
    expect(bench.reports).toEqual(names.map((name) => `undefined-register ${name}`));
  });
});

describe('ST without CHG', () => {
  const IGNORED = ['dma-start-without-chg D0CON'];

  it('is reported after a million clocks', () => {
    const bench = new DmaBench();
    bench.start(0, { CHG: 0 });
    bench.advance(WAIT - 1);
    expect(bench.reports).toEqual([]);
    bench.advance(1);
    expect(bench.reports).toEqual(IGNORED);
  });

  it.each(['D0TC', 'D0CON'])('is reported at the 256th read of %s', (name) => {
    const bench = new DmaBench();
    bench.start(0, { CHG: 0 });
    for (let poll = 0; poll < 255; poll++) bench.read(name);
    expect(bench.reports).toEqual([]);
    bench.read(name);
    expect(bench.reports).toEqual(IGNORED);
  });

  it('counts the reads afresh after each write of the control register', () => {
    const bench = new DmaBench();
    for (let round = 0; round < 2; round++) {
      bench.start(0, { CHG: 0 });
      for (let poll = 0; poll < 255; poll++) bench.read('D0TC');
    }
    expect(bench.reports).toEqual([]);
  });

  it('is fine when written back after a block whose count was changed as it ran', () => {
    const bench = new DmaBench();
    bench.start(0);
    bench.write('D0TC', 1);
    const control = bench.read('D0CON');
    bench.advance(100);
    bench.write('D0CON', control);
    bench.advance(WAIT);
    expect(bench.reports).toEqual([]);
  });

  it('is fine as the first of two steps', () => {
    const bench = new DmaBench();
    bench.start(0, { CHG: 0 });
    bench.advance(100);
    bench.write('D0CON', { ...COPY, CHG: 1, ST: 1 });
    bench.advance(WAIT);
    expect(bench.reports).toEqual([]);
  });

  it('is fine when written back after the block ended, but not for a new block', () => {
    const bench = new DmaBench();
    bench.start(0, {}, { count: 1 });
    const control = bench.read('D0CON');
    bench.advance(100);
    bench.write('D0CON', control);
    bench.advance(WAIT);
    expect(bench.reports).toEqual([]);
    bench.start(0, { CHG: 0 });
    bench.advance(WAIT);
    expect(bench.reports).toEqual(IGNORED);
  });

  it.each([
    ['D0TC', IGNORED],
    ['D0SRCL', []],
  ])('after a block and a write to %s alone reports %j', (name, reports) => {
    const bench = new DmaBench();
    bench.start(0, {}, { count: 1 });
    bench.advance(100);
    bench.write(name, 1);
    bench.write('D0CON', { ...COPY, ST: 1 });
    bench.advance(WAIT);
    expect(bench.reports).toEqual(reports);
  });
});

describe.each([0, 1])('DRQ%i, when cut off,', (n) => {
  function setUp(fields: Record<string, number>) {
    const bench = new DmaBench();
    const usedAt: number[] = [];
    const inner = new Pin({ onUseWhileCutOff: () => usedAt.push(bench.now) });
    inner.connect(n === 0 ? bench.device.pins.DRQ0 : bench.device.pins.DRQ1);
    inner.route('cut off');
    bench.start(n, fields);
    return { bench, inner, usedAt };
  }

  it.each([
    [{ SYN: 1 }, [WAIT]],
    [{ SYN: 2 }, [WAIT]],
    [{ SYN: 1, TDRQ: 1 }, []],
    [{ SYN: 0 }, []],
  ])('with %o is used at %j', (fields, times) => {
    const { bench, usedAt } = setUp(fields);
    bench.advance(3 * WAIT);
    expect(usedAt).toEqual(times);
  });

  it('keeps the controller busy until it is used', () => {
    const { bench } = setUp({ SYN: 1 });
    expect(bench.device.isBusy).toBe(true);
    bench.advance(WAIT);
    expect(bench.device.isBusy).toBe(false);
  });

  it('is used when firmware polls the channel', () => {
    const { bench, usedAt } = setUp({ SYN: 1 });
    for (let poll = 0; poll < 256; poll++) bench.read(`D${n}TC`);
    expect(usedAt).toEqual([0]);
  });

  it('may be handed over after the start', () => {
    const { bench, inner, usedAt } = setUp({ SYN: 1 });
    bench.advance(1000);
    inner.route(new Pin());
    bench.advance(WAIT);
    expect(usedAt).toEqual([]);
  });
});

describe.each([
  ['dma-timer-off', 'T2_ON', 'low', 'high'],
  ['dma-halted', 'DHLT', 'high', 'low'],
] as const)('%s', (code, pin, stalling, freeing) => {
  function polled(polls: number): DmaBench {
    const bench = new DmaBench();
    bench.setPin(pin, stalling);
    bench.start(1, { TDRQ: 1 });
    for (let poll = 0; poll < polls; poll++) bench.read('D1CON');
    return bench;
  }

  it('is reported a million clocks after the 256th poll', () => {
    const bench = polled(256);
    bench.advance(WAIT - 1);
    expect([bench.reports, bench.device.isBusy]).toEqual([[], true]);
    bench.advance(1);
    expect([bench.reports, bench.device.isBusy]).toEqual([[`${code} D1CON`], false]);
  });

  it('does not report a channel that is armed for later', () => {
    const bench = polled(255);
    bench.advance(3 * WAIT);
    expect(bench.reports).toEqual([]);
  });

  it('does not report a channel that is freed in time, even for a moment, or stopped', () => {
    const benches = [polled(256), polled(256), polled(256)];
    const [freed, briefly, stopped] = benches;
    freed.setPin(pin, freeing);
    briefly.setPin(pin, freeing);
    briefly.pulseTimer();
    briefly.setPin(pin, stalling);
    stopped.write('D1CON', { CHG: 1 });
    for (const bench of benches) bench.advance(3 * WAIT);
    expect(benches.flatMap(({ reports }) => reports)).toEqual([]);
  });

  it('leaves reads steady, except those that it counts', () => {
    const promises = (polls: number) =>
      [0xda, 0xd8, 0xd0, 0xca, 0xdc].map((offset) => polled(polls).device.steadyUntil(offset));
    expect(promises(255)).toEqual([0, 0, NEVER, NEVER, NEVER]);
    expect(promises(256)).toEqual([NEVER, NEVER, NEVER, NEVER, NEVER]);
  });
});

describe('a channel that waits on its pin', () => {
  it('has steady reads only once its deferred check has run', () => {
    const bench = new DmaBench();
    bench.start(0, { SYN: 1 });
    expect(bench.device.steadyUntil(0xca)).toBe(0);
    bench.advance(WAIT);
    expect(bench.device.steadyUntil(0xca)).toBe(NEVER);
  });
});
