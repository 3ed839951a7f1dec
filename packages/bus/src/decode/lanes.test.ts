import { describe, expect, it } from 'vitest';
import { Board, select } from '../board.fixture.js';
import type { Place } from '../index.js';

function withLane(lane: 'low' | 'high') {
  const board = new Board();
  board.decoder.set(select('MCS0', 0x1000, 0x1fff));
  const part = board.add('part', 0x100, { select: 'MCS0', lane }, 'read-write');
  part.bytes.set([0x10, 0x11, 0x12]);
  return { board, part, cpu: board.cpu };
}

describe.each([
  { lane: 'low', own: 0, word: 0xff12, taken: 'cd', oddWord: 0x12ff },
  { lane: 'high', own: 1, word: 0x12ff, taken: 'ab', oddWord: 0xff11 },
] as const)('a part on the $lane lane', ({ lane, own, word, taken, oddWord }) => {
  it('has A1 as its A0, and repeats after twice its size', () => {
    const { board, cpu } = withLane(lane);
    const bytes = [0x1000, 0x1002, 0x1204].map((at) => cpu.read('memory', at + own, 1, 0));
    expect(bytes).toEqual([0x10, 0x11, 0x12]);
    expect(board.codes).toEqual([]);
  });

  it('moves its half of a word, and the other half reads FFh with no diagnostic', () => {
    const { board, part, cpu } = withLane(lane);
    expect(cpu.read('memory', 0x1003, 2, 0)).toBe(oddWord);
    part.calls.length = 0;
    expect(cpu.read('memory', 0x1004, 2, 0)).toBe(word);
    cpu.write('memory', 0x1004, 2, 0xabcd, 0);
    expect(part.calls).toEqual(['read 2', `write 2 ${taken}`]);
    expect(board.codes).toEqual([]);
  });

  it('does not receive a byte on the other lane, which is reported', () => {
    const { board, part, cpu } = withLane(lane);
    expect(cpu.read('memory', 0x1001 - own, 1, 0)).toBe(0xff);
    cpu.write('memory', 0x1001 - own, 1, 0, 0);
    expect(part.calls).toEqual([]);
    expect(board.codes).toEqual(['no-answer', 'no-answer']);
    expect(board.messages[0]).toContain(`part answers only at ${own ? 'odd' : 'even'} addresses`);
  });

  it('is peeked and poked on its own lane only', () => {
    const { bus } = withLane(lane).board;
    expect(bus.pokeByte(0x1002 + own, 0x55)).toBe(true);
    expect(bus.pokeByte(0x1003 - own, 0x66)).toBe(false);
    expect(bus.peekByte('memory', 0x1002 + own)).toBe(0x55);
    expect(bus.peekByte('memory', 0x1003 - own)).toBe(0xff);
  });

  it.each([0x300, 0x300 + own])('takes up twice its size from the fixed port %d', (at) => {
    const board = new Board();
    board.add('part', 2, { space: 'io', at, lane }).bytes.set([1, 2]);
    const bytes = [0x2fe, 0x300, 0x302, 0x304].map((port) => board.bus.peekByte('io', port + own));
    expect(bytes).toEqual([0xff, 1, 2, 0xff]);
    expect(board.bus.ranges('io')[1]).toMatchObject({ first: 0x300, last: 0x303 });
  });
});

describe('lanes', () => {
  it('two parts on the two lanes of a select make a pair', () => {
    const { board, part, cpu } = withLane('low');
    const odd = board.add('odd', 0x100, { select: 'MCS0', lane: 'high' }, 'read-write');
    cpu.write('memory', 0x1002, 2, 0xabcd, 0);
    cpu.write('memory', 0x1005, 1, 0x77, 0);
    expect([part.bytes[1], odd.bytes[1], odd.bytes[2]]).toEqual([0xcd, 0xab, 0x77]);
    expect(cpu.read('memory', 0x1004, 2, 0)).toBe(0x7712);
    expect(board.codes).toEqual([]);
  });

  it('a part may have another lane under another select', () => {
    const { board, part, cpu } = withLane('low');
    board.decoder.set(select('MCS0', 0x1000, 0x1fff), select('MCS1', 0x2000, 0x2fff));
    board.bus.attach(part, { select: 'MCS1', lane: 'high' });
    expect([0x1002, 0x2002].map((at) => cpu.read('memory', at, 2, 0))).toEqual([0xff11, 0x11ff]);
  });

  it.each([
    [8, { select: 'LCS', lane: 'low' }, 'U1 cannot have a lane, because the data bus is 8 bits'],
    [16, { select: 'LCS', lane: 'odd' }, 'The lane of U1 must be "low" or "high", not "odd"'],
    [16, { at: 1, lane: 'low' }, 'U1 is on the low lane, so its address must be even'],
    [16, { space: 'io', at: 0xfffe, lane: 'low' }, 'run past the end of io space'],
  ] as const)('a bus of %d bits refuses %o', (width, place, message) => {
    expect(() => new Board({ width }).add('U1', 2, place as Place)).toThrow(message);
  });
});
