// What the bus tells the processor, so that translated code and skipped polling stay right.
import { NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { Board, select, withMasters } from './board.fixture.js';

/** Notes each store that is announced: its offset in `bytes`, and what that holds at the time. */
function announced(board: Board, bytes: Uint8Array): number[][] {
  const heard: number[][] = [];
  const { pages } = board.cpu;
  pages.beforeStore = (offset) => heard.push([offset - bytes.byteOffset, pages.bytes[offset]]);
  return heard;
}

describe.each([16, 8] as const)('on a %d-bit bus, a store is announced first', (width) => {
  it.each([0x10, 0x11, 0xff])("for both bytes of the processor's word at %d", (address) => {
    const { board, ram, cpu } = withMasters(width);
    const heard = announced(board, ram.bytes);
    cpu.write('memory', address, 2, 0x1234, 0);
    expect(heard).toEqual([address, address + 1].map((offset) => [offset, 0]));
  });

  it.each([false, true])('for DMA, observed: %s', (isObserved) => {
    const { board, ram, dma, clock } = withMasters(width);
    if (isObserved) board.record();
    const heard = announced(board, ram.bytes);
    ram.bytes[0] = 7;
    dma.request(1);
    clock.advanceTo(20);
    expect([heard, ram.bytes[1]]).toEqual([[[1, 0]], 7]);
  });

  it.each(['read-write', 'read-only', 'none'] as const)(
    'by its place in the pool, for a mirror of a memory whose access is %s',
    (access) => {
      const board = new Board({ width });
      board.bus.pool.allocate(0x300);
      board.decoder.set(select('LCS', 0, 0x3ff));
      const heard = announced(board, board.add('part', 0x100, { select: 'LCS' }, access).bytes);
      board.cpu.write('memory', 0x210, 2, 0x1234, 0);
      board.bus.pokeByte(0x320, 1);
      expect(heard).toEqual([0x10, 0x11, 0x20].map((offset) => [offset, 0]));
    },
  );
});

describe('a read is steady', () => {
  it('for as long as its unit says, and not at all if the unit says nothing', () => {
    const { cpu, unit } = new Board();
    expect(cpu.steadyUntil?.('io', 0xff50, 2)).toBe(0);
    Object.assign(unit, { steadyUntil: (offset: number) => 1000 + offset });
    expect(cpu.steadyUntil?.('io', 0xff50, 2)).toBe(1000 + 0x50);
    expect(cpu.steadyUntil?.('io', 0xff52, 2)).toBe(0);
  });

  it('only if its part promises NEVER for every byte, since a part has another clock', () => {
    const { cpu, port } = withMasters();
    expect(cpu.steadyUntil?.('io', 0, 1)).toBe(0);
    Object.assign(port, { steadyUntil: (offset: number) => (offset === 0 ? NEVER : 1000) });
    expect(cpu.steadyUntil?.('io', 0, 1)).toBe(NEVER);
    expect([cpu.steadyUntil?.('io', 1, 1), cpu.steadyUntil?.('io', 0, 2)]).toEqual([0, 0]);
  });

  it('not if the word ends under another select', () => {
    const { cpu, port } = withMasters();
    Object.assign(port, { steadyUntil: () => NEVER });
    expect(cpu.steadyUntil?.('io', 0xff, 1)).toBe(NEVER);
    expect(cpu.steadyUntil?.('io', 0xff, 2)).toBe(0);
  });
});
