import { Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { BIT, BYTE, enabled, fresh, multiplex, recorder } from './bench.fixture.js';
import type { SsiSlave } from './index.js';

describe('a byte slave', () => {
  it('responds only to its own enable', () => {
    const bench = fresh();
    const [first, second] = [recorder(bench), recorder(bench)];
    bench.device.attach(0, first);
    bench.device.attach(1, second);
    for (const control of [0x13, 0x12]) {
      bench.write('SSC', control);
      bench.write('SSD0', control);
      bench.advance(BYTE);
    }
    bench.device.reset();
    expect(first.calls).toEqual(['select at 0', '19 at 32', 'deselect at 32']);
    expect(second.calls).toEqual(['select at 32', '18 at 64', 'deselect at 64']);
  });

  it('shows its bits on SDATA', () => {
    const bench = enabled();
    bench.device.attach(0, recorder(bench, 0xf0));
    const changes = bench.record('SDATA');
    bench.read('SSR');
    bench.advance(2 * BYTE);
    expect(changes).toEqual([
      { time: 2, level: 'low' },
      { time: 2 + 4 * BIT, level: 'high' },
      { time: BYTE + 2, level: 'pulled-high' },
    ]);
    expect(bench.peek('SSR')).toBe(0xf0);
  });

  it.each(['SCLK', 'SDATA', 'SDEN0'] as const)('takes no part while %s is cut off', (pin) => {
    const bench = fresh();
    const slave = recorder(bench, 0x12);
    bench.device.attach(0, slave);
    multiplex(bench.device.pins[pin]);
    enabled(bench).write('SSD0', 0x80);
    bench.advance(BYTE);
    bench.read('SSR');
    bench.advance(BYTE);
    expect(slave.calls).toEqual(pin === 'SDEN0' ? [] : ['select at 0']);
    expect(bench.peek('SSR')).toBe(0xff);
  });

  it('misses a byte that was cut off part of the time', () => {
    const bench = enabled();
    const slave = recorder(bench);
    const mux = multiplex(bench.device.pins.SCLK);
    mux.connect();
    bench.device.attach(0, slave);
    bench.write('SSD0', 1);
    mux.cut();
    bench.advance(BIT);
    mux.connect();
    bench.advance(BYTE);
    expect(slave.calls).toEqual(['select at 0']);
  });

  it('is selected and deselected as a multiplexer switches its enable', () => {
    const bench = fresh();
    const slave = recorder(bench);
    const mux = multiplex(bench.device.pins.SDEN0);
    enabled(bench).device.attach(0, slave);
    bench.advance(5);
    mux.connect();
    bench.advance(5);
    mux.cut();
    bench.advance(5);
    expect(slave.calls).toEqual(['select at 5', 'deselect at 10']);
  });

  it('leaves its last bit to the keeper when deselected in mid-byte', () => {
    const bench = enabled();
    bench.device.attach(0, recorder(bench, 0b1111_1011));
    bench.read('SSR');
    bench.advance(3 * BIT);
    bench.write('SSC', 0);
    bench.advance(BYTE);
    expect(bench.read('SSR')).toBe(0b0000_0011);
  });

  it('leaves its last bit to the keeper when detached in mid-byte', () => {
    const bench = enabled();
    const detach = bench.device.attach(0, recorder(bench, 0b1111_1011));
    bench.read('SSR');
    bench.advance(3 * BIT);
    const changes = bench.record('SDATA');
    detach();
    bench.advance(BYTE);
    expect(changes).toEqual([{ time: 3 * BIT, level: 'pulled-low' }]);
    expect(bench.peek('SSR')).toBe(0b0000_0011);
  });

  it('gets its byte while one on the other enable comes and goes', () => {
    const bench = enabled();
    const [slave, other] = [recorder(bench), recorder(bench)];
    bench.device.attach(0, slave);
    bench.write('SSD0', 7);
    bench.advance(BIT);
    const detach = bench.device.attach(1, other);
    detach();
    bench.advance(BYTE);
    expect([slave.calls, other.calls]).toEqual([['select at 0', `7 at ${BYTE}`], []]);
  });

  it('misses a byte that began before it was attached', () => {
    const bench = enabled();
    const slave = recorder(bench);
    bench.write('SSD0', 7);
    bench.advance(BIT);
    bench.device.attach(0, slave);
    bench.advance(BYTE);
    expect(slave.calls).toEqual([`select at ${BIT}`]);
  });

  it('gives only the low 8 bits of its reply', () => {
    const bench = enabled();
    bench.device.attach(0, recorder(bench, 0xff12));
    bench.read('SSR');
    bench.advance(BYTE);
    expect(bench.peek('SSR')).toBe(0x12);
  });

  it('is deselected before the other is selected', () => {
    const bench = enabled();
    const both = recorder(bench);
    bench.device.attach(0, both);
    bench.device.attach(1, both);
    bench.write('SSC', { DE1: 1 });
    expect(both.calls).toEqual(['select at 0', 'deselect at 0', 'select at 0']);
  });

  it('is not called by a restore, and then gets the byte that was under way', () => {
    const bench = enabled();
    bench.write('SSD0', 7);
    bench.advance(BIT);
    const twin = fresh();
    const slave = recorder(twin);
    const mux = multiplex(twin.device.pins.SDEN0);
    twin.device.attach(0, slave);
    twin.clock.restart(bench.now);
    Pin.quietly(() => {
      twin.device.restore(bench.device.save());
      mux.connect();
    });
    twin.advance(BYTE);
    expect(slave.calls).toEqual([`7 at ${BYTE}`]);
  });

  it('frees its enable for another when detached', () => {
    const bench = enabled();
    const [first, second] = [recorder(bench), recorder(bench)];
    const detach = bench.device.attach(0, first);
    detach();
    bench.device.attach(0, second);
    detach();
    bench.write('SSD0', 7);
    bench.advance(BYTE);
    expect(first.calls).toEqual(['select at 0']);
    expect(second.calls).toEqual(['select at 0', `7 at ${BYTE}`]);
  });

  it('is refused with the cause', () => {
    const bench = fresh();
    const slave = recorder(bench);
    bench.device.attach(1, slave);
    expect(() => bench.device.attach(1, slave)).toThrow('SDEN1 already');
    expect(() => bench.device.attach(2 as 0, slave)).toThrow('0 and 1, not 2');
    expect(() => bench.device.attach(0, {} as SsiSlave)).toThrow('read and write');
  });
});
