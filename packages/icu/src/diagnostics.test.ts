import { Scheduler } from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import { codes, master, multiplex, NSPEC, raise, STACK, slave, take } from './bench.fixture.js';
import { Icu, IMASK } from './index.js';

describe('register accesses', () => {
  it('IMASK may be written only with IF clear, and a control register at any time', () => {
    const bench = master({ IMASK: 0 });
    bench.setPin('IF', 'high');
    bench.write('I0CON', 8);
    expect([codes(bench), bench.device.pins.IF.isWatched]).toEqual([[], false]);
    bench.write('IMASK', 0);
    expect(codes(bench)).toEqual(['imask-with-interrupts-on IMASK']);
  });

  it.each(['REQST', 'POLL', 'POLLST'])('%s is read-only', (name) => {
    expect(codes(master({ [name]: 0 }))).toEqual([`read-only-register ${name}`]);
  });

  it('bit 4 is reserved in WDCON', () => {
    expect(codes(master({ WDCON: 0x0f, SPICON: 0x10 }))).toEqual([]);
    expect(codes(master({ WDCON: 0x10 }))).toEqual(['reserved-bits WDCON']);
  });

  it.each(['POLL', 'POLLST'])('slave mode has no %s', (name) => {
    const bench = slave({ IMASK: 0 });
    raise(bench, 'TMR0');
    bench.peek(name);
    expect(codes(bench)).toEqual([]);
    expect([bench.read(name), bench.read('INSERV')]).toEqual([0, 0]);
    expect(codes(bench)).toEqual([`poll-in-slave-mode ${name}`]);
  });

  it('INTVEC must be written before it makes a type', () => {
    const benches = [slave(), slave({ INTVEC: 0 })];
    for (const bench of benches) bench.device.acknowledge(() => 0, STACK);
    expect(benches.map(codes)).toEqual([['undefined-register INTVEC'], []]);
  });

  it('EOIs that match no service are no fault', () => {
    const bench = master();
    for (let type = 0; type < 32; type++) bench.write('EOI', type);
    bench.write('EOI', NSPEC);
    expect(codes(bench)).toEqual([]);
  });
});

describe('IRET with no EOI', () => {
  function serving(pin: string, writes = {}) {
    const bench = master({ IMASK: 0, ...writes });
    raise(bench, pin);
    take(bench);
    return bench;
  }

  it("is the handler's own IRET, never a nested one's", () => {
    const bench = serving('SPI');
    bench.device.noteReturn(STACK - 6);
    expect(codes(bench)).toEqual([]);
    bench.device.noteReturn(STACK);
    expect(codes(bench)).toEqual(['missing-eoi EOI']);
  });

  it('names the source, and an EOI that ended nothing', () => {
    const bench = serving('INT1');
    bench.write('EOI', 0x20);
    bench.device.noteReturn(STACK);
    expect(bench.diagnostics[0].message).toMatch(/INT1.*0020h/);
  });

  it.each([
    ['EOI', 0x08],
    ['EOI', NSPEC],
    ['INSERV', 0],
  ])('is fixed by a write to %s of %i', (name, value) => {
    const bench = serving('TMR1');
    bench.write(name, value);
    bench.write('INSERV', 1);
    bench.device.noteReturn(STACK);
    expect(codes(bench)).toEqual([]);
  });

  it('names no EOI from before the acknowledge', () => {
    const bench = serving('INT1', { EOI: 0x20 });
    bench.device.noteReturn(STACK);
    expect(bench.diagnostics[0].message).toMatch(/still set$/);
  });

  it('is found once, and not again at later returns to the same stack top', () => {
    const report = vi.fn();
    const icu = new Icu({ clock: new Scheduler(), log: { report } });
    icu.write(IMASK.offset, 0);
    icu.pins.SPI.set(true);
    icu.acknowledge(() => 0, STACK);
    icu.noteReturn(STACK);
    icu.noteReturn(STACK);
    expect(report).toHaveBeenCalledOnce();
  });

  it('is forgotten when the mode changes, and the bit stands for another source', () => {
    const bench = serving('INT0');
    bench.setPin('SLAVE', 'high');
    bench.device.noteReturn(STACK);
    expect(codes(bench)).toEqual([]);
  });

  it('leaves a polled service alone', () => {
    const bench = master({ IMASK: 0 });
    raise(bench, 'DMA0');
    bench.read('POLL');
    bench.device.noteReturn(STACK);
    expect(codes(bench)).toEqual([]);
  });

  it("allows a non-specific EOI to end a neighbour's service on the same level", () => {
    const bench = serving('TMR0');
    raise(bench, 'INT0');
    take(bench, STACK - 6);
    bench.write('EOI', NSPEC);
    bench.device.noteReturn(STACK - 6);
    expect([bench.read('INSERV'), codes(bench)]).toEqual([0x10, []]);
  });

  it('under SFNM concerns only the outermost handler', () => {
    const bench = serving('INT0', { I0CON: 0x50 });
    take(bench, STACK - 6);
    bench.device.noteReturn(STACK - 6);
    expect(codes(bench)).toEqual([]);
    bench.device.noteReturn(STACK);
    expect(codes(bench)).toEqual(['missing-eoi EOI']);
  });

  it('is seen in slave mode too', () => {
    const bench = slave({ INTVEC: 0x40, T1INTCON: 4 });
    raise(bench, 'TMR1');
    bench.device.acknowledge(() => 0, STACK);
    bench.device.noteReturn(STACK);
    expect(bench.diagnostics[0].message).toContain('timer 1');
  });
});

describe('the priority of a cascaded pin', () => {
  it.each([
    ['INT0', { I0CON: 0x23, I1CON: 2 }, ['cascade-priority I0CON']],
    ['INT0', { I0CON: 0x23, I1CON: 3, TCUCON: 0 }, []],
    ['INT0', { I0CON: 0x23, I1CON: 0x0a }, []],
    ['INT0', { I0CON: 0x23, I1CON: 0x22 }, []],
    ['INT1', { I1CON: 0x23, TCUCON: 3 }, ['cascade-priority I1CON']],
    ['INT1', { I1CON: 0x23, TCUCON: 4, SPICON: 3 }, []],
  ])('%s with %j gives %j, and only when acknowledged', (pin, writes, expected) => {
    const bench = master(writes);
    raise(bench, pin);
    expect(codes(bench)).toEqual([]);
    bench.device.acknowledge(() => 0x40, STACK);
    expect(codes(bench)).toEqual(expected);
  });
});

describe('a pin that is still a PIO', () => {
  const WAIT = 1_000_000;

  it.each([
    ['INT2', 'I2CON', 0],
    ['INT4', 'I4CON', 0],
    ['INT2', 'IMASK', 0x7bd],
    ['INT2', 'IMASK', 0x78d],
    ['INT2', 'IMASK', 0x71d],
    ['INT2', 'IMASK', 0x72d],
    ['INT4', 'IMASK', 0x6fd],
  ] as const)('%s is used, once, a million clocks after %s unmasks it', (pin, name, value) => {
    const bench = master({ [name]: value });
    const mux = multiplex(bench.device.pins[pin]);
    bench.advance(WAIT - 1);
    bench.write('PRIMSK', 7);
    expect(mux.uses).toBe(0);
    bench.advance(1);
    expect(mux.uses).toBe(1);
    bench.advance(3 * WAIT);
    expect(mux.uses).toBe(1);
  });

  it('is no fault if it is switched over, or masked, in time', () => {
    const bench = master({ I2CON: 0, I4CON: 0 });
    const [int2, int4] = [bench.device.pins.INT2, bench.device.pins.INT4].map(multiplex);
    bench.advance(WAIT - 1);
    int2.connect();
    bench.write('I4CON', 8);
    bench.advance(WAIT);
    expect([int2.uses, int4.uses]).toEqual([0, 0]);
  });

  it.each([0x0000, 0x00fc])('is no fault if IMASK = %i unmasks it with its neighbours', (mask) => {
    const bench = master({ IMASK: mask });
    const muxes = [bench.device.pins.INT2, bench.device.pins.INT4].map(multiplex);
    bench.advance(WAIT);
    expect(muxes.map(({ uses }) => uses)).toEqual([0, 0]);
  });

  it('counts in spite of a blanket IMASK, once its own register was written', () => {
    const bench = master({ IMASK: 0, I4CON: 0 });
    const mux = multiplex(bench.device.pins.INT4);
    bench.advance(WAIT);
    expect(mux.uses).toBe(1);
  });

  it('is not needed once slave mode begins', () => {
    const bench = master({ I4CON: 0 });
    const mux = multiplex(bench.device.pins.INT4);
    bench.setPin('SLAVE', 'high');
    bench.advance(WAIT);
    expect(mux.uses).toBe(0);
  });

  it('keeps the unit busy only while it is cut off and yet to be used', () => {
    const bench = master({ I2CON: 0 });
    expect(bench.device.isBusy).toBe(false);
    multiplex(bench.device.pins.INT2);
    expect(bench.device.isBusy).toBe(true);
    bench.advance(WAIT);
    expect(bench.device.isBusy).toBe(false);
  });

  it('INTA0 is used when it is pulsed, and not before', () => {
    for (const bench of [master({ I2CON: 0, I0CON: 0x20 }), slave()]) {
      const mux = multiplex(bench.device.pins.INT2);
      raise(bench, 'INT0');
      bench.advance(WAIT);
      expect(mux.uses).toBe(0);
      bench.device.acknowledge(() => 0, STACK);
      expect(mux.uses).toBe(1);
    }
  });
});
