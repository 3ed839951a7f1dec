import { Pin, Scheduler } from '@am186/device';
import { deviceContract, TestBench, TestBus } from '@am186/device/testing';
import { describe, expect, it, vi } from 'vitest';
import { Refresh } from './index.js';

/** A unit on a bus with one wait state, enabled at clock 0 if it is given an interval. */
function setUp(interval?: number) {
  const bench = new TestBench((context) => new Refresh(context));
  const bus = new TestBus(bench.clock, bench.device, { waitStates: 1 });
  if (interval !== undefined) {
    bench.write(0xe2, interval);
    bench.write(0xe4, 0x8000);
  }
  const starts = () => bus.cycles.map(({ start }) => start);
  const reports = () => bench.diagnostics.map(({ code, register }) => `${code} ${register}`);
  return { bench, bus, starts, reports };
}

describe('the contract', () => {
  const rules = deviceContract((context) => new Refresh(context), { inputs: ['PSE'] });
  for (const { title, check } of rules) it(title, check);
});

describe('the registers', () => {
  it('reset to 0, and keep only their writable fields', () => {
    const { bench } = setUp();
    expect([bench.read(0xe0), bench.read(0xe4)]).toEqual([0, 0]);
    bench.write(0xe0, 0xffff);
    bench.write(0xe2, 0xffff);
    bench.write(0xe4, 0x7fff);
    expect([0xe0, 0xe2, 0xe4].map((offset) => bench.read(offset))).toEqual([0xfe00, 0x1ff, 0]);
  });
});

describe('the counter', () => {
  it('runs from CDRAM down to 1, and reloads', () => {
    const { bench } = setUp(20);
    const values = [0, 1, 18, 1, 1005].map((clocks) => {
      bench.advance(clocks);
      return bench.read('EDRAM');
    });
    expect(values).toEqual([20, 19, 1, 20, 15].map((count) => 0x8000 + count));
  });

  it.each([
    [18, 18],
    [511, 511],
    [0, 512],
  ])('with CDRAM = %i asks for a refresh every %i clocks', (interval, period) => {
    const { bench, starts } = setUp(interval);
    bench.advance(2 * period - 1);
    expect(starts()).toEqual([period]);
    bench.advance(1);
    expect(starts()).toEqual([period, 2 * period]);
  });

  it('takes a new CDRAM at its next reload, and runs on when E is set again', () => {
    const { bench, starts } = setUp(100);
    bench.advance(10);
    bench.write('CDRAM', 30);
    bench.write('EDRAM', { E: 1 });
    bench.advance(150);
    expect(starts()).toEqual([100, 130, 160]);
  });

  it('keeps one request while the bus is held, and keeps its period', () => {
    const { bench, bus, starts } = setUp(20);
    bus.hold(110);
    bench.advance(100);
    bench.read('EDRAM');
    expect(bench.device.requestAt).toBe(20);
    bench.advance(40);
    expect(starts()).toEqual([110, 120, 140]);
  });

  it('is zeroed by clearing E, which drops a request and keeps the address', () => {
    const { bench, bus, starts } = setUp(20);
    bench.advance(30);
    bus.hold(20);
    bench.advance(15);
    bench.write('EDRAM', 0);
    bench.advance(55);
    expect(bench.read('EDRAM')).toBe(0);
    bench.write('EDRAM', { E: 1 });
    bench.advance(20);
    expect([starts(), bus.cycles[1].address]).toEqual([[20, 120], 3]);
  });

  it('reads 0 in all of bits 14-0 when it stands at 512', () => {
    expect(setUp(0).bench.read('EDRAM')).toBe(0x8000);
  });

  it('shows in EDRAM alone', () => {
    const { bench } = setUp(20);
    bench.advance(9);
    expect([bench.read('MDRAM'), bench.read('CDRAM')]).toEqual([0, 20]);
  });

  it('keeps the time of the request that waits, over later reloads', () => {
    const { bench, bus } = setUp(20);
    bus.hold(100);
    for (let n = 0; n < 3; n++) {
      bench.advance(25);
      bench.read('EDRAM');
    }
    expect(bench.device.requestAt).toBe(20);
  });

  it('notifies the bus only when the time of the request changes', () => {
    const { bench } = setUp(20);
    const listener = vi.fn();
    bench.device.onRequestChange(listener);
    bench.advance(30);
    bench.write('MDRAM', 0);
    expect(listener).not.toHaveBeenCalled();
  });

  it('is stopped by reset', () => {
    const { bench, starts } = setUp(20);
    bench.device.reset();
    bench.advance(100);
    expect(starts()).toEqual([]);
  });

  it('takes every bus cycle with CDRAM = 1, and time still passes', () => {
    const { bench, starts } = setUp(1);
    bench.advance(1000);
    expect(starts()).toEqual(Array.from({ length: 200 }, (_, index) => 1 + 5 * index));
  });
});

describe('a refresh cycle', () => {
  it('does not run in a bus grant that was not requested', () => {
    const { bench, bus } = setUp(20);
    bench.device.useBus(bus);
    expect(bus.cycles).toEqual([]);
  });

  it('visits 512 odd addresses in the partition, with the waits of the bus', () => {
    const { bench, bus } = setUp(20);
    bench.write('MDRAM', 0x8200);
    bench.advance(513 * 20);
    const addresses = Array.from({ length: 513 }, (_, row) => 0x82001 + 2 * (row % 512));
    expect(bus.cycles.map(({ address }) => address)).toEqual(addresses);
    expect(bus.cycles[0]).toMatchObject({ kind: 'refresh', clocks: 5 });
  });
});

describe('PSRAM mode', () => {
  it('has three waits, and holds RFSH low for the cycle', () => {
    const { bench, bus } = setUp(20);
    bench.setPin('PSE', 'high');
    const changes = bench.record('RFSH');
    bench.advance(39);
    expect(bus.cycles.map(({ clocks }) => clocks)).toEqual([7]);
    expect(changes).toEqual([
      { time: 20, level: 'low' },
      { time: 27, level: 'high' },
    ]);
  });

  it('gives the level of RFSH with no alarm while nothing listens', () => {
    const { bench } = setUp(20);
    bench.setPin('PSE', 'high');
    const levels = [19, 1, 6].map((clocks) => {
      bench.advance(clocks);
      return bench.level('RFSH');
    });
    expect([levels, bench.clock.nextAlarm]).toEqual([['high', 'low', 'low'], 40]);
    bench.advance(1);
    expect(bench.level('RFSH')).toBe('high');
  });

  it.each([
    ['low', 0, 'floating', 'low'],
    ['low', 1, 'floating', 'low'],
    ['high', 0, 'floating', 'low'],
    ['high', 1, 'high', 'high'],
  ] as const)('with PSE %s and E = %i has RFSH %s and OWNS_MCS3 %s', (pse, E, ...levels) => {
    const { bench } = setUp();
    bench.setPin('PSE', pse);
    bench.device.reset();
    bench.write('EDRAM', { E });
    expect([bench.level('RFSH'), bench.level('OWNS_MCS3')]).toEqual(levels);
  });

  it('uses RFSH for its own cycles only', () => {
    const { bench } = setUp(20);
    const usedAt: number[] = [];
    const inner = new Pin({ onUseWhileCutOff: () => usedAt.push(bench.now) });
    inner.connect(bench.device.pins.RFSH);
    inner.route('cut off');
    bench.advance(30);
    bench.setPin('PSE', 'high');
    bench.advance(20);
    expect(usedAt).toEqual([40]);
  });

  it('is busy until its first cycle has found RFSH cut off', () => {
    const { bench } = setUp(20);
    bench.device.pins.RFSH.route('cut off');
    expect(bench.device.isBusy).toBe(false);
    bench.setPin('PSE', 'high');
    expect(bench.device.isBusy).toBe(true);
    bench.advance(20);
    expect(bench.device.isBusy).toBe(false);
  });

  it('is never busy with RFSH connected', () => {
    const { bench } = setUp(20);
    bench.setPin('PSE', 'high');
    expect(bench.device.isBusy).toBe(false);
  });

  it('carries on from a state saved inside a cycle', () => {
    const { bench } = setUp(20);
    bench.setPin('PSE', 'high');
    bench.advance(22);
    const twin = setUp();
    twin.bench.clock.restart(22);
    twin.bench.setPin('PSE', 'high');
    const changes = twin.bench.record('RFSH');
    twin.bench.device.restore(bench.device.save());
    twin.bench.advance(18);
    expect(changes.map(({ time }) => time)).toEqual([22, 27, 40]);
    expect(twin.bus.cycles).toMatchObject([{ start: 40, address: 3 }]);
  });
});

describe('diagnostics', () => {
  it.each([
    [18, []],
    [17, ['refresh-too-fast CDRAM']],
    [624, ['reserved-bits CDRAM']],
    [0x8020, ['reserved-bits CDRAM']],
  ])('for CDRAM = %i are %j, before or after E is set', (interval, expected) => {
    expect(setUp(interval).reports()).toEqual(expected);
    const { bench, reports } = setUp(100);
    bench.write('CDRAM', interval);
    expect(reports()).toEqual(expected);
  });

  it('do not blame a write to MDRAM for the interval', () => {
    const report = vi.fn();
    const unit = new Refresh({ clock: new Scheduler(), log: { report } });
    unit.write(0xe2, 17);
    unit.write(0xe4, 0x8000);
    unit.write(0xe0, 0);
    expect(report).toHaveBeenCalledTimes(1);
  });

  it('allow any interval while the unit is off', () => {
    const { bench, reports } = setUp();
    bench.write('CDRAM', 0);
    expect(reports()).toEqual([]);
  });

  it('name CDRAM if it was never written', () => {
    const { bench, reports } = setUp();
    bench.write('EDRAM', { E: 1 });
    expect(reports()).toEqual(['undefined-register CDRAM']);
  });

  it.each([0, 1, 2])('name MDRAM in PSRAM mode, when step %i comes last', (last) => {
    const { bench, reports } = setUp();
    bench.write('CDRAM', 100);
    const steps = [
      () => bench.write('MDRAM', { M: 1 }),
      () => bench.write('EDRAM', { E: 1 }),
      () => bench.setPin('PSE', 'high'),
    ];
    for (const step of steps) if (step !== steps[last]) step();
    expect(reports()).toEqual([]);
    steps[last]();
    expect(reports()).toEqual(['psram-refresh-address MDRAM']);
  });
});

describe('psram-without-refresh', () => {
  const GRACE = 1_000_000;

  it('is reported a million clocks after PSE rises', () => {
    const { bench, reports } = setUp();
    bench.setPin('PSE', 'high');
    bench.advance(GRACE - 1);
    expect([reports(), bench.device.isBusy]).toEqual([[], true]);
    bench.advance(1);
    expect([reports(), bench.device.isBusy]).toEqual([['psram-without-refresh EDRAM'], false]);
  });

  it('counts from reset if PSE is high then', () => {
    const { bench, reports } = setUp();
    bench.setPin('PSE', 'high');
    bench.device.reset();
    bench.advance(GRACE);
    expect(reports()).toEqual(['psram-without-refresh EDRAM']);
  });

  it.each(['enabled in time', 'turned off again', 'not needed after all'])(
    'does not report refresh that is %s',
    (how) => {
      const { bench, reports } = setUp(how === 'turned off again' ? 500 : undefined);
      bench.write('EDRAM', 0);
      bench.setPin('PSE', 'high');
      bench.advance(GRACE - 1);
      bench.write('CDRAM', 500);
      if (how === 'enabled in time') bench.write('EDRAM', { E: 1 });
      if (how === 'not needed after all') bench.setPin('PSE', 'low');
      bench.advance(GRACE);
      expect(reports()).toEqual([]);
    },
  );
});
