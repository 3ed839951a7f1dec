import { NEVER } from '../clock.js';
import {
  endOf,
  type Frame,
  firstStopBit,
  isBitHigh,
  isUnderWay,
  middleOf,
  sampleEdge,
} from './frame.js';

const START_BIT = 0;

/** What every Receiver keeps in its port's saved state. */
export interface ReceiverState {
  /** The frame that is being received, if there is one. */
  readonly frame: Frame;
  /** The level that was last given to `run`. */
  isLineHigh: boolean;
}

/**
 * A UART's receive shift register. A falling edge starts a frame, and each bit is sampled in its
 * middle. It works from the line's edges, so it needs no alarm for each bit.
 *
 * UARTs differ in how they detect a break and in what they do after the stop bit's sample, so a
 * subclass supplies both.
 */
export abstract class Receiver<State extends ReceiverState> {
  /** Returns the state. It is a function because reset and restore replace a device's state. */
  protected readonly state: () => State;

  constructor(state: () => State) {
    this.state = state;
  }

  /** True when the line is high and carries no frame. */
  get isIdle(): boolean {
    const { frame, isLineHigh } = this.state();
    return isLineHigh && !isUnderWay(frame);
  }

  /** When `run` must next be called if the line does not change, or `NEVER`. */
  get deadline(): number {
    const { frame } = this.state();
    // A possible break is held back to the frame's end, so that its byte and flags come together.
    if (!this.isSampling() || this.mayBeBreak()) return endOf(frame);
    return middleOf(frame, isBitHigh(frame, START_BIT) ? START_BIT : firstStopBit(frame));
  }

  /** Call it at the deadline and on each edge. Returns true if a character or break was received. */
  run(now: number, isLineHigh: boolean): boolean {
    const state = this.state();
    const hasReceived = this.#finishIfDue(now);
    if (isLineHigh === state.isLineHigh) return hasReceived;
    state.isLineHigh = isLineHigh;
    const isStartBit = !this.isSampling() && !isLineHigh;
    if (this.isSampling()) sampleEdge(state.frame, now, isLineHigh);
    this.onEdge(now, isStartBit);
    // A rising edge rules out a break, so a frame that was held back may be due now.
    return this.#finishIfDue(now) || hasReceived;
  }

  /** True from a frame's start bit until the frame is delivered. */
  protected abstract isSampling(): boolean;

  /** True if the line has been low ever since the frame's start bit. */
  protected abstract mayBeBreak(): boolean;

  /** Called on each edge. If `isStartBit`, the subclass begins a frame in the port's format. */
  protected abstract onEdge(now: number, isStartBit: boolean): void;

  /** Called at the deadline to deliver or end the frame. Returns true if it delivered something. */
  protected abstract onDeadline(now: number): boolean;

  #finishIfDue(now: number): boolean {
    if (now < this.deadline) return false;
    const { frame } = this.state();
    const isFalseStart = this.isSampling() && isBitHigh(frame, START_BIT);
    if (!isFalseStart) return this.onDeadline(now);
    frame.start = NEVER;
    return false;
  }
}
