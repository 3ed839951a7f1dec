// The shift register and the level of SDATA. It is plain state, advanced only when it is needed.
//
// Each bit starts with half a period of SCLK high. SCLK then falls and the bit goes out, and as
// SCLK rises again the level of SDATA is shifted in. So the eighth rising edge ends the transfer.

import { NEVER } from '@am186/device';

/** A transfer in either direction, and the level that it leaves on SDATA. */
export interface Shifter {
  bits: number;
  halfPeriod: number;
  edgesLeft: number;
  nextEdgeAt: number;
  /** Whether `bits` goes out on SDATA, from the port or on behalf of a byte slave. */
  isSource: boolean;
  /**
   * Whether SDATA is driven with one of those bits, until `releaseAt`. If not, the keeper holds it.
   */
  isDriven: boolean;
  releaseAt: number;
  /** The bit that is driven, or else the level of the wire. */
  isDataHigh: boolean;
}

/** The shifter after reset. */
export const IDLE_SHIFTER: Shifter = {
  bits: 0,
  halfPeriod: 1,
  edgesLeft: 0,
  nextEdgeAt: NEVER,
  isSource: false,
  isDriven: false,
  releaseAt: NEVER,
  isDataHigh: true,
};

const EDGES_IN_A_BYTE = 16;

/** Starts a transfer that puts `byte` on SDATA or, without one, only samples it. */
export function begin(shifter: Shifter, now: number, halfPeriod: number, byte?: number): void {
  shifter.bits = byte ?? 0;
  shifter.isSource = byte !== undefined;
  shifter.halfPeriod = halfPeriod;
  shifter.edgesLeft = EDGES_IN_A_BYTE;
  shifter.nextEdgeAt = now + halfPeriod;
  // The last bit of a slower transfer may still be on the wire.
  if (shifter.isDriven) shifter.releaseAt = Math.min(shifter.releaseAt, shifter.nextEdgeAt);
}

/** Stops driving SDATA. The transfer continues. */
export function stopDriving(shifter: Shifter, now: number): void {
  shifter.isSource = false;
  if (shifter.isDriven && shifter.releaseAt === NEVER) shifter.releaseAt = now;
}

/** When the transfer ends, or `NEVER` if there is none. */
export function endOf({ edgesLeft, nextEdgeAt, halfPeriod }: Shifter): number {
  return edgesLeft > 0 ? nextEdgeAt + (edgesLeft - 1) * halfPeriod : NEVER;
}

/** The level of SCLK. */
export function isClockHigh({ edgesLeft }: Shifter): boolean {
  return edgesLeft % 2 === 0;
}

/**
 * Advances to `now`. `isWireHigh` is the level that the keeper holds if SDATA is released
 * meanwhile.
 */
export function run(shifter: Shifter, now: number, isWireHigh: boolean): void {
  while (shifter.nextEdgeAt <= now || shifter.releaseAt <= now) {
    if (shifter.releaseAt <= shifter.nextEdgeAt) release(shifter, isWireHigh);
    else takeEdge(shifter);
  }
}

function release(shifter: Shifter, isWireHigh: boolean): void {
  shifter.isDriven = false;
  shifter.releaseAt = NEVER;
  shifter.isDataHigh = isWireHigh;
}

function takeEdge(shifter: Shifter): void {
  if (!isClockHigh(shifter)) {
    shifter.bits = (shifter.bits >> 1) | (shifter.isDataHigh ? 0x80 : 0);
  } else if (shifter.isSource) {
    shifter.isDriven = true;
    shifter.isDataHigh = (shifter.bits & 1) === 1;
  }
  shifter.nextEdgeAt += shifter.halfPeriod;
  if (--shifter.edgesLeft > 0) return;
  if (shifter.isSource) shifter.releaseAt = shifter.nextEdgeAt;
  shifter.nextEdgeAt = NEVER;
}
