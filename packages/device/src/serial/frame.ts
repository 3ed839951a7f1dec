import { NEVER } from '../clock.js';

/** The kind of parity bit, if any. `high` and `low` are parity bits that never change. */
export type Parity = 'none' | 'odd' | 'even' | 'high' | 'low';

/** One character on an asynchronous line. Its format and rate are fixed when it starts. */
export interface Frame {
  /** When the start bit began, or `NEVER` while there is no frame. */
  start: number;
  /** An even number, so that the middle of a bit is a whole clock. */
  bitClocks: number;
  /** From 5 to 9. */
  dataBits: number;
  /** The kind of parity bit that follows the data bits. */
  parity: Parity;
  /** 1, 1.5 or 2. */
  stopBits: number;
  /** The level of each bit time, the start bit lowest. */
  levels: number;
}

/** The shape and bit time of a frame, as a port's registers select them. */
export type FrameFormat = Readonly<Pick<Frame, 'bitClocks' | 'dataBits' | 'parity' | 'stopBits'>>;

/** The value of a Frame while the line is idle. */
export const NO_FRAME: Readonly<Frame> = {
  start: NEVER,
  bitClocks: 2,
  dataBits: 8,
  parity: 'none',
  stopBits: 1,
  levels: 0,
};

/** True if the frame has started and has not been ended. */
export function isUnderWay(frame: Frame): boolean {
  return frame.start !== NEVER;
}

/** Starts a frame in `format` at the time `start`, with every bit low. */
export function beginFrame(frame: Frame, format: FrameFormat, start: number): void {
  frame.start = start;
  frame.bitClocks = format.bitClocks;
  frame.dataBits = format.dataBits;
  frame.parity = format.parity;
  frame.stopBits = format.stopBits;
  frame.levels = 0;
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
  return 1 + frame.dataBits + +hasParity(frame);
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
  return (firstStopBit(frame) + frame.stopBits) * frame.bitClocks;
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

/**
 * Records an edge in a frame that is being received. The new level goes into every bit whose middle
 * is later than `now`, so an edge on the same clock as a sample does not affect that sample.
 */
export function sampleEdge(frame: Frame, now: number, isHigh: boolean): void {
  const laterBits = -1 << Math.round((now - frame.start) / frame.bitClocks);
  frame.levels = isHigh ? frame.levels | laterBits : frame.levels & ~laterBits;
}

function bitAt(frame: Frame, now: number): number {
  return Math.floor((now - frame.start) / frame.bitClocks);
}

function dataMask(frame: Frame): number {
  return (1 << frame.dataBits) - 1;
}

function hasParity(frame: Frame): boolean {
  return frame.parity !== 'none';
}

function parityBit({ parity }: Frame, data: number): number {
  if (parity === 'high' || parity === 'low') return +(parity === 'high');
  let bit = +(parity === 'odd');
  for (let rest = data; rest !== 0; rest >>= 1) bit ^= rest & 1;
  return bit;
}
