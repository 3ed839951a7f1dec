import { NEVER, type RegisterFile } from '@am186/device';
import { SPBAUD, SPCT } from './registers.js';

/** One character on a line. Its format and rate are fixed when it starts. */
export interface Frame {
  /** When the start bit began, or `NEVER` while there is no frame. */
  start: number;
  bitClocks: number;
  /** SPCT's PMODE, WLGN and STP, in place. */
  format: number;
  /** The level of each bit time, the start bit lowest. */
  levels: number;
}

/** The serial clock runs at 16 times the baud rate, and the divisor counts half of its period. */
const PHASES_PER_BIT = 32;
const FORMAT = SPCT.PMODE.mask | SPCT.WLGN.mask | SPCT.STP.mask;
const ODD_PARITY = 2;
const EVEN_PARITY = 3;

/** A line with nothing on it. */
export const NO_FRAME: Readonly<Frame> = {
  start: NEVER,
  bitClocks: PHASES_PER_BIT,
  format: 0,
  levels: 0,
};

/** Whether there is a frame. */
export function isUnderWay(frame: Frame): boolean {
  return frame.start !== NEVER;
}

/** Starts a frame of low bits, in the format and at the rate that the registers give. */
export function begin(frame: Frame, regs: RegisterFile, now: number): void {
  frame.start = now;
  frame.bitClocks = bitClocksIn(regs);
  frame.format = regs.value(SPCT) & FORMAT;
  frame.levels = 0;
}

/** Whether the registers still give the frame's format and rate. */
export function isCurrent(frame: Frame, regs: RegisterFile): boolean {
  return frame.format === (regs.value(SPCT) & FORMAT) && frame.bitClocks === bitClocksIn(regs);
}

/** Sets the frame's levels to carry `byte`. */
export function fill(frame: Frame, byte: number): void {
  const data = byte & dataMask(frame);
  const parity = hasParity(frame) ? parityBit(frame, data) << (firstStopBit(frame) - 1) : 0;
  frame.levels = (data << 1) | parity | (-1 << firstStopBit(frame));
}

/** The byte that the frame carries. */
export function dataOf(frame: Frame): number {
  return (frame.levels >> 1) & dataMask(frame);
}

/** Whether the parity bit disagrees with the data. */
export function hasParityError(frame: Frame): boolean {
  if (!hasParity(frame)) return false;
  return +isBitHigh(frame, firstStopBit(frame) - 1) !== parityBit(frame, dataOf(frame));
}

/** The number of the first stop bit, where the start bit is 0. */
export function firstStopBit(frame: Frame): number {
  return 1 + dataBits(frame) + +hasParity(frame);
}

/** The level of a bit, where the start bit is 0. */
export function isBitHigh(frame: Frame, bit: number): boolean {
  return ((frame.levels >> bit) & 1) === 1;
}

/** When a receiver samples a bit. */
export function middleOf(frame: Frame, bit: number): number {
  return frame.start + bit * frame.bitClocks + frame.bitClocks / 2;
}

/** The clocks from the start bit to the end of the last stop bit. */
export function lengthOf(frame: Frame): number {
  return (firstStopBit(frame) + 1 + SPCT.STP.of(frame.format)) * frame.bitClocks;
}

/** When the last stop bit ends, or `NEVER`. */
export function endOf(frame: Frame): number {
  return isUnderWay(frame) ? frame.start + lengthOf(frame) : NEVER;
}

/** The line's level at `now`. It is high outside the frame. */
export function isHighAt(frame: Frame, now: number): boolean {
  if (now < frame.start) return true;
  const bit = bitAt(frame, now);
  return bit >= firstStopBit(frame) || isBitHigh(frame, bit);
}

/** When the level next changes within the frame, or `NEVER`. */
export function nextEdge(frame: Frame, now: number): number {
  if (now < frame.start) return NEVER;
  const last = firstStopBit(frame);
  for (let bit = bitAt(frame, now) + 1; bit <= last; bit++) {
    if (isBitHigh(frame, bit) !== isBitHigh(frame, bit - 1)) {
      return frame.start + bit * frame.bitClocks;
    }
  }
  return NEVER;
}

function bitAt(frame: Frame, now: number): number {
  return Math.floor((now - frame.start) / frame.bitClocks);
}

function bitClocksIn(regs: RegisterFile): number {
  return PHASES_PER_BIT * (regs.get(SPBAUD.BAUDDIV) + 1);
}

function dataBits(frame: Frame): number {
  return SPCT.WLGN.of(frame.format) ? 8 : 7;
}

function dataMask(frame: Frame): number {
  return (1 << dataBits(frame)) - 1;
}

function hasParity(frame: Frame): boolean {
  const mode = SPCT.PMODE.of(frame.format);
  return mode === ODD_PARITY || mode === EVEN_PARITY;
}

function parityBit(frame: Frame, data: number): number {
  let parity = SPCT.PMODE.of(frame.format) === ODD_PARITY ? 1 : 0;
  for (let rest = data; rest !== 0; rest >>= 1) parity ^= rest & 1;
  return parity;
}
