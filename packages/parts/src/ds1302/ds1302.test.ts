import { Pin } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Ds1302 } from './ds1302.js';

const SECOND = 1000;
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];

for (const { title, check } of deviceContract((context) => new Ds1302(context), {
  inputs: ['CE', 'SCLK', 'IO'],
})) {
  it(title, check);
}

describe.each(['low', 'high'] as const)('with SCLK idling %s', (idle) => {
  function setUp(start?: string) {
    const bench = new TestBench((context) => new Ds1302(context, { start }), { hertz: SECOND });
    const begin = (...bytes: number[]) => {
      if (bench.level('CE') !== 'high') bench.setPin('SCLK', idle);
      bench.setPin('CE', 'high');
      for (const bit of bytes.flatMap((byte) => BITS.map((n) => (byte >> n) & 1))) {
        bench.setPin('SCLK', 'low');
        bench.setPin('IO', bit ? 'high' : 'low');
        bench.setPin('SCLK', 'high');
      }
      bench.setPin('IO', 'floating');
    };
    const receive = () =>
      BITS.reduce((byte, n) => {
        bench.setPin('SCLK', 'low');
        const bit = +(bench.level('IO') === 'high');
        bench.setPin('SCLK', 'high');
        return byte | (bit << n);
      }, 0);
    const write = (...bytes: number[]) => {
      begin(...bytes);
      bench.setPin('CE', 'low');
    };
    const read = (command: number, length = 1) => {
      begin(command);
      const bytes = Array.from({ length }, receive);
      bench.setPin('CE', 'low');
      return bytes;
    };
    return { bench, begin, receive, write, read };
  }

  it('a clock burst gives the time of its start, however long it takes', () => {
    const { bench, begin, receive, read } = setUp('2024-02-29T23:59:59');
    bench.advance(SECOND - 1);
    begin(0xbf);
    bench.advance(1);
    expect(BITS.map(receive)).toEqual([0x59, 0x59, 0x23, 0x29, 2, 5, 0x24, 0]);
    bench.setPin('CE', 'low');
    expect(read(0xbf, 8)).toEqual([0, 0, 0, 1, 3, 6, 0x24, 0]);
  });

  it('a read gives the time at which CE rose', () => {
    const { bench, begin, receive } = setUp();
    bench.advance(SECOND - 1);
    begin();
    bench.advance(1);
    begin(0x81);
    expect(receive()).toBe(0);
  });

  it('the clock takes a write as CE falls, and ignores further bits', () => {
    const { bench, begin, read } = setUp();
    begin(0x80, 0x30, 0x45);
    bench.advance(2.5 * SECOND);
    bench.setPin('CE', 'low');
    bench.advance(SECOND - 1);
    expect(read(0x81)).toEqual([0x30]);
    bench.advance(1);
    expect(read(0x81)).toEqual([0x31]);
  });

  it('a clock burst writes all eight registers or none', () => {
    const { bench, write, read } = setUp();
    const time = [0x59, 0x59, 0xb1, 0x31, 0x12, 7, 0x99];
    write(0xbe, ...time);
    expect(read(0x81)).toEqual([0]);
    write(0xbe, ...time, 0x80);
    bench.advance(SECOND);
    expect(read(0xbf, 8)).toEqual([0, 0, 0x92, 1, 1, 1, 0, 0x80]);
    expect(bench.diagnostics).toMatchObject([{ code: 'clock-burst-short' }]);
  });

  it('a clock burst of one byte is short too', () => {
    const { bench, write, read } = setUp();
    write(0xbe, 0x30);
    expect(read(0x81)).toEqual([0]);
    expect(bench.diagnostics).toMatchObject([{ code: 'clock-burst-short' }]);
  });

  it('bit 7 of the hours chooses 12 hours, and clear it chooses 24 again', () => {
    const { bench, write, read } = setUp();
    const anHourAfter = (hours: number) => {
      write(0x84, hours);
      bench.advance(3600 * SECOND);
      return read(0x85)[0];
    };
    // 12 PM and then 1 PM; 12 and then 13 o'clock.
    expect([0xb2, 0x12].map(anHourAfter)).toEqual([0xa1, 0x13]);
  });

  it('CH halts the clock, and a write of the seconds starts a whole second', () => {
    const { bench, write, read } = setUp();
    write(0x80, 0x85);
    bench.advance(2.5 * SECOND);
    expect(read(0x81)).toEqual([0x85]);
    write(0x80, 0x05);
    bench.advance(SECOND - 1);
    expect(read(0x81)).toEqual([5]);
    bench.advance(1);
    expect(read(0x81)).toEqual([6]);
  });

  it('counts from a write of the seconds, however long it has run', () => {
    const { bench, write, read } = setUp();
    bench.advance(10 * SECOND);
    write(0x80, 0x20);
    bench.advance(SECOND);
    expect(read(0x81)).toEqual([0x21]);
  });

  it('has only the bits that each counter needs, and nothing past the trickle charger', () => {
    const { write, read } = setUp();
    write(0xbe, ...Array<number>(7).fill(0xff), 0);
    write(0x92, 0xff);
    expect(read(0xbf, 7)).toEqual([0xff, 0x7f, 0xbf, 0x3f, 0x1f, 0x07, 0xff]);
    expect(read(0x93)).toEqual([0]);
  });

  it('forgets half a byte, or a burst with no data, when CE falls', () => {
    const { bench, begin, write, read } = setUp();
    write(0xbe);
    begin();
    for (const level of ['low', 'high'] as const) bench.setPin('SCLK', level);
    bench.setPin('CE', 'low');
    expect([read(0x91), bench.diagnostics]).toEqual([[0x5c], []]);
  });

  it('WP blocks all but a single write of the control register', () => {
    const { bench, write, read } = setUp();
    write(0x8e, 0xff);
    for (const command of [0x82, 0x90, 0xce, 0xfe, 0xbe]) write(command, ...BITS.map(() => 1));
    expect([0x83, 0x91, 0xcf, 0xc1, 0x8f].flatMap((c) => read(c))).toEqual([0, 0x5c, 0, 0, 0x80]);
    expect(bench.diagnostics).toMatchObject([{ code: 'clock-write-protected' }]);
    write(0x8e, 0);
    write(0x90, 0xa5);
    expect(read(0x91)).toEqual([0xa5]);
  });

  it('has 31 bytes of RAM, which survive a reset', () => {
    const { bench, write, read } = setUp();
    const bytes = Array.from({ length: 32 }, (_, n) => n + 100);
    write(0xfe, ...bytes);
    write(0xfe, 1);
    write(0xc2, 2, 3);
    write(0x44, 4);
    bench.device.reset();
    expect(read(0xff, 32)).toEqual([1, 2, ...bytes.slice(2, 31), 1]);
    expect(read(0xfd, 2)).toEqual([130, 130]);
    expect(bench.diagnostics).toEqual([]);
  });

  it('drives IO only while SCLK is low and CE is high, across a restore too', () => {
    const { bench, begin } = setUp();
    begin(0x87);
    const changes = bench.record('IO');
    for (const level of ['low', 'high', 'low'] as const) bench.setPin('SCLK', level);
    const saved = bench.device.save();
    bench.setPin('CE', 'low');
    bench.device.restore(saved);
    expect(changes.map(({ level }) => level)).toEqual([
      'high',
      'floating',
      'low',
      'floating',
      'low',
    ]);
  });
});

describe.each([
  ['CE', 'SCLK', 'IO'],
  ['IO', 'SCLK', 'CE'],
])('when %s, %s and then %s are driven in one change', (...order) => {
  /** Each step is CE, SCLK and IO. Gives the first byte of RAM afterwards. */
  function ramAfter(steps: readonly (readonly number[])[]): number {
    const bench = new TestBench((context) => new Ds1302(context));
    for (const [CE, SCLK, IO] of steps) {
      const levels: Record<string, number> = { CE, SCLK, IO };
      Pin.together(() => {
        for (const pin of order) bench.setPin(pin, levels[pin] ? 'high' : 'low');
      });
    }
    return bench.device.contents[9];
  }
  const WRITE = [0xc0, 0xa5].flatMap((byte) => BITS.map((n) => (byte >> n) & 1));
  const ON_FALL = WRITE.flatMap((bit) => [0, 1].map((sclk) => [1, sclk, bit]));
  const ON_RISE = WRITE.flatMap((bit) => [0, 1].map((sclk) => [1, sclk, sclk ? bit : 1 - bit]));

  it('IO counts with its new level, on either edge of SCLK', () => {
    expect([ramAfter(ON_FALL), ramAfter(ON_RISE)]).toEqual([0xa5, 0xa5]);
  });

  it('SCLK does not count as CE rises', () => {
    expect(ramAfter([[1, 1, 1], ...ON_FALL])).toBe(0xa5);
  });

  it('SCLK does not count as CE falls', () => {
    expect(ramAfter(ON_FALL.with(-1, [0, 1, 1]))).toBe(0);
  });
});

describe('what the battery keeps', () => {
  const newBench = (start?: string) =>
    new TestBench((context) => new Ds1302(context, { start }), { hertz: SECOND });

  it('is the nine clock registers at the current time, then the RAM', () => {
    const bench = newBench('2024-02-29T23:59:59');
    bench.advance(2 * SECOND);
    const clock = [0x01, 0, 0, 0x01, 0x03, 6, 0x24, 0, 0x5c];
    expect([...bench.device.contents]).toEqual([...clock, ...Array(31).fill(0)]);
  });

  it.each([
    ['counts on', 0x58, 0x59],
    ['stays halted', 0xd8, 0xd8],
  ])('loads whole, and the clock %s', (_, seconds, later) => {
    const bench = newBench();
    const ram = Array.from({ length: 31 }, (_, n) => n + 1);
    const contents = Uint8Array.of(seconds, 0x30, 0xb1, 0x31, 0x12, 5, 0x99, 0x80, 0xa5, ...ram);
    bench.advance(5.5 * SECOND);
    bench.device.load(contents);
    bench.advance(2 * SECOND - 1);
    expect(bench.device.contents).toEqual(contents.with(0, later));
  });

  it('is refused at another size', () => {
    expect(() => newBench().device.load(new Uint8Array(31))).toThrow('holds 40 bytes, not 31');
  });
});
