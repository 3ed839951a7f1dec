import { Pin } from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import { Board, select } from '../board.fixture.js';

/** A memory at 80000h whose four banks of 128K each start with their number. */
function banked() {
  const board = new Board();
  board.decoder.set(select('UCS', 0x80000, 0xfffff), select('IMCS', 0, 0x7fff));
  const ram = board.add('ram', 0x80000, { select: 'UCS' }, 'read-write');
  for (const bank of [0, 1, 2, 3]) ram.bytes[bank * 0x20000] = bank;
  const banks = () =>
    [0x800, 0xa00, 0xc00, 0xe00].map(
      (page) => board.cpu.pages.bytes[board.cpu.pages.read[page] & ~0xff],
    );
  return { board, banks, ...board.bus.pins };
}

describe('an address pin that is a PIO', () => {
  it("gives external parts its pad's level, until it has its function back", () => {
    const { board, banks, A17, A18, A17_PAD, A18_PAD } = banked();
    A17_PAD.set(true);
    expect([banks(), A17_PAD.isWatched]).toEqual([[0, 1, 2, 3], false]);
    A17.route('cut off');
    expect(banks()).toEqual([1, 1, 3, 3]);
    A18.route('cut off');
    expect(banks()).toEqual([1, 1, 1, 1]);
    let queued = 0;
    board.cpu.beforeChange = () => {
      queued = board.bus.peekByte('memory', 0x80000);
    };
    A18_PAD.set(true);
    expect([banks(), queued]).toEqual([[3, 3, 3, 3], 1]);
    A17.route(new Pin());
    expect([banks(), A17_PAD.isWatched]).toEqual([[2, 3, 2, 3], false]);
  });

  it('moves a part at a fixed address, but not internal memory or the selects', () => {
    const { board, A19, A19_PAD } = banked();
    board.add('latch', 2, { at: 0x90000 }).bytes[1] = 0x42;
    board.add('inner', 0x300, { select: 'IMCS', internal: true }, 'read-write').bytes[0] = 0x24;
    A19.route('cut off');
    A19_PAD.set(true);
    const read = (address: number) => board.cpu.read('memory', address, 1, 0);
    expect([read(0x10001), read(0), read(0x20000)]).toEqual([0x42, 0x24, 0xff]);
  });

  it('takes a fixed part off the map if its pad keeps the address from ever matching', () => {
    const board = new Board();
    board.add('latch', 2, { at: 0x100 });
    board.bus.pins.A19.route('cut off');
    board.bus.pins.A19_PAD.set(true);
    const ranges = board.bus.ranges('memory');
    expect([ranges[0].first, ranges.flatMap(({ parts }) => parts)]).toEqual([0, []]);
  });

  it('costs no remap if no part decodes that bit', () => {
    const { board, A19, A19_PAD } = banked();
    const { version } = board.cpu.pages;
    A19.route('cut off');
    A19_PAD.set(true);
    expect(board.cpu.pages.version).toBe(version);
  });

  it('is restored from the state, whatever the multiplexer goes through afterwards', () => {
    const [first, twin] = [banked(), banked()];
    first.A17.route('cut off');
    first.A17_PAD.set(true);
    twin.board.cpu.beforeChange = vi.fn();
    twin.board.restoreFrom(first.board, () => {
      twin.A17.route('cut off');
      twin.A17_PAD.set(true);
    });
    expect(twin.banks()).toEqual([1, 1, 3, 3]);
    twin.board.clock.advance(0);
    expect(twin.board.cpu.beforeChange).not.toHaveBeenCalled();
    twin.A17_PAD.set(false);
    expect(twin.banks()).toEqual([0, 0, 2, 2]);
  });
});
