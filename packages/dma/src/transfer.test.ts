import { expect, it } from 'vitest';
import { DmaBench } from './bench.fixture.js';
import type { DmaTransfer } from './index.js';

it('notifies observers of each transfer: the first 4 clocks after the start, and then every 8', () => {
  const bench = new DmaBench();
  const observed: DmaTransfer[] = [];
  bench.device.observe((transfer) => observed.push(transfer));
  bench.bus.memory.set([1, 2, 3, 4], 0x10100);
  bench.start(1, { 'B/W': 1, 'DM/IO': 0, DINC: 0 }, { count: 2 });
  bench.advance(100);
  const both = { channel: 1, fromSpace: 'memory', toSpace: 'io', to: 0x8000, size: 2 };
  expect(observed).toEqual([
    { ...both, start: 4, from: 0x10100, data: 0x0201 },
    { ...both, start: 12, from: 0x10102, data: 0x0403 },
  ]);
});
