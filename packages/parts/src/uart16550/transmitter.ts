import { NEVER } from '@am186/device';
import {
  beginFrame,
  dataOf,
  endOf,
  type Frame,
  fill,
  isUnderWay,
  NO_FRAME,
} from '@am186/device/serial';
import { isClocked } from './format.js';

/** THR or the transmit FIFO, and the shift register behind it. */
export interface Transmitter {
  readonly bytes: number[];
  readonly frame: Frame;
  /** When the idle shift register takes the first byte, or `NEVER`. */
  loadAt: number;
  /** All of the frame so far has left on TXD. */
  isOnPin: boolean;
  /** The FIFO has held two bytes at once since it was last empty. */
  hasHeldTwo: boolean;
  /** When the THRE interrupt becomes pending, or `NEVER`. */
  requestAt: number;
}

/** The transmitter after reset. */
export const IDLE_TRANSMITTER: Readonly<Transmitter> = {
  bytes: [],
  frame: NO_FRAME,
  loadAt: NEVER,
  isOnPin: false,
  hasHeldTwo: false,
  requestAt: NEVER,
};

/** When a frame next starts or ends, or the THRE interrupt comes. */
export function transmitterDeadline(
  { frame, loadAt, requestAt }: Transmitter,
  now: number,
): number {
  return Math.min(endOf(frame), loadAt, requestAt > now ? requestAt : NEVER);
}

/** Drops the bytes that wait. The frame under way goes on. */
export function clearTransmitter(transmitter: Transmitter, now: number): void {
  if (transmitter.bytes.length > 0) transmitter.requestAt = now;
  transmitter.bytes.length = 0;
  transmitter.hasHeldTwo = false;
}

/** Ends and starts frames that are due. Returns the byte that has just left on TXD, if any. */
export function runTransmitter(
  transmitter: Transmitter,
  format: Frame,
  hasFifo: boolean,
  now: number,
): number | undefined {
  const { frame, bytes } = transmitter;
  let sent: number | undefined;
  if (now >= endOf(frame)) {
    if (transmitter.isOnPin) sent = dataOf(frame);
    transmitter.loadAt = endOf(frame);
    frame.start = NEVER;
  }
  if (isUnderWay(frame) || bytes.length === 0 || !isClocked(format)) transmitter.loadAt = NEVER;
  else if (transmitter.loadAt === NEVER) transmitter.loadAt = now + format.bitClocks;
  else if (now >= transmitter.loadAt) load(transmitter, format, hasFifo);
  return sent;
}

function load(transmitter: Transmitter, format: Frame, hasFifo: boolean): void {
  const { frame, bytes } = transmitter;
  beginFrame(frame, format, transmitter.loadAt);
  fill(frame, bytes[0]);
  bytes.shift();
  transmitter.loadAt = NEVER;
  transmitter.isOnPin = true;
  if (bytes.length > 0) return;
  // If the FIFO held only one byte, the interrupt waits for that byte's last stop bit.
  const isDelayed = hasFifo && !transmitter.hasHeldTwo;
  transmitter.requestAt = isDelayed ? endOf(frame) - frame.bitClocks : frame.start;
  transmitter.hasHeldTwo = false;
}
