import type { RegisterFile } from '@am186/device';
import type { Frame, Parity } from '@am186/device/serial';
import { SPBAUD, SPCT } from './registers.js';

/** The serial clock runs at 16 times the baud rate, and the divisor counts half of its period. */
const PHASES_PER_BIT = 32;
/** By PMODE. */
const PARITIES: readonly Parity[] = ['none', 'none', 'odd', 'even'];

/** Starts a frame of low bits, in the format and at the rate that the registers give. */
export function begin(frame: Frame, regs: RegisterFile, now: number): void {
  frame.start = now;
  frame.bitClocks = bitClocksIn(regs);
  frame.dataBits = 7 + regs.get(SPCT.WLGN);
  frame.parity = PARITIES[regs.get(SPCT.PMODE)];
  frame.stopBits = 1 + regs.get(SPCT.STP);
  frame.levels = 0;
}

/** Whether the registers still give the frame's format and rate. */
export function isCurrent(frame: Frame, regs: RegisterFile): boolean {
  return (
    frame.bitClocks === bitClocksIn(regs) &&
    frame.dataBits === 7 + regs.get(SPCT.WLGN) &&
    frame.parity === PARITIES[regs.get(SPCT.PMODE)] &&
    frame.stopBits === 1 + regs.get(SPCT.STP)
  );
}

/** The length of a bit at the rate that the registers give. */
export function bitClocksIn(regs: RegisterFile): number {
  return PHASES_PER_BIT * (regs.get(SPBAUD.BAUDDIV) + 1);
}
