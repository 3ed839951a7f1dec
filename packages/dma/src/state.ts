import { NEVER } from '@am186/device';

/** One channel's state apart from its registers. Times are clocks, or `NEVER`. */
export interface ChannelState {
  /**
   * The earliest next fetch: when the last transfer and its idle clocks end, or a start takes
   * effect.
   */
  readyAt: number;
  /** When the high level on DRQ begins to count as a request. */
  pinRequestAt: number;
  /**
   * The time of a request that is latched until served: from timer 2, or a DRQ that fell too late.
   */
  latchedAt: number;
  /** When the last transfer of a block ends, if it interrupts. */
  interruptAt: number;
  /** The end of the grace period for a start without CHG, and for the pin-mux check of DRQ. */
  awaitedAt: number;
  /** Reads of the count or the control register since the control register was written. */
  polls: number;
  /** The same reads while DHLT or a stopped timer 2 stalls the channel, up to the poll limit. */
  stalledPolls: number;
  /** The end of the grace period for a stalled channel that firmware polls. */
  reportsStallAt: number;
  /** ST was written as 1 without CHG, and no write with CHG has followed. */
  isStartIgnored: boolean;
  /** The channel was started, and has not been given a new count since it stopped. */
  hasRun: boolean;
}

/** The controller's state apart from its registers. */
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

/** The state after reset. `onReset` fills in the levels of the inputs. */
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
