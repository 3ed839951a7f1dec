import { describe, expect, it } from 'vitest';
import { type Bench, fresh, multiplex, ON, start } from './bench.fixture.js';

const reports = (bench: Bench) => bench.diagnostics.map((d) => `${d.code} ${d.register}`);

describe('undefined-register', () => {
  it.each([
    ['T0CON', { ALT: 1 }, ['T0CNT', 'T0CMPA', 'T0CMPB']],
    ['T1CON', {}, ['T1CNT', 'T1CMPA']],
    ['T2CON', {}, ['T2CNT', 'T2CMPA']],
  ])('names the unwritten registers that %s uses, after 1000 clocks', (control, mode, names) => {
    const bench = fresh();
    bench.write(control, { ...ON, ...mode });
    bench.advance(999);
    expect([reports(bench), bench.device.isBusy]).toEqual([[], true]);
    bench.advance(1);
    expect(reports(bench)).toEqual(names.map((name) => `undefined-register ${name}`));
  });

  it('names B alone when ALT brings it into use', () => {
    const bench = start(fresh(), 0, [5], { ALT: 1 });
    bench.advance(1000);
    expect(reports(bench)).toEqual(['undefined-register T0CMPB']);
  });

  it('does not report a timer that is half set up and still off', () => {
    const bench = fresh();
    bench.write('T0CNT', 0);
    bench.advance(5000);
    expect(reports(bench)).toEqual([]);
  });

  it.each([0, 1, 2])('allows the registers of timer %i to follow the enable', (n) => {
    const bench = fresh();
    bench.write(`T${n}CON`, ON);
    bench.advance(999);
    bench.write(`T${n}CMPA`, 5);
    bench.write(`T${n}CNT`, 0);
    expect(bench.device.isBusy).toBe(false);
    bench.advance(5000);
    expect(reports(bench)).toEqual([]);
  });
});

describe('enable-without-inh', () => {
  it('is reported only for a timer that is off', () => {
    const bench = start(fresh(), 0, [5]);
    bench.write('T0CON', { EN: 1 });
    bench.write('T1CON', { EN: 1 });
    expect(reports(bench)).toEqual(['enable-without-inh T1CON']);
  });

  it('does not report a read and write-back between which a one-shot ends, but reports a second write', () => {
    const bench = start(fresh(), 0, [5], { CONT: 0 });
    const value = bench.read('T0CON');
    bench.advance(20);
    bench.write('T0CON', value);
    expect([bench.fields('T0CON').EN, reports(bench)]).toEqual([0, []]);
    bench.write('T0CON', value);
    expect(reports(bench)).toEqual(['enable-without-inh T0CON']);
  });
});

describe('disable-without-inh', () => {
  it.each(['INT', 'RTG', 'P', 'EXT', 'ALT', 'CONT'])('treats %s alone as a mode bit', (field) => {
    const bench = start(fresh(), 0, [5], { INT: 0, CONT: 0, [field]: 1 });
    bench.write('T0CON', 0);
    expect(reports(bench)).toEqual(['disable-without-inh T0CON']);
  });

  it.each([
    ['0 over a mode', {}, 0x0000, ['disable-without-inh T0CON']],
    ['the mode again', {}, 0x2001, []],
    ['0 over a mode of 0', { INT: 0, CONT: 0 }, 0x0000, []],
    ['0 to a timer that is off', { EN: 0 }, 0x0000, []],
    ['INH alone', {}, 0x4000, []],
  ])('checks a write of %s', (_, mode, value, expected) => {
    const bench = start(fresh(), 0, [5], mode);
    bench.write('T0CON', value);
    expect(reports(bench)).toEqual(expected);
  });
});

describe('prescaler-off', () => {
  it.each([0, 1])('is reported for timer %i after a million clocks', (n) => {
    const bench = start(fresh(), n, [5], { P: 1 });
    bench.advance(999_999);
    expect([reports(bench), bench.device.isBusy]).toEqual([[], true]);
    bench.advance(1);
    expect([reports(bench), bench.device.isBusy]).toEqual([[`prescaler-off T${n}CON`], false]);
  });

  it('does not report a timer 2 that starts late and stops again, and P under EXT', () => {
    const late = start(fresh(), 0, [5], { P: 1 });
    late.advance(999_000);
    start(late, 2, [5], { CONT: 0 });
    for (const bench of [late, start(fresh(), 0, [5], { P: 1, EXT: 1 })]) {
      expect(bench.device.isBusy).toBe(false);
      bench.advance(2_000_000);
      expect(reports(bench)).toEqual([]);
    }
  });

  it.each([
    ['is stopped', { EN: 0, P: 1 }],
    ['gives up P', { P: 0 }],
  ])('does not report a timer that %s in time', (_, fields) => {
    const bench = start(fresh(), 0, [5], { P: 1 });
    bench.advance(999_999);
    bench.write('T0CON', { ...ON, ...fields });
    bench.advance(2_000_000);
    expect(reports(bench)).toEqual([]);
  });
});

describe('reserved-bits', () => {
  it('covers the fields that timer 2 lacks', () => {
    const bench = fresh();
    bench.write('T0CON', 0xf03f);
    bench.write('T1CON', 0x0040);
    bench.write('T2CON', 0x0002);
    expect(reports(bench)).toEqual(['reserved-bits T1CON', 'reserved-bits T2CON']);
  });
});

describe.each([0, 1] as const)('a TMRIN%i that is cut off', (n) => {
  const pin = `TMRIN${n}` as const;

  it.each(['EXT', 'RTG'])(
    'is used after a million clocks with %s, whatever is written meanwhile',
    (mode) => {
      const bench = start(fresh(), n, [5], { [mode]: 1 });
      const mux = multiplex(bench.device.pins[pin]);
      bench.advance(999_999);
      bench.write(`T${n}CNT`, 0);
      expect(mux.uses).toBe(0);
      bench.advance(1);
      expect(mux.uses).toBe(1);
    },
  );

  it('is used even if it was cut off only after the enable', () => {
    const bench = start(fresh(), n, [5], { EXT: 1 });
    const mux = multiplex(bench.device.pins[pin]);
    bench.advance(1_000_000);
    expect(mux.uses).toBe(1);
  });

  it('may be connected after the enable', () => {
    const bench = fresh();
    const mux = multiplex(bench.device.pins[pin]);
    start(bench, n, [5], { EXT: 1 }).advance(500);
    mux.connect();
    bench.advance(2_000_000);
    expect(mux.uses).toBe(0);
  });

  it('is not needed as a gate, and nor is TMROUT', () => {
    const bench = fresh();
    const muxes = [pin, `TMROUT${n}` as const].map((name) => multiplex(bench.device.pins[name]));
    start(bench, n, [5, 5], { INT: 0 }).advance(2_000_004);
    expect([muxes.map(({ uses }) => uses), bench.read(`T${n}CNT`)]).toEqual([[0, 0], 1]);
  });
});
