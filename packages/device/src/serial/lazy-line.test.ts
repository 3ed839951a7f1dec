import { expect, it, vi } from 'vitest';
import { NEVER, Pin, Scheduler } from '../index.js';
import { LazyLine } from './index.js';

/** A line that is high for 10 clocks and low for 10. */
function squareWave() {
  const clock = new Scheduler();
  const onReroute = vi.fn();
  const { pin } = new LazyLine(clock, {
    driveAt: (now) => (now % 20 < 10 ? 'high' : 'low'),
    nextEdge: (now) => now - (now % 10) + 10,
    onReroute,
  });
  return { clock, pin, onReroute };
}

it('reads the current level, and sets an alarm only while it is watched', () => {
  const { clock, pin } = squareWave();
  clock.advance(15);
  expect([pin.level, clock.nextAlarm]).toEqual(['low', NEVER]);
  const edges: number[] = [];
  const stop = pin.onEdge(() => edges.push(clock.now));
  clock.advance(20);
  stop();
  expect([edges, clock.nextAlarm]).toEqual([[20, 30], NEVER]);
});

it('calls onReroute when it is cut off or connected again, and for no other rewiring', () => {
  const { pin, onReroute } = squareWave();
  for (const pad of [new Pin(), 'cut off', new Pin(), new Pin()] as const) pin.route(pad);
  expect(onReroute).toHaveBeenCalledTimes(2);
});
