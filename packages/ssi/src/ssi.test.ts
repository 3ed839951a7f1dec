import { NEVER, WHOLE_AX } from '@am186/device';
import { deviceContract } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { BIT, BYTE, codes, enabled, fresh, multiplex, recorder } from './bench.fixture.js';
import { SSC, Ssi } from './index.js';

const PB = 1;
const DRDT = 2;
const RETE = 4;

describe('the device contract', () => {
  const inputs = ['SDATA'];
  for (const { title, check } of deviceContract((context) => new Ssi(context), { inputs })) {
    it(title, check);
  }
});

describe('registers', () => {
  it('lie from 10h to 18h', () => {
    const offsets = fresh().device.registers.map(({ name, offset }) => [name, offset]);
    const expected = { SSS: 0x10, SSC: 0x12, SSD1: 0x14, SSD0: 0x16, SSR: 0x18 };
    expect(Object.fromEntries(offsets)).toEqual(expected);
  });

  it.each([
    [0, 'low', 'low'],
    [1, 'high', 'low'],
    [2, 'low', 'high'],
    [3, 'high', 'low'],
  ])('SSC = %i makes SDEN0 %s and SDEN1 %s', (value, ...levels) => {
    const bench = fresh();
    bench.write('SSC', value);
    expect([bench.level('SDEN0'), bench.level('SDEN1')]).toEqual(levels);
  });

  it('never assert both enables at once', () => {
    const bench = fresh();
    const { SDEN0, SDEN1 } = bench.device.pins;
    const others: boolean[] = [];
    SDEN0.onRise(() => others.push(SDEN1.isHigh));
    SDEN1.onRise(() => others.push(SDEN0.isHigh));
    for (const value of [1, 2, 1]) bench.write('SSC', value);
    expect(others).toEqual([false, false, false]);
  });

  it('report reserved bits of SSC, which read as 0', () => {
    const bench = fresh();
    bench.write('SSC', 0xffff);
    expect(bench.read('SSC')).toBe(0x33);
    expect(codes(bench)).toEqual(['reserved-bits']);
  });

  it.each([2, 3, 6, 7, 8, 15])('report bit %i of SSC on its own', (bit) => {
    const bench = fresh();
    bench.write('SSC', 1 << bit);
    expect(codes(bench)).toEqual(['reserved-bits']);
  });

  it('take a write by OUT DX,AL as any other', () => {
    const bench = fresh();
    bench.device.write(SSC.offset, WHOLE_AX | 0x33);
    expect([bench.read('SSC'), codes(bench)]).toEqual([0x33, []]);
  });

  it('leave the three data registers undefined after reset', () => {
    const undefinedOnes = fresh().device.registers.filter(({ reset }) => reset === undefined);
    expect(undefinedOnes.map(({ name }) => name)).toEqual(['SSD1', 'SSD0', 'SSR']);
  });

  it('send the byte of the transmit register that was written, and keep SSR meanwhile', () => {
    const bench = enabled();
    const slave = recorder(bench, 0x5a);
    bench.device.attach(0, slave);
    bench.read('SSR');
    for (const [register, byte] of Object.entries({ SSD0: 129, SSD1: 131 })) {
      bench.advance(BYTE);
      bench.write(register, byte);
    }
    bench.advance(BYTE);
    expect(slave.calls.slice(1)).toEqual([`129 at ${2 * BYTE}`, `131 at ${3 * BYTE}`]);
    expect(bench.peek('SSR')).toBe(0x5a);
  });

  it.each(['SSS', 'SSR'])('report a write to %s, which does nothing', (register) => {
    const bench = enabled();
    bench.write(register, 0xff);
    expect([bench.peek('SSS'), bench.peek('SSR')]).toEqual([0, 0]);
    expect(bench.diagnostics).toMatchObject([{ code: 'read-only-register', register }]);
  });
});

describe('flags', () => {
  it.each([
    [0x01, 2, 'SSD0'],
    [0x11, 4, 'SSD1'],
    [0x22, 8, 'SSD0'],
    [0x32, 16, 'SSD1'],
  ])('with SSC = %i, PB lasts 8 × %i clocks after a write to %s', (control, divisor, register) => {
    const bench = fresh();
    bench.write('SSC', control);
    bench.write(register, 0);
    bench.advance(8 * divisor - 1);
    expect([bench.device.isBusy, bench.read('SSS')]).toEqual([true, PB]);
    bench.advance(1);
    expect([bench.device.isBusy, bench.read('SSS')]).toEqual([false, DRDT]);
    expect(codes(bench)).toEqual([]);
  });

  function finished() {
    const bench = enabled();
    bench.write('SSD0', 0);
    bench.advance(BYTE);
    return bench;
  }

  it('a read of SSS clears DR/DT, except on the clock that sets it', () => {
    const bench = finished();
    expect(bench.read('SSS')).toBe(DRDT);
    bench.advance(1);
    expect([bench.read('SSS'), bench.read('SSS')]).toEqual([DRDT, 0]);
  });

  it('the next transfer clears DR/DT', () => {
    const [sending, receiving] = [finished(), finished()];
    sending.write('SSD1', 0);
    receiving.read('SSR');
    expect([sending.peek('SSS'), receiving.peek('SSS')]).toEqual([PB, PB]);
  });

  it.each(['SSD0', 'SSD1', 'SSR'])('accessing %s while busy only sets RE/TE', (register) => {
    const bench = enabled();
    const slave = recorder(bench);
    bench.device.attach(0, slave);
    bench.write('SSD0', 7);
    bench.advance(BYTE - 1);
    if (register === 'SSR') bench.read(register);
    else bench.write(register, 9);
    bench.advance(1);
    expect(bench.peek('SSS')).toBe(RETE | DRDT);
    bench.advance(BYTE);
    expect(slave.calls).toEqual(['select at 0', `7 at ${BYTE}`]);
    expect(bench.diagnostics).toMatchObject([{ code: 'ssi-busy', register }]);
  });

  it('RE/TE survives a read of SSS and the next transfer', () => {
    const bench = enabled();
    bench.write('SSD0', 0);
    bench.write('SSD0', 0);
    bench.advance(BYTE + 1);
    expect([bench.read('SSS'), bench.read('SSS')]).toEqual([RETE | DRDT, RETE]);
    bench.write('SSD0', 0);
    expect(bench.read('SSS')).toBe(RETE | PB);
  });

  it('clearing both enables clears DR/DT and RE/TE', () => {
    const bench = enabled();
    bench.read('SSR');
    bench.read('SSR');
    bench.advance(BYTE);
    bench.write('SSC', { DE1: 1 });
    expect(bench.peek('SSS')).toBe(RETE | DRDT);
    bench.write('SSC', 0);
    expect(bench.peek('SSS')).toBe(0);
  });

  it('a transfer survives a write to SSC, at its own rate', () => {
    const bench = enabled();
    bench.write('SSD0', 0);
    bench.write('SSC', 0);
    bench.advance(BYTE - 1);
    expect(bench.peek('SSS')).toBe(PB);
    bench.advance(1);
    expect(bench.peek('SSS')).toBe(DRDT);
    bench.read('SSR');
    expect(bench.peek('SSS')).toBe(0);
  });

  it('with no enable nothing starts, and only a write is reported', () => {
    const bench = fresh();
    bench.read('SSR');
    expect(codes(bench)).toEqual([]);
    bench.write('SSD0', 0);
    expect(bench.peek('SSS')).toBe(0);
    expect(codes(bench)).toEqual(['ssi-not-enabled']);
  });
});

describe('the wire', () => {
  it('SCLK idles high and pulses low eight times', () => {
    const bench = enabled();
    const changes = bench.record('SCLK');
    bench.write('SSD0', 0);
    bench.advance(2 * BYTE);
    const edge = (_: unknown, i: number) => ({ time: 2 * (i + 1), level: i % 2 ? 'high' : 'low' });
    expect(changes).toEqual(Array.from({ length: 16 }, edge));
  });

  it.each([0, 1])('SDEN%i stays high through a transfer', (n) => {
    const bench = fresh();
    const changes = bench.record(`SDEN${n}`);
    bench.write('SSC', { SCLKDIV: 1, [`DE${n}`]: 1 });
    bench.write('SSD0', 0);
    bench.advance(2 * BYTE);
    expect(changes).toEqual([{ time: 0, level: 'high' }]);
  });

  it('SDATA changes as SCLK falls, lowest bit first, and is kept half a period after the end', () => {
    const bench = enabled();
    const changes = bench.record('SDATA');
    bench.write('SSD0', 0xff06);
    bench.advance(2 * BYTE);
    expect(changes).toEqual([
      { time: 2, level: 'low' },
      { time: 2 + BIT, level: 'high' },
      { time: 2 + 3 * BIT, level: 'low' },
      { time: BYTE + 2, level: 'pulled-low' },
    ]);
  });

  it('reception takes what SDATA carried just before each rising edge', () => {
    const bench = enabled();
    bench.setPin('SDATA', 'low');
    expect(bench.read('SSR')).toBe(0);
    bench.advance(2 * BIT - 1);
    bench.setPin('SDATA', 'high');
    bench.advance(1 + BIT);
    bench.setPin('SDATA', 'low');
    bench.advance(5 * BIT - 1);
    expect(bench.peek('SSR')).toBe(0);
    bench.advance(1);
    expect(bench.read('SSR')).toBe(0b110);
  });

  it.each(['low', 'high'] as const)('the keeper holds a %s that a slave left', (level) => {
    const bench = enabled();
    bench.write('SSD0', level === 'low' ? 0xff : 0);
    bench.advance(2 * BYTE);
    bench.setPin('SDATA', level);
    bench.setPin('SDATA', 'floating');
    expect(bench.level('SDATA')).toBe(`pulled-${level}`);
    bench.read('SSR');
    bench.advance(BYTE);
    expect(bench.peek('SSR')).toBe(level === 'low' ? 0 : 0xff);
  });

  it('a resistor on the board beats the keeper', () => {
    const bench = enabled();
    bench.setPin('SDATA', 'pulled-high');
    bench.write('SSD0', 0);
    bench.advance(BYTE);
    bench.read('SSR');
    bench.advance(BYTE);
    expect(bench.peek('SSR')).toBe(0xff);
  });

  it('a level that the board holds through a reset is received', () => {
    const bench = fresh();
    bench.setPin('SDATA', 'low');
    bench.device.reset();
    enabled(bench).read('SSR');
    bench.advance(BYTE);
    expect([bench.peek('SSS'), bench.peek('SSR')]).toEqual([DRDT, 0]);
  });

  it("a slow byte's last bit gives way to the first edge of a fast one", () => {
    const bench = fresh();
    bench.write('SSC', { SCLKDIV: 3, DE0: 1 });
    bench.write('SSD0', 0);
    bench.advance(8 * 16);
    bench.write('SSC', { SCLKDIV: 0, DE0: 1 });
    bench.setPin('SDATA', 'pulled-high');
    bench.read('SSR');
    bench.advance(8 * 2);
    expect(bench.peek('SSR')).toBe(0xff);
  });

  it('reset ends a transfer', () => {
    const bench = enabled();
    bench.write('SSD0', 0);
    bench.advance(2);
    bench.device.reset();
    const levels = ['SCLK', 'SDATA', 'SDEN0'].map((pin) => bench.level(pin));
    expect(levels).toEqual(['high', 'pulled-high', 'low']);
    expect(bench.clock.nextAlarm).toBe(NEVER);
  });

  it.each(['send', 'receive'])('an unwatched %s costs one alarm', (direction) => {
    const bench = enabled();
    bench.device.attach(0, recorder(bench, 0x55));
    bench.device.pins.SDATA.onChange(() => {})();
    if (direction === 'send') bench.write('SSD0', 0x55);
    else bench.read('SSR');
    expect(bench.clock.nextAlarm).toBe(BYTE);
    bench.advance(BYTE);
    expect(bench.clock.nextAlarm).toBe(NEVER);
  });

  it('a transfer uses SCLK and SDATA, and an enable only if it has a byte slave', () => {
    const bench = fresh();
    const muxes = Object.values(bench.device.pins).map(multiplex);
    const uses = () => muxes.map((mux) => mux.uses);
    enabled(bench).device.attach(1, recorder(bench));
    expect(uses()).toEqual([0, 0, 0, 0]);
    bench.write('SSD0', 0);
    expect(uses()).toEqual([1, 1, 0, 0]);
    bench.advance(BYTE);
    bench.write('SSC', { DE1: 1 });
    bench.read('SSR');
    expect(uses()).toEqual([2, 2, 0, 1]);
  });
});
