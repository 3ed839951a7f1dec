import { expect, it } from 'vitest';
import { checkState, StateError } from './index.js';
import { copyState } from './state.js';

const MODEL = { version: 2, count: 0, shift: { on: false }, queue: [0], ram: new Uint8Array(2) };

it('a state of the same shape passes, with lists of any length', () => {
  for (const queue of [[], [1, 2, 3]]) {
    expect(() => checkState('dev', { ...MODEL, count: 9, queue }, MODEL)).not.toThrow();
  }
});

it.each([
  [{ version: 3 }, 'dev: the saved state has version 3, and this model reads 2'],
  [{ count: undefined }, 'dev.count: the saved state has nothing, not a number'],
  [{ count: '1' }, 'dev.count: the saved state has a string, not a number'],
  [{ count: Number.NaN }, 'dev.count: the saved state has NaN, not a number'],
  [{ shift: null }, 'dev.shift: the saved state has nothing, not a record'],
  [{ shift: { on: 1 } }, 'dev.shift.on: the saved state has a number, not a boolean'],
  [{ queue: {} }, 'dev.queue: the saved state has a record, not a list'],
  [{ queue: [1, true] }, 'dev.queue[1]: the saved state has a boolean, not a number'],
  [{ ram: new Uint8Array(3) }, 'dev.ram: the saved state has 3 bytes, not 2 bytes'],
])('%o is refused by its path', (change, message) => {
  expect(() => checkState('dev', { ...MODEL, ...change }, MODEL)).toThrow(new StateError(message));
});

it.each([[null], [undefined], [2], ['state'], [[]]])('%j is no state at all', (saved) => {
  expect(() => checkState('dev', saved, MODEL)).toThrow(StateError);
});

it('a copy shares nothing, and holds only the viewed part of a byte array', () => {
  const original = { list: [{ n: 1 }], bytes: Uint8Array.of(1, 2, 3).subarray(1) };
  const copy = copyState(original);
  original.list[0].n = 9;
  original.bytes.fill(9);
  expect(copy).toEqual({ list: [{ n: 1 }], bytes: Uint8Array.of(2, 3) });
  expect(copy.bytes.buffer.byteLength).toBe(2);
});
