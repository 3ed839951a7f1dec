import { NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { type Bench, fresh, ON, rises, start, wakeUps } from './bench.fixture.js';

function waveform(bench: Bench, pin: string, clocks: number): string {
  const changes = bench.record(pin);
  bench.advance(clocks);
  return changes.map(({ time, level }) => `${level} ${time}`).join(', ');
}

describe.each([0, 1])('TMROUT%i', (n) => {
  const pin = `TMROUT${n}`;

  it('is low for the one clock after each maximum', () => {
    expect(waveform(start(fresh(), n, [2]), pin, 20)).toBe('low 9, high 10, low 17, high 18');
  });

  it('gives its pulse after a one-shot has stopped', () => {
    expect(waveform(start(fresh(), n, [2], { CONT: 0 }), pin, 99)).toBe('low 9, high 10');
  });

  it('is low for B, from one clock after each maximum', () => {
    // The maximums fall at 4 × 2, 4 × (2 + 3) and 4 × (2 + 3 + 2).
    expect(waveform(start(fresh(), n, [2, 3]), pin, 30)).toBe('low 9, high 21, low 29');
  });

  it('is a square wave at one eighth of the clock with both maximums at 1', () => {
    expect(waveform(start(fresh(), n, [1, 1]), pin, 18)).toBe('low 5, high 9, low 13, high 17');
  });

  it('rises a clock after a one-shot has ended B and stopped', () => {
    expect(waveform(start(fresh(), n, [2, 3], { CONT: 0 }), pin, 99)).toBe('low 9, high 21');
  });

  it('reads the right level with no listener', () => {
    const bench = start(fresh(), n, [2]);
    const levels = [8000, 1, 1].map((clocks) => {
      bench.advance(clocks);
      return bench.level(pin);
    });
    expect(levels).toEqual(['high', 'low', 'high']);
  });
});

describe('the lines', () => {
  it('let TMROUT0 clock timer 1', () => {
    const bench = start(start(fresh(), 0, [5]), 1, [3], { EXT: 1 });
    bench.device.pins.TMROUT0.connect(bench.device.pins.TMRIN1);
    const times = rises(bench, 'IRQ1');
    bench.advance(190);
    expect(times).toEqual([64, 124, 184]);
  });

  it('pulse T2_MAX without INT', () => {
    const bench = start(fresh(), 2, [5], { INT: 0 });
    const times = rises(bench, 'T2_MAX');
    bench.advance(59);
    expect(times).toEqual([20, 40]);
  });

  it('hold T2_ON high until a one-shot of timer 2 ends', () => {
    const bench = start(fresh(), 2, [5], { CONT: 0 });
    bench.advance(19);
    expect(bench.level('T2_ON')).toBe('high');
    bench.advance(1);
    expect(bench.level('T2_ON')).toBe('low');
  });

  it("do not pulse WDT for timer 0's output", () => {
    const bench = start(fresh(), 0, [2, 3]);
    const times = rises(bench, 'WDT');
    bench.advance(10);
    bench.write('T0CON', ON);
    bench.advance(100);
    expect(times).toEqual([]);
  });

  it("pulse WDT as timer 1's output rises, whatever drives the pin", () => {
    const bench = start(fresh(), 1, [10], { INT: 0 });
    bench.setPin('TMROUT1', 'low');
    const times = rises(bench, 'WDT');
    bench.advance(36);
    bench.write('T1CNT', 0);
    bench.advance(50);
    expect(times).toEqual([78]);
  });

  it('pulse WDT when B ends or ALT is cleared, but not on reset', () => {
    const bench = start(fresh(), 1, [2, 3]);
    const times = rises(bench, 'WDT');
    bench.advance(30);
    bench.write('T1CON', ON);
    start(bench, 1, [2, 3]).advance(10);
    expect(bench.level('TMROUT1')).toBe('low');
    bench.device.reset();
    bench.advance(100);
    expect(times).toEqual([21, 30]);
  });
});

describe('a listener', () => {
  it('may set the next period', () => {
    const bench = start(fresh(), 0, [1]);
    const times = rises(bench, 'IRQ0');
    bench.device.pins.IRQ0.onRise(() => bench.write('T0CMPA', bench.read('T0CMPA') + 1));
    bench.advance(40);
    expect(times).toEqual([4, 12, 24, 40]);
  });

  it('cannot cancel a request of the same clock', () => {
    const bench = start(start(fresh(), 0, [2]), 2, [2]);
    const times = rises(bench, 'IRQ2');
    bench.device.pins.IRQ0.onRise(() => bench.write('T2CON', { INH: 1 }));
    bench.advance(40);
    expect(times).toEqual([8]);
  });

  it('may stop listening, and start listening to another line', () => {
    const bench = start(start(fresh(), 0, [3]), 2, [2]);
    let times: number[] = [];
    const stop = bench.device.pins.T2_MAX.onRise(() => {
      stop();
      times = rises(bench, 'IRQ0');
    });
    expect([wakeUps(bench, 30), times]).toEqual([3, [12, 24]]);
  });
});

describe('the cost', () => {
  it('is no alarm without INT, and an hour passes in one step', () => {
    const bench = start(fresh(), 2, [7], { INT: 0 });
    start(bench, 0, [1000, 9], { INT: 0, P: 1 });
    start(bench, 1, [65521], { INT: 0 });
    for (const line of ['IRQ0', 'IRQ1', 'IRQ2'] as const) rises(bench, line);
    expect(bench.clock.nextAlarm).toBe(NEVER);
    const ticks = 3600 * 10_000_000;
    bench.advance(ticks * 4);
    const counts = ['T0CNT', 'T1CNT', 'T2CNT'].map((name) => bench.read(name));
    expect(counts).toEqual([(Math.floor(ticks / 7) % 1009) % 1000, ticks % 65521, ticks % 7]);
  });

  it('is one alarm for each interrupt of a prescaled timer', () => {
    const bench = start(start(fresh(), 2, [10], { INT: 0 }), 0, [3], { P: 1 });
    rises(bench, 'IRQ0');
    expect(wakeUps(bench, 1200)).toBe(10);
  });

  it.each(['TMROUT1', 'WDT', 'T2_MAX'] as const)('of %s ends with its last listener', (line) => {
    const bench = start(start(fresh(), 2, [10]), 1, [3]);
    const stop = bench.device.pins[line].onRise(() => {});
    expect(bench.clock.nextAlarm).not.toBe(NEVER);
    stop();
    expect(bench.clock.nextAlarm).toBe(NEVER);
  });
});

describe('a reset', () => {
  it('leaves a low TMRIN holding the count', () => {
    const bench = fresh();
    bench.setPin('TMRIN0', 'low');
    bench.device.reset();
    start(bench, 0, [10]).advance(20);
    expect(bench.read('T0CNT')).toBe(0);
  });

  it('drops a request that is due later in the same clock', () => {
    const bench = start(start(fresh(), 0, [2]), 2, [2]);
    const times = rises(bench, 'IRQ2');
    bench.device.pins.IRQ0.onRise(() => bench.device.reset());
    bench.advance(40);
    expect(times).toEqual([]);
  });
});

describe('a restore', () => {
  it('brings back the next interrupt', () => {
    const bench = start(fresh(), 0, [10]);
    const times = rises(bench, 'IRQ0');
    const saved = bench.device.save();
    bench.advance(100);
    bench.clock.restart(0);
    bench.device.restore(saved);
    bench.advance(40);
    expect(times).toEqual([40, 80, 40]);
  });

  it('takes the level of the gate from the pin', () => {
    const bench = start(fresh(), 0, [10]);
    const saved = bench.device.save();
    bench.setPin('TMRIN0', 'low');
    bench.device.restore(saved);
    bench.advance(20);
    expect(bench.read('T0CNT')).toBe(0);
  });
});

describe('evenly spaced requests', () => {
  it('follow a first period of another length, with one alarm each', () => {
    const bench = start(fresh(), 0, [10]);
    bench.write('T0CNT', 7);
    const times = rises(bench, 'IRQ0');
    expect([wakeUps(bench, 140), times]).toEqual([4, [12, 52, 92, 132]]);
  });

  it.each([
    ['T0CMPA', 5, [100, 120, 140, 160, 180, 200]],
    ['T0CNT', 8, [88, 128, 168]],
    ['T0CON', 0x2000, [120]],
    ['T0CON', 0x2003, [120, 128, 168, 176]],
    ['T0CON', 0x4000, []],
  ])('follow a write to %s of %i, even from their own listener', (name, value, later) => {
    for (const isFromListener of [false, true]) {
      const bench = start(fresh(), 0, [10, 2], { ALT: 0 });
      const times = rises(bench, 'IRQ0');
      const write = () => bench.now === 80 && bench.write(name, value);
      if (isFromListener) bench.device.pins.IRQ0.onRise(write);
      bench.advance(80);
      if (!isFromListener) write();
      bench.advance(120);
      expect(times).toEqual([40, 80, ...later]);
    }
  });

  it('follow the prescaler as it changes, and end with it', () => {
    const bench = start(start(fresh(), 2, [10]), 0, [3], { P: 1 });
    const times = rises(bench, 'IRQ0');
    bench.advance(240);
    bench.write('T2CMPA', 5);
    bench.advance(120);
    bench.write('T2CON', 0);
    bench.advance(1000);
    expect(times).toEqual([120, 240, 300, 360]);
  });

  it('pause while TMRIN is low', () => {
    const bench = start(fresh(), 0, [10]);
    const times = rises(bench, 'IRQ0');
    bench.advance(80);
    bench.setPin('TMRIN0', 'low');
    bench.advance(100);
    bench.setPin('TMRIN0', 'high');
    bench.advance(80);
    expect(times).toEqual([40, 80, 220, 260]);
  });
});

describe('steadyUntil', () => {
  it('gives the next maximum for a control register, once a read has noted EN', () => {
    const bench = start(fresh(), 0, [10]);
    expect(bench.device.steadyUntil(0x56)).toBe(0);
    bench.read('T0CON');
    expect(bench.device.steadyUntil(0x56)).toBe(40);
    bench.advance(40);
    expect(bench.device.steadyUntil(0x56)).toBe(80);
  });

  it('is NEVER for a timer that is off, and 0 for a count register', () => {
    const { device } = start(fresh(), 0, [10]);
    expect([device.steadyUntil(0x5e), device.steadyUntil(0x50)]).toEqual([NEVER, 0]);
  });
});
