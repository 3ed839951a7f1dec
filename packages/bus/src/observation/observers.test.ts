import { NEVER, type Size, type Space } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Board, select } from '../board.fixture.js';

function withRam(width: 8 | 16 = 16) {
  const board = new Board({ width });
  board.decoder.set(select('LCS', 0, 0x1ff, { waitStates: 1 }));
  const ram = board.add('ram', 0x200, { select: 'LCS' }, 'read-write');
  return { board, ram, cpu: board.cpu };
}

describe('an observer', () => {
  it('sees every kind of cycle, none before the last has ended', () => {
    const { board, cpu } = withRam();
    const cycles = board.record();
    cpu.write('memory', 0x10, 2, 0x1234, 10);
    cpu.show('fetch', 0x10, 12);
    cpu.show('fetch', 0x11, 12);
    cpu.read('memory', 0x11, 2, 40);
    cpu.write('io', 0xff50, 1, 0xabcd, 60);
    cpu.read('io', 0xff51, 1, 70);
    cpu.acknowledge(80);
    cpu.show('halt', 0x12, 90);
    expect(cycles.map((cycle) => Object.values(cycle).slice(0, 8))).toEqual([
      ['write', 0x10, 2, 0x1234, ['LCS'], 1, 'cpu', 10],
      ['fetch', 0x10, 2, 0x1234, ['LCS'], 1, 'cpu', 15],
      ['fetch', 0x11, 1, 0x12, ['LCS'], 1, 'cpu', 20],
      ['read', 0x11, 1, 0x12, ['LCS'], 1, 'cpu', 40],
      ['read', 0x12, 1, 0, ['LCS'], 1, 'cpu', 45],
      ['io-write', 0xff50, 1, 0xabcd, [], 0, 'cpu', 60],
      ['io-read', 0xff51, 1, 0xab, [], 0, 'cpu', 70],
      ['acknowledge', 0, 1, 0xff, [], 0, 'cpu', 80],
      ['halt', 0x12, 1, 0, [], 0, 'cpu', 90],
    ]);
  });

  it('sees two cycles for a word on the 8-bit bus, and bytes fetched', () => {
    const { board, cpu } = withRam(8);
    const cycles = board.record();
    board.unit.write(0x50, 0x1234);
    cpu.read('io', 0xff50, 2, 0);
    cpu.show('fetch', 0x40000, 0);
    expect(cycles).toMatchObject([
      { address: 0xff50, size: 1, data: 0x34, start: 0 },
      { address: 0xff51, size: 1, data: 0x12, start: 4 },
      { kind: 'fetch', size: 1, data: 0xff, start: 8 },
    ]);
    expect(board.codes).toEqual([]);
  });

  it('sees one byte in each half of an odd word, whatever lies above its 16 bits', () => {
    const { board, cpu } = withRam();
    const cycles = board.record();
    cpu.write('memory', 0x11, 2, 0x7_1234, 0);
    expect(cycles.map(({ data }) => data)).toEqual([0x34, 0x12]);
  });

  it.each(['fetch', 'read'] as const)('can ask for the %s that waits for ready', (kind) => {
    const { board, cpu } = withRam();
    board.decoder.set(select('LCS', 0, 0x1ff, { waitStates: 1, needsReady: true }));
    board.record();
    board.bus.pins.ARDY.set(false);
    if (kind === 'fetch') cpu.beginFetch(0x10, 10);
    else cpu.read('memory', 0x10, 2, 10);
    expect(board.bus.readyWait?.cycle).toMatchObject({ kind, address: 0x10, start: 10, waits: 1 });
    board.bus.pins.ARDY.set(true);
    expect(board.bus.readyWait).toBeUndefined();
  });

  it('sees no data on the pins when a register is read', () => {
    const { board, cpu } = withRam();
    const cycles = board.record();
    cpu.read('io', 0xff50, 2, 0);
    expect(cycles).toMatchObject([{ isDataOnPins: false }]);
  });

  it('sees time go back with a restore', () => {
    const { board, cpu } = withRam();
    const cycles = board.record();
    cpu.read('memory', 0, 2, 100);
    board.restoreFrom(withRam().board);
    cpu.read('memory', 0, 2, 10);
    expect(cycles.map(({ start }) => start)).toEqual([100, 10]);
  });

  it('misses the fetches that would come over 256 clocks late', () => {
    const { board, cpu } = withRam();
    const cycles = board.record();
    for (let n = 0; n < 100; n++) cpu.show('fetch', 0x10, 0);
    expect(cycles.at(-1)?.start).toBe(Math.floor(256 / 5) * 5);
  });

  it('empties the page table until the last one leaves', () => {
    const { board, cpu } = withRam();
    const stops = [board.bus.observe(() => {}), board.bus.observe(() => {})];
    stops[0]();
    board.decoder.set(select('LCS', 0, 0x1ff));
    const { read, write, version } = cpu.pages;
    expect([cpu.isObserved, read[0], write[0]]).toEqual([true, 0, 0]);
    stops[1]();
    expect([cpu.isObserved, read[0], write[0]]).toEqual([false, 4, 4]);
    expect(cpu.pages.version).toBeGreaterThan(version);
  });

  it('does not make directly mapped memory move the clock or call anything', () => {
    const { board, ram, cpu } = withRam();
    board.record();
    cpu.write('memory', 0xff, 2, 0x1234, 10);
    expect([cpu.read('memory', 0xff, 2, 20), cpu.beginFetch(0, 30)]).toEqual([0x1234, 5]);
    expect([board.clock.now, ram.calls, board.decoder.calls]).toEqual([0, [], []]);
  });

  it('may be a decoder, which is then called for directly mapped memory too', () => {
    const { board, cpu } = withRam();
    board.decoder.watch(true);
    expect([cpu.isObserved, cpu.pages.read[0]]).toEqual([true, 0]);
    cpu.read('memory', 4, 2, 0);
    cpu.show('fetch', 8, 5);
    expect(board.decoder.calls).toEqual([4, 'end', 8, 'end']);
    board.decoder.watch(false);
    expect([cpu.isObserved, cpu.pages.read[0]]).toEqual([false, 5]);
  });
});

interface Access {
  space: Space;
  address: number;
  size: Size;
  value: number | undefined;
}

/** Runs accesses as a processor does, through the page table where it can. */
function run(width: 8 | 16, accesses: readonly Access[], isObserved: boolean) {
  const board = new Board({ width });
  const { cpu, clock, bus } = board;
  board.decoder.set(
    select('LCS', 0, 0x2ff, { waitStates: 1, needsReady: true }),
    select('MCS0', 0x200, 0x3ff),
  );
  const ram = board.add('ram', 0x200, { select: 'LCS' }, 'read-write');
  const rom = board.add('rom', 0x100, { at: 0x400 }, 'read-only');
  board.slow(board.add('slow', 0x100, { at: 0x500 }), 9);
  const cycles = isObserved ? board.record() : [];
  const history: unknown[] = [];
  let time = 0;
  for (const { space, address, size, value } of accesses) {
    cpu.acquire();
    const entry = (value === undefined ? cpu.pages.read : cpu.pages.write)[address >> 8];
    if (space === 'memory' && size === 1 && entry !== 0) {
      const index = (entry & ~0xff) | (address & 0xff);
      if (value === undefined) history.push(cpu.pages.bytes[index]);
      else cpu.pages.bytes[index] = value;
      time += entry & 0xff;
    } else {
      if (value === undefined) history.push(cpu.read(space, address, size, time));
      else cpu.write(space, address, size, value, time);
      time += cpu.accessClocks;
    }
    cpu.release(time);
    while (cpu.freeAt === NEVER) clock.advanceTo(clock.nextAlarm);
    time = cpu.freeAt;
    history.push(time, clock.now);
  }
  const outcome = [history, bus.save(), board.messages, [...ram.bytes], ram.calls, rom.calls];
  return { outcome, cycles, time };
}

it('runs the same whether observed or not, and its cycles fill the time exactly', () => {
  const access = fc.record<Access>({
    space: fc.constantFrom('memory', 'memory', 'io'),
    address: fc
      .tuple(fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 0xff), fc.constantFrom(0, 1, 0x50, 0xfe, 0xff))
      .map(([page, offset]) => page * 0x100 + offset),
    size: fc.constantFrom(1, 2),
    value: fc.option(fc.constantFrom(0x5a, 0x1001, 0x1234, 0xffff), { nil: undefined, freq: 2 }),
  });
  const accesses = fc.array(access, { minLength: 20, maxLength: 60 });
  const property = fc.property(fc.constantFrom(8, 16), accesses, (width, steps) => {
    const { outcome, cycles, time } = run(width, steps, true);
    expect(outcome).toEqual(run(width, steps, false).outcome);
    let end = 0;
    for (const { start, waits } of cycles) {
      expect(start).toBe(end);
      end = start + 4 + waits;
    }
    expect(end).toBe(time);
  });
  fc.assert(property, { seed: 186, numRuns: 100 });
});
