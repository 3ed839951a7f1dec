import { NEVER } from '@am186/device';
import { type Frame, NO_FRAME, type TimedBreakState } from '@am186/device/serial';
import type { FarEndState } from './far-end.js';

/** The serial port's state apart from its registers. The keys are stored in snapshots. */
export interface UartState {
  /** The transmit shift register. */
  readonly shifter: Frame;
  /** Every bit of the transmitted frame so far has reached the TXD pad. */
  isFrameOnPin: boolean;
  /** The receive shift register. */
  readonly receiver: TimedBreakState;
  /** The far end of RXD, which sends the bytes given to `receive`. */
  terminal: FarEndState;

  // The remaining fields belong to FirmwareChecks.
  /** TMODE has been set since reset. */
  wasTransmitterOn: boolean;
  /** When to report a byte that waits in SPTD although TMODE was never set, or `NEVER`. */
  strandedAt: number;
  /** Reads of SPSTS while it could not change, since the last write or report. */
  polls: number;
  /** When to run the pin-mux check of RXD that setting RXIE deferred, or `NEVER`. */
  waitsForInputAt: number;
}

/** The state after reset. */
export const RESET_STATE: Readonly<UartState> = {
  shifter: NO_FRAME,
  isFrameOnPin: false,
  receiver: { frame: NO_FRAME, isDelivered: false, isLineHigh: true, breakAt: NEVER },
  terminal: { frame: NO_FRAME, bytes: [], isDelivered: false, isHeld: false },
  wasTransmitterOn: false,
  strandedAt: NEVER,
  polls: 0,
  waitsForInputAt: NEVER,
};
