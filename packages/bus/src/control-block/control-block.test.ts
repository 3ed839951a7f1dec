import { bits, register, WHOLE_AX } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { Board, FakeUnit, select, word } from '../board.fixture.js';

describe('relocation', () => {
  it('starts at port FF00h and moves to memory from the next cycle', () => {
    const board = new Board();
    const { cpu } = board;
    expect(cpu.read('io', 0xfffe, 2, 0)).toBe(0x20ff);
    cpu.write('io', 0xfffe, 2, 0x1abc, 4);
    expect(cpu.read('memory', 0xabcfe, 2, 8)).toBe(0x3abc);
    expect(board.codes).toEqual([]);
    expect(cpu.read('io', 0xfffe, 2, 12)).toBe(0xffff);
    board.bus.reset();
    expect(cpu.read('io', 0xfffe, 2, 16)).toBe(0x20ff);
  });

  it('ignores R19-R16 in I/O space, and says so', () => {
    const board = new Board();
    board.cpu.write('io', 0xfffe, 2, 0x0312, 0);
    expect(board.cpu.read('io', 0x12fe, 2, 4)).toBe(0x2312);
    expect(board.codes).toEqual(['control-block-base']);
  });

  it('hides the memory, the waits and the ready of what lies under it', () => {
    const board = new Board();
    board.decoder.set(select('LCS', 0, 0xffff, { waitStates: 3, needsReady: true }));
    const ram = board.add('ram', 0x10000, { select: 'LCS' }, 'read-write');
    board.cpu.write('io', 0xfffe, 2, 0x1001, 0);
    expect([...board.cpu.pages.write.slice(0, 3)]).toEqual([7, 0, 0x207]);
    board.ardy.drive('low');
    board.cpu.write('memory', 0x150, 2, 0x1234, 4);
    expect([board.cpu.accessClocks, board.cpu.isWanted, ram.bytes[0x150]]).toEqual([4, false, 0]);
    expect(board.unit.peek(0x50)).toBe(0x1234);
    expect(board.bus.pokeByte(0x150, 1)).toBe(false);
  });
});

describe.each([16, 8] as const)('access on the %i-bit bus', (width) => {
  it('moves a word once, at its time, in as many cycles as the width needs', () => {
    const { cpu, unit } = new Board({ width });
    cpu.write('io', 0xff50, 2, 0x1234, 10);
    expect(cpu.accessClocks).toBe(width === 8 ? 8 : 4);
    expect(cpu.read('io', 0xff50, 2, 30)).toBe(0x1234);
    expect(cpu.accessClocks).toBe(width === 8 ? 8 : 4);
    expect(unit.accessTimes).toEqual([10, 30]);
  });

  it('writes all of AX in one byte cycle, and reads either half', () => {
    const board = new Board({ width });
    board.cpu.write('io', 0xff50, 1, 0x1234, 0);
    expect(board.cpu.accessClocks).toBe(4);
    expect(board.cpu.read('io', 0xff50, 1, 4)).toBe(0x34);
    expect(board.cpu.read('io', 0xff51, 1, 8)).toBe(0x12);
    board.cpu.write('io', 0xff50, 1, WHOLE_AX | 0x56, 12);
    expect(board.unit.peek(0x50)).toBe(0x0056);
    expect(board.codes).toEqual([]);
  });

  it('lets a word clear the high half with no report', () => {
    const board = new Board({ width });
    board.unit.write(0x50, 0x1234);
    board.cpu.write('io', 0xff50, 2, 0x0056, 0);
    expect([board.unit.peek(0x50), board.codes]).toEqual([0x0056, []]);
  });

  it('swaps the bytes at an odd offset, and reports it', () => {
    const board = new Board({ width });
    board.cpu.write('io', 0xff51, 2, 0x1234, 0);
    expect([board.unit.peek(0x50), board.cpu.accessClocks]).toEqual([0x3412, 8]);
    expect(board.cpu.read('io', 0xff51, 2, 8)).toBe(0x1234);
    board.cpu.write('io', 0xff51, 1, 0x5678, 16);
    expect(board.unit.peek(0x50)).toBe(0x7856);
    expect(board.codes).toEqual(Array(3).fill('unaligned-control-block'));
    expect(board.log.entries[0].register).toBe('DATA');
  });
});

describe.each([16, 8] as const)('a byte with no high half, on the %i-bit bus', (width) => {
  const writers: [string, (board: Board) => void][] = [
    ['OUTSB', ({ cpu }) => cpu.write('io', 0xff50, 1, 0x56, 0)],
    [
      'MOV',
      ({ cpu }) => {
        cpu.write('io', 0xfffe, 2, 0x1400, 0);
        cpu.write('memory', 0x40050, 1, 0x56, 8);
      },
    ],
    [
      'DMA',
      (board) => {
        board.addMaster('dma', (bus) => bus.write('io', 0xff50, 1, 0x56)).request(0);
        board.clock.advance(20);
      },
    ],
  ];

  it.each(writers)('from %s is reported only if it clears bits that were set', (_name, write) => {
    const messagesAfter = (before: number) => {
      const board = new Board({ width });
      board.unit.write(0x50, before);
      write(board);
      expect(board.unit.peek(0x50)).toBe(0x0056);
      return board.log.entries.map(({ code, message }) => `${code}: ${message}`);
    };
    expect(messagesAfter(0x00ff)).toEqual([]);
    expect(messagesAfter(0x1234)).toEqual([
      'byte-write-to-register: DATA is written as a byte, which clears bits 1200h of its high half',
    ]);
  });

  it('is not reported for a bit that its unit keeps set, as a timer does EN', () => {
    const board = new Board({ width });
    const { unit } = board;
    const write = unit.write.bind(unit);
    unit.write = (offset, value) => write(offset, value | 0x8000);
    unit.write(0x50, 0);
    board.cpu.write('io', 0xff50, 1, 0x56, 0);
    expect([unit.peek(0x50), board.codes]).toEqual([0x8056, []]);
  });
});

describe('units', () => {
  it('may have a register in the first word of the block', () => {
    const board = new Board();
    const first = new FakeUnit(board, [word('FIRST', 0)]);
    board.bus.addUnit(first);
    board.cpu.write('io', 0xff00, 2, 7, 0);
    expect([first.peek(0), board.codes]).toEqual([7, []]);
  });

  it('reads 0 with no waits at an unassigned offset, whatever was written', () => {
    const board = new Board();
    board.cpu.write('io', 0xff00, 2, 0xffff, 0);
    expect([board.cpu.read('io', 0xff00, 2, 4), board.cpu.accessClocks]).toEqual([0, 4]);
    expect(board.codes).toEqual(['unassigned-register', 'unassigned-register']);
  });

  it('reports a write only where no mode has a bit to write', () => {
    const board = new Board();
    board.bus.addUnit(new FakeUnit(board, [word('A', 0x20, 'one', true), word('B', 0x20, 'two')]));
    board.cpu.write('io', 0xff20, 2, 1, 0);
    board.cpu.write('io', 0xfff4, 2, 1, 4);
    expect(board.log.entries).toMatchObject([{ code: 'read-only-register', register: 'PRL' }]);
  });

  it('shifts a second unit, and gives it its waits', () => {
    const board = new Board();
    const second = new FakeUnit(board);
    board.bus.addUnit(second, { offset: -0x40, waitStates: 1 });
    board.cpu.write('io', 0xff10, 2, 7, 0);
    expect([second.peek(0x50), board.unit.peek(0x50), board.cpu.accessClocks]).toEqual([7, 0, 5]);
  });

  it('says where the block is, and which register an offset means', () => {
    const board = new Board();
    const second = new FakeUnit(board);
    board.bus.addUnit(second, { offset: -0x40 });
    expect(board.bus.controlBlock).toEqual({ space: 'io', first: 0xff00, last: 0xffff });
    expect(board.bus.blockRegister(0x10)?.unit).toBe(second);
    expect(board.bus.blockRegister(0x12)).toBeUndefined();
  });

  it('finds the register of a unit that has no registerAt among those it declares', () => {
    const board = new Board();
    const unit = new FakeUnit(board, [word('A', 0x10), word('B', 0x12)]);
    board.bus.addUnit(Object.assign(unit, { registerAt: undefined }));
    expect(board.bus.blockRegister(0x12)?.register.name).toBe('B');
  });

  it.each([
    ['read, write', ['undefined-register']],
    ['write', []],
    ['read, other, write', []],
  ])('of a register that reset leaves undefined, reports only: %s', (steps, codes) => {
    const board = new Board();
    const fields = { VALUE: bits(15, 0, 'A value') };
    const raw = register('RAW', { offset: 0x52, title: 'Raw', fields });
    board.bus.addUnit(new FakeUnit(board, [raw]));
    for (const step of steps.split(', ')) {
      if (step === 'read') board.cpu.read('io', 0xff52, 2, 0);
      else board.cpu.write('io', step === 'other' ? 0xff50 : 0xff52, 2, 1, 0);
    }
    expect(board.codes).toEqual(codes);
  });

  it('refuses a clash or a bad offset, and adds nothing', () => {
    const board = new Board();
    const { bus } = board;
    const unit = new FakeUnit(board, [word('A', 0x10), word('B', 0xfe)]);
    expect(() => bus.addUnit(unit)).toThrow('B of unit clashes with RELREG of bus at offset FEh');
    expect(() => bus.addUnit(unit, { offset: 2 })).toThrow('B of unit needs an even offset');
    expect(() => bus.addUnit(unit, { offset: -1 })).toThrow('A of unit needs an even offset');
    expect(() => bus.addUnit(new FakeUnit(board, [word('A', 2), word('B', 2)]))).toThrow('clashes');
    expect(() => bus.addUnit(new FakeUnit(board, [word('A', 0x10)]))).not.toThrow();
  });

  it('peeks with no side effect and no report', () => {
    const board = new Board();
    const bytes = [0xfffe, 0xffff, 0xff50, 0xff00, 0].map((a) => board.bus.peekByte('io', a));
    expect(bytes).toEqual([0xff, 0x20, 0, 0, 0xff]);
    expect([board.unit.accessTimes, board.codes]).toEqual([[], []]);
  });
});
