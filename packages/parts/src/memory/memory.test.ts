import { type DeviceContext, MemoryPool, Scheduler, StateError } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Psram, Rom, Sram } from '../index.js';

const clock = new Scheduler();

describe.each([
  { name: 'sram', Type: Sram, blank: 0x00, access: 'read-write' },
  { name: 'psram', Type: Psram, blank: 0x00, access: 'read-write' },
  { name: 'rom', Type: Rom, blank: 0xff, access: 'read-only' },
])('$name', ({ name, Type, blank, access }) => {
  const create = (context: DeviceContext = { clock }) => new Type(context, { size: 256 });

  for (const { title, check } of deviceContract(create)) it(title, check);

  it(`powers up with ${blank} in every byte, and is directly mapped as ${access}`, () => {
    const part = create();
    expect(part.size).toBe(256);
    expect(part.memory).toEqual({ bytes: new Uint8Array(256).fill(blank), access });
  });

  it('reads what was put in its storage, and repeats past its end', () => {
    const part = create();
    part.memory.bytes[255] = 0x5a;
    expect([part.read(255), part.peek(255), part.read(511)]).toEqual([0x5a, 0x5a, 0x5a]);
    expect(part.read(256)).toBe(blank);
  });

  it('keeps its contents through a reset', () => {
    const part = create();
    part.memory.bytes[7] = 0x5a;
    part.reset();
    expect(part.read(7)).toBe(0x5a);
  });

  it('takes its storage from the pool, and touches nothing beside it', () => {
    const pool = new MemoryPool(1024);
    pool.allocate(256);
    expect(pool.offsetOf(create({ clock, pool }).memory.bytes)).toBe(256);
    expect([...pool.bytes.subarray(255, 513)]).toEqual([0, ...Array(256).fill(blank), 0]);
  });

  it('saves only its own bytes, and restores them into the same storage', () => {
    const pool = new MemoryPool(1024);
    const part = create({ clock, pool });
    pool.bytes[3] = 0x11;
    const saved = part.save();
    pool.bytes[3] = 0x22;
    part.restore(saved);
    expect(pool.bytes[3]).toBe(0x11);
    expect((saved.bytes as Uint8Array).buffer.byteLength).toBe(256);
  });

  it('refuses the state of a memory of another size', () => {
    const saved = new Type({ clock }, { size: 128 }).save();
    expect(() => create().restore(saved)).toThrow(
      new StateError(`${name}.bytes: the saved state has 128 bytes, not 256 bytes`),
    );
  });

  it.each([1, 96 * 1024, 0x100000])('can hold %d bytes', (size) => {
    expect(new Type({ clock }, { size }).memory.bytes.length).toBe(size);
  });

  it.each([0, -1, 1.5, 0x100001, Number.NaN, undefined, '32K'])('refuses a size of %s', (size) => {
    expect(() => new Type({ clock, name: 'U3' }, { size: size as number })).toThrow(
      new RegExp(`^U3: size is a whole number from 1 to 1048576, not "?${size}"?$`),
    );
  });
});

describe('writes', () => {
  it('an SRAM stores one byte, also through a mirror', () => {
    const bench = new TestBench((context) => new Sram(context, { size: 4 }));
    bench.write(0, 0x1234);
    bench.write(6, 0x56);
    expect([...bench.device.memory.bytes]).toEqual([0x34, 0, 0x56, 0]);
    expect(bench.diagnostics).toEqual([]);
  });

  it('a ROM ignores them, and says so', () => {
    const bench = new TestBench((context) => new Rom(context, { size: 256 }));
    bench.read(0x10);
    expect(bench.diagnostics).toEqual([]);
    bench.write(0x110, 0x42);
    expect(bench.read(0x10)).toBe(0xff);
    expect(bench.diagnostics).toMatchObject([
      {
        code: 'write-to-rom',
        kind: 'firmware',
        message: expect.stringContaining('42h to offset 00010h of rom'),
      },
    ]);
  });

  it('a ROM with no log ignores them too', () => {
    const rom = new Rom({ clock }, { size: 1 });
    rom.write(0, 0);
    expect(rom.read(0)).toBe(0xff);
  });
});
