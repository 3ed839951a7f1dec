import { type AddressWindow, NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { Board, select } from '../board.fixture.js';

function overLcs(timing: Partial<AddressWindow> = {}) {
  const board = new Board();
  board.add('sram', 0x1000, { select: 'LCS' }, 'read-write');
  board.add('inner', 0x100, { select: 'IMCS', internal: true }, 'read-write');
  const setTiming = (rest: Partial<AddressWindow>) =>
    board.decoder.set(select('LCS', 0, 0xfff, rest), select('IMCS', 0, 0xff));
  setTiming(timing);
  return { board, setTiming, clock: board.clock, cpu: board.cpu };
}

describe.each([{ waitStates: 1 }, { needsReady: true }])('a select with %o', (timing) => {
  it('is reported once after 10,000 clocks under internal memory, which stays directly mapped', () => {
    const { board, clock, cpu } = overLcs(timing);
    clock.advance(9_999);
    expect([board.codes, cpu.pages.read[0] & 0xff]).toEqual([[], 4]);
    clock.advance(1);
    expect(board.log.entries).toMatchObject([
      { code: 'select-under-internal-ram', register: 'LCSREG' },
    ]);
    board.add('latch', 1, { at: 0x40000 });
    expect(clock.nextAlarm).toBe(NEVER);
  });

  it('keeps the bus busy through its grace period, which a change of timing restarts', () => {
    const { board, setTiming, clock } = overLcs(timing);
    clock.advance(5_000);
    setTiming({ waitStates: 3 });
    clock.advance(9_999);
    expect([board.codes, board.bus.isBusy]).toEqual([[], true]);
    clock.advance(1);
    expect([board.codes, board.bus.isBusy]).toEqual([['select-under-internal-ram'], false]);
  });

  it('is not reported if it is fixed in time', () => {
    const { board, setTiming, clock } = overLcs(timing);
    clock.advance(9_999);
    setTiming({});
    clock.advance(20_000);
    expect(board.codes).toEqual([]);
  });

  it('keeps its deadline over a restore that remaps afterwards', () => {
    const [first, twin] = [overLcs(timing), overLcs()];
    first.clock.advance(5_000);
    twin.board.restoreFrom(first.board, () => {
      twin.board.decoder.set();
      twin.setTiming(timing);
    });
    twin.clock.advance(5_000);
    expect(twin.board.codes).toEqual(['select-under-internal-ram']);
  });

  it('is reported under the control block when that is read or written', () => {
    const { board, setTiming, cpu } = overLcs();
    cpu.write('io', 0xfffe, 2, 0x1004, 0);
    cpu.read('memory', 0x450, 2, 4);
    setTiming(timing);
    expect(board.codes).toEqual([]);
    cpu.read('memory', 0x450, 2, 8);
    cpu.write('memory', 0x450, 2, 0, 12);
    expect(board.codes).toEqual(Array(2).fill('select-under-control-block'));
  });
});

describe('show-read', () => {
  it('puts the data of internal reads on the pins, where that of writes always is', () => {
    const { board, cpu } = overLcs();
    const cycles = board.record();
    cpu.read('memory', 0, 1, 0);
    cpu.write('memory', 0, 1, 0, 4);
    cpu.read('memory', 0x100, 1, 8);
    board.bus.pins.SHOW_READ.set(true);
    cpu.read('memory', 0, 1, 12);
    expect(cycles.map(({ isDataOnPins }) => isDataOnPins)).toEqual([false, true, true, true]);
    expect(board.bus.pins.SHOW_READ.isWatched).toBe(false);
  });

  it('stops keeping the bus busy once a write turns it off again', () => {
    const { board, cpu } = overLcs();
    const busy = [true, false].map((isOn) => {
      board.bus.pins.SHOW_READ.set(isOn);
      cpu.write('io', 0xff50, 2, 0, 0);
      return board.bus.isBusy;
    });
    expect(busy).toEqual([true, false]);
  });

  it.each([
    [true, ['show-read-conflict']],
    [false, []],
  ])('that a write turns on is reported if a part lies beneath: %s', (hasPart, codes) => {
    const { board, cpu, clock } = overLcs();
    if (!hasPart) board.decoder.set(select('IMCS', 0, 0xff));
    board.bus.pins.SHOW_READ.set(true);
    cpu.write('io', 0xff50, 2, 0, 0);
    clock.advance(10_000);
    expect(board.codes).toEqual(codes);
  });
});
