// The bus copies a block of DMA in bulk, unless it is observed. Nothing may show the difference.
import type { Dma } from '@am186/dma';
import { describe, expect, it, vi } from 'vitest';
import { BOTH_CHIPS, type Code, SPIN } from '../machine.fixture.js';
import { digest } from '../snapshot/snapshot.fixture.js';
import { chipFixture, DMA, dma, normal, SLEEP, set, TIMER, timer } from './chip.fixture.js';

const COPY = DMA.FROM_MEMORY | DMA.TO_MEMORY;
const COUNT = 40;
const LAST_LIMIT = 700;

/** From code in ROM, over a page boundary, to RAM. */
const BLOCK = dma(0, 0xffcf0, 0x20f1, COUNT, COPY | DMA.TC | DMA.INT);
const TIMED_RIVAL = dma(1, 0x20f1, 0x3000, 99, COPY | DMA.TDRQ);
/** DHLT holds the channels back until both are armed. */
const together = (...code: Code) => [set({ INTSTS: 0x8000 }), ...code, set({ INTSTS: 0 })];

const CASES: [name: string, code: Code][] = [
  ['alone', [BLOCK, SPIN]],
  ['under a halted processor', [set({ DMA0CON: 0 }), BLOCK, SLEEP]],
  ['with refresh', [set({ CDRAM: 61, EDRAM: 0x8000 }), BLOCK, SPIN]],
  ['with HOLD', [normal(1), set({ T1CMPB: 3 }), timer(1, 17, TIMER.ALT | TIMER.CONT), BLOCK, SPIN]],
  ['with a rival on timer 2', [timer(2, 23, TIMER.CONT), TIMED_RIVAL, BLOCK, SPIN]],
  ['with a free rival', [...together(dma(1, 0x20f1, 0x3000, 9, COPY), BLOCK), SPIN]],
];

describe.each(BOTH_CHIPS)('on the %s, a block of DMA', (chip) => {
  /** A machine one instruction before the block's first transfer. */
  function aboutToCopy(code: Code, isObserved: boolean) {
    const { machine } = chipFixture(chip, code);
    if (isObserved) machine.bus.observe(() => {});
    machine.pin('TMROUT1').onEdge((high) => machine.setPin('HOLD', high ? 'low' : 'high'));
    let start = machine.save();
    while (machine.register('D0DSTL') <= 0x20f1) {
      if (machine.register('D0TC') === COUNT) start = machine.save();
      machine.step();
    }
    const turns = vi.spyOn(machine.device('dma') as Dma, 'useBus');
    const after = (clocks: number) => {
      machine.restore(start);
      turns.mockClear();
      machine.run({ clocks });
      return digest(machine.save());
    };
    return { machine, turns, after };
  }

  it.each(CASES)(
    '%s is the same in bulk as with one bus grant per transfer, at every limit',
    (_, code) => {
      const [bulk, single] = [aboutToCopy(code, false), aboutToCopy(code, true)];
      for (let clocks = 1; clocks <= LAST_LIMIT; clocks += clocks < 150 ? 1 : 11) {
        expect(bulk.after(clocks), `after ${clocks} clocks`).toEqual(single.after(clocks));
      }
      expect(bulk.machine.register('D0TC')).toBe(0);
      expect(bulk.turns.mock.calls.length).toBeLessThan(single.turns.mock.calls.length);
    },
  );
});
