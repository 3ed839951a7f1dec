import { Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import type { BoardBuilder } from '../index.js';
import { BOTH_CHIPS, codes, SPIN } from '../machine.fixture.js';
import { gaps, normal, ran, recordEdges, SLEEP, set, TIMER, timer } from './chip.fixture.js';

const SAVE_BY_8 = 0x8003;
const MICROSECOND = 1e-6;

describe.each(BOTH_CHIPS)('the clocks of the %s', (chip) => {
  it('power-save slows the processor and its timers, but not a part on the board', () => {
    const board = (board: BoardBuilder) => {
      const [pin, { clock }] = [new Pin(), board.context('oscillator')];
      pin.connect(board.pin('PIO12'));
      const edge = clock.alarm(() => {
        pin.set(!pin.isHigh);
        edge.set(clock.now + clock.hertz / 1e6);
      });
      edge.set(0);
    };
    const inAMillisecond = (PDCON: number) => {
      const code = [normal(10), timer(0, 25, TIMER.CONT), set({ PDCON }), SLEEP];
      const { machine } = ran(chip, 1000, code, { board });
      const [timed, steady] = ['TMROUT0', 'PIO12'].map((name) => recordEdges(machine, name));
      const before = machine.clocks;
      machine.run({ seconds: 1000 * MICROSECOND });
      expect(codes(machine)).toEqual([]);
      return [machine.clocks - before, timed.rises.length, steady.rises.length];
    };
    expect(inAMillisecond(0)).toEqual([40_000, 400, 500]);
    expect(inAMillisecond(SAVE_BY_8)).toEqual([5000, 50, 500]);
  });

  it.each(['INT0', 'NMI'])('power-save ends as %s is taken, and IRET leaves it so', (name) => {
    const { machine, notes } = ran(chip, 1000, [set({ I0CON: 0, PDCON: SAVE_BY_8 }), SLEEP]);
    machine.setPin(name, 'high');
    const before = machine.clocks;
    machine.run({ seconds: 100 * MICROSECOND });
    expect([machine.clocks - before, notes.length]).toEqual([4000, 1]);
    expect([machine.register('PDCON'), codes(machine)]).toEqual([3, []]);
  });

  it('power-save outlasts an INT instruction and a masked request', () => {
    const code = [set({ PDCON: SAVE_BY_8 }), timer(2, 5, TIMER.INT), [0xcd, 0x21], SLEEP];
    const { machine, notes } = ran(chip, 2000, code);
    expect([notes, machine.register('PDCON')]).toEqual([[0x21], SAVE_BY_8]);
  });

  it.each([
    [0x0000, 400, 400],
    [SAVE_BY_8, 50, 50],
    [SAVE_BY_8 | 0x200, 400, 50],
    [SAVE_BY_8 | 0x800, 50, 400],
    [0x0100, 0, 400],
    [0x0400, 400, 0],
  ])('with PDCON at %i, CLKOUTA rises %i times in 10 µs and CLKOUTB %i', (PDCON, ...expected) => {
    const { machine } = ran(chip, 1000, [set({ PDCON }), SLEEP]);
    const edges = ['CLKOUTA', 'CLKOUTB'].map((name) => recordEdges(machine, name));
    machine.run({ seconds: 10 * MICROSECOND });
    expect(edges.map(({ rises }) => rises.length)).toEqual(expected);
  });

  it('the console follows the serial port into power-save', () => {
    const serial = set({ SPBAUD: 0, SPCT: 0x14, PDCON: SAVE_BY_8, SPTD: 0x55 });
    const { machine } = ran(chip, 100, [normal(27), serial, SPIN]);
    machine.run({ clocks: 100 });
    const times: number[] = [];
    machine.pin('TXD').onEdge(() => times.push(Math.round(machine.seconds * 40e6)));
    expect(machine.run({ until: 'U', clocks: 2000 })).toBe('matched');
    expect(gaps(times.slice(-9))).toEqual([8 * 32]);
  });
});
