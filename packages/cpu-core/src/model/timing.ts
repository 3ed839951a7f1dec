// The clock model. An instruction's time is its idle clocks, in which the bus is free to prefetch,
// then its own bus cycles with their wait states, plus any wait for its own bytes to be fetched.
import { CYCLE_CLOCKS } from '@am186/device';
import type { Input, Value } from '../code/value.js';
import type { Backend } from './backend.js';
import { Slot } from './slots.js';

/** The clocks to enter an interrupt handler, including its five word transfers. */
export const INTERRUPT_CLOCKS = 42;

/**
 * `Slot.prefetched` after a jump: one bus cycle, in half clocks. A jump's documented clocks include
 * the first fetch at its target, but not that fetch's wait states.
 */
export const PREFETCHED_AFTER_JUMP: number = 2 * CYCLE_CLOCKS;

export function queueSize(isNarrow: boolean): number {
  return isNarrow ? 4 : 6;
}

/**
 * Sets the rate at which the queue fills, for code in memory whose bus cycle takes `cycleClocks`.
 */
export function setFetchSpeed(backend: Backend, cycleClocks: Value): void {
  const isNarrow = backend.get(Slot.narrow);
  const byteCost = cycleClocks.shiftLeft(isNarrow).named('byteCost');
  backend.set(Slot.byteCost, byteCost);
  backend.set(Slot.fullQueue, byteCost.times(isNarrow.select(queueSize(true), queueSize(false))));
}

/** Takes an instruction's bytes from the queue, and waits for those that are not there yet. */
export function takeBytes(backend: Backend, length: Value): void {
  waitForBytes(backend, length);
  backend.set(Slot.IP, backend.get(Slot.IP).plus(length).unsigned(16));
}

/** As `takeBytes`, without advancing IP. */
export function waitForBytes(backend: Backend, length: Value): void {
  const left = backend
    .get(Slot.prefetched)
    .minus(length.times(backend.get(Slot.byteCost)))
    .named('prefetchedLeft');
  // The whole clocks to wait, negated, or 0. A spare half clock stays in the queue.
  const wait = left.shiftRight(1).and(left.shiftRight(31)).named('negatedWait');
  backend.set(Slot.prefetched, left.minus(wait.shiftLeft(1)));
  backend.set(Slot.budget, backend.get(Slot.budget).plus(wait));
}

/** Lets clocks pass with the bus free, so that the queue fills. */
export function idle(backend: Backend, clocks: Input): void {
  const full = backend.get(Slot.fullQueue);
  const halfClocks = backend.code.value(clocks).shiftLeft(1);
  backend.set(
    Slot.prefetched,
    backend.get(Slot.prefetched).plus(halfClocks).named('filled').atMost(full),
  );
  backend.set(Slot.budget, backend.get(Slot.budget).minus(clocks));
}
