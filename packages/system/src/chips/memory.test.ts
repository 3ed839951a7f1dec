import { Rom } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import { type BoardDefinition, Machine } from '../index.js';
import { BOTH_CHIPS, codes, HLT, KB, loaded, rom, word } from '../machine.fixture.js';
import {
  chipFixture,
  DMA,
  dma,
  normal,
  OPEN_MEMORY,
  ran,
  recordEdges,
  set,
} from './chip.fixture.js';

/** mov ax, SEGMENT; mov ds, ax */
const segment = (address: number) => [0xb8, ...word(address >> 4), 0x8e, 0xd8];
/** mov byte [0], VALUE */
const store = (address: number, value: number) => [...segment(address), 0xc6, 6, 0, 0, value];
/** mov al, [0] */
const load = (address: number) => [...segment(address), 0xa0, 0, 0];

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  describe('internal RAM', () => {
    it('over SRAM supplies the read data, while writes reach both', () => {
      const read = (...rest: number[][]) => {
        const code = [store(0x2000, 1), set({ IMCS: 0x02ff }), ...rest, load(0x2000), HLT];
        const { machine } = ran(chip, 2000, code);
        expect(codes(machine)).toEqual([]);
        return machine.cpu.regs.ax & 0xff;
      };
      const off = set({ IMCS: 0x00ff });
      expect([read(), read(off), read(store(0x2000, 2)), read(store(0x2000, 2), off)]).toEqual([
        0, 1, 2, 2,
      ]);
    });

    it('is open to DMA, and keeps its contents through a move and a reset', () => {
      const copy = dma(0, 0xffff0, 0x40000, 5, DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.TC);
      const { machine } = ran(chip, 2000, [set({ LMCS: 0x0f3c, IMCS: 0x42ff }), copy, HLT]);
      machine.reset();
      expect(machine.readMemory(0x40000, 1)[0]).toBe(0xff);
      machine.device('internal-ram').write(0xac, 0x12ff);
      expect(machine.readMemory(0x10000, 5)).toEqual(machine.readMemory(0xffff0, 5));
      expect(codes(machine)).toEqual([]);
    });

    it('holds the stack of a start at an entry point, on a board with no SRAM', () => {
      const board: BoardDefinition = {
        name: 'bare',
        build: (board) =>
          board.attach(new Rom(board.context('rom'), { size: KB }), { select: 'UCS' }),
      };
      const machine = new Machine({ chip, board });
      // push 1234h; pop bx
      machine.load(rom(0x68, word(0x1234), 0x5b, HLT));
      machine.start({ cs: 0xffc0, ip: 0 });
      expect([machine.run(), machine.cpu.regs.bx, codes(machine)]).toEqual(['halted', 0x1234, []]);
      expect(machine.readWord(0x7ffe)).toBe(0x1234);
    });
  });

  it.each([
    [17, 7],
    [18, 8],
  ])('while A%i is PIO%i, memory sees the level of the pad', (line, pio) => {
    const [bit, address] = [1 << pio, 1 << line];
    const read = (PDATA0: number, at: number) => {
      // The code is in the top 1 KB of the ROM, and again where the pad will move its fetches.
      const output = set({ PDATA0, PIOMODE0: bit });
      const image = rom(OPEN_MEMORY, store(0, 1), store(address, 2), output, load(at), HLT);
      const machine = loaded(image, { chip });
      machine.load(image, { address: 0xffc00 - address });
      expect(machine.run({ clocks: 2000 })).toBe('halted');
      return machine.cpu.regs.ax & 0xff;
    };
    expect([read(0, 0), read(0, address), read(bit, 0), read(bit, address)]).toEqual([1, 1, 2, 2]);
  });

  it('while A19 is PIO9, a 1 MB memory sees the level of the pad', () => {
    const board: BoardDefinition = {
      name: 'wide',
      build(board) {
        const wide = new Rom(board.context('rom'), { size: 1024 * KB });
        board.attach(wide, { select: 'UCS' });
        board.attach(wide, { select: 'LCS' });
      },
    };
    const read = (PDATA0: number) => {
      const machine = loaded(rom(OPEN_MEMORY, HLT), { chip, board });
      machine.run();
      machine.writeMemory(0x00000, [1]);
      machine.writeMemory(0x80000, [2]);
      machine.device('pio').write(0x74, PDATA0);
      machine.device('pio').write(0x70, 0x200);
      return [0, 0x80000].map((at) => machine.readMemory(at, 1)[0]);
    };
    expect([read(0), read(0x200)]).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  const SELECTS = [
    ['LCS', 0x02000],
    ...[0, 1, 2, 3].map((n) => [`MCS${n}`, 0x40000 + n * 0x800]),
    ...[0, 1, 2, 3, 5, 6].map((n) => [`PCS${n}`, 0x50000 + n * 0x100]),
  ] as [string, number][];
  const ALL_SELECTS = normal(2, 3, 14, 15, 16, 17, 18, 19, 24, 25);

  it.each(SELECTS)('%s, and no other select, falls for a read at %i', (name, address) => {
    const selects = set({ LMCS: 0x0f3c, MMCS: 0x41fc, PACS: 0x5074, MPCS: 0x81fc });
    const { machine } = chipFixture(chip, [selects, ALL_SELECTS, load(address), HLT]);
    const edges = SELECTS.map(([name]) => [name, recordEdges(machine, name)] as const);
    const ucs = recordEdges(machine, 'UCS');
    machine.run();
    expect(edges.flatMap(([name, { falls }]) => falls.map(() => name))).toEqual([name]);
    expect(ucs.falls.length).toBeGreaterThan(0);
  });

  it.each([0, 2, 4, 6])('with EX clear, A2 and A1 latch the address %i of a PCS cycle', (low) => {
    const selects = set({ LMCS: 0x0f3c, PACS: 0x5074, MPCS: 0x817c });
    const { machine } = chipFixture(chip, [
      selects,
      ALL_SELECTS,
      segment(0x50000),
      0xa0,
      low,
      0,
      HLT,
    ]);
    const seen: boolean[][] = [];
    machine.pin('PCS0').onEdge((high) => {
      if (high) seen.push(['A2', 'A1'].map((name) => machine.pin(name).isHigh));
    });
    machine.run();
    expect(seen).toEqual([[low >= 4, low % 4 === 2]]);
  });

  it.each(['DT/R', 'DEN', 'A17', 'A18', 'A19'])('%s is driven from reset on', (name) => {
    expect(new Machine({ chip }).pin(name).level).toBe('low');
  });
});
