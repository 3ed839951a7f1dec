import type { BusCycle } from '@am186/bus';
import type { Dma } from '@am186/dma';
import { Sram } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import type { Machine } from '../index.js';
import {
  BOTH_CHIPS,
  type Code,
  codes,
  HLT,
  NOP,
  recordCycles,
  SPIN,
  word,
} from '../machine.fixture.js';
import {
  chipFixture,
  DMA,
  dma,
  gaps,
  normal,
  PORT,
  ran,
  recordEdges,
  SLEEP,
  set,
  TIMER,
  timer,
} from './chip.fixture.js';

const { FROM_MEMORY, TO_MEMORY, TC, TDRQ, SOURCE_SYNC, WORDS } = DMA;
const COPY = FROM_MEMORY | TO_MEMORY | TC;
const DATA = 0x2000;
const refreshEvery = (clocks: number) => set({ CDRAM: clocks, EDRAM: 0x8000 });
const startsOf = (cycles: BusCycle[], master: string) =>
  cycles.filter((cycle) => cycle.master === master).map(({ start }) => start);

function withData({ machine }: { machine: Machine }, text: string): void {
  const segments = [{ address: DATA, bytes: Buffer.from(text) }];
  machine.load({ format: 'raw', entry: undefined, segments });
}

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  const is186 = chip === 'am186er';
  const clocksOf = (...code: Code) => ran(chip, 100_000, [...code, HLT]).machine.clocks;

  describe('DMA', () => {
    it.each([0, 1])('on channel %i, driven by timer 2, moves one item a period', (n) => {
      const code = [dma(n, DATA, 0, 4, FROM_MEMORY | TC | TDRQ), timer(2, 50, TIMER.CONT), HLT];
      const made = chipFixture(chip, code);
      withData(made, 'abcde');
      expect(made.machine.run()).toBe('halted');
      expect([made.notes, gaps(made.times)]).toEqual([[0x61, 0x62, 0x63, 0x64], [200]]);
      expect(codes(made.machine)).toEqual([]);
    });

    it('feeds SPTD at the pace of timer 2 while the processor is halted with interrupts off', () => {
      const made = chipFixture(chip, [
        normal(27),
        set({ SPBAUD: 0, SPCT: 0x14 }),
        dma(0, DATA, PORT.SPTD, 5, FROM_MEMORY | TC | TDRQ),
        timer(2, 85, TIMER.CONT),
        HLT,
      ]);
      withData(made, 'hello!');
      const { machine } = made;
      expect([machine.run(), machine.console.text, codes(machine)]).toEqual([
        'halted',
        'hello',
        [],
      ]);
    });

    it('reads the control block', () => {
      const sample = dma(1, PORT.T0CNT, DATA, 4, TO_MEMORY | TC | TDRQ);
      const code = [timer(0, 0, TIMER.CONT), sample, timer(2, 30, TIMER.CONT), HLT];
      const { machine } = ran(chip, 5000, code);
      const steps = gaps([...machine.readMemory(DATA, 4)]).map((step) => step & 0xff);
      expect([new Set(steps), codes(machine)]).toEqual([new Set([30]), []]);
    });

    it.each([0, 1])('channel %i follows its DRQ pin, and only that, once it is no PIO', (n) => {
      const movedWith = (pios: number[], pin: string) => {
        const code = [normal(...pios), dma(n, 0, DATA, 3, TO_MEMORY | TC | SOURCE_SYNC), SLEEP];
        const { machine } = ran(chip, 1000, code);
        machine.setPin(pin, 'high');
        machine.run({ clocks: 100 });
        return [...machine.readMemory(DATA, 4)];
      };
      expect(movedWith([12, 13], `DRQ${n}`)).toEqual([1, 2, 3, 0]);
      expect(movedWith([12, 13], `DRQ${1 - n}`)).toEqual([0, 0, 0, 0]);
      expect(movedWith([], `DRQ${n}`)).toEqual([0, 0, 0, 0]);
    });

    it(is186 ? 'moves words' : 'moves bytes even when asked for words', () => {
      const made = chipFixture(chip, [dma(0, DATA, 0x3000, 2, COPY | WORDS), HLT]);
      withData(made, 'abcde');
      made.machine.run();
      const copy = Buffer.from(made.machine.readMemory(0x3000, 5)).toString();
      expect(copy).toBe(is186 ? 'abcd\0' : 'ab\0\0\0');
      expect(codes(made.machine)).toEqual(is186 ? [] : ['dma-bytes-only']);
    });

    it('takes 8 clocks a transfer from the processor', () => {
      const after = Array(20).fill(NOP);
      const [short, long] = [10, 110].map((n) => clocksOf(dma(0, DATA, 0x3000, n, COPY), after));
      expect(long - short).toBe(800);
    });

    it('gets between the elements of a REP, unless it is locked', () => {
      const transfersWithin = (prefix: number) => {
        const { machine } = chipFixture(chip, [
          dma(0, DATA, 0x3000, 1000, COPY | TDRQ),
          timer(2, 10, TIMER.CONT),
          // mov di, 4000h; mov cx, 100; rep stosb
          [0xbf, ...word(0x4000), 0xb9, ...word(100), prefix, 0xf3, 0xaa],
          SPIN,
        ]);
        const cycles = recordCycles(machine);
        machine.run({ clocks: 4000 });
        const [first, last] = [0x4000, 0x4063].map((at) =>
          cycles.findIndex(({ kind, address }) => kind === 'write' && address === at),
        );
        expect(last).toBeGreaterThan(first);
        return startsOf(cycles.slice(first, last), 'dma').length / 2;
      };
      expect(transfersWithin(NOP)).toBeGreaterThan(20);
      expect(transfersWithin(0xf0)).toBe(0);
    });

    it.each([
      ['was never started', [], 0],
      ['stops after one period', timer(2, 100, 0), 1],
      ['runs on', timer(2, 100, TIMER.CONT), 3],
    ])('lets a halted run end, however cut, when timer 2 %s', (_, start, transfers) => {
      const ends = [100_000, 1, 7, 333].map((clocks) => {
        const made = chipFixture(chip, [dma(0, DATA, 0, 3, FROM_MEMORY | TC | TDRQ), start, HLT]);
        const { machine, notes } = made;
        while (machine.run({ clocks }) === 'limit' && machine.clocks < 5000);
        expect([machine.run({ clocks }), notes.length]).toEqual(['halted', transfers]);
        return machine.clocks;
      });
      expect(gaps(ends)).toEqual([0]);
    });
  });

  describe('refresh', () => {
    it('reads odd addresses in turn under their select, one every CDRAM clocks', () => {
      const { machine } = chipFixture(chip, [set({ MDRAM: 0x0200 }), refreshEvery(100), SLEEP]);
      const cycles = recordCycles(machine);
      machine.run({ clocks: 1000 });
      const refreshes = cycles.filter(({ kind }) => kind === 'refresh');
      expect(refreshes.slice(0, 3)).toMatchObject(
        [0x2001, 0x2003, 0x2005].map((address) => ({ address, selects: ['LCS'], waits: 0 })),
      );
      expect([gaps(startsOf(cycles, 'refresh')), codes(machine)]).toEqual([[100], []]);
    });

    it('takes 4 clocks in every CDRAM from a processor that needs the whole bus', () => {
      const moves = Array(200).fill([0xb8, 1, 0]);
      const [without, withIt] = [0, 0x8000].map((EDRAM) =>
        clocksOf(set({ CDRAM: 40, EDRAM }), ...moves),
      );
      // The moves have only 36 clocks in every 40.
      const expected = (200 * (is186 ? 6 : 12)) / 9;
      expect(Math.abs(withIt - without - expected)).toBeLessThanOrEqual(8);
    });

    it('in PSRAM mode takes RFSH low for 7 clocks, and leaves LCS high', () => {
      const code = [normal(25), set({ LMCS: 0x7f7c }), refreshEvery(100), SLEEP];
      const { machine } = ran(chip, 1000, code);
      const { rises, falls } = recordEdges(machine, 'RFSH');
      const lcs = recordEdges(machine, 'LCS');
      machine.run({ clocks: 1000 });
      const lowFor = (rises.find((time) => time > falls[0]) ?? 0) - falls[0];
      expect([gaps(falls), lowFor, lcs.falls, codes(machine)]).toEqual([[100], 7, [], []]);
    });

    it('in PSRAM mode has the pin of MCS3 to itself', () => {
      const readUnderMcs3 = (LMCS: number) => {
        const selects = set({ LMCS, MMCS: 0x41fc, MPCS: 0x81bc });
        // mov ax, 4180h; mov ds, ax; mov al, [0]
        const read = [0xb8, ...word(0x4180), 0x8e, 0xd8, 0xa0, 0, 0];
        const { machine } = chipFixture(chip, [selects, normal(25), refreshEvery(500), read, HLT], {
          board: (board) =>
            board.attach(new Sram(board.context('extra'), { size: 2 }), { select: 'MCS3' }),
        });
        const { falls } = recordEdges(machine, 'MCS3');
        machine.run();
        return [falls.length, codes(machine).includes('mcs3-is-rfsh')];
      };
      expect(readUnderMcs3(0x0f3c)).toEqual([1, false]);
      expect(readUnderMcs3(0x0f7c)).toEqual([0, true]);
    });
  });

  describe('HOLD', () => {
    const hlda = (machine: Machine) => machine.pin('HLDA').level;

    it('is acknowledged with HLDA, and stops the processor and DMA but not the timers', () => {
      const code = [dma(0, DATA, 0x3000, 1000, COPY | TDRQ), timer(2, 50, TIMER.CONT), SPIN];
      const { machine } = ran(chip, 1000, code);
      expect(hlda(machine)).toBe('low');
      machine.setPin('HOLD', 'high');
      machine.run({ clocks: 20 });
      const progress = () => [machine.cpu.instructions, machine.register('D0TC')];
      const [before, count] = [progress(), machine.register('T2CNT')];
      machine.run({ clocks: 1004 });
      expect([hlda(machine), progress()]).toEqual(['high', before]);
      expect(machine.register('T2CNT')).toBe((count + 1) % 50);

      machine.setPin('HOLD', 'low');
      machine.run({ clocks: 100 });
      expect([hlda(machine), codes(machine)]).toEqual(['low', []]);
      expect(progress()[0]).toBeGreaterThan(before[0]);
      expect(progress()[1]).toBeLessThan(before[1]);
    });

    it('loses HLDA when a refresh is due, which runs once HOLD has fallen', () => {
      const { machine } = ran(chip, 1000, [refreshEvery(400), SLEEP]);
      const left = machine.fields('EDRAM').T;
      const cycles = recordCycles(machine);
      machine.setPin('HOLD', 'high');
      machine.run({ clocks: left - 1 });
      expect(hlda(machine)).toBe('high');
      machine.run({ clocks: 1 });
      expect(hlda(machine)).toBe('low');
      machine.run({ clocks: 900 });
      expect(cycles).toEqual([]);
      machine.setPin('HOLD', 'low');
      machine.run({ clocks: 20 });
      expect(cycles.map(({ kind }) => kind)).toEqual(['hold', 'refresh']);
    });

    it('is granted and released by a chip that has halted with interrupts off', () => {
      const { machine } = ran(chip, 1000, [HLT]);
      for (const level of ['high', 'low'] as const) {
        machine.setPin('HOLD', level);
        expect([machine.run(), hlda(machine)]).toEqual(['halted', level]);
      }
    });
  });

  it('SRDY ends a wait, but not while its pin is a PIO', () => {
    const resultWith = (PDIR0: number) => {
      // mov al, [400h]
      const { machine } = ran(chip, 200, [set({ PDIR0, LMCS: 0x7f38 }), SPIN, 0xa0, 0, 4, HLT]);
      machine.run({ clocks: 200 });
      machine.setPin('ARDY', 'low');
      machine.cpu.regs.ip += SPIN.length;
      expect(machine.run({ clocks: 1000 })).toBe('limit');
      machine.setPin('SRDY', 'high');
      return machine.run({ clocks: 1000 });
    };
    expect([resultWith(0xfc0f), resultWith(0xfc4f)]).toEqual(['halted', 'limit']);
  });
});

it('channel 0 gets the idle clocks of a channel 1 that waits for ready', () => {
  const toPort = dma(1, 0x2000, 0, 3, DMA.FROM_MEMORY | DMA.TC | DMA.DESTINATION_SYNC);
  const copy = dma(0, 0x2000, 0x3000, 3, DMA.FROM_MEMORY | DMA.TO_MEMORY);
  const together = [set({ INTSTS: 0x8000 }), toPort, copy, set({ INTSTS: 0 })];
  const { machine } = ran('am186er', 200, [normal(13), ...together, SPIN]);
  const order: number[] = [];
  (machine.device('dma') as Dma).observe(({ channel }) => order.push(channel));
  machine.setPin('DRQ1', 'high');
  for (let n = 0; n < 40; n++) {
    machine.setPin('ARDY', 'low');
    machine.run({ clocks: 50 });
    machine.setPin('ARDY', 'high');
  }
  expect(order).toEqual([1, 0, 1, 0, 1, 0]);
});
