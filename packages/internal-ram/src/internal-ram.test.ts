import { MemoryPool, Scheduler, StateError } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it, vi } from 'vitest';
import { InternalRam } from './index.js';

/** A unit that came out of reset with these pins held low. */
function strapped(...lowPins: string[]): TestBench<InternalRam> {
  const bench = new TestBench((context) => new InternalRam(context));
  for (const pin of lowPins) bench.setPin(pin, 'low');
  bench.device.reset();
  for (const pin of lowPins) bench.setPin(pin, 'floating');
  return bench;
}

describe('the device contract', () => {
  const inputs = ['IMDIS', 'SREN'];
  for (const { title, check } of deviceContract((context) => new InternalRam(context), {
    inputs,
  })) {
    it(title, check);
  }
});

describe('IMCS', () => {
  it('resets to 00FFh, with the RAM off', () => {
    const bench = strapped();
    bench.device.open();
    bench.device.reset();
    expect(bench.read(0xac)).toBe(0x00ff);
    expect(bench.device.windows).toEqual([]);
  });

  it.each([0x0000, 0xffff])('reads back %i', (value) => {
    const bench = strapped();
    bench.write('IMCS', value);
    expect(bench.read('IMCS')).toBe(value);
  });

  it.each([
    [0x02ff, 0x00000, 0x07fff],
    [0x0aff, 0x08000, 0x0ffff],
    [0xfaff, 0xf8000, 0xfffff],
  ])('places the RAM on a 32K boundary, with no waits and no ready (%i)', (value, first, last) => {
    const bench = strapped();
    bench.write('IMCS', value);
    const timing = { waitStates: 0, needsReady: false };
    expect(bench.device.windows).toEqual([
      { select: 'IMCS', register: 'IMCS', space: 'memory', first, last, ...timing },
    ]);
    expect(bench.diagnostics).toEqual([]);
  });

  it('is 02FFh after open', () => {
    const bench = strapped();
    bench.device.open();
    expect(bench.read('IMCS')).toBe(0x02ff);
  });

  it('calls onRemap listeners only when the window changes', () => {
    const bench = strapped();
    const off = bench.device.save();
    const remapped = vi.fn();
    bench.device.onRemap(remapped);
    const counts = [0x08ff, 0x0aff, 0x0eff, 0x12ff].map((value) => {
      bench.write('IMCS', value);
      return remapped.mock.calls.length;
    });
    expect(counts).toEqual([0, 1, 1, 2]);
    bench.device.restore(off);
    expect(remapped).toHaveBeenCalledTimes(3);
  });

  it('holds SHOW_READ low from power-up', () => {
    expect(new TestBench((context) => new InternalRam(context)).level('SHOW_READ')).toBe('low');
  });

  it('raises SHOW_READ for SR even with RE clear', () => {
    const bench = strapped();
    bench.write('IMCS', 0x04ff);
    expect(bench.level('SHOW_READ')).toBe('high');
  });

  it('raises SHOW_READ while SR is set', () => {
    const bench = strapped();
    bench.write('IMCS', 0x06ff);
    expect(bench.level('SHOW_READ')).toBe('high');
    bench.write('IMCS', 0x02ff);
    expect(bench.level('SHOW_READ')).toBe('low');
  });
});

describe('the straps', () => {
  it('IMDIS keeps the RAM off until the next reset, and setting RE is reported', () => {
    const bench = strapped('IMDIS');
    bench.write('IMCS', 0x00ff);
    expect(bench.diagnostics).toEqual([]);
    bench.write('IMCS', 0x02ff);
    expect(bench.device.windows).toEqual([]);
    expect(bench.diagnostics).toMatchObject([{ code: 'internal-ram-disabled', register: 'IMCS' }]);
    bench.device.reset();
    bench.device.open();
    expect(bench.device.windows).toHaveLength(1);
  });

  it('SREN shows reads until the next reset, whatever SR says', () => {
    const bench = strapped('SREN');
    bench.device.open();
    expect(bench.level('SHOW_READ')).toBe('high');
    bench.device.reset();
    expect(bench.level('SHOW_READ')).toBe('low');
  });

  it('are saved, and not read again by a restore', () => {
    const twin = strapped();
    twin.device.restore(strapped('IMDIS', 'SREN').device.save());
    twin.device.open();
    expect([twin.device.windows, twin.level('SHOW_READ')]).toEqual([[], 'high']);
    expect(twin.diagnostics).toMatchObject([{ pin: 'IMDIS' }]);
  });

  it.each(['IMDIS', 'SREN'] as const)('%s is ignored after reset', (pin) => {
    const bench = strapped();
    bench.setPin(pin, 'low');
    bench.device.open();
    expect(bench.device.windows).toHaveLength(1);
    expect(bench.level('SHOW_READ')).toBe('low');
    expect(bench.device.pins[pin].isWatched).toBe(false);
  });
});

describe('the array', () => {
  it('is 32 KB of direct memory from the pool', () => {
    const pool = new MemoryPool();
    const { array } = new InternalRam({ clock: new Scheduler(), pool });
    array.write(0x7fff, 0xa5);
    expect([array.size, array.memory?.access]).toEqual([0x8000, 'read-write']);
    expect(pool.bytes[0x7fff]).toBe(0xa5);
  });

  it('decodes 15 address bits, and has the name of its unit', () => {
    const { array } = new InternalRam({ clock: new Scheduler(), name: 'U1' });
    array.write(0xc001, 0xa5);
    expect([0x0001, 0x4001, 0xc001].map((offset) => array.read(offset))).toEqual([0, 0xa5, 0xa5]);
    expect(array.name).toBe('U1');
  });

  it('keeps its contents across a reset of its own, and refuses a state of another size', () => {
    const { array } = strapped().device;
    array.write(5, 0xa5);
    array.reset();
    expect(() => array.restore({ version: 1, bytes: new Uint8Array(16) })).toThrow(StateError);
    expect(array.read(5)).toBe(0xa5);
  });

  it('keeps its contents across a reset and a change of base', () => {
    const bench = strapped();
    bench.device.array.write(5, 0xa5);
    bench.write('IMCS', 0x82ff);
    bench.device.reset();
    expect(bench.device.array.read(5)).toBe(0xa5);
  });

  it('is saved with the unit, and restored into the same storage', () => {
    const { device } = strapped();
    const bytes = device.array.memory?.bytes;
    device.array.write(5, 0xa5);
    const saved = device.save();
    device.array.write(5, 0);
    device.restore(saved);
    expect(bytes?.[5]).toBe(0xa5);
  });

  it('is untouched by a restore that is refused', () => {
    const { device } = strapped();
    const saved = device.save();
    device.array.write(5, 0xa5);
    const short = { version: 1, bytes: new Uint8Array(16) };
    expect(() => device.restore({ ...saved, array: short })).toThrow(StateError);
    expect(() => device.restore({ ...saved, registers: {} })).toThrow(StateError);
    expect(device.array.peek(5)).toBe(0xa5);
  });
});
