import { describe, expect, it, vi } from 'vitest';
import { DmaBench } from './bench.fixture.js';

/** A controller on a bus that claims every transfer it is offered through `copy`. */
function onQuickBus() {
  const bench = new DmaBench();
  const copy = vi.fn((...parameters: number[]) => parameters[5]);
  Object.assign(bench.bus, { copy });
  return { bench, copy };
}

describe("the bus's fast path for blocks", () => {
  it('is offered all but the first and the last transfer, and the registers follow', () => {
    const { bench, copy } = onQuickBus();
    const irq = bench.record('IRQ0');
    bench.start(0, { 'B/W': 1, DINC: 0, DDEC: 1, TC: 1, INT: 1 }, { count: 10 });
    bench.advance(100);
    expect(copy.mock.calls).toEqual([[0x102, 2, 0x7ffe, -2, 2, 8]]);
    const left = ['D0SRCL', 'D0DSTL', 'D0TC'].map((name) => bench.read(name));
    expect([left, irq.length]).toEqual([[0x100 + 20, 0x8000 - 20, 0], 2]);
  });

  it.each<Record<string, number>>([{ 'SM/IO': 0 }, { 'DM/IO': 0 }, { SYN: 1 }, { TDRQ: 1 }])(
    'is not taken with %o',
    (fields) => {
      const { bench, copy } = onQuickBus();
      bench.setPin('DRQ0', 'high');
      bench.start(0, fields);
      bench.pulseTimer();
      bench.advance(4);
      expect([bench.fetches, copy.mock.calls]).toEqual([[4], []]);
    },
  );

  it('is not taken while the other channel has a request', () => {
    const { bench } = onQuickBus();
    bench.start(0, {}, { count: 3 });
    bench.start(1, {}, { count: 3 });
    bench.advance(100);
    expect(bench.order).toBe('101010');
  });

  it('is not taken while someone observes', () => {
    const { bench, copy } = onQuickBus();
    bench.device.observe(() => {});
    bench.start(0);
    bench.advance(100);
    expect(copy).not.toHaveBeenCalled();
  });
});
