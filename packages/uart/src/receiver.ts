import { NEVER, type RegisterFile } from '@am186/device';
import {
  dataOf,
  endOf,
  type Frame,
  firstStopBit,
  hasParityError,
  isBitHigh,
  isUnderWay,
  lengthOf,
  middleOf,
  NO_FRAME,
  sampleEdge,
} from '@am186/device/serial';
import { begin } from './frame.js';
import { SPCT, SPRD, SPSTS } from './registers.js';

/** The receive shift register. It works from edges, and takes no samples one by one. */
export interface Receiver {
  readonly frame: Frame;
  /** The frame's byte is in SPRD, and only the rest of its stop bits is to come. */
  isDelivered: boolean;
  isLineHigh: boolean;
  /** When the line will have been low for a whole frame, or `NEVER`. */
  breakAt: number;
}

/** The receiver after reset. */
export const IDLE_RECEIVER: Readonly<Receiver> = {
  frame: NO_FRAME,
  isDelivered: false,
  isLineHigh: true,
  breakAt: NEVER,
};

const START_BIT = 0;

/** Puts a byte in SPRD, over any that was not read. */
export function deliver(regs: RegisterFile, byte: number): void {
  if (regs.isSet(SPSTS.RDR)) regs.set(SPSTS.OER, true);
  regs.set(SPRD.RDATA, byte);
  regs.set(SPSTS.RDR, true);
}

/** Whether the line is high with no frame on it. */
export function isIdle(receiver: Receiver): boolean {
  return receiver.isLineHigh && !isUnderWay(receiver.frame);
}

/** When `runReceiver` next has work, if the line stays as it is. */
export function receiverDeadline(receiver: Receiver): number {
  return Math.min(frameDeadline(receiver), receiver.breakAt);
}

/** Does what is due, then takes the line's level. Says whether it delivered a byte. */
export function runReceiver(
  receiver: Receiver,
  regs: RegisterFile,
  now: number,
  isLineHigh: boolean,
): boolean {
  if (!regs.isSet(SPCT.RMODE)) {
    receiver.frame.start = NEVER;
    receiver.breakAt = NEVER;
    receiver.isLineHigh = isLineHigh;
    return false;
  }
  const hasDelivered = finishDue(receiver, regs, now);
  if (isLineHigh === receiver.isLineHigh) return hasDelivered;
  takeEdge(receiver, regs, now, isLineHigh);
  // A rise settles a frame that might have become a break.
  return finishDue(receiver, regs, now) || hasDelivered;
}

function frameDeadline({ frame, isDelivered, breakAt }: Receiver): number {
  if (!isUnderWay(frame)) return NEVER;
  if (isDelivered) return endOf(frame);
  if (isBitHigh(frame, START_BIT)) return middleOf(frame, START_BIT);
  // Low ever since the start: wait, so that a break's byte and flags all come together.
  if (breakAt === endOf(frame)) return NEVER;
  return middleOf(frame, firstStopBit(frame));
}

function takeEdge(receiver: Receiver, regs: RegisterFile, now: number, isHigh: boolean): void {
  const { frame } = receiver;
  if (isUnderWay(frame) && !receiver.isDelivered) {
    sampleEdge(frame, now, isHigh);
  } else if (!isHigh) {
    begin(frame, regs, now);
    receiver.isDelivered = false;
  }
  receiver.isLineHigh = isHigh;
  receiver.breakAt = isHigh ? NEVER : now + lengthOf(frame);
}

function finishDue(receiver: Receiver, regs: RegisterFile, now: number): boolean {
  const { frame } = receiver;
  if (now >= receiver.breakAt) {
    receiver.breakAt = NEVER;
    frame.start = NEVER;
    deliver(regs, 0);
    regs.set(SPSTS.BRKI, true);
    regs.set(SPSTS.FER, true);
    return true;
  }
  if (now < frameDeadline(receiver)) return false;
  const isFalseStart = isBitHigh(frame, START_BIT);
  if (receiver.isDelivered || isFalseStart) {
    frame.start = NEVER;
    return false;
  }
  receiver.isDelivered = true;
  deliver(regs, dataOf(frame));
  if (hasParityError(frame)) regs.set(SPSTS.PER, true);
  if (!isBitHigh(frame, firstStopBit(frame))) regs.set(SPSTS.FER, true);
  return true;
}
