import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, codes, HLT, SPIN, STI, word } from '../machine.fixture.js';
import {
  chipFixture,
  gaps,
  normal,
  ran,
  recordEdges,
  SLEEP,
  set,
  TIMER,
  timer,
} from './chip.fixture.js';

const { INT, P, EXT, ALT, CONT } = TIMER;
const UNMASK = set({ TCUCON: 0 });
const PINS = [
  { n: 0, input: 11, output: 10 },
  { n: 1, input: 0, output: 1 },
];

describe.each(BOTH_CHIPS)('the timers of the %s', (chip) => {
  describe.each(PINS)('timer $n', ({ n, input, output }) => {
    const countsIn400Clocks = (pios: number[], level: 'low' | 'high') => {
      const { machine } = chipFixture(chip, [normal(...pios), timer(n, 0, CONT), SLEEP]);
      machine.setPin(`TMRIN${n}`, level);
      machine.run({ clocks: 1000 });
      const before = machine.register(`T${n}CNT`);
      machine.run({ clocks: 400 });
      expect(codes(machine)).toEqual([]);
      return machine.register(`T${n}CNT`) - before;
    };

    it('stands still while TMRIN is low, and counts when that pin is a PIO', () => {
      expect(countsIn400Clocks([input], 'low')).toBe(0);
      expect(countsIn400Clocks([input], 'high')).toBe(100);
      expect(countsIn400Clocks([], 'low')).toBe(100);
    });

    it('counts the rising edges of TMRIN with EXT set', () => {
      const { machine } = ran(chip, 1000, [normal(input), timer(n, 0, EXT | CONT), SLEEP]);
      for (let edge = 0; edge < 14; edge++) {
        machine.setPin(`TMRIN${n}`, edge % 2 ? 'high' : 'low');
        machine.run({ clocks: 10 });
      }
      expect([machine.register(`T${n}CNT`), codes(machine)]).toEqual([7, []]);
    });

    const wave = (pios: number[], control: number) => {
      const setUp = [normal(...pios), set({ [`T${n}CMPB`]: 5 }), timer(n, 20, control), SLEEP];
      const { machine } = ran(chip, 1000, setUp);
      const { rises, falls } = recordEdges(machine, `TMROUT${n}`);
      machine.run({ clocks: 1000 });
      const lowFor = falls.length && (rises.find((time) => time > falls[0]) ?? 0) - falls[0];
      return { periods: gaps(falls), lowFor };
    };

    it('takes TMROUT low for one clock a period, or for phase B, but not while it is a PIO', () => {
      expect(wave([output], CONT)).toEqual({ periods: [80], lowFor: 1 });
      expect(wave([output], ALT | CONT)).toEqual({ periods: [100], lowFor: 20 });
      expect(wave([], ALT | CONT)).toEqual({ periods: [], lowFor: 0 });
    });
  });

  it('timer 2 at 10 prescaling timer 0 at 3 interrupts every 120 clocks', () => {
    // The usual handler would outlast the period, so this one is `out dx, ax` to EOI, and `iret`.
    const { machine } = chipFixture(chip, [
      UNMASK,
      timer(0, 3, INT | P | CONT),
      timer(2, 10, CONT),
      set({ EOI: 8 }),
      SLEEP,
    ]);
    machine.load(Uint8Array.of(0xef, 0xcf), { address: 0x2000 });
    machine.load(Uint8Array.of(...word(0x2000), 0, 0), { address: 8 * 4 });
    const requests: number[] = [];
    machine.cpu.pins.INTR.onRise(() => requests.push(machine.clocks));
    let served = 0;
    machine.cpu.pins.IRET.onRise(() => served++);
    machine.run({ clocks: 2000 });
    [requests.length, served] = [0, 0];
    machine.run({ clocks: 12_000 });
    expect([gaps(requests), requests.length, codes(machine)]).toEqual([[120], 100, []]);
    expect(served).toBe(100);
  });

  it('a tick inside `rep cs movsb` is served once, and the copy is right', () => {
    // mov si, 0; mov di, 2000h; mov cx, 400; then the copy
    const pointers = [0xbe, 0, 0, 0xbf, ...word(0x2000), 0xb9, ...word(400)];
    const code = [UNMASK, pointers, timer(2, 250, INT), STI, [0xf3, 0x2e, 0xa4], 0xfa, HLT];
    // mov al, cl; out 0, al
    const handler = [[0x88, 0xc8, 0xe6, 0], set({ EOI: 8 })];
    const { machine, notes } = ran(chip, 10_000, code, { handler });
    expect([notes.length, notes[0]]).toEqual([2, 0x13]);
    // At 8 clocks a byte, the tick came about 125 bytes in.
    expect(400 - 256 - notes[1]).toBeGreaterThan(115);
    expect(400 - 256 - notes[1]).toBeLessThan(130);
    expect(machine.readMemory(0x2000, 401)).toEqual(
      Uint8Array.of(...machine.readMemory(0xffc00, 400), 0),
    );
    expect([machine.cpu.regs.cx, machine.cpu.regs.si, codes(machine)]).toEqual([0, 400, []]);
  });

  it('a one-second tick takes the same clocks whether the CPU runs, halts or is stepped', () => {
    const tickTimes = (main: number[], isStepped: boolean) => {
      const setUp = [UNMASK, timer(0, 1000, INT | P | CONT), timer(2, 10_000, CONT)];
      const { machine, notes } = chipFixture(chip, [...setUp, STI, main]);
      const rises: number[] = [];
      machine.cpu.pins.INTR.onRise(() => rises.push(machine.clocks));
      if (isStepped) while (notes.length < 2) machine.step();
      else machine.run({ seconds: 2.001 });
      expect(notes).toEqual([8, 8]);
      return rises;
    };
    // shl ax, 31, many times over: few steps fill a second.
    const slow = [...Array(40).fill([0xc1, 0xe0, 31]).flat(), 0xeb, 0x100 - 122];
    const halted = tickTimes(SLEEP, false);
    expect(gaps(halted)).toEqual([40_000_000]);
    expect(tickTimes(SPIN, false)).toEqual(halted);
    expect(tickTimes(slow, true)).toEqual(halted);
  }, 30_000);
});
