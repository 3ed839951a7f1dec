import { NEVER, type RegisterFile } from '@am186/device';
import {
  dataOf,
  endOf,
  type Frame,
  fill,
  firstStopBit,
  isUnderWay,
  middleOf,
  NO_FRAME,
} from '@am186/device/serial';
import { begin, isCurrent } from './frame.js';
import { deliver } from './receiver.js';
import { SPSTS } from './registers.js';

/**
 * The far end of RXD, for bytes given to `receive`: a sender that always has the port's own
 * format. Its frames cannot be misread, so they go to SPRD without being sampled.
 */
export interface Terminal {
  readonly frame: Frame;
  /** The bytes that have not reached SPRD yet. The first may be on the line. */
  readonly bytes: number[];
  /** The frame's byte is in SPRD, and only the rest of its stop bits is to come. */
  isDelivered: boolean;
  /** Firmware got in the first byte's way, so it starts only when it cannot overrun. */
  isHeld: boolean;
}

/** A terminal with nothing to send. */
export const IDLE_TERMINAL: Readonly<Terminal> = {
  frame: NO_FRAME,
  bytes: [],
  isDelivered: false,
  isHeld: false,
};

/** When `runTerminal` next has work. */
export function terminalDeadline({ frame, isDelivered }: Terminal): number {
  return isUnderWay(frame) && !isDelivered ? middleOf(frame, firstStopBit(frame)) : endOf(frame);
}

/** Does what is due, and takes back a frame that the receiver would miss or misread. */
export function runTerminal(
  terminal: Terminal,
  regs: RegisterFile,
  now: number,
  isHeard: boolean,
): void {
  const { frame, bytes } = terminal;
  if (!isHeard && bytes.length > 0) terminal.isHeld = true;
  if (!isUnderWay(frame)) return;

  if (terminal.isDelivered) {
    if (now >= endOf(frame)) frame.start = NEVER;
  } else if (!isHeard || !isCurrent(frame, regs)) {
    frame.start = NEVER;
    terminal.isHeld = true;
  } else if (now >= terminalDeadline(terminal)) {
    deliver(regs, dataOf(frame));
    bytes.shift();
    terminal.isDelivered = true;
  }
}

/** Starts the next byte, if one may go. For when the receiver listens and the line is idle. */
export function startNextByte(terminal: Terminal, regs: RegisterFile, now: number): void {
  if (terminal.bytes.length === 0 || (terminal.isHeld && regs.isSet(SPSTS.RDR))) return;
  begin(terminal.frame, regs, now);
  fill(terminal.frame, terminal.bytes[0]);
  terminal.isDelivered = false;
  terminal.isHeld = false;
}
