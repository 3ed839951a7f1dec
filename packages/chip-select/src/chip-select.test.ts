import { Pin } from '@am186/device';
import { deviceContract } from '@am186/device/testing';
import { describe, expect, it, vi } from 'vitest';
import { ALL_ACTIVE, type Bench, benchAfter } from './chip-select.fixture.js';
import { ChipSelect } from './index.js';

const asserted = (bench: Bench) =>
  Object.keys(bench.device.pins).filter(
    (name) => /^[ULMP]CS/.test(name) && bench.level(name) !== 'high',
  );

describe('the device contract', () => {
  for (const { title, check } of deviceContract((context) => new ChipSelect(context), {
    inputs: ['RELEASE_MCS3'],
  })) {
    it(title, check);
  }
});

describe('RELEASE_MCS3', () => {
  const mcs3 = (bench: Bench) => bench.device.windows.find(({ select }) => select === 'MCS3');

  it('floats MCS3 and cuts its window off from parts, with the same waits, until it falls', () => {
    const bench = benchAfter(...ALL_ACTIVE, ['MMCS', 0x41fa]);
    const [changes, onRemap] = [bench.record('MCS3'), vi.fn()];
    bench.device.onRemap(onRemap);
    bench.setPin('RELEASE_MCS3', 'high');
    bench.device.beginCycle('memory', 0x46000);
    bench.device.endCycle();
    expect([mcs3(bench)?.pin?.isCutOff, mcs3(bench)?.waitStates]).toEqual([true, 2]);
    bench.setPin('RELEASE_MCS3', 'floating');
    expect(mcs3(bench)?.pin).toBe(bench.device.pins.MCS3);
    expect(changes.map(({ level }) => level)).toEqual(['floating', 'high']);
    expect([onRemap.mock.calls.length, bench.diagnostics]).toEqual([2, []]);
  });

  it('holds over a reset while it stays high', () => {
    const bench = benchAfter();
    bench.setPin('RELEASE_MCS3', 'high');
    bench.device.reset();
    expect(bench.level('MCS3')).toBe('floating');
  });

  it('holds when a multiplexer hands the pin back, and says why a part is not selected', () => {
    const bench = benchAfter(...ALL_ACTIVE);
    bench.device.pins.MCS3.route('cut off');
    bench.setPin('RELEASE_MCS3', 'high');
    bench.device.pins.MCS3.route(new Pin());
    mcs3(bench)?.pin?.use();
    expect(bench.diagnostics).toMatchObject([{ code: 'mcs3-is-rfsh' }]);
  });
});

describe('pins', () => {
  it('idle high from reset', () => {
    expect(asserted(benchAfter())).toEqual([]);
  });

  it.each([
    ['UCS', 'memory', 0xf0000, 0xfffff],
    ['LCS', 'memory', 0x00000, 0x0ffff],
    ['MCS0', 'memory', 0x40000, 0x41fff],
    ['MCS1', 'memory', 0x42000, 0x43fff],
    ['MCS2', 'memory', 0x44000, 0x45fff],
    ['MCS3', 'memory', 0x46000, 0x47fff],
    ['PCS0', 'io', 0x800, 0x8ff],
    ['PCS1', 'io', 0x900, 0x9ff],
    ['PCS2', 'io', 0xa00, 0xaff],
    ['PCS3', 'io', 0xb00, 0xbff],
    ['PCS5', 'io', 0xd00, 0xdff],
    ['PCS6', 'io', 0xe00, 0xeff],
  ] as const)('%s is low during a cycle in its range, watched or not', (name, space, ...ends) => {
    const bench = benchAfter(...ALL_ACTIVE);
    for (const address of ends) {
      bench.device.beginCycle(space, address);
      expect(asserted(bench)).toEqual([name]);
      bench.device.endCycle();
      expect(asserted(bench)).toEqual([]);
    }
    const changes = bench.record(name);
    for (const address of [ends[0] - 1, ends[0], ends[1] + 1]) {
      bench.device.beginCycle(space, address);
      bench.advance(4);
      bench.device.endCycle();
      bench.advance(1);
    }
    expect(changes).toEqual([
      { time: 5, level: 'low' },
      { time: 9, level: 'high' },
    ]);
  });

  it('forget the latched A1 and A2 in a restore', () => {
    const bench = benchAfter(['MPCS', 0x8038]);
    bench.device.beginCycle('memory', 6);
    bench.device.restore(bench.device.save());
    expect(asserted(bench)).toEqual(['PCS5', 'PCS6']);
  });

  it('all assert where selects overlap', () => {
    const bench = benchAfter(...ALL_ACTIVE, ['MPCS', 0x84f8]);
    bench.device.beginCycle('memory', 0x900);
    expect(asserted(bench)).toEqual(['LCS', 'PCS1']);
  });

  it('do not follow a remap until the next cycle', () => {
    const bench = benchAfter();
    bench.device.beginCycle('memory', 0x1a2);
    bench.write('LMCS', 0x0f38);
    expect(asserted(bench)).toEqual([]);
  });

  it('PCS5 and PCS6 latch A1 and A2 of every cycle while EX is 0', () => {
    const bench = benchAfter(['MPCS', 0x8038]);
    const changes = bench.record('PCS5');
    const latched = [0x12342, 0x12345, 0x12346, 0x12349].map((address) => {
      bench.device.beginCycle('memory', address);
      bench.device.endCycle();
      return asserted(bench);
    });
    expect(latched).toEqual([['PCS6'], ['PCS5'], [], ['PCS5', 'PCS6']]);
    bench.write('MPCS', 0x80b8);
    expect(changes.map(({ level }) => level)).toEqual(['high', 'low', 'high', 'low', 'high']);
  });

  it('are no part of the saved state, and idle after a restore or a reset', () => {
    const bench = benchAfter();
    const saved = bench.device.save();
    bench.device.beginCycle('memory', 0xffff6);
    expect(bench.device.save()).toEqual(saved);
    bench.device.restore(saved);
    expect(asserted(bench)).toEqual([]);
    bench.device.beginCycle('memory', 0xffff6);
    bench.device.reset();
    expect(asserted(bench)).toEqual([]);
  });

  it('PSE follows bit 6 of LMCS, and is low after reset', () => {
    const bench = benchAfter();
    const changes = bench.record('PSE');
    for (const value of [0x0f78, 0x0f38, 0x0f78]) bench.write('LMCS', value);
    bench.device.reset();
    expect(changes.map(({ level }) => level)).toEqual(['high', 'low', 'high', 'low']);
    expect(bench.device.isWatched).toBe(false);
  });
});

describe('onRemap', () => {
  function listenTo({ device }: Bench) {
    const listener = vi.fn();
    device.onRemap(listener);
    return listener;
  }

  it('is silent, and the array stays, when a write changes no window', () => {
    const bench = benchAfter();
    const { windows } = bench.device;
    const listener = listenTo(bench);
    bench.write('UMCS', 0xf0bb);
    bench.write('MMCS', 0x41f8);
    bench.device.restore(bench.device.save());
    bench.device.reset();
    expect(listener).not.toHaveBeenCalled();
    expect(bench.device.windows).toBe(windows);
  });

  it('shows the new windows after a write, a reset and a quiet restore', () => {
    const bench = benchAfter();
    const waits: number[] = [];
    bench.device.onRemap(() => waits.push(bench.device.windows[0].waitStates));
    bench.write('UMCS', 0xf039);
    const saved = bench.device.save();
    bench.device.reset();
    Pin.quietly(() => bench.device.restore(saved));
    expect(waits).toEqual([1, 3, 1]);
  });

  it('notifies when the pin of a window is cut off or connected, and ignores other pins', () => {
    const bench = benchAfter(['PACS', 0x0070], ['MPCS', 0x80b8]);
    const { PCS0, MCS0 } = bench.device.pins;
    const listener = listenTo(bench);
    MCS0.route('cut off');
    PCS0.connect(new Pin());
    expect(listener).toHaveBeenCalledTimes(0);
    PCS0.route('cut off');
    expect(listener).toHaveBeenCalledTimes(1);
    Pin.quietly(() => PCS0.route(new Pin()));
    expect(listener).toHaveBeenCalledTimes(2);
  });

  it('notifies when the first listener comes and the last one goes', () => {
    const { device } = benchAfter();
    const seen: boolean[] = [];
    device.onRemap(() => seen.push(device.isWatched));
    const stops = [device.pins.UCS, device.pins.PCS6].map((pin) => pin.onChange(() => {}));
    stops[0]();
    expect(seen).toEqual([true]);
    stops[1]();
    expect(seen).toEqual([true, false]);
  });
});
