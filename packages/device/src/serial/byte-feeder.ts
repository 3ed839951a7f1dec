import { NEVER } from '../clock.js';
import type { Drive } from '../pin.js';
import {
  beginFrame,
  endOf,
  type Frame,
  type FrameFormat,
  fill,
  firstStopBit,
  isHighAt,
  isUnderWay,
  middleOf,
  nextEdge,
} from './frame.js';

/**
 * A ByteFeeder's part of a port's saved state. The flag named `Flag` is set when the frame's byte
 * has been delivered and only the rest of its stop bits is left.
 */
export type ByteFeederState<Flag extends string = 'isDelivered'> = {
  /** The frame on the line, if there is one. */
  readonly frame: Frame;
  /** The bytes that have not been delivered yet. The first may be on the line. */
  readonly bytes: number[];
} & Record<Flag, boolean>;

/** How a ByteFeeder is connected to its port. */
export interface ByteFeederSpec<Flag extends string = 'isDelivered'> {
  /** The port's current frame format. */
  readonly format: FrameFormat;
  /** The key of the "delivered" flag, which differs between the ports' saved states. */
  readonly deliveredKey: Flag;
  /** Returns the state. It is a function because reset and restore replace a device's state. */
  state(): ByteFeederState<Flag>;
  /** Called in the middle of the first stop bit, with the byte as it was queued and its frame. */
  onByte(byte: number, frame: Frame, now: number): void;
}

/**
 * The sender at the far end of a port's RXD line, for the bytes given to `SerialPort.receive`. It
 * always uses the port's own format and rate, so its frames cannot be misread, and are delivered
 * without being sampled. The port decides when a frame may start.
 */
export class ByteFeeder<Flag extends string = 'isDelivered'> {
  readonly #spec: ByteFeederSpec<Flag>;

  constructor(spec: ByteFeederSpec<Flag>) {
    this.#spec = spec;
  }

  /** True while a byte has yet to be delivered. */
  get hasBytes(): boolean {
    return this.#spec.state().bytes.length > 0;
  }

  /** True while a frame is on the line, up to the end of its last stop bit. */
  get isSending(): boolean {
    return isUnderWay(this.#spec.state().frame);
  }

  /** When `run` must next be called, or `NEVER`. */
  get deadline(): number {
    const { frame } = this.#spec.state();
    return this.#isInFlight() ? middleOf(frame, firstStopBit(frame)) : endOf(frame);
  }

  /** Adds a byte to the end of the queue. */
  enqueue(byte: number): void {
    this.#spec.state().bytes.push(byte);
  }

  /** Starts the frame of the first queued byte. There must be one, and the line must be idle. */
  start(now: number): void {
    const { frame, bytes } = this.#spec.state();
    beginFrame(frame, this.#spec.format, now);
    fill(frame, bytes[0]);
    this.#setDelivered(false);
  }

  /** Delivers the byte and ends the frame, each if its time has come. */
  run(now: number): void {
    const { frame, bytes } = this.#spec.state();
    while (now >= this.deadline) {
      if (this.#isInFlight()) {
        this.#spec.onByte(bytes[0], frame, now);
        bytes.shift();
        this.#setDelivered(true);
      } else frame.start = NEVER;
    }
  }

  /** Aborts a frame whose byte has not been delivered, and returns true. The byte stays queued. */
  abort(): boolean {
    if (!this.#isInFlight()) return false;
    this.#spec.state().frame.start = NEVER;
    return true;
  }

  /** What the feeder drives on RXD at `now`. Between frames it releases the line. */
  driveAt(now: number): Drive {
    const { frame } = this.#spec.state();
    if (!isUnderWay(frame)) return 'floating';
    return isHighAt(frame, now) ? 'high' : 'low';
  }

  /** When the level next changes within the frame, or `NEVER`. */
  nextEdge(now: number): number {
    return nextEdge(this.#spec.state().frame, now);
  }

  /** True from the start bit until the byte is delivered. */
  #isInFlight(): boolean {
    const state = this.#spec.state();
    return isUnderWay(state.frame) && !state[this.#spec.deliveredKey];
  }

  #setDelivered(isDelivered: boolean): void {
    const flags: Record<Flag, boolean> = this.#spec.state();
    flags[this.#spec.deliveredKey] = isDelivered;
  }
}
