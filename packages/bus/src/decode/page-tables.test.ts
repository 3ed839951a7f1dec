import { expect, it } from 'vitest';
import { Board, withMasters } from '../board.fixture.js';

it.each(['unmap', 'withhold'] as const)(
  '%s removes a page until its result is called',
  (method) => {
    const { cpu } = withMasters();
    const isMapped = () => [0, 1].map((page) => cpu.pages.read[page] !== 0);
    const mapAgain = cpu[method]?.(0x110, 0x110);
    expect(isMapped()).toEqual([true, false]);
    mapAgain?.();
    expect(isMapped()).toEqual([true, true]);
  },
);

it.each(['read', 'fetch'])(
  'a memory that keeps changing its access is mapped again after slow accesses: %s',
  (use) => {
    const board = new Board();
    const { cpu } = board;
    const flash = board.add('flash', 0x100, { at: 0 }, 'read-only');
    const [entry] = cpu.pages.read;
    const { version } = cpu.pages;
    for (let byte = 0; byte < 100; byte++) {
      flash.setAccess('none');
      expect(cpu.pages.read[0]).toBe(0);
      flash.bytes[0] = byte;
      flash.setAccess('read-only');
      expect(cpu.read('memory', 0, 1, 0)).toBe(byte);
    }
    expect(cpu.pages.version - version).toBeLessThan(10);
    for (let n = 0; n < 256; n++) {
      if (use === 'read') cpu.read('memory', 0, 1, 0);
      else cpu.beginFetch(0, 0);
    }
    if (use === 'fetch') cpu.acquire();
    expect([cpu.pages.read[0], flash.calls]).toEqual([entry, []]);
  },
);

it.each([
  ['none', 'read-only'],
  ['read-only', 'none'],
] as const)(
  'a memory that alternates from %s to %s is never in the table with no access',
  (...modes) => {
    const board = new Board();
    const flash = board.add('flash', 0x100, { at: 0 }, modes[0]);
    for (let change = 1; change <= 20; change++) {
      const access = modes[change % 2];
      flash.setAccess(access);
      if (access === 'none') expect(board.cpu.pages.read[0]).toBe(0);
    }
  },
);
