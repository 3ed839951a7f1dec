// The clock model. An instruction's time is its idle clocks, in which the bus is free to prefetch,
// then its own bus cycles at their true length, plus any wait for its own bytes.
import { CYCLE_CLOCKS } from '@am186/device';
import type { Input, Value } from '../code/value.js';
import type { Backend } from './backend.js';
import { Slot } from './slots.js';

/** Entering a handler, with its five word transfers. */
export const INTERRUPT_CLOCKS = 42;

/** A jump's count holds the first fetch at its target, but not that fetch's wait states. */
export const AHEAD_AFTER_JUMP: number = 2 * CYCLE_CLOCKS;

export function queueSize(isNarrow: boolean): number {
  return isNarrow ? 4 : 6;
}

/** Notes how fast code comes in where a fetch cycle takes `cycleClocks`. */
export function setFetchSpeed(backend: Backend, cycleClocks: Value): void {
  const isNarrow = backend.get(Slot.narrow);
  const byteCost = cycleClocks.shiftLeft(isNarrow);
  backend.set(Slot.byteCost, byteCost);
  backend.set(Slot.fullQueue, byteCost.times(isNarrow.choose(queueSize(true), queueSize(false))));
}

/** Takes an instruction's bytes from the queue, and waits for those that are not there yet. */
export function takeBytes(backend: Backend, length: Value): void {
  waitForBytes(backend, length);
  backend.set(Slot.IP, backend.get(Slot.IP).plus(length).unsigned(16));
}

/** The same, but for moving IP. */
export function waitForBytes(backend: Backend, length: Value): void {
  const left = backend.get(Slot.ahead).minus(length.times(backend.get(Slot.byteCost)));
  // Minus the whole clocks to wait, or 0. A spare half clock stays in the queue.
  const wait = left.shiftRight(1).and(left.shiftRight(31));
  backend.set(Slot.ahead, left.minus(wait.shiftLeft(1)));
  backend.set(Slot.budget, backend.get(Slot.budget).plus(wait));
}

/** Lets clocks pass with the bus free, so that the queue fills. */
export function idle(backend: Backend, clocks: Input): void {
  const full = backend.get(Slot.fullQueue);
  const halfClocks = backend.code.value(clocks).shiftLeft(1);
  backend.set(Slot.ahead, backend.get(Slot.ahead).plus(halfClocks).atMost(full));
  backend.set(Slot.budget, backend.get(Slot.budget).minus(clocks));
}
