import { describe, expect, it } from 'vitest';
import { COPY, DmaBench } from './bench.fixture.js';

describe.each([0, 1])('DRQ%i', (n) => {
  /** The fetches when DRQ is high from clock 10 until `fallsAt`. */
  function fetches(SYN: number, fallsAt: number, isProcessorRunning = false): number[] {
    const bench = new DmaBench();
    bench.bus.isProcessorRunning = isProcessorRunning;
    bench.start(n, { SYN });
    bench.advanceTo(10);
    bench.setPin(`DRQ${n}`, 'high');
    bench.advanceTo(fallsAt);
    bench.setPin(`DRQ${n}`, 'floating');
    bench.advance(100);
    return bench.fetches;
  }

  it('brings a fetch 4 clocks after it rises, and is not latched before', () => {
    expect([fetches(1, 13), fetches(1, 14)]).toEqual([[], [14]]);
  });

  it('must fall 4 clocks before a source-synchronized transfer ends', () => {
    expect([fetches(1, 18), fetches(1, 19)]).toEqual([[14], [14, 22]]);
    expect([fetches(1, 26), fetches(1, 27)]).toEqual([
      [14, 22],
      [14, 22, 30],
    ]);
  });

  it.each([
    [8, [4, 12]],
    [9, [4]],
  ])(
    'is sampled 4 clocks before a transfer ends: high again from %i to 11 gives %j',
    (risesAt, times) => {
      const bench = new DmaBench();
      bench.start(n, { SYN: 1 });
      for (const [rise, fall] of [
        [0, 5],
        [risesAt, 11],
      ]) {
        bench.advanceTo(rise);
        bench.setPin(`DRQ${n}`, 'high');
        bench.advanceTo(fall);
        bench.setPin(`DRQ${n}`, 'low');
      }
      bench.advance(100);
      expect(bench.fetches).toEqual(times);
    },
  );

  it('has 2 idle clocks more to fall after a destination-synchronized one', () => {
    expect([fetches(2, 20), fetches(2, 21)]).toEqual([[14], [14, 24]]);
  });

  it('has 4 clocks more while the processor runs', () => {
    expect([fetches(2, 22, true), fetches(2, 23, true)]).toEqual([[14], [14, 26]]);
  });

  it('acts as for source synchronization with the reserved SYN', () => {
    expect(fetches(3, 19)).toEqual([14, 22]);
  });

  it.each([1, 2, 3])('stops after the transfer that drops it, when that is number %i', (items) => {
    const bench = new DmaBench();
    let left = items;
    const read = () => {
      if (--left === 0) bench.setPin(`DRQ${n}`, 'low');
      return 0;
    };
    bench.bus.ports.set(0x100, { read });
    bench.start(n, { SYN: 1, 'SM/IO': 0, SINC: 0 }, { from: 0x100 });
    bench.setPin(`DRQ${n}`, 'high');
    bench.advance(100);
    expect(bench.fetches).toEqual([4, 12, 20].slice(0, items));
  });

  it('is forgotten if it falls while the bus is held', () => {
    const bench = new DmaBench();
    bench.start(n, { SYN: 1 });
    bench.bus.hold(50);
    bench.setPin(`DRQ${n}`, 'high');
    bench.advance(20);
    bench.setPin(`DRQ${n}`, 'low');
    bench.advance(100);
    expect(bench.fetches).toEqual([]);
  });

  it('still counts when it stays high through a reset', () => {
    const bench = new DmaBench();
    bench.setPin(`DRQ${n}`, 'high');
    bench.device.reset();
    bench.start(n, { SYN: 1 });
    bench.advance(4);
    expect(bench.fetches).toEqual([4]);
  });
});

describe('timer 2', () => {
  it.each([0, 1, 2])('brings one transfer a pulse with SYN = %i, and DRQ none', (SYN) => {
    const bench = new DmaBench();
    bench.setPin('DRQ0', 'high');
    bench.start(0, { SYN, TDRQ: 1 });
    for (const time of [50, 100]) {
      bench.advanceTo(time);
      bench.pulseTimer();
    }
    bench.advance(100);
    expect(bench.fetches).toEqual([54, 104]);
  });

  it('latches one request, in each channel that asks for it', () => {
    const bench = new DmaBench();
    bench.start(0, { TDRQ: 1 });
    bench.start(1, { TDRQ: 1 });
    bench.bus.hold(50);
    bench.pulseTimer();
    bench.pulseTimer();
    bench.advance(200);
    expect(bench.fetches).toEqual([50, 58]);
  });

  it('is served 4 clocks after the first of two merged pulses', () => {
    const bench = new DmaBench();
    bench.start(0, { TDRQ: 1 });
    for (const time of [50, 52]) {
      bench.advanceTo(time);
      bench.pulseTimer();
    }
    bench.advance(100);
    expect(bench.fetches).toEqual([54]);
  });

  it.each([
    [{ P: 1 }, [4]],
    [{ SYN: 1 }, []],
  ])('after a write that changes %o, a latched request brings fetches at %j', (fields, times) => {
    const bench = new DmaBench();
    bench.start(0, { TDRQ: 1 });
    bench.pulseTimer();
    bench.write('D0CON', { ...COPY, TDRQ: 1, ...fields });
    bench.advance(100);
    expect(bench.fetches).toEqual(times);
  });

  it('gives nothing to a channel on its pin, or one that was stopped since', () => {
    const bench = new DmaBench();
    bench.start(0, { TDRQ: 1 });
    bench.start(1, { SYN: 1 });
    bench.pulseTimer();
    bench.write('D0CON', { ...COPY, TDRQ: 1, CHG: 1 });
    bench.start(0, { TDRQ: 1 });
    bench.advance(100);
    expect(bench.fetches).toEqual([]);
  });

  it('is watched only while a channel is armed for it, across reset and restore', () => {
    const bench = new DmaBench();
    const { device } = bench;
    const idle = device.save();
    const watched = [device.pins.T2_MAX.isWatched];
    bench.start(1, { TDRQ: 1 }, { count: 1 });
    const armed = device.save();
    const finish = () => {
      bench.pulseTimer();
      bench.advance(4);
    };
    const restoreArmed = () => device.restore(armed);
    for (const step of [
      () => device.reset(),
      restoreArmed,
      () => device.restore(idle),
      restoreArmed,
      finish,
    ]) {
      step();
      watched.push(device.pins.T2_MAX.isWatched);
    }
    expect(watched).toEqual([false, false, true, false, true, false]);
  });
});

describe('priority', () => {
  it.each([
    [0, 0, '101010'],
    [1, 1, '101010'],
    [1, 0, '000111'],
    [0, 1, '111000'],
  ])('with P = %i and %i gives the order %s', (first, second, order) => {
    const bench = new DmaBench();
    bench.start(0, { P: first }, { count: 3 });
    bench.start(1, { P: second }, { count: 3 });
    bench.advance(100);
    expect(bench.order).toBe(order);
  });

  it('lets channel 1 go first again once the bus was released', () => {
    const bench = new DmaBench();
    bench.start(1, {}, { count: 1 });
    bench.advance(50);
    bench.start(0, {}, { count: 1 });
    bench.start(1, {}, { count: 1 });
    bench.advance(50);
    expect(bench.order).toBe('110');
  });

  it('lets channel 1 go first after its idle clocks, if another master has taken those', () => {
    const bench = new DmaBench();
    bench.setPin('DRQ1', 'high');
    bench.start(0, {}, { count: 2 });
    bench.start(1, { SYN: 2, TC: 1 }, { count: 2 });
    bench.advance(5);
    bench.bus.hold(20);
    bench.advance(100);
    expect(bench.order).toBe('1100');
  });

  it('keeps alternating when another master comes between', () => {
    const bench = new DmaBench();
    bench.start(0, {}, { count: 2 });
    bench.start(1, {}, { count: 2 });
    bench.advance(5);
    bench.bus.hold(7);
    bench.advance(100);
    expect(bench.order).toBe('1010');
  });

  it('lets a high channel cut in between two transfers', () => {
    const bench = new DmaBench();
    bench.start(1, {}, { count: 3 });
    bench.advance(5);
    bench.start(0, { P: 1 }, { count: 2 });
    bench.advance(100);
    expect(bench.order).toBe('10011');
  });

  it('gives the idle clocks of a high channel to the low one', () => {
    const bench = new DmaBench();
    bench.setPin('DRQ0', 'high');
    bench.start(0, { P: 1, SYN: 2 });
    bench.start(1);
    bench.advance(28);
    expect([bench.order, bench.fetches]).toEqual(['0101', [4, 12, 20, 28]]);
  });
});

describe('DHLT', () => {
  it('halts both channels where they stand, and keeps a timer request', () => {
    const bench = new DmaBench();
    bench.start(0, {}, { count: 2 });
    bench.start(1, { TDRQ: 1 });
    bench.advance(5);
    bench.setPin('DHLT', 'high');
    bench.pulseTimer();
    bench.advanceTo(100);
    expect([bench.read('D0TC'), bench.fields('D0CON').ST]).toEqual([1, 1]);
    bench.setPin('DHLT', 'low');
    bench.advance(100);
    expect([bench.order, bench.fetches]).toEqual(['010', [4, 104, 112]]);
  });

  it('latches no request for a DRQ that falls during the halt', () => {
    const bench = new DmaBench();
    bench.setPin('DRQ0', 'high');
    bench.start(0, { SYN: 1 });
    bench.advanceTo(10);
    bench.setPin('DHLT', 'high');
    bench.setPin('DRQ0', 'low');
    bench.advance(50);
    bench.setPin('DHLT', 'low');
    bench.advance(50);
    expect(bench.fetches).toEqual([4]);
  });

  it('still halts when it stays high through a reset', () => {
    const bench = new DmaBench();
    bench.setPin('DHLT', 'high');
    bench.device.reset();
    bench.start(0);
    bench.advance(100);
    expect(bench.fetches).toEqual([]);
  });
});
