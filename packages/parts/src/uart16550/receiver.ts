import { NEVER } from '@am186/device';
import {
  dataOf,
  endOf,
  type Frame,
  firstStopBit,
  hasParityError,
  isBitHigh,
  isUnderWay,
  middleOf,
  NO_FRAME,
  sampleEdge,
} from '@am186/device/serial';
import { begin, isClocked } from './format.js';
import { put, type ReceiveQueue } from './receive-queue.js';
import { LSR } from './registers.js';

/** The receive shift register. */
export interface Receiver {
  readonly frame: Frame;
  isLineHigh: boolean;
  /** The line has been low ever since the frame began. */
  mayBeBreak: boolean;
}

/** The receiver after reset. */
export const IDLE_RECEIVER: Readonly<Receiver> = {
  frame: NO_FRAME,
  isLineHigh: true,
  mayBeBreak: false,
};

const START_BIT = 0;

/** When the frame under way is judged, if the line stays as it is. */
export function receiverDeadline({ frame, mayBeBreak }: Receiver): number {
  if (!isUnderWay(frame) || mayBeBreak) return endOf(frame);
  return middleOf(frame, isBitHigh(frame, START_BIT) ? START_BIT : firstStopBit(frame));
}

/** Does what is due, then takes the line's level. */
export function runReceiver(
  receiver: Receiver,
  queue: ReceiveQueue,
  format: Frame,
  now: number,
  isLineHigh: boolean,
): void {
  if (now >= receiverDeadline(receiver)) finish(receiver, queue, format, now);
  if (isLineHigh === receiver.isLineHigh) return;
  receiver.isLineHigh = isLineHigh;
  if (isUnderWay(receiver.frame)) {
    sampleEdge(receiver.frame, now, isLineHigh);
    receiver.mayBeBreak = false;
    // A rise settles a frame that might have become a break.
    if (now >= receiverDeadline(receiver)) finish(receiver, queue, format, now);
  } else if (!isLineHigh) start(receiver, format, now);
}

function start(receiver: Receiver, format: Frame, time: number): void {
  if (!isClocked(format)) return;
  begin(receiver.frame, format, time);
  receiver.mayBeBreak = true;
}

function finish(receiver: Receiver, queue: ReceiveQueue, format: Frame, now: number): void {
  const { frame, mayBeBreak: isBreak } = receiver;
  frame.start = NEVER;
  if (isBitHigh(frame, START_BIT)) return;
  const lacksStop = !isBitHigh(frame, firstStopBit(frame));
  const errors =
    LSR.BI.encode(+isBreak) | LSR.FE.encode(+lacksStop) | LSR.PE.encode(+hasParityError(frame));
  put(queue, { byte: dataOf(frame), errors, isFed: false }, format, now);
  // To get back in step, it takes a low stop bit for the next start bit.
  if (!isBreak && !receiver.isLineHigh) start(receiver, format, now - format.bitClocks / 2);
}
