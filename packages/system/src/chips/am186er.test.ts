import { Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { BOARDS, Machine } from '../index.js';
import {
  BOTH_CHIPS,
  boardWith,
  type Code,
  codes,
  firmware,
  HLT,
  inw,
  KB,
  loaded,
  NOP,
  outw,
  PORTS,
  recordCycles,
  rom,
  timeSteps,
  word,
} from '../machine.fixture.js';

const { UMCS, LMCS } = PORTS;
const INC_BX = 0x43;
/** It takes 15 clocks and no bus cycle, so the queue fills. */
const AAD = [0xd5, 0x0a];
/** mov ax, [ADDRESS] */
const load = (address: number) => [0xa1, ...word(address)];
/** mov [ADDRESS], ax */
const store = (address: number) => [0xa3, ...word(address)];

describe.each(BOTH_CHIPS)('the %s', (chip) => {
  const is186 = chip === 'am186er';
  const ran = (...code: Code) => {
    const machine = loaded(rom(...code, HLT), { chip });
    expect(machine.run({ clocks: 10_000 })).toBe('halted');
    return machine;
  };

  describe('after reset', () => {
    it('has the documented registers', () => {
      const machine = new Machine({ chip });
      const expected = {
        FLAGS: 0xf002,
        CS: 0xffff,
        IP: 0,
        DS: 0,
        ES: 0,
        SS: 0,
        RELREG: 0x20ff,
        UMCS: 0xf03b,
        SPCT: 0,
        SPSTS: 0x60,
        PIOMODE0: 0,
        PIOMODE1: 0,
        PDIR0: 0xfc0f,
        PDIR1: 0xffff,
      };
      const found = Object.keys(expected).map((name) => [name, machine.register(name)]);
      expect(Object.fromEntries(found)).toEqual(expected);
    });

    it('fetches from FFFF0h under UCS, which covers 64 KB with three waits and ready', () => {
      const machine = loaded(rom(HLT), { chip });
      const cycles = recordCycles(machine);
      machine.step();
      expect(cycles[0]).toMatchObject({
        kind: 'fetch',
        address: 0xffff0,
        size: is186 ? 2 : 1,
        selects: ['UCS'],
        waits: 3,
      });
      expect(machine.bus.ranges('memory')).toMatchObject([
        { first: 0, last: 0xeffff, selects: [], parts: [] },
        { first: 0xf0000, last: 0xfffff, parts: ['rom'], waits: 3, needsReady: true },
      ]);
    });

    it('repeats a small ROM through the window, and further once that is widened', () => {
      const board = boardWith(KB, KB);
      const machine = loaded(rom(outw(UMCS, 0xe03c), HLT), { chip, board });
      const look = () =>
        [0xffff0, 0xf03f0, 0xe03f0, 0xdfff0].map((at) => machine.readMemory(at, 1)[0]);
      expect(look()).toEqual([0xea, 0xea, 0xff, 0xff]);
      machine.run();
      expect(look()).toEqual([0xea, 0xea, 0xea, 0xff]);
    });

    it('has no RAM until LMCS is written; reading LMCS is not enough', () => {
      const probe = [[0xb8, ...word(0x1234)], store(0x400), load(0x400)]; // mov ax, 1234h
      const dead = ran(inw(LMCS), ...probe);
      expect(dead.cpu.regs.ax).toBe(0xffff);
      expect(dead.diagnostics).toContainEqual(
        expect.objectContaining({ code: 'no-answer', address: 0x400 }),
      );
      const live = ran(outw(LMCS, 0x0f3c), ...probe);
      expect([live.cpu.regs.ax, codes(live)]).toEqual([0x1234, []]);
    });
  });

  describe('clocks', () => {
    const settled = (umcs: number, ...code: Code) => {
      const machine = loaded(rom(outw(UMCS, umcs), ...code), { chip });
      timeSteps(machine, 20);
      return machine;
    };

    it.each([
      [0, is186 ? 6 : 12],
      [3, is186 ? 10.5 : 21],
    ])('of `mov ax, 1` with %i waits are %d, stepped or run', (waits, clocks) => {
      const machine = settled(0x803c + waits, ...Array(300).fill([0xb8, 1, 0]));
      expect(timeSteps(machine, 100)).toBe(100 * clocks);
      const { instructions } = machine.cpu;
      machine.run({ clocks: 100 * clocks });
      expect(machine.cpu.instructions - instructions).toBe(100);
    });

    it("of `loop $` are 16, plus its first fetch's waits and the 188's second fetch", () => {
      // nop, for an even address; loop $
      const each = (waits: number) =>
        timeSteps(settled(0x803c + waits, NOP, [0xe2, 0xfe]), 100) / 100;
      expect([each(0), each(3)]).toEqual(is186 ? [16, 19] : [20, 26]);
    });

    it.each([
      [0x400, 0, is186 ? 8 : 12],
      [0x401, 0, 12],
      [0x400, 2, is186 ? 10 : 16],
      [0x401, 2, 16],
    ])('of a word read at %i with %i waits are %i', (address, waits, clocks) => {
      const machine = loaded(
        rom(outw(UMCS, 0x803c), outw(LMCS, 0x7f3c + waits), AAD, AAD, load(address)),
        { chip },
      );
      timeSteps(machine, 9);
      machine.writeMemory(address, [0x34, 0x12]);
      expect(timeSteps(machine, 1)).toBe(clocks);
      expect(machine.cpu.regs.ax).toBe(0x1234);
    });
  });

  describe('the control block', () => {
    it('moves into memory, where it covers RAM, and back', () => {
      const machine = loaded(firmware('control-block'), { chip });
      expect(machine.run()).toBe('halted');
      expect(machine.cpu.regs).toMatchObject({ bx: 0x1234, si: 0x5555, ax: 0x4321 });
      expect(machine.cpu.regs.cx & 0x1fff).toBe(0x1010);
      expect(codes(machine)).toEqual([]);
    });

    it('takes all of AX from `out dx, al`', () => {
      // mov ax, 1234h; mov dx, SPBAUD; out dx, al
      const machine = ran([0xb8, ...word(0x1234)], [0xba, ...word(PORTS.SPBAUD)], 0xee);
      expect([machine.register('SPBAUD'), codes(machine)]).toEqual([0x1234, []]);
    });

    it('tells the two chips apart in PRL', () => {
      expect(ran(inw(PORTS.PRL)).cpu.regs.ax).toBe(is186 ? 0x2000 : 0x2100);
    });

    it("has the board's levels in RESCON, which ignores a write", () => {
      const board = { ...BOARDS[0], resetConfiguration: 0xa55a };
      const machine = loaded(rom(outw(PORTS.RESCON, 0), inw(PORTS.RESCON), HLT), { chip, board });
      machine.run();
      expect([machine.cpu.regs.ax, codes(machine)]).toEqual([0xa55a, ['read-only-register']]);
    });
  });

  describe('ARDY', () => {
    // Only RAM needs ready. mov al, [400h]
    const image = rom(outw(UMCS, 0x803c), outw(LMCS, 0x7f38), AAD, AAD, [0xa0, 0, 4], HLT);

    /** Runs the image on a board that holds ARDY low from after the first write until `clock`. */
    const readyAt = (clock: number) => {
      const ready = new Pin();
      const board = boardWith(KB, KB, (board) => {
        const time = board.context('ready').clock;
        ready.connect(board.pin('ARDY'));
        time.alarm(() => ready.set(true)).set((clock * time.hertz) / 40e6);
      });
      const machine = loaded(image, { chip, board });
      timeSteps(machine, 5);
      ready.set(machine.clocks >= clock);
      const cycles = recordCycles(machine);
      expect(machine.run()).toBe('halted');
      const [{ start, waits }] = cycles.filter(({ kind }) => kind === 'read');
      return { start, waits, end: machine.clocks };
    };

    it('costs nothing if it is high by t3, and then a wait state for each clock', () => {
      const { start, end } = readyAt(0);
      for (const late of [0, 1, 1000]) {
        expect(readyAt(start + 2 + late)).toEqual({ start, waits: late, end: end + late });
      }
    });

    it('held low stalls the very first fetch, says why, and lets the run go on later', () => {
      const machine = loaded(rom(HLT), { chip });
      machine.setPin('ARDY', 'low');
      expect(machine.run()).toBe('idle');
      expect([machine.isIdle, machine.cpu.instructions]).toEqual([true, 0]);
      expect(machine.diagnostics).toMatchObject([{ code: 'no-ready', register: 'UMCS' }]);
      machine.setPin('ARDY', 'floating');
      expect(machine.run()).toBe('halted');
    });

    it('low causes no wait while SRDY is high', () => {
      const machine = loaded(rom(HLT), { chip });
      machine.setPin('ARDY', 'low');
      machine.setPin('SRDY', 'high');
      expect(machine.run()).toBe('halted');
    });
  });

  it('wakes from HLT once for each rising edge of NMI', () => {
    const machine = loaded(firmware('nmi'), { chip });
    const counts = (['low', 'high', 'high', 'low', 'high'] as const).map((level) => {
      machine.run();
      machine.setPin('NMI', level);
      expect(machine.run()).toBe('halted');
      expect(machine.cpu.regs.cx).toBe(machine.cpu.regs.bx);
      return machine.cpu.regs.bx;
    });
    expect([counts, codes(machine)]).toEqual([[0, 1, 1, 1, 2], []]);
  });

  describe('when UCS shrinks away from the running code', () => {
    const shrinkBefore = (...code: Code) => {
      const machine = new Machine({ chip });
      // mov dx, UMCS; mov ax, F03Ch; shl cx, 30, while the queue fills; out dx, ax
      const shrink = [[0xba, ...word(UMCS)], [0xb8, ...word(0xf03c)], [0xc1, 0xe1, 30], 0xef];
      machine.load(Uint8Array.from([...shrink, ...code].flat()), { address: 0x80000 });
      machine.start({ cs: 0x8000, ip: 0 });
      return machine;
    };

    it('runs the bytes that were queued', () => {
      const machine = shrinkBefore(INC_BX, INC_BX, HLT);
      expect(machine.run({ clocks: 1000 })).toBe('halted');
      expect([machine.cpu.regs.bx, machine.readWord(0x80000)]).toEqual([2, 0xffff]);
    });

    it('runs no more than the queue holds', () => {
      const machine = shrinkBefore(Array(16).fill(INC_BX));
      machine.onDiagnostic(({ code }) => code === 'undefined-instruction' && machine.stop());
      expect(machine.run({ clocks: 1000 })).toBe('stopped');
      expect(machine.cpu.regs.bx).toBeLessThanOrEqual(is186 ? 6 : 4);
    });
  });
});
