import type { DeviceContext } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { expect, it } from 'vitest';
import { Stub, type StubAccess, type StubOptions } from './stub.js';

const create = (context: DeviceContext) =>
  new Stub(context, { size: 4, answers: { 0: 0x42, 1: [1, 2, 3] }, otherwise: 0xee });

for (const { title, check } of deviceContract(create)) it(title, check);

it('answers with a value or a repeating sequence, which a reset starts again', () => {
  const bench = new TestBench(create);
  expect([0, 4, 1, 1, 1, 1].map((offset) => bench.read(offset))).toEqual([0x42, 0x42, 1, 2, 3, 1]);
  bench.device.reset();
  expect([bench.read(1), bench.diagnostics]).toEqual([1, []]);
});

it('reports every other access once for each offset, and notifies listeners of all', () => {
  const bench = new TestBench(create);
  const seen: StubAccess[] = [];
  bench.device.onAccess((access) => seen.push(access));
  for (const offset of [0, 2, 2]) bench.read(offset);
  bench.write(3, 0x5a);
  expect(bench.diagnostics).toMatchObject([
    { code: 'stub-access', kind: 'not-modelled', message: expect.stringMatching(/02h .* EEh/) },
    { code: 'stub-access', message: expect.stringContaining('5Ah to offset 03h of stub') },
  ]);
  expect(seen.map(Object.values).join(' ')).toBe('read,0,66 read,2,238 read,2,238 write,3,90');
  expect(bench.device.steadyUntil(0)).toBe(0);
});

it.each<[StubOptions, string]>([
  [{ size: 0 }, 'size is'],
  [{ size: 4, otherwise: 256 }, 'otherwise is a whole number from 0 to 255, not 256'],
  [{ size: 4, answers: { 4: 0 } }, 'an offset in answers is a whole number from 0 to 3, not 4'],
  [{ size: 4, answers: { 1: [0, -1] } }, 'the answer at offset 01h is'],
  [{ size: 4, answers: { 1: [] } }, 'the answer at offset 01h has no bytes'],
])('refuses %j', (options, message) => {
  expect(() => new TestBench((context) => new Stub(context, options))).toThrow(`stub: ${message}`);
});
