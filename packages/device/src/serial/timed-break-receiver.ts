import { NEVER } from '../clock.js';
import { beginFrame, endOf, type Frame, type FrameFormat, isUnderWay, lengthOf } from './frame.js';
import { Receiver, type ReceiverState } from './receiver.js';

/** A TimedBreakReceiver's part of a port's saved state. */
export interface TimedBreakState extends ReceiverState {
  /** The frame has been delivered, and only the rest of its stop bits is left. */
  isDelivered: boolean;
  /** When the line will have been low for a whole frame, or `NEVER`. */
  breakAt: number;
}

/** How a TimedBreakReceiver is connected to its port. */
export interface TimedBreakSpec {
  /** The port's current frame format. */
  readonly format: FrameFormat;
  /** Returns the state. It is a function because reset and restore replace a device's state. */
  state(): TimedBreakState;
  /** Called with a frame whose first stop bit has been sampled. The port checks it for errors. */
  onFrame(frame: Frame): void;
  /** Called when the line has been low for a whole frame, stop bits included. */
  onBreak(): void;
}

/**
 * The receiver of the 186 family's on-chip ports. It times a break from any falling edge, even one
 * in the middle of a frame. After a low stop bit it waits for the next falling edge.
 */
export class TimedBreakReceiver extends Receiver<TimedBreakState> {
  readonly #spec: TimedBreakSpec;

  constructor(spec: TimedBreakSpec) {
    super(spec.state);
    this.#spec = spec;
  }

  override get deadline(): number {
    return Math.min(super.deadline, this.state().breakAt);
  }

  /** Call it in place of `run` while the receiver is off. It drops the frame and tracks the level. */
  runDisabled(isLineHigh: boolean): void {
    const state = this.state();
    state.frame.start = NEVER;
    state.breakAt = NEVER;
    state.isLineHigh = isLineHigh;
  }

  protected isSampling(): boolean {
    const { frame, isDelivered } = this.state();
    return isUnderWay(frame) && !isDelivered;
  }

  protected mayBeBreak(): boolean {
    const { frame, breakAt } = this.state();
    return breakAt === endOf(frame);
  }

  protected onEdge(now: number, isStartBit: boolean): void {
    const state = this.state();
    if (isStartBit) {
      beginFrame(state.frame, this.#spec.format, now);
      state.isDelivered = false;
    }
    state.breakAt = state.isLineHigh ? NEVER : now + lengthOf(state.frame);
  }

  protected onDeadline(now: number): boolean {
    const state = this.state();
    if (now >= state.breakAt) {
      state.breakAt = NEVER;
      state.frame.start = NEVER;
      this.#spec.onBreak();
      return true;
    }
    if (state.isDelivered) {
      state.frame.start = NEVER;
      return false;
    }
    state.isDelivered = true;
    this.#spec.onFrame(state.frame);
    return true;
  }
}
