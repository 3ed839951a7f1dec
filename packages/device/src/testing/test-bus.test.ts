import { expect, it } from 'vitest';
import { NEVER } from '../clock.js';
import type { MasterBus } from '../contracts/bus-master.js';
import { Emitter } from '../emitter.js';
import { Scheduler } from '../scheduler.js';
import { TestBus, type TestBusOptions } from './test-bus.js';

function setUp(onGrant: (bus: MasterBus) => void, options?: TestBusOptions) {
  const clock = new Scheduler();
  const changed = new Emitter();
  const master = {
    requestAt: NEVER,
    onRequestChange: (listener: () => void) => changed.on(listener),
    useBus: onGrant,
  };
  const bus = new TestBus(clock, master, options);
  const request = (time: number) => {
    master.requestAt = time;
    changed.emit();
  };
  return { clock, bus, request, starts: () => bus.cycles.map(({ start }) => start) };
}

it('grants the bus at the request, or when the last grant ends', () => {
  const { clock, request, starts } = setUp((bus) => bus.refresh(1), { waitStates: 2 });
  request(10);
  clock.advance(9);
  expect(starts()).toEqual([]);
  clock.advance(13);
  request(NEVER);
  clock.advance(100);
  expect(starts()).toEqual([10, 16, 22]);
});

it('lets a refresh bring its own wait states', () => {
  const { clock, bus, request } = setUp((bus) => bus.refresh(5, 3), { waitStates: 9 });
  request(0);
  clock.advance(0);
  expect(bus.cycles).toEqual([
    { start: 0, clocks: 7, kind: 'refresh', space: 'memory', address: 5, size: 1, value: 0 },
  ]);
});

it('keeps the master off the bus during a hold that follows its grant', () => {
  const { clock, bus, request, starts } = setUp((bus) => bus.refresh(1));
  request(0);
  clock.advance(1);
  bus.hold(20);
  clock.advance(23);
  expect(starts()).toEqual([0, 24]);
});

it.each([
  [16, 0x10, 8],
  [16, 0xfffff, 12],
  [8, 0x10, 16],
] as const)('copies a word on %i bits from address %i in %i clocks', (width, from, clocks) => {
  const copy = (bus: MasterBus) => bus.write('memory', 0x20, 2, bus.read('memory', from, 2));
  const { clock, bus, request } = setUp(copy, { width });
  bus.memory[from] = 0x34;
  bus.memory[(from + 1) & 0xfffff] = 0x12;
  request(0);
  clock.advance(0);
  expect([...bus.memory.subarray(0x20, 0x23), bus.end]).toEqual([0x34, 0x12, 0, clocks]);
});

it('calls its ports, and reads ones where there is none', () => {
  const { clock, bus, request } = setUp((bus) => {
    bus.write('io', 2, 1, bus.read('io', 0, 2));
    bus.write('io', 2, 2, bus.read('io', 8, 2));
  });
  const written: number[] = [];
  bus.ports.set(0, { read: () => 0x1234 }).set(2, { write: (value) => written.push(value) });
  request(0);
  clock.advance(0);
  expect(written).toEqual([0x34, 0xffff]);
});

it('lets time pass under a master that requests the bus and runs no cycle', () => {
  let grants = 0;
  const { clock, request } = setUp(() => grants++);
  request(0);
  clock.advance(9);
  expect(grants).toBe(10);
});

it('refuses a width or a count that makes no sense', () => {
  expect(() => setUp(() => {}, { width: 32 as 16 })).toThrow('8 or 16, not 32');
  expect(() => setUp(() => {}, { waitStates: -1 })).toThrow('waitStates must be');
  expect(() => setUp(() => {}).bus.hold(0.5)).toThrow('clocks must be');
});
