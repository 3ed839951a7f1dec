import { NEVER } from '@am186/device';
import type { LongBreakState } from '../modes.js';
import { IDLE_TRANSCEIVER, type TransceiverState } from '../transceiver.js';
import type { BaudState } from './baud-generator.js';
import type { SyncState } from './sync-shifter.js';

/**
 * The channel's state apart from its registers. The keys are stored in snapshots. The shift
 * registers' times are in periods of the time base, as `baud` counts them.
 */
export interface EbUartState extends TransceiverState {
  readonly receiver: LongBreakState;
  readonly baud: BaudState;
  readonly sync: SyncState;
  /** A byte waits in SxTBUF. */
  hasByteToSend: boolean;
  /** SxRBUF has not been read since its byte came in. */
  hasUnreadByte: boolean;
  /** When the transmitted frame's stop bit starts and sets TI, or `NEVER`. */
  stopBitAt: number;
}

export const RESET_STATE: Readonly<EbUartState> = {
  ...IDLE_TRANSCEIVER,
  receiver: { ...IDLE_TRANSCEIVER.receiver, longBreakAt: NEVER },
  baud: { ticks: 0, countedAt: 0, bclkStopsAt: 0 },
  sync: { start: NEVER, bitClocks: 2, isInput: false, data: 0 },
  hasByteToSend: false,
  hasUnreadByte: false,
  stopBitAt: NEVER,
};
