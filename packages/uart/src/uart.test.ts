import { NEVER, WHOLE_AX } from '@am186/device';
import { deviceContract } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import {
  ARRIVAL,
  type Bench,
  FRAME,
  fresh,
  multiplex,
  ON,
  play,
  running,
  transmitted,
} from './bench.fixture.js';
import { SPCT, Uart } from './index.js';

const codes = (bench: Bench) => bench.diagnostics.map((found) => `${found.code} ${found.register}`);

function poll(bench: Bench, times: number): void {
  for (let count = 0; count < times; count++) bench.read('SPSTS');
}

describe('the device contract', () => {
  const rules = deviceContract((context) => new Uart(context), { inputs: ['RXD'] });
  for (const { title, check } of rules) it(title, check);
});

describe('the registers', () => {
  it.each([
    ['SPCT', 0x80, 0x0fff],
    ['SPSTS', 0x82, 0x0060],
    ['SPTD', 0x84, 0x00ff],
    ['SPRD', 0x86, 0x0000],
    ['SPBAUD', 0x88, 0xffff],
  ])('have %s at offset %i', (name, offset, afterOnes) => {
    const bench = fresh();
    bench.write(name, 0xffff);
    expect(bench.read(offset)).toBe(afterOnes);
  });
});

describe('IRQ', () => {
  it('follows THRE while TXIE and TMODE are set', () => {
    const bench = running({ TXIE: 1, TMODE: 0 });
    expect(bench.level('IRQ')).toBe('low');
    bench.write('SPCT', { ...ON, TXIE: 1 });
    bench.write('SPTD', 1);
    expect(bench.level('IRQ')).toBe('high');
    bench.write('SPTD', 2);
    bench.advance(FRAME - 1);
    expect(bench.level('IRQ')).toBe('low');
    bench.advance(1);
    expect(bench.level('IRQ')).toBe('high');
  });

  it('follows RDR while RXIE and RMODE are set', () => {
    const bench = running({ RXIE: 1 });
    const changes = bench.record('IRQ');
    bench.device.receive(1);
    bench.advance(FRAME);
    bench.write('SPCT', { ...ON, RXIE: 1, RMODE: 0 });
    bench.write('SPCT', { ...ON, RXIE: 1 });
    bench.advance(1);
    bench.read('SPRD');
    expect(changes.map(({ time }) => time)).toEqual([ARRIVAL, FRAME, FRAME, FRAME + 1]);
  });

  it.each(['BRKI', 'FER', 'PER', 'OER'])('follows %s while RSIE and RMODE are set', (flag) => {
    const bench = running({ PMODE: 3 });
    play(bench, '0 10000000 0 1 0 00000000 0 0');
    bench.write('SPSTS', { [flag]: 1 });
    bench.write('SPCT', { RSIE: 1 });
    expect(bench.level('IRQ')).toBe('low');
    bench.write('SPCT', { RSIE: 1, RMODE: 1 });
    expect(bench.level('IRQ')).toBe('high');
    bench.write('SPSTS', 0);
    expect(bench.level('IRQ')).toBe('low');
  });
});

describe('diagnostics', () => {
  it('are silent for a set-up in any order', () => {
    const bench = fresh();
    bench.read('SPRD');
    bench.write('SPSTS', 0xfff0);
    bench.write('SPTD', 0x1234);
    bench.write('SPCT', { RMODE: 1 });
    poll(bench, 10);
    running({}, bench);
    bench.write('SPTD', 2);
    bench.write('SPCT', { ...ON, TMODE: 0 });
    poll(bench, 1000);
    expect(codes(bench)).toEqual([]);
  });

  it.each(['sent', 'received'])('report a frame %s before SPBAUD is set', (direction) => {
    const bench = fresh();
    bench.write('SPCT', ON);
    if (direction === 'sent') bench.write('SPTD', 1);
    else play(bench, '0 1111');
    expect(codes(bench)).toEqual(['undefined-register SPBAUD']);
  });

  it('report a write to SPTD while THRE is 0, which replaces the byte', () => {
    const bench = running();
    const sent = transmitted(bench);
    for (const byte of [1, 2, 3]) bench.write('SPTD', byte);
    bench.advance(3 * FRAME);
    expect([codes(bench), sent]).toEqual([['transmit-overrun SPTD'], [1, 3]]);
  });

  it('report reserved bits in SPCT and of a write to SPRD', () => {
    const bench = fresh();
    bench.write('SPCT', 0x1000);
    bench.write('SPRD', 0);
    expect(codes(bench)).toEqual(['reserved-bits SPCT', 'read-only-register SPRD']);
  });

  it.each([13, 14, 15])('report bit %i of SPCT on its own', (bit) => {
    const bench = fresh();
    bench.write('SPCT', 1 << bit);
    expect(codes(bench)).toEqual(['reserved-bits SPCT']);
  });

  it('do not report a write to SPCT by OUT DX,AL', () => {
    const bench = fresh();
    bench.device.write(SPCT.offset, WHOLE_AX | 0x0fff);
    expect([bench.read('SPCT'), codes(bench)]).toEqual([0x0fff, []]);
  });

  it('report a byte that has waited a million clocks for TMODE, and are busy until then', () => {
    const bench = fresh();
    bench.write('SPTD', 1);
    bench.advance(999_999);
    expect([codes(bench), bench.device.isBusy]).toEqual([[], true]);
    bench.advance(1);
    expect([codes(bench), bench.device.isBusy]).toEqual([['transmitter-off SPCT'], false]);
  });

  it('do not report a byte that is written just before TMODE is set', () => {
    const bench = fresh();
    bench.write('SPTD', 1);
    running({}, bench).advance(1_000_000);
    expect([codes(bench), bench.device.isBusy]).toEqual([[], false]);
  });

  it('report a wait for a transmitter that was never on', () => {
    const bench = fresh();
    bench.write('SPTD', 1);
    poll(bench, 256);
    expect(codes(bench)).toEqual(['transmitter-off SPCT']);
  });
});

describe('a pin that is cut off', () => {
  it('keeps the port busy until a wait for input on RXD is reported', () => {
    const bench = running({ RXIE: 1 });
    multiplex(bench.device.pins.RXD);
    bench.advance(999_999);
    expect(bench.device.isBusy).toBe(true);
    bench.advance(1);
    expect(bench.device.isBusy).toBe(false);
  });

  it.each([
    [{}, 1],
    [{ LOOP: 1 }, 0],
    [{ BRK: 1 }, 0],
    [{ TMODE: 0 }, 0],
  ])('TXD, by a byte sent with %o, is used %i times', (control, uses) => {
    const bench = running(control);
    const mux = multiplex(bench.device.pins.TXD);
    const sent = transmitted(bench);
    bench.write('SPTD', 1);
    bench.advance(FRAME);
    expect([mux.uses, sent]).toEqual([uses, []]);
  });

  it.each([
    [{}, 1],
    [{ LOOP: 1 }, 0],
    [{ RMODE: 0 }, 0],
  ])('RXD, by 256 idle polls with %o, is used %i times', (control, uses) => {
    const bench = running(control);
    const mux = multiplex(bench.device.pins.RXD);
    poll(bench, 255);
    expect(mux.uses).toBe(0);
    poll(bench, 1);
    expect(mux.uses).toBe(uses);
    poll(bench, 255);
    expect(mux.uses).toBe(uses);
  });

  it('RXD is used once RXIE has been on for a million clocks', () => {
    const bench = running({ RXIE: 1 });
    const mux = multiplex(bench.device.pins.RXD);
    bench.advance(999_999);
    bench.write('SPCT', { ...ON, RXIE: 1, TXIE: 1 });
    expect(mux.uses).toBe(0);
    bench.advance(1);
    expect(mux.uses).toBe(1);
  });

  it('RXD is not used by polls with a write between them, or once RXIE is off again', () => {
    const bench = running({ RXIE: 1 });
    const mux = multiplex(bench.device.pins.RXD);
    poll(bench, 255);
    bench.write('SPCT', ON);
    poll(bench, 255);
    bench.advance(1_000_000);
    expect(mux.uses).toBe(0);
  });

  it('is the only case in which RXIE keeps the port busy', () => {
    expect(running({ RXIE: 1 }).device.isBusy).toBe(false);
  });

  it('RXD is not used by firmware that only sends', () => {
    const bench = running();
    const mux = multiplex(bench.device.pins.RXD);
    bench.read('SPRD');
    for (let byte = 0; byte < 20; byte++) {
      poll(bench, 200);
      bench.write('SPTD', byte);
      while ((bench.read('SPSTS') & 0x40) === 0) bench.advance(1);
    }
    bench.advance(2_000_000);
    expect(mux.uses).toBe(0);
  });
});

describe('steadyUntil', () => {
  it('is NEVER for SPSTS, which only an alarm changes, but not for SPRD, whose read clears RDR', () => {
    const bench = running();
    bench.write('SPTD', 1);
    expect([0x82, 0x86].map((offset) => bench.device.steadyUntil(offset))).toEqual([NEVER, 0]);
    expect(bench.clock.nextAlarm).toBe(FRAME);
  });

  it('is 0 while polls are counted towards a diagnostic', () => {
    const [neverOn, cutOff] = [fresh(), running()];
    neverOn.write('SPTD', 1);
    multiplex(cutOff.device.pins.RXD);
    expect([neverOn, cutOff].map(({ device }) => device.steadyUntil(0x82))).toEqual([0, 0]);
  });
});
