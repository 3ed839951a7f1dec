import { type ByteFeederState, NO_FRAME } from '@am186/device/serial';
import { EMPTY_QUEUE, type ReceiveQueue } from './receive-queue.js';
import { IDLE_RECEIVER, type ResynchronizingState } from './receiver.js';
import { IDLE_TRANSMITTER, type Transmitter } from './transmitter.js';

/** What a 16550 saves beside its registers. */
export interface Uart16550State {
  divisor: number;
  /** Firmware has written the divisor since reset. The byte feeder waits for that. */
  isDivisorSet: boolean;
  readonly transmitter: Transmitter;
  readonly receiver: ResynchronizingState;
  readonly queue: ReceiveQueue;
  /** The byte feeder, which sends the bytes given to `receive`. */
  readonly feed: ByteFeederState<'hasArrived'>;
}

/** The state at power-up. */
export const RESET_STATE: Uart16550State = {
  divisor: 0,
  isDivisorSet: false,
  transmitter: IDLE_TRANSMITTER,
  receiver: IDLE_RECEIVER,
  queue: EMPTY_QUEUE,
  feed: { bytes: [], frame: NO_FRAME, hasArrived: false },
};
