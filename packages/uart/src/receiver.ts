import type { RegisterFile } from '@am186/device';
import {
  dataOf,
  type FrameFormat,
  firstStopBit,
  hasParityError,
  isBitHigh,
  TimedBreakReceiver,
  type TimedBreakState,
} from '@am186/device/serial';
import { SPCT, SPRD, SPSTS } from './registers.js';

/** True while the receiver is on and takes its input from RXD, not from the loopback. */
export function needsRxd(regs: RegisterFile): boolean {
  return regs.isSet(SPCT.RMODE) && !regs.isSet(SPCT.LOOP);
}

/** Puts a byte in SPRD. If the previous byte was not read, it is overwritten and OER is set. */
export function deliver(regs: RegisterFile, byte: number): void {
  if (regs.isSet(SPSTS.RDR)) regs.set(SPSTS.OER, true);
  regs.set(SPRD.RDATA, byte);
  regs.set(SPSTS.RDR, true);
}

/** Makes the receive shift register, which puts bytes in SPRD and error flags in SPSTS. */
export function createReceiver(
  regs: RegisterFile,
  format: FrameFormat,
  state: () => TimedBreakState,
): TimedBreakReceiver {
  return new TimedBreakReceiver({
    format,
    state,
    onFrame(frame) {
      deliver(regs, dataOf(frame));
      if (hasParityError(frame)) regs.set(SPSTS.PER, true);
      if (!isBitHigh(frame, firstStopBit(frame))) regs.set(SPSTS.FER, true);
    },
    onBreak() {
      deliver(regs, 0);
      regs.set(SPSTS.BRKI, true);
      regs.set(SPSTS.FER, true);
    },
  });
}
