import { type DeferredChecksState, NO_DEFERRED_CHECKS } from './deferred-checks.js';
import { IDLE_TRANSCEIVER, type TransceiverState } from './transceiver.js';

/** The serial port's state apart from its registers. The keys are stored in snapshots. */
export interface UartState extends TransceiverState, DeferredChecksState {
  /** TMODE has been set since reset. */
  wasTransmitterOn: boolean;
}

/** The state after reset. */
export const RESET_STATE: Readonly<UartState> = {
  ...IDLE_TRANSCEIVER,
  wasTransmitterOn: false,
  ...NO_DEFERRED_CHECKS,
};
