import { DiagnosticLog, restoreDevices, Scheduler, saveDevices } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Watchdog, type WatchdogOptions } from './index.js';

const UNLOCK = [0x3333, 0xcccc];
const RESTART = [0xaaaa, 0x5555];
/** ENA with the timeout of 1,024 clocks, with and without WRST. */
const [SHORT_RESET, SHORT_NMI] = [0xc001, 0x8001];

class WatchdogBench extends TestBench<Watchdog> {
  /** The clocks at which each output rose. */
  readonly rises = { NMI: [] as number[], RESET: [] as number[] };

  constructor(options?: WatchdogOptions) {
    super((context) => new Watchdog(context, options));
    for (const pin of ['NMI', 'RESET'] as const) {
      this.device.pins[pin].onRise(() => this.rises[pin].push(this.now));
    }
  }

  get codes(): string[] {
    return [...new Set(this.diagnostics.map(({ code }) => code))];
  }

  send(...words: number[]): this {
    for (const word of words) this.write('WDTCON', word);
    return this;
  }
}

const setTo = (value: number) => new WatchdogBench().send(...UNLOCK, value);

describe.each([true, false])('the device contract, with runsFromReset %s', (runsFromReset) => {
  const rules = deviceContract((context) => new Watchdog(context, { runsFromReset }));
  for (const { title, check } of rules) it(title, check);
});

describe('after reset', () => {
  it('WDTCON at E6h reads C080h, and the chip is reset 2^26 clocks later', () => {
    const bench = new WatchdogBench();
    bench.advance(100);
    bench.device.reset();
    expect([bench.read(0xe6), bench.level('NMI'), bench.level('RESET')]).toEqual([
      0xc080,
      'low',
      'low',
    ]);
    bench.advance(2 ** 28);
    expect(bench.rises).toEqual({ NMI: [], RESET: [100 + 2 ** 26] });
  });

  it('without runsFromReset it is stopped, until firmware sets ENA', () => {
    const bench = new WatchdogBench({ runsFromReset: false }).send(...RESTART);
    bench.advance(2 ** 28);
    expect([bench.read('WDTCON'), bench.device.isBusy]).toEqual([0x4080, false]);
    bench.send(...UNLOCK, SHORT_RESET);
    expect(bench.device.isBusy).toBe(true);
    bench.advance(2000);
    expect(bench.rises.RESET).toEqual([2 ** 28 + 1024]);
  });

  it('runsFromReset must be a boolean', () => {
    expect(() => new WatchdogBench({ runsFromReset: 'no' as never })).toThrow(
      new RangeError('runsFromReset must be true or false, not "no"'),
    );
  });
});

describe('the count', () => {
  it.each([
    [0x01, 10],
    [0x02, 20],
    [0x04, 21],
    [0x08, 22],
    [0x10, 23],
    [0x20, 24],
    [0x40, 25],
    [0x80, 26],
    [0xff, 10],
    [0x0c, 21],
  ])('with COUNT at %i runs out 2^%i clocks after the write', (count, power) => {
    const bench = new WatchdogBench();
    bench.advance(7);
    bench.send(...UNLOCK, 0xc000 | count).advance(2 ** 28);
    expect(bench.rises.RESET).toEqual([7 + 2 ** power]);
  });

  it.each([0x0000, 0x4000, 0x4001, 0xc000])('never runs out with WDTCON at %i', (value) => {
    const bench = setTo(value);
    bench.advance(2 ** 28);
    expect([bench.read('WDTCON'), bench.rises.RESET, bench.codes]).toEqual([value, [], []]);
  });

  it('restarts at the 5555h that follows AAAAh', () => {
    const bench = setTo(SHORT_RESET);
    bench.send(0xaaaa).advance(1023);
    bench.send(0x5555).advance(1023);
    expect([bench.read('WDTCON'), bench.codes]).toEqual([SHORT_RESET, []]);
    bench.advance(1);
    expect(bench.rises.RESET).toEqual([2047]);
  });
});

describe('the keys', () => {
  it.each([
    ['no key', [0x0000]],
    ['half a key', [0x3333, 0x0000]],
    ['the second half alone', [0xcccc, 0x0000]],
    ['a wrong word in the key', [0x3333, 0x1234, 0xcccc, 0x0000]],
    ['halves of different keys', [0xaaaa, 0xcccc, 0x3333, 0x5555]],
    ['5555h alone', [0x5555]],
  ])('%s neither writes nor restarts, and is reported', (_, words) => {
    const bench = new WatchdogBench();
    bench.advance(10);
    bench.send(...words);
    expect([bench.read('WDTCON'), bench.codes]).toEqual([0xc080, ['watchdog-bad-key']]);
    bench.advance(2 ** 27);
    expect(bench.rises.RESET).toEqual([2 ** 26]);
  });

  it('the word that cancels one key may begin another', () => {
    const bench = new WatchdogBench().send(0xaaaa, ...UNLOCK, 0x4000);
    expect([bench.read('WDTCON'), bench.codes]).toEqual([0x4000, ['watchdog-bad-key']]);
  });

  it.each([
    ['read', 0xc080, ['watchdog-bad-key']],
    ['peek', 0x0000, []],
  ] as const)('with a %s after the key, WDTCON ends as %i', (access, value, codes) => {
    const bench = new WatchdogBench().send(...UNLOCK);
    bench[access]('WDTCON');
    expect([bench.send(0).read('WDTCON'), bench.codes]).toEqual([value, codes]);
  });

  it('keyed writes are accepted until one sets ENA, and again after reset', () => {
    const bench = setTo(0).send(...UNLOCK, SHORT_RESET);
    bench.advance(1000);
    bench.send(...UNLOCK, 0).advance(24);
    expect([bench.read('WDTCON'), bench.rises.RESET]).toEqual([SHORT_RESET, [1024]]);
    expect(bench.codes).toEqual(['watchdog-locked', 'watchdog-timeout']);
    bench.device.reset();
    expect(bench.send(...UNLOCK, 0).read('WDTCON')).toBe(0);
  });

  it('a keyed write cannot set the flags or bits 10-8, and bits 11-8 are reported', () => {
    expect([setTo(0x3000).read('WDTCON'), setTo(0x3000).codes]).toEqual([0, []]);
    expect([setTo(0x0f00).read('WDTCON'), setTo(0x0f00).codes]).toEqual([0x800, ['reserved-bits']]);
  });
});

describe('a timeout without WRST', () => {
  it('pulses NMI and sets NMIFLAG, and the next one resets, even after a restart', () => {
    const bench = setTo(SHORT_NMI);
    bench.advance(1100);
    expect([bench.read('WDTCON'), bench.level('NMI')]).toEqual([0x9001, 'low']);
    bench.send(...RESTART).advance(5000);
    expect(bench.rises).toEqual({ NMI: [1024], RESET: [2124] });
    expect(bench.diagnostics.map(({ message }) => message)).toEqual([
      'the watchdog was not restarted for 1024 clocks, and raises NMI',
      'the watchdog was not restarted for 1024 clocks, and resets the chip',
    ]);
  });

  it('raises NMI again if a keyed write has cleared NMIFLAG', () => {
    const bench = setTo(SHORT_NMI);
    bench.advance(1100);
    bench.send(...UNLOCK, SHORT_NMI).advance(1000);
    expect(bench.rises).toEqual({ NMI: [1024, 2048], RESET: [] });
    expect(bench.codes).toEqual(['watchdog-timeout']);
  });
});

describe("the watchdog's own reset", () => {
  it('holds RESET high until the chip resets the unit, which sets RSTFLAG', () => {
    const bench = setTo(SHORT_RESET);
    bench.advance(1030);
    expect(bench.send(...RESTART).level('RESET')).toBe('high');
    bench.device.reset();
    bench.device.reset();
    expect([bench.read('WDTCON'), bench.level('RESET')]).toEqual([0xe080, 'low']);
  });

  it('may be done by a listener of RESET, and the count then starts again', () => {
    const bench = setTo(SHORT_RESET);
    bench.device.pins.RESET.onRise(() => bench.device.reset());
    bench.advance(2 ** 27);
    expect([bench.read('WDTCON'), bench.level('RESET')]).toEqual([0xe080, 'low']);
    expect(bench.rises.RESET).toEqual([1024, 1024 + 2 ** 26]);
  });

  it.each<[string, (bench: WatchdogBench) => void]>([
    ['another reset', (bench) => bench.device.reset()],
    ['a keyed write', (bench) => bench.send(...UNLOCK, 0xe080)],
  ])('leaves RSTFLAG set through reads and restarts, until %s', (_, clear) => {
    const bench = setTo(SHORT_RESET);
    bench.advance(1024);
    bench.device.reset();
    bench.advance(1);
    expect([bench.read('WDTCON'), bench.send(...RESTART).read('WDTCON')]).toEqual([0xe080, 0xe080]);
    clear(bench);
    expect(bench.read('WDTCON')).toBe(0xc080);
  });
});

it('a timeout is attributed to no instruction', () => {
  const clock = new Scheduler();
  const log = new DiagnosticLog({ locate: () => ({ cs: 0xf000, ip: 0 }) });
  new Watchdog({ clock, log });
  clock.advance(2 ** 26);
  expect(log.entries).toMatchObject([{ code: 'watchdog-timeout', location: undefined }]);
});

it('a restored state keeps the count, the lock, a half-written key and a pending reset', () => {
  const copyOf = ({ clock, device }: WatchdogBench) => {
    const copy = new WatchdogBench();
    restoreDevices(copy.clock, [copy.device], saveDevices(clock, [device]));
    return copy;
  };
  const first = setTo(SHORT_RESET).send(0x3333);
  first.advance(500);
  const second = copyOf(first).send(0xcccc, 0);
  second.advance(600);
  expect([second.rises.RESET, second.codes[0]]).toEqual([[1024], 'watchdog-locked']);
  const third = copyOf(second);
  expect(third.level('RESET')).toBe('high');
  third.device.reset();
  expect(third.read('WDTCON')).toBe(0xe080);
});
