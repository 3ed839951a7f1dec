// A processor, a bus and memories put together by hand, with no Machine and no `pool`.
import { Bus } from '@am186/bus';
import { Cpu } from '@am186/cpu-core';
import { type DeviceContext, DividedClock, MemoryPool, Scheduler } from '@am186/device';
import { InternalRam } from '@am186/internal-ram';
import { Flash, Rom, Sram } from '@am186/parts';
import { expect, it } from 'vitest';

const createRom = (context: DeviceContext) => new Rom(context, { size: 0x100 });

/** Runs `inc ax` in a loop at the reset vector. */
function isTranslated(context: DeviceContext, bus: Bus, rom: Rom): boolean {
  rom.memory.bytes.set([0x40, 0xeb, 0xfd], 0xf0);
  bus.attach(rom, { at: 0xfff00 });
  const cpu = new Cpu(context, { bus: bus.processor, engine: 'translator' });
  cpu.run(1000);
  return cpu.translatedInstructions > 0;
}

it('code is translated whether the bus or the memory is made first', () => {
  const first = { clock: new Scheduler() };
  expect(isTranslated(first, new Bus(first), createRom(first))).toBe(true);
  const second = { clock: new Scheduler() };
  const rom = createRom(second);
  expect(isTranslated(second, new Bus(second), rom)).toBe(true);
});

it('a bus on a divided clock shares the pool of the memories on its source', () => {
  const clock = new Scheduler();
  const memories = [
    new Sram({ clock }, { size: 0x100 }),
    new Flash({ clock }, { type: 'am29f010' }),
    new InternalRam({ clock: new DividedClock(clock, 4) }).array,
  ];
  const chip = { clock: new DividedClock(new DividedClock(clock, 2), 2) };
  const bus = new Bus(chip);
  const offsets = memories.map(({ memory }) => memory && bus.pool.offsetOf(memory.bytes));
  expect(offsets).toEqual([0, 0x100, 0x20100]);
  expect(isTranslated(chip, bus, createRom({ clock }))).toBe(true);
});

it('two machines on one clock are both translated, if each bus is made before its memories', () => {
  const context = { clock: new Scheduler() };
  expect(isTranslated(context, new Bus(context), createRom(context))).toBe(true);
  expect(isTranslated(context, new Bus(context), createRom(context))).toBe(true);
});

it("with two buses, a memory can name its bus by that bus's pool or by its divided clock", () => {
  const clock = new Scheduler();
  const contexts = [2, 4, 8].map((divisor) => ({ clock: new DividedClock(clock, divisor) }));
  const buses = contexts.map((context) => new Bus(context));
  expect(isTranslated(contexts[0], buses[0], createRom({ clock, pool: buses[0].pool }))).toBe(true);
  expect(isTranslated(contexts[1], buses[1], createRom(contexts[1]))).toBe(true);
});

it('a pool that is given to the bus alone is the default for later memories', () => {
  const clock = new Scheduler();
  const pool = new MemoryPool();
  expect(new Bus({ clock, pool }).pool).toBe(pool);
  expect(pool.offsetOf(createRom({ clock }).memory.bytes)).toBe(0);
});
