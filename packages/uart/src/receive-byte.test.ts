import { Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  ARRIVAL,
  BIT,
  counted,
  type Fields,
  FRAME,
  feed,
  fresh,
  multiplex,
  ON,
  play,
  receiveFlags,
  running,
  sample,
} from './bench.fixture.js';

describe('receive', () => {
  it('delivers in the middle of the stop bit, using two alarms', () => {
    const { bench, fired } = counted();
    bench.device.receive(0x55);
    bench.advance(ARRIVAL - 1);
    expect(receiveFlags(bench)).toBe('');
    bench.advance(1);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 0x55]);
    bench.advance(FRAME);
    expect(fired.count).toBe(2);
  });

  it('shows its frame to whatever reads RXD, then releases the pin', () => {
    const bench = running({ PMODE: 3 });
    bench.device.receive(0xd1);
    expect(sample(bench, 'RXD', 11)).toBe('01000101101');
    expect(bench.level('RXD')).toBe('floating');
    play(bench, '0 11000000 0 1');
    expect(bench.read('SPRD')).toBe(3);
  });

  it('shows its edges to whatever listens to RXD', () => {
    const bench = running();
    const edges = bench.record('RXD');
    bench.device.receive(0x0f);
    bench.advance(FRAME);
    expect(edges.map(({ time, level }) => `${time / BIT} ${level}`)).toEqual([
      '0 low',
      '1 high',
      '5 low',
      '9 high',
      '10 floating',
    ]);
  });

  it('queues behind a frame that is arriving, and overruns an unread byte', () => {
    const bench = running();
    play(bench, '0 1');
    bench.device.receive(1);
    bench.device.receive(2);
    bench.advance(8 * BIT);
    expect(bench.read('SPRD')).toBe(0xff);
    bench.advance(FRAME + ARRIVAL - 1);
    expect([receiveFlags(bench), bench.peek('SPRD')]).toEqual(['RDR', 1]);
    bench.advance(1);
    expect([receiveFlags(bench), bench.peek('SPRD')]).toEqual(['RDR OER', 2]);
  });

  it('overruns an unread byte that came by the pin', () => {
    const bench = running();
    play(bench, '0 10000000 1');
    bench.device.receive(2);
    bench.advance(ARRIVAL);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR OER', 2]);
  });

  it.each<Fields>([{ RMODE: 0 }, { LOOP: 1 }])('is missed by a receiver with %o', (control) => {
    const bench = running(control);
    expect(bench.device.canReceive).toBe(false);
    bench.device.receive(1);
    bench.write('SPCT', ON);
    bench.advance(FRAME);
    expect(receiveFlags(bench)).toBe('');
  });

  it.each([-1, 256, 1.5, Number.NaN])('refuses %d', (value) => {
    expect(() => running().device.receive(value)).toThrow(/uart receives bytes from 0 to 255/);
  });

  it('starts again when the format or the rate changes, and only then', () => {
    const bench = fresh();
    feed(bench.device, [0xd1]);
    bench.write('SPCT', { RMODE: 1 });
    bench.advance(100);
    bench.write('SPCT', ON);
    bench.advance(100);
    bench.write('SPBAUD', 1);
    bench.advance(100);
    running({ TXIE: 1 }, bench);
    bench.advance(ARRIVAL - 101);
    expect(receiveFlags(bench)).toBe('');
    bench.advance(1);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 0xd1]);
    expect(bench.diagnostics).toEqual([]);
  });

  it.each<[Fields, number]>([
    [{ STP: 1 }, ARRIVAL],
    [{ PMODE: 2 }, ARRIVAL + BIT],
    [{ WLGN: 0 }, ARRIVAL - BIT],
  ])('starts again when only %o changes', (change, arrival) => {
    const bench = running();
    bench.device.receive(1);
    bench.advance(3 * BIT);
    bench.write('SPCT', { ...ON, ...change });
    bench.advance(arrival - 1);
    expect(receiveFlags(bench)).toBe('');
    bench.advance(1);
    expect(receiveFlags(bench)).toBe('RDR');
  });

  it('holds back only the byte that was stopped, so the next may overrun it', () => {
    const bench = running();
    bench.device.receive(1);
    bench.device.receive(2);
    bench.write('SPCT', { ...ON, RMODE: 0 });
    bench.write('SPCT', ON);
    bench.advance(FRAME + ARRIVAL);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR OER', 2]);
  });

  it('holds back a queued byte until RDR is clear, if the receiver was off meanwhile', () => {
    const bench = running();
    bench.device.receive(1);
    bench.device.receive(2);
    bench.advance(ARRIVAL);
    bench.write('SPCT', { ...ON, RMODE: 0 });
    bench.write('SPCT', ON);
    bench.advance(2 * FRAME);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 1]);
    bench.advance(ARRIVAL);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 2]);
  });

  it.each(['RMODE', 'LOOP', 'reset', 'the multiplexer'])('keeps a byte stopped by %s', (cause) => {
    const bench = running();
    const mux = multiplex(bench.device.pins.RXD);
    mux.connect();
    bench.device.receive(0x80);
    bench.advance(3 * BIT);
    if (cause === 'reset') bench.device.reset();
    else if (cause === 'the multiplexer') mux.cut();
    else bench.write('SPCT', { ...ON, [cause]: cause === 'LOOP' ? 1 : 0 });
    bench.advance(3 * FRAME);
    expect([receiveFlags(bench), bench.level('RXD')]).toEqual(['', 'floating']);
    mux.connect();
    running({}, bench);
    expect(bench.device.canReceive).toBe(false);
    bench.advance(ARRIVAL);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 0x80]);
  });

  it('does not let a kept byte overrun the result of a loopback test', () => {
    const bench = running();
    bench.device.receive(1);
    bench.write('SPCT', { ...ON, LOOP: 1 });
    bench.write('SPTD', 2);
    bench.advance(FRAME);
    bench.write('SPCT', ON);
    bench.advance(2 * FRAME);
    expect(bench.read('SPRD')).toBe(2);
    bench.advance(ARRIVAL);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR', 1]);
  });
});

describe('canReceive', () => {
  it('waits for the last stop bit and for SPRD to be read, and is announced once', () => {
    const bench = running({ STP: 1 });
    const times: number[] = [];
    bench.device.onCanReceive(() => times.push(bench.now));
    bench.device.receive(1);
    bench.advance(ARRIVAL);
    bench.read('SPRD');
    bench.advance(20 * BIT - ARRIVAL);
    play(bench, '0 10000000 11 1');
    bench.read('SPRD');
    bench.read('SPRD');
    expect(times).toEqual([11 * BIT, 32 * BIT]);
  });

  it('is false while RXD is held low, and until a false start bit is rejected', () => {
    const bench = running();
    bench.setPin('RXD', 'low');
    bench.advance(2 * FRAME);
    bench.read('SPRD');
    expect(bench.device.canReceive).toBe(false);
    play(bench, '1');
    bench.setPin('RXD', 'low');
    bench.setPin('RXD', 'high');
    bench.advance(BIT / 2 - 1);
    expect(bench.device.canReceive).toBe(false);
    bench.advance(1);
    expect(bench.device.canReceive).toBe(true);
  });

  it('is announced on the clock on which the multiplexer connects RXD', () => {
    const bench = running();
    const mux = multiplex(bench.device.pins.RXD);
    feed(bench.device, [7]);
    bench.advance(FRAME);
    expect(bench.device.canReceive).toBe(false);
    mux.connect();
    expect(bench.device.canReceive).toBe(true);
    bench.advance(ARRIVAL);
    expect(bench.read('SPRD')).toBe(7);
  });

  it('is not announced half-way through a restore, where the byte would be lost', () => {
    const bench = running();
    const saved = bench.device.save();
    const mux = multiplex(bench.device.pins.RXD);
    bench.advance(0);
    feed(bench.device, [7]);
    Pin.quietly(() => {
      mux.connect();
      bench.device.restore(saved);
    });
    bench.advance(ARRIVAL);
    expect(bench.read('SPRD')).toBe(7);
  });
});
