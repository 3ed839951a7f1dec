import { Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { BOARDS, type BoardBuilder, Machine } from '../index.js';
import { BOTH_CHIPS, codes, HLT, loaded, recordCycles, rom, SPIN } from '../machine.fixture.js';
import {
  chipFixture,
  DMA,
  dma,
  get,
  NOTE_AL,
  normal,
  ran,
  set,
  TIMER,
  timer,
} from './chip.fixture.js';

const strapped = (...names: string[]) => ({
  board: (board: BoardBuilder) => {
    for (const name of names) board.pull(name, 'low');
  },
});

function pulseRes(machine: Machine): void {
  machine.setPin('RES', 'low');
  machine.run({ clocks: 100 });
  machine.setPin('RES', 'high');
}

function megahertz(machine: Machine): number {
  const { clocks, seconds } = machine;
  machine.run({ clocks: 1000 });
  return Math.round((machine.clocks - clocks) / (machine.seconds - seconds) / 1e4) / 100;
}

function registersOf(machine: Machine): Record<string, number> {
  const names = machine.devices
    .filter(({ name }) => name !== 'cpu')
    .flatMap(({ registers }) => registers.map(({ name }) => name));
  return Object.fromEntries(names.map((name) => [name, machine.register(name)]));
}

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  describe('RES', () => {
    it('low resets every unit and stops the bus; 7 clocks after it rises, FFFF0h is fetched', () => {
      const { machine } = ran(chip, 3000, [
        normal(10, 20, 21, 22, 27, 31),
        set({ IMCS: 0x0aff, CDRAM: 50, EDRAM: 0x8000, SSC: 1, SPBAUD: 900, SPCT: 0x14, SPTD: 0 }),
        dma(0, 0x2000, 0x3000, 1000, DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.TDRQ),
        timer(2, 50, TIMER.INT | TIMER.CONT),
        set({ RELREG: 0x60ff, PDCON: 0x8002 }),
        SPIN,
      ]);
      machine.setPin('RES', 'low');
      machine.run({ clocks: 30 });
      expect(registersOf(machine)).toEqual(registersOf(new Machine({ chip })));
      const cycles = recordCycles(machine);
      expect([megahertz(machine), cycles, machine.run()]).toEqual([40, [], 'idle']);

      const risesAt = machine.clocks;
      machine.setPin('RES', 'high');
      machine.run({ clocks: 20 });
      expect(cycles[0]).toMatchObject({ address: 0xffff0, start: risesAt + 7, waits: 3 });
      expect(codes(machine)).toEqual([]);
    });

    it('restarts a chip that had halted with interrupts off, however short the pulse', () => {
      const { machine, notes } = ran(chip, 1000, [NOTE_AL, HLT]);
      machine.setPin('RES', 'low');
      machine.setPin('RES', 'high');
      expect([machine.run(), notes.length]).toEqual(['halted', 2]);
    });

    it('from a part on the board is waited for by a chip that has halted', () => {
      const supervisor = (board: BoardBuilder) => {
        const [pin, { clock }] = [new Pin(), board.context('supervisor')];
        pin.connect(board.pin('RES'));
        clock.alarm(() => pin.set(false)).set(clock.hertz / 1000);
        clock.alarm(() => pin.set(true)).set(clock.hertz / 500);
      };
      const { notes } = ran(chip, 100_000, [NOTE_AL, HLT], { board: supervisor });
      expect(notes).toHaveLength(2);
    });

    it('samples the straps as it rises, and not later', () => {
      const { machine } = ran(chip, 100, [SPIN]);
      machine.setPin('CLKSEL2', 'pulled-low');
      expect(megahertz(machine)).toBe(40);
      pulseRes(machine);
      machine.run({ clocks: 1 });
      machine.setPin('CLKSEL2', 'floating');
      expect(megahertz(machine)).toBe(10);
    });

    it('does not take a PIO that firmware drove low for a strap', () => {
      const outputs = set({ PDATA1: 0, PIOMODE1: 0x2400, PDIR1: 0xdbff });
      const { machine } = ran(chip, 1000, [outputs, SPIN]);
      expect(machine.pin('CLKSEL1').level).toBe('low');
      pulseRes(machine);
      machine.run({ clocks: 1 });
      expect([megahertz(machine), codes(machine)]).toEqual([40, []]);
    });
  });

  it.each([
    [[], 40],
    [['CLKSEL2'], 10],
    [['CLKSEL1'], 5],
    [['ADEN'], 40],
    [['ADEN', 'CLKSEL2'], 10],
    [['ADEN', 'CLKSEL1'], 5],
  ])('with %j low, a 10 MHz crystal gives %i MHz', (straps, expected) => {
    const { machine } = chipFixture(chip, [SPIN], strapped(...straps));
    expect([megahertz(machine), codes(machine)]).toEqual([expected, []]);
    pulseRes(machine);
    machine.run({ clocks: 1 });
    expect(megahertz(machine)).toBe(expected);
  });

  it('CLKSEL1 and CLKSEL2 both low are reported', () => {
    const { machine } = chipFixture(chip, [SPIN], strapped('CLKSEL1', 'CLKSEL2'));
    expect(codes(machine)).toEqual(['reserved-clock-mode']);
  });

  it('ADEN low overrides DA, and gives S6 and UZI their normal function', () => {
    const look = (...straps: string[]) => {
      const { machine } = chipFixture(chip, [SPIN], strapped(...straps));
      return [machine.bus.alwaysDrivesAddress, machine.pin('S6').level, machine.pin('UZI').level];
    };
    expect(look()).toEqual([false, 'pulled-high', 'pulled-high']);
    expect(look('ADEN')).toEqual([true, 'low', 'low']);
  });

  describe('ONCE mode', () => {
    const OUTPUTS = ['HLDA', 'CLKOUTA', 'CLKOUTB', 'TXD', 'A19', 'DEN', 'PIO1'];

    it.each(['ONCE0', 'ONCE1'])('does not come with %s alone', (name) => {
      const { notes } = ran(chip, 1000, [NOTE_AL, HLT], strapped(name));
      expect(notes).toHaveLength(1);
    });

    it('floats every pin and runs nothing, until the next reset', () => {
      const { machine, notes } = chipFixture(chip, [NOTE_AL, HLT]);
      for (const name of ['ONCE0', 'ONCE1']) machine.setPin(name, 'pulled-low');
      pulseRes(machine);
      machine.run({ clocks: 1 });
      for (const name of ['ONCE0', 'ONCE1']) machine.setPin(name, 'floating');
      machine.setPin('HOLD', 'low');
      machine.run({ clocks: 1000 });
      expect([machine.isIdle, machine.cpu.instructions]).toEqual([true, 0]);
      const levels = [...OUTPUTS, 'UCS', 'LCS'].map((name) => machine.pin(name).level);
      expect(new Set(levels)).toEqual(new Set(['floating']));

      pulseRes(machine);
      expect([machine.run(), notes.length, codes(machine)]).toEqual(['halted', 1, []]);
    });

    it('comes at power-up too', () => {
      const { machine } = ran(chip, 1000, [NOTE_AL, HLT], strapped('ONCE0', 'ONCE1'));
      expect([machine.cpu.instructions, machine.pin('HLDA').level]).toEqual([0, 'floating']);
    });
  });

  it('IMDIS low keeps the internal RAM off, and a diagnostic says so', () => {
    const { machine } = ran(chip, 1000, [set({ IMCS: 0x02ff }), HLT], strapped('IMDIS'));
    expect(machine.bus.ranges('memory')[0].parts).toEqual(['ram']);
    expect(codes(machine)).toEqual(['internal-ram-disabled']);
  });

  it('SREN low, or SR, shows what is read from internal RAM', () => {
    const isShown = (IMCS: number, ...straps: string[]) => {
      // mov ax, 4000h; mov ds, ax; mov al, [0]
      const read = [0xb8, 0, 0x40, 0x8e, 0xd8, 0xa0, 0, 0];
      const { machine } = chipFixture(
        chip,
        [set({ LMCS: 0x0f3c, IMCS }), read, HLT],
        strapped(...straps),
      );
      const cycles = recordCycles(machine);
      machine.run();
      expect(codes(machine)).toEqual([]);
      return cycles.find(({ kind }) => kind === 'read')?.isDataOnPins;
    };
    expect([isShown(0x42ff), isShown(0x42ff, 'SREN'), isShown(0x46ff)]).toEqual([
      false,
      true,
      true,
    ]);
  });

  it('RESCON is latched again by RES', () => {
    const board = { ...BOARDS[0], resetConfiguration: 0x1234 };
    const machine = loaded(rom(get('RESCON'), HLT), { chip, board });
    pulseRes(machine);
    expect([machine.run(), machine.cpu.regs.ax]).toEqual(['halted', 0x1234]);
  });
});

it('an NMI that rises during reset and stays high neither interrupts nor halts DMA', () => {
  const { machine, notes } = ran('am186er', 1000, [SPIN]);
  machine.setPin('RES', 'low');
  machine.run({ clocks: 100 });
  machine.setPin('NMI', 'high');
  pulseRes(machine);
  machine.run({ clocks: 1000 });
  expect([notes, machine.register('INTSTS'), machine.cpu.regs.cs]).toEqual([[], 0, 0xffc0]);
});
