import { Pin } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Eeprom24c, type Eeprom24cType } from './eeprom24c.js';

const WRITE_CYCLE = 5000;
const BITS = [7, 6, 5, 4, 3, 2, 1, 0];

function setUp(
  type: Eeprom24cType = '24c02',
  address = 0,
  hertz = 1_000_000,
  released: 'pulled-high' | 'floating' = 'pulled-high',
) {
  const bench = new TestBench((context) => new Eeprom24c(context, { type, address }), {
    hertz,
  });
  const set = (pin: string, high: number) => bench.setPin(pin, high ? released : 'low');
  const clockBit = (bit: number) => {
    set('SCL', 0);
    set('SDA', bit);
    set('SCL', 1);
    return +(bench.level('SDA') !== 'low');
  };
  /** A start, then bytes. Gives whether all were acknowledged. */
  const send = (...bytes: number[]) => {
    clockBit(1);
    set('SDA', 0);
    return bytes.every((byte) => {
      for (const n of BITS) clockBit((byte >> n) & 1);
      return clockBit(1) === 0;
    });
  };
  const stop = () => {
    clockBit(0);
    set('SDA', 1);
  };
  const receive = (length: number) => {
    const bytes = Array.from({ length }, (_, index) => {
      const byte = BITS.reduce((sum, n) => sum | (clockBit(1) << n), 0);
      clockBit(+(index === length - 1));
      return byte;
    });
    stop();
    return bytes;
  };
  return { bench, bytes: bench.device.bytes, clockBit, send, stop, receive };
}

describe('the contract', () => {
  const rules = deviceContract((context) => new Eeprom24c(context, { type: '24c01' }), {
    inputs: ['SCL', 'SDA', 'WP'],
  });
  for (const { title, check } of rules) it(title, check);
});

it.each([
  ['24c01', 128, 8, [0xa0, 0xff]],
  ['24c02', 256, 8, [0xa0, 0xff]],
  ['24c04', 512, 16, [0xa2, 0xff]],
  ['24c08', 1024, 16, [0xa6, 0xff]],
  ['24c16', 2048, 16, [0xae, 0xff]],
  ['24c32', 4096, 32, [0xa0, 0xff, 0xff]],
  ['24c64', 8192, 32, [0xa0, 0x1f, 0xff]],
  ['24c128', 16_384, 64, [0xa0, 0x3f, 0xff]],
  ['24c256', 32_768, 64, [0xa0, 0x7f, 0xff]],
  ['24c512', 65_536, 128, [0xa0, 0xff, 0xff]],
] as const)('a %s wraps reads at %d bytes and writes at %d', (type, size, page, last) => {
  const { bench, bytes, send, stop, receive } = setUp(type);
  bytes.set([0x12, 0x34]);
  expect(send(...last, 0x5a, 0xc3)).toBe(true);
  stop();
  bench.advance(WRITE_CYCLE);
  expect([bytes.length, bytes[size - page], bytes[size - 2]]).toEqual([size, 0xc3, 0xff]);
  send(...last);
  send(0xa1);
  expect(receive(2)).toEqual([0x5a, 0x12]);
  send(0xa1);
  expect(receive(1)).toEqual([0x34]);
});

it('responds only to the address on its pins, ignoring the block bits', () => {
  const answered = (type: '24c02' | '24c04') =>
    Array.from({ length: 128 }, (_, n) => n).filter((n) => setUp(type, 5).send(n << 1));
  expect([answered('24c02'), answered('24c04')]).toEqual([[0x55], [0x54, 0x55]]);
});

it('acknowledges nothing for 5 ms after a write, and then calls onChange listeners', () => {
  const { bench, bytes, send, stop } = setUp();
  const seen: number[] = [];
  bench.device.onChange(() => seen.push(bytes[3]));
  send(0xa0, 3, 0x42);
  stop();
  bench.device.reset();
  bench.advance(WRITE_CYCLE - 1);
  expect([send(0xa0), bench.device.isBusy, seen]).toEqual([false, true, []]);
  bench.advance(1);
  expect([send(0xa0), bench.device.isBusy, seen]).toEqual([true, false, [0x42]]);
});

it('starts no write without data, without a stop, or with WP high', () => {
  const { bench, send, stop } = setUp();
  send(0xa0, 3, 0x42);
  send(0xa0, 3);
  stop();
  bench.setPin('WP', 'high');
  expect(send(0xa0, 3, 0x42)).toBe(true);
  stop();
  expect(bench.device.isBusy).toBe(false);
  expect(bench.diagnostics).toMatchObject([{ code: 'eeprom-write-protected' }]);
});

it('keeps the rest of the page, and rounds its 5 ms up to whole clocks', () => {
  const { bench, bytes, send, stop } = setUp('24c02', 0, 32_768);
  bytes.set([1, 2, 3], 8);
  send(0xa0, 9, 0x42);
  stop();
  bench.advance(163);
  expect(bench.device.isBusy).toBe(true);
  bench.advance(1);
  expect([...bytes.subarray(8, 11)]).toEqual([1, 0x42, 3]);
});

it('reads a floating SCL or SDA as high, so works with no pull-ups', () => {
  const { bytes, send, receive } = setUp('24c02', 0, 1_000_000, 'floating');
  bytes[3] = 0x42;
  expect([send(0xa0, 3), send(0xa1), receive(1)]).toEqual([true, true, [0x42]]);
});

it('begins afresh at a start in mid-byte', () => {
  const { clockBit, send } = setUp();
  send(0xa0);
  for (const bit of [1, 0, 1]) clockBit(bit);
  expect(send(0xa0)).toBe(true);
});

it('forgets a write at its stop, and then ignores all but a start', () => {
  const { bench, clockBit, send, stop } = setUp();
  bench.setPin('WP', 'high');
  send(0xa0, 3, 0x42);
  stop();
  bench.setPin('WP', 'low');
  expect(Array.from({ length: 9 }, () => clockBit(1))).not.toContain(0);
  stop();
  expect(bench.device.isBusy).toBe(false);
});

it('restores its contents, and a write that is under way', () => {
  const { bench, bytes, send, stop } = setUp();
  bytes[100] = 7;
  send(0xa0, 3, 0x42);
  stop();
  const twin = setUp();
  twin.bench.device.restore(bench.device.save());
  twin.bench.advance(WRITE_CYCLE);
  expect([twin.bytes[3], twin.bytes[100]]).toEqual([0x42, 7]);
});

it('refuses an unknown type or address', () => {
  expect(() => setUp('24c03' as '24c02')).toThrow(/type is 24c01, .* or 24c512, not "24c03"/);
  expect(() => setUp('24c02', 8)).toThrow('eeprom: address is a whole number from 0 to 7, not 8');
});

describe.each([
  ['SCL', 'SDA'],
  ['SDA', 'SCL'],
])('when %s and then %s are driven in one change', (...order) => {
  function setUpJoint() {
    const fixture = setUp();
    const both = (levels: Record<string, number>) =>
      Pin.together(() => {
        for (const pin of order) fixture.bench.setPin(pin, levels[pin] ? 'pulled-high' : 'low');
      });
    return { ...fixture, both };
  }

  it.each(['falls', 'rises'])('SDA is data, and no start or stop, as SCL %s', (edge) => {
    const { bench, bytes, send, stop, both } = setUpJoint();
    send(0xa0, 0x10);
    let sda = 1;
    for (const bit of [0, 1, 0, 1, 1, 0, 1, 0, 1]) {
      both({ SCL: 0, SDA: edge === 'falls' ? bit : sda });
      both({ SCL: 1, SDA: bit });
      sda = bit;
    }
    expect(bench.level('SDA')).toBe('low');
    stop();
    bench.advance(WRITE_CYCLE);
    expect(bytes[0x10]).toBe(0x5a);
  });

  it('releasing both begins no write', () => {
    const { bench, send, both } = setUpJoint();
    send(0xa0, 0x10, 0x5a);
    both({ SCL: 0, SDA: 0 });
    both({ SCL: 1, SDA: 1 });
    expect(bench.device.isBusy).toBe(false);
  });
});
