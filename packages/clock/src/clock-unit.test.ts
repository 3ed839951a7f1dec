import { DividedClock, NEVER, Scheduler, WHOLE_AX } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it, vi } from 'vitest';
import { ClockUnit, PDCON, TICKS_PER_CRYSTAL_CYCLE } from './index.js';

type Bench = TestBench<ClockUnit>;

const CRYSTAL = 10_000_000;

/** A unit that came out of reset with these pins held low. */
function strapped(...lowPins: string[]): Bench {
  const hertz = CRYSTAL * TICKS_PER_CRYSTAL_CYCLE;
  const bench = new TestBench((context) => new ClockUnit(context), { hertz });
  for (const pin of lowPins) bench.setPin(pin, 'low');
  bench.device.reset();
  return bench;
}

/** The level of a pin in each of the next `ticks`. */
function sample(bench: Bench, pin: string, ticks: number): string {
  let levels = '';
  for (let tick = 0; tick < ticks; tick++) {
    levels += bench.level(pin) === 'high' ? '1' : '0';
    bench.advance(1);
  }
  return levels;
}

const codes = (bench: Bench) => bench.diagnostics.map(({ code }) => code);

describe('the device contract', () => {
  const inputs = ['CLKSEL1', 'CLKSEL2', 'WAKE'];
  for (const { title, check } of deviceContract((context) => new ClockUnit(context), { inputs })) {
    it(title, check);
  }
});

describe('clock modes', () => {
  it.each([
    ['times four with neither strap', [], 40_000_000],
    ['times one with CLKSEL2 low', ['CLKSEL2'], 10_000_000],
    ['divide by two with CLKSEL1 low', ['CLKSEL1'], 5_000_000],
  ])('runs at %s', (_, lowPins, hertz) => {
    const bench = strapped(...lowPins);
    expect(bench.device.processorClock.hertz).toBe(hertz);
    expect(codes(bench)).toEqual([]);
  });

  it('reports both straps low, and divides by two', () => {
    const bench = strapped('CLKSEL1', 'CLKSEL2');
    expect(codes(bench)).toEqual(['reserved-clock-mode']);
    expect(bench.device.processorClock.hertz).toBe(5_000_000);
  });

  it('reads the straps only in reset', () => {
    const bench = strapped('CLKSEL1');
    const { pins, processorClock } = bench.device;
    bench.setPin('CLKSEL1', 'high');
    bench.write('PDCON', 0);
    expect(processorClock.hertz).toBe(5_000_000);
    expect([pins.CLKSEL1.isWatched, pins.CLKSEL2.isWatched]).toEqual([false, false]);
    bench.device.reset();
    expect(processorClock.hertz).toBe(40_000_000);
  });

  it.each([{}, { advanceTo() {} }, { nextAlarm: NEVER }])(
    'refuses a clock that cannot be divided (%#)',
    (extra) => {
      const clock = { now: 0, hertz: 1, alarm: () => ({ set() {} }), ...extra };
      expect(() => new ClockUnit({ clock })).toThrow('such as a Scheduler');
    },
  );
});

describe('power-save', () => {
  it.each([1, 2, 4, 8, 16, 32, 64, 128].map((by, F) => [by, F]))('divides by %i', (by, F) => {
    const bench = strapped('CLKSEL2');
    bench.write('PDCON', F);
    expect(bench.device.processorClock.hertz).toBe(CRYSTAL);
    bench.device.write(0xf0, 0x8000 | F);
    expect(bench.device.processorClock.hertz).toBe(CRYSTAL / by);
  });

  it('ends on a hardware interrupt, which leaves the other fields alone', () => {
    const bench = strapped();
    bench.write('PDCON', 0x8f03);
    bench.device.pins.WAKE.pulse();
    expect(bench.read('PDCON')).toBe(0x0f03);
    expect(bench.device.processorClock.hertz).toBe(40_000_000);
  });

  it('ends on the rise of WAKE, not its fall', () => {
    const bench = strapped();
    bench.setPin('WAKE', 'high');
    bench.write('PDCON', { PSEN: 1, F: 1 });
    bench.setPin('WAKE', 'low');
    expect(bench.device.processorClock.hertz).toBe(20_000_000);
  });

  it.each([0x4000, 0x1000, 0x0080, 0x0008])('reports the reserved bit of weight %i', (value) => {
    const bench = strapped();
    bench.write('PDCON', value);
    expect(codes(bench)).toEqual(['reserved-bits']);
  });

  it('takes a write by OUT DX,AL as any other', () => {
    const bench = strapped();
    bench.device.write(PDCON.offset, WHOLE_AX | 0x8001);
    expect([bench.device.processorClock.hertz, codes(bench)]).toEqual([20_000_000, []]);
  });

  it('ends on reset, which clears PDCON', () => {
    const bench = strapped();
    bench.write('PDCON', { PSEN: 1, F: 7 });
    bench.device.reset();
    expect(bench.read('PDCON')).toBe(0);
    expect(bench.device.processorClock.hertz).toBe(40_000_000);
  });

  it('stretches only the clocks that it covers', () => {
    const bench = strapped();
    const fired: number[] = [];
    bench.device.processorClock.alarm(() => fired.push(bench.now)).set(30);
    bench.advance(10 * 2);
    bench.write('PDCON', { PSEN: 1, F: 2 });
    bench.advance(10 * 8);
    bench.device.pins.WAKE.pulse();
    bench.advance(100);
    expect(fired).toEqual([10 * 2 + 10 * 8 + 10 * 2]);
  });

  it('reports reserved bits, which read as 0', () => {
    const bench = strapped();
    bench.write('PDCON', 0x8f07);
    expect(codes(bench)).toEqual([]);
    bench.write('PDCON', 0xffff);
    expect(bench.read('PDCON')).toBe(0x8f07);
    expect(codes(bench)).toEqual(['reserved-bits']);
  });
});

describe.each([
  { pin: 'CLKOUTA', other: 'CLKOUTB', undivided: 0x0200, disabled: 0x0100 },
  { pin: 'CLKOUTB', other: 'CLKOUTA', undivided: 0x0800, disabled: 0x0400 },
])('$pin', ({ pin, other, undivided, disabled }) => {
  it('falls as a clock starts and rises in its middle', () => {
    expect(sample(strapped(), pin, 4)).toBe('0101');
    expect(sample(strapped('CLKSEL2'), pin, 10)).toBe('0000111100');
  });

  it('follows power-save, unless it is set to the undivided clock', () => {
    const bench = strapped();
    bench.advance(2);
    bench.write('PDCON', 0x8002 | undivided);
    expect(sample(bench, pin, 8)).toBe('01010101');
    expect(sample(bench, other, 8)).toBe('00001111');
  });

  it('keeps the undivided clock in the phase that reset gave it', () => {
    const bench = strapped();
    bench.advance(3);
    bench.setPin('CLKSEL2', 'low');
    bench.device.reset();
    const { fallsAt } = bench.device.wave(pin as 'CLKOUTA');
    bench.advance(2);
    bench.write('PDCON', 0x8001 | undivided);
    bench.advance(fallsAt + 8 - bench.now);
    expect(sample(bench, pin, 8)).toBe('00001111');
    bench.advance(4);
    bench.write('PDCON', undivided);
    expect(sample(bench, pin, 8)).toBe('11110000');
  });

  it('floats when disabled, and then schedules nothing', () => {
    const bench = strapped();
    bench.record(pin);
    bench.write('PDCON', disabled);
    expect([bench.level(pin), bench.level(other)]).toEqual(['floating', 'low']);
    expect(bench.clock.nextAlarm).toBe(NEVER);
  });

  it('gives a listener each edge, at the full rate again after an interrupt', () => {
    const bench = strapped();
    bench.write('PDCON', { PSEN: 1, F: 2 });
    expect(bench.clock.nextAlarm).toBe(NEVER);
    const changes = bench.record(pin);
    bench.advance(8);
    bench.device.pins.WAKE.pulse();
    bench.advance(2);
    expect(changes.map(({ time }) => time)).toEqual([4, 8, 9, 10]);
  });
});

describe('restoring', () => {
  function slowed(): Bench {
    const bench = strapped();
    bench.advance(5 * 2);
    bench.write('PDCON', { PSEN: 1, F: 3 });
    bench.advance(2 * 16 + 3);
    return bench;
  }

  it('restores the time and the phase of its own processor clock', () => {
    const bench = slowed();
    const twin = strapped();
    twin.clock.restart(bench.now);
    twin.device.restore(bench.device.save());
    twin.advance(12);
    expect(twin.device.processorClock.now).toBe(7);
    twin.advance(1);
    expect(twin.device.processorClock.now).toBe(8);
  });

  it('restores a rate that was set on the first tick', () => {
    const [bench, twin] = [strapped('CLKSEL1'), strapped()];
    twin.device.restore(bench.device.save());
    expect(twin.device.processorClock.hertz).toBe(5_000_000);
  });

  it('restores the phase where the rate and the count of clocks agree', () => {
    const [bench, twin] = [strapped('CLKSEL2'), strapped()];
    bench.advance(8);
    twin.advance(2);
    bench.write('PDCON', { PSEN: 1, F: 1 });
    twin.write('PDCON', { PSEN: 1, F: 3 });
    twin.clock.restart(8);
    twin.device.restore(bench.device.save());
    expect(twin.device.processorClock.phase).toEqual({ divisor: 16, time: 1, sourceTime: 8 });
  });

  it('keeps the alarms on a given clock that was restored already', () => {
    const bench = slowed();
    const clock = new Scheduler();
    const processorClock = new DividedClock(clock);
    const unit = new ClockUnit({ clock }, { processorClock });
    clock.restart(bench.now);
    processorClock.restart(bench.device.processorClock.phase);
    processorClock.alarm(() => {}).set(8);
    unit.restore(bench.device.save());
    expect(clock.nextAlarm).toBe(5 * 2 + 3 * 16);
    unit.write(PDCON.offset, 0);
    expect(processorClock.phase.divisor).toBe(2);
  });
});

describe('a watcher that draws the clock', () => {
  it('is not notified of an interrupt outside power-save', () => {
    const { device } = strapped();
    const listener = vi.fn();
    device.onChange(listener);
    device.pins.WAKE.pulse();
    expect(listener).not.toHaveBeenCalled();
  });

  it('is notified of power-save and of the wake-up, with each new wave', () => {
    const bench = strapped();
    const { device } = bench;
    const waves: unknown[] = [];
    device.onChange(() => waves.push([device.wave('CLKOUTA'), device.wave('CLKOUTB').period]));
    bench.advance(10);
    device.write(PDCON.offset, PDCON.PSEN.mask | PDCON.CBD.mask | 2);
    bench.advance(16);
    device.pins.WAKE.pulse();
    expect(waves).toEqual([
      [{ fallsAt: 10, period: 8 }, 0],
      [{ fallsAt: 26, period: 2 }, 0],
    ]);
  });
});
