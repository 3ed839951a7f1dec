// Sets and clears requests. The timers' requests are kept in INTSTS, and all others in the state.

import type { RegisterFile } from '@am186/device';
import { DMA_SOURCES, firstOf } from './modes.js';
import { INTSTS, REQST } from './registers.js';
import { SLAVE_REQST } from './slave-registers.js';
import type { IcuState } from './state.js';

const TMR = REQST.TMR.mask;
const TIMERS = INTSTS.TMR0.mask | INTSTS.TMR1.mask | INTSTS.TMR2.mask;
const SLAVE_TIMERS = [
  { source: SLAVE_REQST.TMR0.mask, request: INTSTS.TMR0 },
  { source: SLAVE_REQST.TMR1.mask, request: INTSTS.TMR1 },
  { source: SLAVE_REQST.TMR2.mask, request: INTSTS.TMR2 },
];

/** The inputs that request only while they are high, each with its source. */
export const LEVEL_INPUTS: readonly (readonly [`INT${0 | 1 | 2 | 3 | 4}` | 'SPI', number])[] = [
  ['INT0', REQST.I0.mask],
  ['INT1', REQST.I1.mask],
  ['INT2', REQST.I2.mask],
  ['INT3', REQST.I3.mask],
  ['INT4', REQST.I4.mask],
  ['SPI', REQST.SPI.mask],
];

/** The timers' bits of INTSTS. */
export function timerRequests(regs: RegisterFile): number {
  return regs.get(INTSTS.whole) & TIMERS;
}

/** What REQST reads. In master mode, the sources in `ignored` request nothing. */
export function requestsOf(state: IcuState, regs: RegisterFile, ignored: number): number {
  if (!state.isSlave) {
    const timers = timerRequests(regs) === 0 ? 0 : TMR;
    return (state.highInputs | state.latchedRequests | timers) & ~ignored;
  }
  let requests = state.latchedRequests & DMA_SOURCES;
  for (const { source, request } of SLAVE_TIMERS) if (regs.isSet(request)) requests |= source;
  return requests;
}

/** Records the level of one of the `LEVEL_INPUTS`. A fall rearms its edge detector. */
export function noteLevel(state: IcuState, source: number, isHigh: boolean): void {
  if (isHigh) {
    state.highInputs |= source;
  } else {
    state.highInputs &= ~source;
    state.spentEdges &= ~source;
  }
}

/**
 * Clears what an acknowledge clears: a latched request, the first timer's request, or a pin's edge.
 */
export function takeRequest(state: IcuState, regs: RegisterFile, source: number): void {
  if (state.isSlave) {
    for (const timer of SLAVE_TIMERS) if (timer.source === source) regs.set(timer.request, false);
  } else if (source === TMR) {
    regs.set(INTSTS.whole, regs.get(INTSTS.whole) & ~firstOf(timerRequests(regs)));
  } else {
    state.spentEdges |= source & state.highInputs;
  }
  state.latchedRequests &= ~source;
}
