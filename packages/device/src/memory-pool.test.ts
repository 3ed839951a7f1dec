import { afterEach, expect, it, vi } from 'vitest';
import { MemoryPool } from './index.js';
import { claimTranslatorMemory } from './internal.js';

afterEach(() => vi.unstubAllGlobals());

it('storage is a view of the pool that starts on a 256-byte boundary', () => {
  const pool = new MemoryPool(1024);
  const blocks = [1, 256, 257].map((size) => pool.allocate(size));
  expect(blocks.map((block) => block.length)).toEqual([1, 256, 257]);
  expect(blocks.map((block) => pool.offsetOf(block))).toEqual([0, 256, 512]);
  blocks[1][2] = 7;
  expect(pool.bytes[258]).toBe(7);
});

it('what does not fit comes from outside, and leaves room for what does', () => {
  const pool = new MemoryPool(512);
  const outside = pool.allocate(513);
  expect(outside).toEqual(new Uint8Array(513));
  expect(pool.offsetOf(outside)).toBeUndefined();
  expect(pool.offsetOf(pool.allocate(512))).toBe(0);
});

it('the workspace lies after the pool, with a byte for each of its bytes and a megabyte more', () => {
  const pool = new MemoryPool(100_000);
  const { memory, offset = 0 } = claimTranslatorMemory(pool.allocate(1)) ?? {};
  expect(memory?.buffer === pool.bytes.buffer).toBe(true);
  expect(offset).toBeGreaterThanOrEqual(100_000);
  expect(pool.bytes.buffer.byteLength - offset).toBeGreaterThanOrEqual(100_000 + 2 ** 20);
});

it('only the first to ask gets the workspace, and only for storage from the pool', () => {
  const pool = new MemoryPool(512);
  const claims = [513, 1, 1].map((size) => claimTranslatorMemory(pool.allocate(size)));
  expect(claims.map(Boolean)).toEqual([false, true, false]);
});

it('a host without WebAssembly gets a pool with no workspace', () => {
  vi.stubGlobal('WebAssembly', undefined);
  const pool = new MemoryPool(512);
  expect(pool.offsetOf(pool.allocate(512))).toBe(0);
  expect(claimTranslatorMemory(pool.bytes)).toBeUndefined();
});

it.each([-1, 0.5, Number.NaN])('%d is no size, of a pool or of storage', (size) => {
  expect(() => new MemoryPool(size)).toThrow('size must be a whole number');
  expect(() => new MemoryPool(512).allocate(size)).toThrow('size must be a whole number');
});
