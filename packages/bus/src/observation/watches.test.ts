// What a debugger or a log can learn from the bus about the current accesses.
import { NEVER, WHOLE_AX } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { withMasters } from '../board.fixture.js';
import type { BusAccess } from '../index.js';

describe('a watch', () => {
  it('is called for each access that touches its range, in its own space', () => {
    const { board, cpu } = withMasters();
    const events: BusAccess[] = [];
    board.bus.watch({ space: 'memory', first: 0x11, last: 0x12 }, (access) => events.push(access));
    cpu.write('memory', 0x10, 2, 0x1234, 0);
    for (const address of [0x10, 0x12, 0x13]) cpu.read('memory', address, 1, 0);
    cpu.read('io', 0x11, 1, 0);
    expect(events).toEqual([
      { kind: 'write', address: 0x10, size: 2, data: 0x1234, master: 'cpu' },
      { kind: 'read', address: 0x12, size: 1, data: 0, master: 'cpu' },
    ]);
  });

  it('is given AX when OUT DX,AL writes a register', () => {
    const { board, cpu } = withMasters();
    const events: number[] = [];
    board.bus.watch({ space: 'io', first: 0xff50, last: 0xff50 }, ({ data }) => events.push(data));
    cpu.write('io', 0xff50, 1, WHOLE_AX | 0x1234, 0);
    expect(events).toEqual([0x1234]);
  });

  it('keeps its own pages out of the page table, until it ends', () => {
    const { board, cpu } = withMasters();
    const plainPages = () => [0, 1].filter((page) => cpu.pages.read[page] !== 0);
    const stop = board.bus.watch({ space: 'memory', first: 0x10, last: 0x10 }, () => {});
    expect(plainPages()).toEqual([1]);
    stop();
    expect(plainPages()).toEqual([0, 1]);
  });

  it('lets no read of its range be skipped as steady', () => {
    const { board, cpu, port } = withMasters();
    Object.assign(port, { steadyUntil: () => NEVER });
    board.bus.watch({ space: 'io', first: 1, last: 1 }, () => {});
    expect([0, 1].map((at) => cpu.steadyUntil?.('io', at, 1))).toEqual([NEVER, 0]);
  });

  it('must lie within its space', () => {
    const { bus } = withMasters().board;
    expect(() => bus.watch({ space: 'io', first: 0, last: 0x10000 }, () => {})).toThrow('last');
    expect(() => bus.watch({ space: 'io', first: 2, last: 1 }, () => {})).toThrow('from 2 to');
  });
});

it('accessedAddress is the address that a part is handling, 0 too, and else undefined', () => {
  const { board, cpu, port } = withMasters();
  const seen: unknown[] = [];
  port.onAccess = () => seen.push(board.bus.accessedAddress);
  cpu.read('io', 0, 1, 0);
  expect([...seen, board.bus.accessedAddress]).toEqual([0, undefined]);
});

describe('readyWait', () => {
  it('names the select that requires ready, and the access of DMA', () => {
    const { board, dma, clock } = withMasters();
    board.ardy.set(false);
    dma.onGrant = (bus) => bus.read('io', 1, 1);
    dma.request(0);
    clock.advance(1);
    expect(board.bus.readyWait).toEqual({
      target: 'io',
      address: 1,
      select: 'PCS0',
      register: 'PCS0REG',
      dmaAccess: 'a DMA cycle',
    });
  });

  it("has no names for the processor's cycle under no select", () => {
    const { board, cpu } = withMasters();
    board.ardy.set(false);
    cpu.read('memory', 0x40000, 1, 0);
    expect(board.bus.readyWait).toEqual({ target: 'memory', address: 0x40000 });
  });
});
