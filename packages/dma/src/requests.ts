// When each channel wants the bus, and which of the two gets it.

import { NEVER, type RegisterFile } from '@am186/device';
import { waitsOnPin } from './channel.js';
import { CHANNELS, type Channel, SYN } from './registers.js';
import { type DmaState, stateOf } from './state.js';

/** The minimum number of clocks from a request to its fetch. */
export const LATENCY = 4;

const [CHANNEL_0, CHANNEL_1] = CHANNELS;

/** The clock from which a channel wants the bus, or `NEVER`. */
export function requestOf(
  state: DmaState,
  regs: RegisterFile,
  { control, index }: Channel,
): number {
  if (state.isHalted || !regs.isSet(control.ST)) return NEVER;
  const { readyAt, latchedAt, pinRequestAt } = stateOf(state, index);
  if (regs.isSet(control.TDRQ)) return Math.max(readyAt, latchedAt);
  if (regs.get(control.SYN) === SYN.NONE) return readyAt;
  return Math.max(readyAt, Math.min(latchedAt, pinRequestAt));
}

/** The channel that is granted the bus at `now`. At least one channel must have a request due. */
export function winnerAt(state: DmaState, regs: RegisterFile, now: number): Channel {
  const second = requestOf(state, regs, CHANNEL_1);
  if (second > now) return CHANNEL_0;
  const first = requestOf(state, regs, CHANNEL_0);
  if (first > now) return CHANNEL_1;
  const lead = regs.get(CHANNEL_0.control.P) - regs.get(CHANNEL_1.control.P);
  if (lead !== 0) return lead > 0 ? CHANNEL_0 : CHANNEL_1;
  // Compare the request times and not `now`, or a wait for ready would let channel 1 starve channel
  // 0.
  const wasBusReleased = Math.min(first, second) > state.lastEndedAt;
  return wasBusReleased || state.lastChannel === 0 ? CHANNEL_1 : CHANNEL_0;
}

/** Handles a fall of a channel's DRQ at `now`. */
export function noteFall(state: DmaState, regs: RegisterFile, channel: Channel, now: number): void {
  const own = stateOf(state, channel.index);
  // DRQ is sampled LATENCY clocks before the channel is ready. If it falls after that sample, one
  // more transfer still happens.
  const wasSampledHigh =
    own.pinRequestAt <= own.readyAt && own.readyAt - LATENCY < now && now <= own.readyAt;
  if (wasSampledHigh && waitsOnPin(regs, channel) && !state.isHalted) own.latchedAt = own.readyAt;
  own.pinRequestAt = NEVER;
}
