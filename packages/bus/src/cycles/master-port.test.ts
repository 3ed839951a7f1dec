import { NEVER } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { select, withMasters } from '../board.fixture.js';

describe('a bus grant', () => {
  it('runs at its own clock inside an instruction, and makes that longer', () => {
    const { board, dma, cpu } = withMasters();
    dma.request(10, 40);
    board.runInstruction(100);
    expect([dma.grants, cpu.freeAt]).toEqual([[10, 40], 116]);
  });

  it('goes to refresh, then HOLD, then DMA, with none left for the processor', () => {
    const { dma, refresh, cpu, clock, HOLD } = withMasters();
    dma.request(0, 0);
    HOLD.set(true);
    refresh.request(0);
    clock.advanceTo(19);
    HOLD.set(false);
    clock.advanceTo(28);
    expect([refresh.grants, dma.grants, cpu.freeAt]).toEqual([[0], [20, 28], 36]);
  });

  it('waits for the release if it falls due while the processor has the bus', () => {
    const { dma, cpu, clock } = withMasters();
    dma.request(10);
    cpu.acquire();
    cpu.read('io', 0, 1, 9);
    expect(cpu.isWanted).toBe(false);
    cpu.read('io', 0, 1, 15);
    expect(cpu.isWanted).toBe(true);
    cpu.release(30);
    clock.advanceTo(30);
    expect([dma.grants, cpu.isWanted, cpu.freeAt]).toEqual([[30], false, 38]);
  });

  it('does not come once the request is withdrawn', () => {
    const { dma, clock } = withMasters();
    dma.request(10);
    dma.request();
    expect(clock.nextAlarm).toBe(NEVER);
  });

  it('can see whether the processor is halted', () => {
    const { board, dma } = withMasters();
    const seen: boolean[] = [];
    dma.onGrant = (bus) => seen.push(bus.isProcessorRunning);
    dma.request(5, 15);
    board.runInstruction(10);
    board.runInstruction(20, true);
    expect(seen).toEqual([true, false]);
  });

  it('lets time pass if it runs no cycle, and is followed by the next if it throws', () => {
    const { dma, clock } = withMasters();
    dma.onGrant = vi.fn().mockImplementationOnce(() => {
      throw new Error('broken');
    });
    dma.request(0, 0, 0);
    expect(() => clock.advance(5)).toThrow('broken');
    clock.advance(5);
    expect(dma.grants).toEqual([0, 0, 1]);
  });

  it("waits for the end of the processor's cycle that waits for ready", () => {
    const { board, port, dma, cpu, clock } = withMasters();
    board.slow(port, 20);
    dma.request(105);
    cpu.read('io', 0, 1, 100);
    cpu.release(110);
    clock.advanceTo(122);
    expect([dma.grants, cpu.freeAt]).toEqual([[122], 110 + 16 + 8]);
  });

  it('keeps every other master off while its own cycle waits for ready', () => {
    const { board, port, dma, refresh, cpu, clock } = withMasters();
    board.slow(port, 20);
    dma.onGrant = (bus) => bus.write('memory', 0, 1, bus.read('io', 0, 1));
    dma.request(0);
    refresh.request(1);
    clock.advanceTo(19);
    expect([cpu.freeAt, cpu.isWanted]).toEqual([NEVER, false]);
    clock.advanceTo(26);
    expect([refresh.grants, cpu.freeAt]).toEqual([[10 + 16], 30]);
  });
});

describe.each([false, true])("a master's access (observed: %s)", (isObserved) => {
  const setUp = (width?: 8 | 16) => {
    const fixture = withMasters(width);
    if (isObserved) fixture.board.record();
    return fixture;
  };

  it.each([
    [16, 0x10, 8],
    [16, 0x11, 16],
    [16, 0xff, 16],
    [8, 0x10, 16],
  ] as const)('moves a word on the %i-bit bus at %i, both ways in %i', (width, address, clocks) => {
    const { ram, dma, cpu, clock } = setUp(width);
    const changes: unknown[] = [];
    cpu.beforeChange = (at = 0) => changes.push([at, ram.bytes[at]]);
    ram.bytes.set([0x34, 0x12], address);
    dma.onGrant = (bus) => bus.write('memory', address, 2, bus.read('memory', address, 2) + 0x101);
    dma.request(0);
    clock.advance(0);
    expect([ram.bytes[address], ram.bytes[address + 1], cpu.freeAt]).toEqual([0x35, 0x13, clocks]);
    expect(changes).toEqual([
      [address, 0x34],
      [address + 1, 0x12],
    ]);
  });

  it('reaches a register with the clock still, and a byte clears its high half', () => {
    const { board, dma, clock } = setUp();
    dma.onGrant = (bus) => bus.write('io', 0xff50, 1, bus.read('io', 0xfffe, 2));
    dma.request(7);
    clock.advance(7);
    expect([board.unit.peek(0x50), board.unit.accessTimes, clock.now]).toEqual([0xff, [7], 7]);
  });

  it('is reported where nothing responds, unless it is a refresh', () => {
    const { board, dma, refresh, clock } = setUp();
    refresh.onGrant = (bus) => bus.refresh(0x40001);
    dma.onGrant = (bus) => bus.read('memory', 0x50000, 1);
    refresh.request(0);
    dma.request(0);
    clock.advance(10);
    expect(board.messages).toEqual(['address 50000h is under no select']);
  });

  it("refreshes with its address's waits, or with its own and no ready", () => {
    const { board, refresh, cpu, clock } = setUp();
    board.decoder.set(select('LCS', 0, 0x1ff, { waitStates: 1, needsReady: true }));
    refresh.request(0, 10);
    clock.advance(0);
    expect(cpu.freeAt).toBe(5);
    board.ardy.set(false);
    refresh.onGrant = (bus) => bus.refresh(1, 3);
    clock.advance(10);
    expect([cpu.freeAt, board.decoder.calls]).toEqual([17, []]);
  });
});

it('shows observers whose cycle it is', () => {
  const { board, dma, refresh, clock } = withMasters();
  const cycles = board.record();
  refresh.onGrant = (bus) => {
    bus.refresh(1);
    bus.refresh(1, 3);
  };
  refresh.request(0);
  dma.request(0);
  clock.advance(20);
  board.cpu.read('memory', 0, 1, 20);
  expect(cycles).toMatchObject([
    { kind: 'refresh', master: 'refresh', start: 0, selects: ['LCS'], clocks: 4 },
    { kind: 'refresh', master: 'refresh', start: 4, selects: [], clocks: 7 },
    { kind: 'read', master: 'dma', start: 11 },
    { kind: 'write', master: 'dma', start: 15 },
    { kind: 'read', master: 'cpu', start: 20 },
  ]);
});

it('shares the bus alike whether or not it is observed, saved and restored', () => {
  type Step = readonly [action: 'run' | 'port' | 'hold' | 'ready' | 'reset', clocks: number];
  const run = (steps: readonly Step[], requests: number[], isDisturbed: boolean) => {
    let fixture = withMasters();
    fixture.dma.request(...requests);
    fixture.refresh.request(...requests.map((time) => time * 2));
    const history = [];
    for (const [action, clocks] of steps) {
      const { board, dma, refresh, cpu, clock, HOLD, HLDA, RES } = fixture;
      const end = clock.now + clocks;
      if (action === 'hold') HOLD.set(!HOLD.isHigh);
      if (action === 'ready') board.ardy.set(!board.bus.pins.ARDY.isHigh);
      if (action === 'reset') RES.set(!RES.isHigh);
      clock.advance(0);
      if (cpu.freeAt <= clock.now) {
        cpu.acquire();
        if (action === 'port') cpu.read('io', 0, 1, end - 6);
        cpu.release(end);
      }
      clock.advanceTo(end);
      history.push(board.bus.save(), HLDA.level, dma.grants.splice(0), refresh.grants.splice(0));
      if (!isDisturbed) continue;
      fixture = withMasters();
      fixture.board.record();
      fixture.dma.requests = dma.requests;
      fixture.refresh.requests = refresh.requests;
      fixture.board.restoreFrom(board, () => {
        fixture.HOLD.drive(HOLD.level);
        fixture.RES.drive(RES.level);
        fixture.board.ardy.drive(board.ardy.level);
      });
    }
    return history;
  };
  const action = fc.constantFrom('run', 'run', 'port', 'port', 'hold', 'ready', 'reset');
  const steps = fc.array(fc.tuple(action, fc.integer({ min: 6, max: 30 })), { minLength: 8 });
  const requests = fc.array(fc.nat(100)).map((times) => times.sort((a, b) => a - b));
  const property = fc.property(steps, requests, (script, times) => {
    expect(run(script, times, true)).toEqual(run(script, times, false));
  });
  fc.assert(property, { seed: 186, numRuns: 20 });
});
