import type { Unsubscribe } from '../emitter.js';

/** The byte-level interface of a UART. It uses whatever format and rate the firmware has set. */
export interface SerialPort {
  /**
   * Calls `listener` with each byte as its frame ends, if the frame really left on the transmit
   * pin.
   */
  onTransmit(listener: (byte: number) => void): Unsubscribe;
  /**
   * Whether a byte sent now would lose nothing: the receiver is on, idle, connected to its pin and
   * not looped back, and the last byte was read.
   */
  readonly canReceive: boolean;
  /** Calls `listener` when `canReceive` becomes true. */
  onCanReceive(listener: () => void): Unsubscribe;
  /** Starts a frame on the receive pin now. The byte arrives one frame later. */
  receive(byte: number): void;
}
