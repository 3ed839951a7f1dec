import { Pin } from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import { Board, FakePart, select } from '../board.fixture.js';

describe('parts', () => {
  it('responds under its select, repeating through the window', () => {
    const board = new Board();
    const part = board.add('uart', 8, { select: 'PCS1' });
    board.decoder.set(select('PCS1', 0x100, 0x1ff, { space: 'io', waitStates: 2 }));
    board.cpu.write('io', 0x10b, 1, 0xaa55, 20);
    expect(board.cpu.read('io', 0x1f3, 1, 30)).toBe(0x55);
    expect([board.cpu.accessClocks, board.clock.now]).toEqual([6, 30]);
    expect([part.calls, board.codes]).toEqual([['write 3 55', 'read 3'], []]);
    expect(board.decoder.calls).toEqual([0x10b, 'end', 0x1f3, 'end']);
  });

  it('responds at a fixed address, timed by whichever select covers it', () => {
    const board = new Board();
    board.add('latch', 3, { space: 'io', at: 0x81 }).bytes.set([1, 2, 3]);
    expect([board.cpu.read('io', 0x80, 2, 0), board.cpu.accessClocks]).toEqual([0x01ff, 4]);
    board.decoder.set(select('PCS0', 0, 0xff, { space: 'io', waitStates: 5 }));
    board.cpu.write('io', 0x80, 2, 0x0908, 4);
    expect([board.cpu.read('io', 0x81, 2, 20), board.cpu.accessClocks]).toEqual([0x0209, 18]);
    expect(board.codes).toEqual([]);
  });

  it('takes its own half of a word that it shares with another', () => {
    const board = new Board();
    const [even, odd] = [0x80, 0x81].map((at) => board.add('latch', 1, { space: 'io', at }));
    board.cpu.write('io', 0x80, 2, 0x1234, 0);
    expect([even.calls, odd.calls]).toEqual([['write 0 34'], ['write 0 12']]);
  });

  it('receives its half of a word at the time of the access, if directly mapped memory has the other', () => {
    const board = new Board();
    board.add('ram', 0x100, { at: 0 }, 'read-write');
    const times: number[] = [];
    board.add('latch', 1, { at: 0x100 }).onAccess = () => times.push(board.clock.now);
    board.cpu.write('memory', 0xff, 2, 0, 10);
    board.cpu.read('memory', 0xff, 2, 30);
    expect(times).toEqual([10, 30]);
  });

  it('is peeked in its own space, where memory and a port have one address', () => {
    const board = new Board();
    board.decoder.set(select('LCS', 0, 0x1ff));
    board.add('ram', 0x200, { select: 'LCS' }, 'read-write').bytes.fill(1);
    board.add('latch', 1, { space: 'io', at: 0x80 }).bytes[0] = 2;
    expect([board.bus.peekByte('memory', 0x80), board.bus.peekByte('io', 0x80)]).toEqual([1, 2]);
  });

  it.each([
    [16, 0, ['word 0 1234', 'word 0'], 4],
    [16, 1, ['write 1 34', 'write 2 12', 'read 1', 'read 2'], 8],
    [8, 0, ['write 0 34', 'write 1 12', 'read 0', 'read 1'], 8],
  ] as const)('gets a word on a %i-bit bus at %i as %j', (width, address, calls, clocks) => {
    const board = new Board({ width });
    const part = board.add('wide', 4, { at: 0 });
    Object.assign(part, {
      readWord: (offset: number) => part.calls.push(`word ${offset}`) && 0x1234,
      writeWord: (offset: number, v: number) => part.calls.push(`word ${offset} ${v.toString(16)}`),
    });
    board.cpu.write('memory', address, 2, 0x1234, 0);
    expect(board.cpu.read('memory', address, 2, 8)).toBe(0x1234);
    expect([part.calls, board.cpu.accessClocks]).toEqual([calls, clocks]);
  });

  it.each([
    ['is at an odd offset of the part', 4, 0x7f, [1, 2]],
    ['runs past the end of the part', 3, undefined, [2, 0]],
  ])('gets an aligned word as two bytes if it %s', (_, size, at, [low, high]) => {
    const board = new Board();
    board.decoder.set(select('LCS', 0, 0xff));
    const part = board.add('wide', size, at === undefined ? { select: 'LCS' } : { at });
    Object.assign(part, { readWord: vi.fn(), writeWord: vi.fn() });
    board.cpu.write('memory', 0x80, 2, 0xffa5, 0);
    expect(board.cpu.read('memory', 0x80, 2, 4)).toBe(0xffa5);
    expect(part.calls).toEqual([
      `write ${low} a5`,
      `write ${high} ff`,
      `read ${low}`,
      `read ${high}`,
    ]);
  });

  it('wraps at 20 bits in memory and 16 in I/O, for a second byte too', () => {
    const board = new Board();
    board.cpu.write('io', 0xfffe, 2, 0x0040, 0);
    for (const [space, top] of [['memory', 0xfffff] as const, ['io', 0xffff] as const]) {
      const low = board.add('low', 1, { space, at: 0 });
      board.add('top', 1, { space, at: top });
      board.cpu.write(space, top, 2, 0x1234, 0);
      expect([low.bytes[0], board.cpu.read(space, top, 2, 0)]).toEqual([0x12, 0x1234]);
      expect(board.cpu.read(space, top + 1, 1, 0)).toBe(0x12);
    }
  });

  it('gives the byte that parts drive in an acknowledge cycle, or FFh', () => {
    const board = new Board();
    expect(board.cpu.acknowledge(0)).toBe(0xff);
    const acknowledgeCycle = vi.fn(() => 0x48);
    const part = Object.assign(board.add('pic', 2, { select: 'PCS0' }), { acknowledgeCycle });
    board.bus.attach(part, { select: 'PCS1' });
    expect([board.cpu.acknowledge(9), board.cpu.accessClocks]).toEqual([0x48, 4]);
    expect([board.clock.now, acknowledgeCycle.mock.calls.length]).toEqual([9, 1]);
  });
});

describe('no answer', () => {
  it('reads FFh, and says whether the select or the part is missing', () => {
    const board = new Board();
    board.decoder.set(select('PCS1', 0, 0xff, { space: 'io' }));
    expect(board.cpu.read('io', 0xa4, 1, 0)).toBe(0xff);
    board.cpu.write('memory', 0x40000, 2, 0, 4);
    board.cpu.beginFetch(0x50000, 8);
    expect(board.codes).toEqual(Array(3).fill('no-answer'));
    expect(board.messages).toEqual([
      'port 00A4h is under PCS1, where no part answers',
      'address 40000h is under no select',
      'address 50000h is under no select',
    ]);
  });

  it('keeps the waits of a select whose pin is cut off, and leaves the report to the pin', () => {
    const board = new Board();
    const onUseWhileCutOff = vi.fn();
    const pin = new Pin({ onUseWhileCutOff });
    const window = select('MCS0', 0, 0xff, { pin, waitStates: 1 });
    board.add('ram', 256, { select: 'MCS0' }, 'read-write');
    pin.route('cut off');
    board.decoder.set(window);
    expect([board.cpu.read('memory', 0, 1, 0), board.cpu.accessClocks]).toEqual([0xff, 5]);
    expect([onUseWhileCutOff.mock.calls.length, board.codes]).toEqual([1, []]);
    pin.route(new Pin());
    board.decoder.set(window);
    expect(board.cpu.read('memory', 0, 1, 5)).toBe(0);
  });
});

describe('overlap', () => {
  const overlapping = (timing = {}) => {
    const board = new Board();
    board.decoder.set(select('LCS', 0, 0x1ff), select('MCS0', 0x100, 0x2ff, timing));
    const parts = ['LCS', 'MCS0'].map((s) =>
      board.add(`on ${s}`, 256, { select: s }, 'read-write'),
    );
    return { board, parts };
  };

  it('writes to every part, and ANDs what they give', () => {
    const { board, parts } = overlapping();
    board.cpu.write('memory', 0x100, 1, 0x3c, 0);
    expect(parts.map(({ bytes }) => bytes[0])).toEqual([0x3c, 0x3c]);
    parts[1].bytes[0] = 0xf0;
    expect([board.cpu.read('memory', 0x100, 1, 4), board.codes]).toEqual([0x30, []]);
    expect(board.bus.peekByte('memory', 0x100)).toBe(0x30);
  });

  it.each([{ waitStates: 2 }, { needsReady: true }])(
    'reports a difference of %o on access',
    (timing) => {
      const { board } = overlapping(timing);
      board.cpu.read('memory', 0xff, 1, 0);
      expect(board.codes).toEqual([]);
      board.cpu.read('memory', 0x100, 1, 4);
      expect(board.codes).toEqual(['overlapping-selects']);
    },
  );

  it('lists the ranges, with the larger waits and ready if either needs it', () => {
    const { bus } = overlapping({ waitStates: 2, needsReady: true }).board;
    expect(bus.ranges('memory')).toMatchObject([
      { first: 0, last: 0xff, selects: ['LCS'], parts: ['on LCS'], waits: 0, needsReady: false },
      { first: 0x100, last: 0x1ff, selects: ['LCS', 'MCS0'], waits: 2, needsReady: true },
      { first: 0x200, last: 0x2ff, parts: ['on MCS0'] },
      { first: 0x300, last: 0xfffff, selects: [], parts: [], waits: 0, needsReady: true },
    ]);
    expect(bus.ranges('io')[1]).toMatchObject({ first: 0xff00, isControlBlock: true });
  });
});

describe('internal memory', () => {
  const over = (access: 'read-write' | 'read-only') => {
    const board = new Board();
    const timing = { waitStates: 3, needsReady: true };
    board.decoder.set(select('LCS', 0, 0xfff, timing), select('IMCS', 0, 0xff));
    const outer = board.add('outer', 0x1000, { select: 'LCS' }, access);
    const inner = board.add('inner', 0x100, { select: 'IMCS', internal: true }, 'read-write');
    board.ardy.drive('low');
    return { board, outer, inner };
  };

  it('gives its own data with no waits, and shares writes with the RAM beneath', () => {
    const { board, outer, inner } = over('read-write');
    board.cpu.write('memory', 2, 1, 0x5a, 0);
    expect([inner.bytes[2], outer.bytes[2], board.cpu.accessClocks]).toEqual([0x5a, 0x5a, 4]);
    outer.bytes[2] = 0;
    expect(board.cpu.read('memory', 2, 1, 4)).toBe(0x5a);
    expect([board.cpu.isWanted, board.codes]).toEqual([false, []]);
    expect([board.cpu.pages.read[0], board.cpu.pages.write[0]]).toEqual([0x1004, 0]);
  });

  it('does not write to a ROM beneath', () => {
    const { board, outer } = over('read-only');
    board.cpu.write('memory', 2, 1, 0x5a, 0);
    expect([outer.calls, board.cpu.pages.write[0]]).toEqual([[], 0x1004]);
  });
});

describe('the page table', () => {
  it('holds the offset and the clocks of each page, for the accesses that a part allows', () => {
    const board = new Board();
    board.add('ram', 0x200, { select: 'LCS' }, 'read-write');
    const rom = board.add('rom', 0x100, { at: 0x400 }, 'read-only');
    const { pages } = board.cpu;
    const { version } = pages;
    board.decoder.set(select('LCS', 0, 0x3ff, { waitStates: 2 }));
    expect([...pages.read.slice(0, 6)]).toEqual([6, 0x106, 6, 0x106, 0x204, 0]);
    expect([...pages.write.slice(0, 6)]).toEqual([6, 0x106, 6, 0x106, 0, 0]);
    expect(pages.version).toBeGreaterThan(version);
    expect(pages.bytes).toBe(board.bus.pool.bytes);
    board.cpu.write('memory', 0x401, 1, 1, 0);
    expect(rom.calls).toEqual(['write 1 1']);
  });

  it('leaves out memory that is small, unaligned, shared or from outside the pool', () => {
    const board = new Board();
    board.decoder.set(select('LCS', 0, 0xff));
    board.add('small', 0x80, { select: 'LCS' }, 'read-write');
    board.add('unaligned', 0x300, { at: 0x1010 }, 'read-write');
    board.add('shared', 0x100, { at: 0x2000 }, 'read-write');
    board.add('latch', 1, { at: 0x2080 });
    board.bus.attach(new FakePart('foreign', new Uint8Array(256), 'read-write'), { at: 0x3000 });
    expect(board.cpu.pages.read.some(Boolean)).toBe(false);
    for (const address of [0x90, 0x1110, 0x2010, 0x3010]) {
      board.cpu.write('memory', address, 2, 0x1234, 0);
      expect(board.cpu.read('memory', address, 2, 0)).toBe(0x1234);
    }
  });

  it('is updated when a part changes its access', () => {
    const board = new Board();
    const flash = board.add('flash', 0x100, { at: 0 }, 'read-only');
    flash.setAccess('none');
    expect([board.cpu.pages.read[0], board.cpu.read('memory', 0, 1, 0)]).toEqual([0, 0x80]);
    flash.setAccess('read-only');
    expect(board.cpu.pages.read[0]).toBe(4);
  });

  it('notifies the processor while the old bytes can still be peeked, and only of real changes', () => {
    const board = new Board();
    const flash = board.add('flash', 0x100, { select: 'UCS' }, 'read-write');
    const window = select('UCS', 0, 0xff, { needsReady: true });
    board.decoder.set(window);
    const calls: unknown[] = [];
    board.cpu.beforeChange = (address) => calls.push([address, board.cpu.peek('memory', 0)]);

    board.decoder.set({ ...window });
    board.bus.observe(() => {})();
    board.ardy.pulse();
    board.ardy.drive('high');
    board.cpu.write('io', 0xfffe, 2, 0x40ff, 0);
    expect(calls).toEqual([]);

    board.cpu.write('memory', 0, 2, 0x11, 0);
    board.bus.pokeByte(0, 0x22);
    flash.setAccess('none');
    board.decoder.set();
    board.cpu.write('io', 0xfffe, 2, 0x1000, 0);
    const remaps = [0x22, 0x80, 0xff].map((byte) => [undefined, byte]);
    expect(calls).toEqual([[0, 0], [1, 0], [0, 0x11], ...remaps]);
  });

  it('pokes ROM, but not a part with no memory', () => {
    const board = new Board();
    const rom = board.add('rom', 0x100, { at: 0x100 }, 'read-only');
    board.add('latch', 1, { at: 0 });
    expect([0x105, 0, 0x200].map((a) => board.bus.pokeByte(a, 9))).toEqual([true, false, false]);
    expect([rom.bytes[5], rom.calls, board.codes]).toEqual([9, [], []]);
  });
});
