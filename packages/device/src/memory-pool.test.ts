import { expect, it } from 'vitest';
import { MemoryPool } from './index.js';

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
