import { describe, expect, it } from 'vitest';
import {
  ARRIVAL,
  BIT,
  FRAME,
  ON,
  play,
  receiveFlags,
  running,
  sample,
  transmitted,
} from './bench.fixture.js';
import { SPBAUD, SPCT, SPRD, SPSTS, SPTD, Uart } from './index.js';

describe('the receiver', () => {
  it('sets RDR in the middle of the stop bit, and clears it when SPRD is read', () => {
    const bench = running();
    play(bench, '0 10001011');
    bench.setPin('RXD', 'floating');
    bench.advance(BIT / 2 - 1);
    expect(receiveFlags(bench)).toBe('');
    bench.advance(1);
    expect([bench.peek('SPRD'), bench.read('SPSTS')]).toEqual([0xd1, 0x70]);
    expect([bench.read('SPRD'), bench.read('SPSTS')]).toEqual([0xd1, 0x60]);
  });

  it('keeps RDR through a read of any other register', () => {
    const bench = running();
    play(bench, '0 10000000 1');
    for (const name of ['SPCT', 'SPSTS', 'SPTD', 'SPBAUD']) bench.read(name);
    expect(receiveFlags(bench)).toBe('RDR');
  });

  it.each([
    ['7 bits', { WLGN: 0 }, '0 1000101 1', 0x51, 'RDR'],
    ['right odd parity', { PMODE: 2 }, '0 10001011 1 1', 0xd1, 'RDR'],
    ['wrong odd parity', { PMODE: 2 }, '0 10001011 0 1', 0xd1, 'RDR PER'],
    ['right even parity', { PMODE: 3 }, '0 10001011 0 1', 0xd1, 'RDR'],
    ['wrong even parity', { PMODE: 3 }, '0 10001011 1 1', 0xd1, 'RDR PER'],
    ['a low stop bit', {}, '0 10001011 0', 0xd1, 'RDR FER'],
    ['a low second stop bit', { STP: 1 }, '0 10001011 10', 0xd1, 'RDR'],
    ['a zero', {}, '0 00000000 1', 0, 'RDR'],
    ['two frames unread', {}, '0 10000000 1 0 01000000 1', 2, 'RDR OER'],
    ['nothing while RMODE is 0', { RMODE: 0 }, '0 10001011 1', 0, ''],
  ])('reads %s', (_, format, levels, byte, flags) => {
    const bench = running(format);
    play(bench, levels);
    expect([bench.peek('SPRD'), receiveFlags(bench)]).toEqual([byte, flags]);
  });

  it.each([
    [BIT / 2 - 1, '', 0],
    [BIT / 2, 'RDR', 0xff],
    [1.5 * BIT - 1, 'RDR', 0xff],
    [1.5 * BIT, 'RDR', 0xfe],
    [ARRIVAL - 1, 'RDR', 0],
    [ARRIVAL, 'RDR FER', 0],
    [FRAME - 1, 'RDR FER', 0],
    [FRAME, 'RDR BRKI FER', 0],
    [5 * FRAME, 'RDR BRKI FER', 0],
  ])('takes a low pulse of %i clocks as "%s"', (clocks, flags, byte) => {
    const bench = running();
    bench.setPin('RXD', 'low');
    bench.advance(clocks);
    bench.setPin('RXD', 'high');
    bench.advance(FRAME);
    expect([receiveFlags(bench), bench.peek('SPRD')]).toEqual([flags, byte]);
  });

  it('sees a break that starts inside a frame', () => {
    const bench = running();
    play(bench, '0 11000000 0');
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR FER', 3]);
    bench.advance(3 * BIT - 1);
    expect(receiveFlags(bench)).toBe('FER');
    bench.advance(1);
    expect([receiveFlags(bench), bench.read('SPRD')]).toEqual(['RDR BRKI FER', 0]);
  });

  it('clears an error flag only when 0 is written to it', () => {
    const bench = running({ PMODE: 3 });
    bench.write('SPSTS', 0xffff);
    expect(bench.read('SPSTS')).toBe(0x60);
    play(bench, '0 10000000 0 1 0 00000000 0 0');
    expect(bench.read('SPSTS')).toBe(0x7f);
    for (const kept of [0x7, 0x3, 0x1, 0x0]) {
      bench.write('SPSTS', kept);
      expect(bench.read('SPSTS')).toBe(0x70 | kept);
    }
  });

  it('receives from the transmitter and not RXD under LOOP, while TXD stays high', () => {
    const bench = running({ LOOP: 1 });
    const sent = transmitted(bench);
    bench.setPin('RXD', 'low');
    bench.write('SPTD', 0x5a);
    expect(sample(bench, 'TXD', 10)).toBe('1111111111');
    expect([receiveFlags(bench), bench.read('SPRD'), sent]).toEqual(['RDR', 0x5a, []]);
    bench.write('SPCT', { ...ON, LOOP: 1, BRK: 1 });
    bench.advance(FRAME);
    expect([receiveFlags(bench), bench.level('TXD')]).toEqual(['RDR BRKI FER', 'high']);
  });
});

describe('two ports wired TXD to RXD', () => {
  function pair(divisor: number, otherDivisor: number) {
    const bench = running();
    const other = new Uart({ clock: bench.clock, name: 'other' });
    bench.write('SPBAUD', divisor);
    other.write(SPBAUD.offset, otherDivisor);
    other.write(SPCT.offset, bench.peek('SPCT'));
    bench.device.pins.TXD.connect(other.pins.RXD);
    other.pins.TXD.connect(bench.device.pins.RXD);
    return { bench, other };
  }

  it.each([50, 51])('swap every byte at once, with divisors 50 and %i', (otherDivisor) => {
    const { bench, other } = pair(50, otherDivisor);
    for (let byte = 0; byte < 256; byte++) {
      bench.write('SPTD', byte);
      other.write(SPTD.offset, 255 - byte);
      bench.advance(320 * (otherDivisor + 1));
      expect([other.read(SPRD.offset), bench.read('SPRD')]).toEqual([byte, 255 - byte]);
    }
    expect([other.read(SPSTS.offset), bench.read('SPSTS')]).toEqual([0x60, 0x60]);
  });

  it('pass a break that TEMT timed', () => {
    const { bench, other } = pair(1, 1);
    bench.write('SPCT', { ...ON, BRK: 1 });
    bench.write('SPTD', 0xff);
    while (!bench.fields('SPSTS').TEMT) bench.advance(1);
    bench.write('SPCT', ON);
    expect(other.read(SPSTS.offset)).toBe(0x7c);
  });
});
