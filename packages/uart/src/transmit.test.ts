import { TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import {
  BIT,
  counted,
  FRAME,
  multiplex,
  ON,
  running,
  sample,
  transmitted,
} from './bench.fixture.js';
import { Uart } from './index.js';

describe('the transmitter', () => {
  it.each([
    [300, 20, 2082],
    [300, 25, 2603],
    [300, 40, 4165],
    [9600, 20, 64],
    [9600, 25, 80],
    [9600, 40, 129],
    [19200, 20, 31],
    [19200, 25, 39],
    [19200, 40, 64],
    [1_250_000, 40, 0],
    [19, 40, 0xffff],
  ])('gives %i baud at %i MHz with BAUDDIV %i', (baud, megahertz, divisor) => {
    const bench = new TestBench((context) => new Uart(context), { hertz: megahertz * 1e6 });
    bench.write('SPBAUD', divisor);
    bench.write('SPCT', ON);
    const edges = bench.record('TXD');
    bench.write('SPTD', 0xff);
    bench.advance(320 * (divisor + 1));
    const bitClocks = edges[1].time - edges[0].time;
    expect(bitClocks).toBe(32 * (divisor + 1));
    expect(Math.abs(bench.clock.hertz / bitClocks / baud - 1)).toBeLessThan(0.02);
  });

  it.each([
    ['8N1', {}, '0 10001011 1', 0xd1],
    ['8N1, PMODE 1', { PMODE: 1 }, '0 10001011 1', 0xd1],
    ['8O1', { PMODE: 2 }, '0 10001011 1 1', 0xd1],
    ['8E1', { PMODE: 3 }, '0 10001011 0 1', 0xd1],
    ['8N2', { STP: 1 }, '0 10001011 11', 0xd1],
    ['7N1', { WLGN: 0 }, '0 1000101 1', 0x51],
    ['7O2', { WLGN: 0, PMODE: 2, STP: 1 }, '0 1000101 0 11', 0x51],
  ])('frames D1h as %s', (_, format, spaced, byte) => {
    const levels = spaced.replaceAll(' ', '');
    const bench = running(format);
    const sent = transmitted(bench);
    bench.write('SPTD', 0xffd1);
    expect(sample(bench, 'TXD', levels.length - 1)).toBe(levels.slice(0, -1));
    bench.advance(BIT - 1);
    expect([bench.level('TXD'), bench.peek('SPSTS'), sent]).toEqual(['high', 0x20, []]);
    bench.advance(1);
    expect([bench.level('TXD'), bench.peek('SPSTS'), sent]).toEqual(['high', 0x60, [byte]]);
  });

  it('holds a second byte, and starts it as the first ends', () => {
    const bench = running();
    const sent = transmitted(bench);
    bench.write('SPTD', 1);
    bench.write('SPTD', 2);
    bench.advance(FRAME - 1);
    expect(bench.read('SPSTS')).toBe(0);
    bench.advance(1);
    expect([bench.read('SPSTS'), bench.level('TXD')]).toEqual([0x20, 'low']);
    bench.advance(FRAME - 1);
    expect(bench.device.isBusy).toBe(true);
    bench.advance(1);
    expect([sent, bench.device.isBusy]).toEqual([[1, 2], false]);
  });

  it('finishes its frame when TMODE is cleared, and keeps the next until it is set', () => {
    const bench = running();
    const sent = transmitted(bench);
    bench.write('SPTD', 1);
    bench.write('SPTD', 2);
    bench.write('SPCT', { ...ON, TMODE: 0 });
    bench.advance(5 * FRAME);
    expect([sent, bench.read('SPSTS'), bench.device.isBusy]).toEqual([[1], 0, false]);
    bench.write('SPCT', ON);
    bench.advance(FRAME);
    expect(sent).toEqual([1, 2]);
  });

  it.each([
    [0, '0'],
    [1, '1'],
  ])('keeps shifting, with TXD held, under BRK with BRKVAL %i', (BRKVAL, level) => {
    const bench = running({ BRK: 1, BRKVAL });
    const sent = transmitted(bench);
    bench.write('SPTD', 0x55);
    expect(bench.fields('SPSTS').TEMT).toBe(0);
    expect(sample(bench, 'TXD', 10)).toBe(level.repeat(10));
    expect([bench.fields('SPSTS').TEMT, sent]).toEqual([1, []]);
  });

  it.each(['BRK', 'LOOP', 'the multiplexer'])(
    'does not notify listeners of a frame cut by %s',
    (cause) => {
      const bench = running();
      const mux = multiplex(bench.device.pins.TXD);
      const sent = transmitted(bench);
      mux.connect();
      bench.write('SPTD', 1);
      bench.write('SPTD', 2);
      if (cause === 'the multiplexer') mux.cut();
      else bench.write('SPCT', { ...ON, [cause]: 1 });
      bench.advance(BIT);
      mux.connect();
      bench.advance(BIT);
      bench.write('SPCT', ON);
      bench.advance(2 * FRAME);
      expect(sent).toEqual([2]);
    },
  );

  it('stops at reset', () => {
    const bench = running();
    const sent = transmitted(bench);
    bench.write('SPTD', 0);
    bench.device.reset();
    expect([bench.level('TXD'), bench.device.isBusy]).toEqual(['high', false]);
    bench.advance(FRAME);
    expect(sent).toEqual([]);
  });

  it('costs one alarm a byte until something listens to TXD', () => {
    const { bench, fired } = counted();
    bench.write('SPTD', 0x55);
    bench.advance(FRAME);
    expect(fired.count).toBe(1);
    bench.write('SPTD', 0x0f);
    bench.advance(2 * BIT);
    const edges = bench.record('TXD');
    bench.advance(FRAME);
    expect(edges).toEqual([
      { time: FRAME + 5 * BIT, level: 'low' },
      { time: FRAME + 9 * BIT, level: 'high' },
    ]);
  });
});
