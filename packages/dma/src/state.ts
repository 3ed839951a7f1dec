import { NEVER } from '@am186/device';

/** What one channel holds beside its registers. Times are clocks, or `NEVER`. */
export interface ChannelState {
  /** No fetch comes sooner: the last transfer and its idle clocks end, or the start takes effect. */
  readyAt: number;
  /** From when the high level on DRQ counts as a request. */
  pinRequestAt: number;
  /** A request that stands until it is served: one from timer 2, or a DRQ that fell too late. */
  latchedAt: number;
  /** When the last transfer of a block ends, if it interrupts. */
  interruptAt: number;
  /** When firmware is taken to be waiting for the channel, so that what stops it is reported. */
  awaitedAt: number;
  /** Reads of the count or the control register since the latter was written. */
  polls: number;
  /** Such reads since DHLT, or timer 2 being off, stalled the channel. They stop at a wait. */
  stalledPolls: number;
  /** When the stall that firmware waits on is reported. */
  reportsStallAt: number;
  /** ST was written as 1 without CHG, and no write with CHG has followed. */
  isStartIgnored: boolean;
  /** The channel was started, and has not been given a new count since it stopped. */
  hasRun: boolean;
}

/** What the controller holds beside its registers. */
export interface DmaState {
  readonly channel0: ChannelState;
  readonly channel1: ChannelState;
  /** The level of DHLT. */
  isHalted: boolean;
  /** The channel that loses a tie: the one that made the last transfer, or 0 after idle clocks. */
  lastChannel: number;
  /** When the last transfer ended. */
  lastEndedAt: number;
}

const STOPPED: ChannelState = {
  readyAt: 0,
  pinRequestAt: NEVER,
  latchedAt: NEVER,
  interruptAt: NEVER,
  awaitedAt: NEVER,
  polls: 0,
  stalledPolls: 0,
  reportsStallAt: NEVER,
  isStartIgnored: false,
  hasRun: false,
};

/** The state after reset, but for the levels of the inputs. */
export const RESET_STATE: DmaState = {
  channel0: STOPPED,
  channel1: STOPPED,
  isHalted: false,
  lastChannel: 0,
  lastEndedAt: 0,
};

/** One channel's part of the state. */
export function stateOf(state: DmaState, channel: 0 | 1): ChannelState {
  return channel === 0 ? state.channel0 : state.channel1;
}

/** When the channel next needs the controller's alarm. */
export function deadlineOf({ interruptAt, awaitedAt, reportsStallAt }: ChannelState): number {
  return Math.min(interruptAt, awaitedAt, reportsStallAt);
}
