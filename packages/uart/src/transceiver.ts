// What all the serial ports of this package share: TXD and RXD, the two shift registers, the far
// end of the line, and the listeners of `SerialPort`. A port adds its registers and its rules.

import { type Alarm, type Clock, Emitter, NEVER, type Pin } from '@am186/device';
import {
  beginFrame,
  dataOf,
  endOf,
  type Frame,
  type FrameFormat,
  fill,
  LazyLine,
  type LineSpec,
  NO_FRAME,
  type TimedBreakReceiver,
  type TimedBreakState,
} from '@am186/device/serial';
import { FarEnd, type FarEndState } from './far-end.js';
import { PinWatch } from './pin-watch.js';

/** A Transceiver's part of a port's saved state. The keys are stored in snapshots. */
export interface TransceiverState {
  /** The transmit shift register. */
  readonly shifter: Frame;
  /** Every bit of the transmitted frame so far has reached the TXD pad. */
  isFrameOnPin: boolean;
  /** The receive shift register. */
  readonly receiver: TimedBreakState;
  /** The far end of RXD, which sends the bytes given to `receive`. */
  terminal: FarEndState;
}

export const IDLE_TRANSCEIVER: Readonly<TransceiverState> = {
  shifter: NO_FRAME,
  isFrameOnPin: false,
  receiver: { frame: NO_FRAME, isDelivered: false, isLineHigh: true, breakAt: NEVER },
  terminal: { frame: NO_FRAME, bytes: [], isDelivered: false, isHeld: false },
};

/** Something inside the model that drives RXD at times. */
export interface RxdDriver extends Pick<LineSpec, 'driveAt' | 'nextEdge'> {
  readonly isSending: boolean;
}

/** How a Transceiver is connected to its port. */
interface TransceiverSpec {
  readonly name: string;
  /** The clock in which `format` measures a bit. */
  readonly clock: Clock;
  readonly format: FrameFormat;
  readonly receiver: TimedBreakReceiver;
  /** The largest value that `receive` takes. */
  readonly largestValue: number;
  /** A synchronous transmitter, whose data goes out on RXD. */
  readonly rxdOutput?: RxdDriver;
  state(): TransceiverState;
  /** Brings the port's state up to now. It must be idempotent. */
  advance(): void;
  /** Drives the port's outputs, and calls `Transceiver.update`. */
  update(): void;
  isOutputHigh(now: number): boolean;
  nextOutputEdge(now: number): number;
  isReceiverOn(): boolean;
  /** True while the output goes to the receiver, and TXD stays high. */
  isLoopedBack?(): boolean;
  /** True while firmware has not read the last byte. */
  hasUnreadByte(): boolean;
  /** Called when a frame from `receive` arrives. */
  onFarEndFrame(frame: Frame): void;
}

/** The two directions of a serial port. Each can be used by whole bytes or by pin levels. */
export class Transceiver {
  readonly txd: Pin;
  readonly rxd: Pin;
  readonly transmitListeners: Emitter<number> = new Emitter();
  readonly canReceiveListeners: Emitter = new Emitter();

  readonly #spec: TransceiverSpec;
  readonly #alarm: Alarm;
  readonly #farEnd: FarEnd;
  readonly #txdLine: LazyLine;
  readonly #rxdLine: LazyLine;
  readonly #rxdWatch: PinWatch;
  /** A byte that has been sent. Listeners get it once the pins are up to date. */
  #sentByte: number | undefined;
  #couldReceive = false;

  constructor(spec: TransceiverSpec) {
    const { clock, format } = spec;
    this.#spec = spec;
    this.#alarm = clock.alarm(() => this.sync());
    this.#farEnd = new FarEnd({
      format,
      deliveredKey: 'isDelivered',
      state: () => spec.state().terminal,
      onByte: (_, frame) => spec.onFarEndFrame(frame),
    });
    const onReroute = () => this.syncLater();
    this.#txdLine = new LazyLine(clock, {
      driveAt: (now) => (spec.isLoopedBack?.() || spec.isOutputHigh(now) ? 'high' : 'low'),
      nextEdge: spec.nextOutputEdge,
      onReroute,
    });
    this.#rxdLine = new LazyLine(clock, {
      floatsHigh: true,
      driveAt: (now) => this.#rxdDriver().driveAt(now),
      nextEdge: (now) => this.#rxdDriver().nextEdge(now),
      onReroute,
    });
    this.txd = this.#txdLine.pin;
    this.rxd = this.#rxdLine.pin;
    // While the model itself drives RXD, a listener would cost an alarm for each edge.
    this.#rxdWatch = new PinWatch(
      () => !this.#rxdDriver().isSending,
      () => this.rxd.onEdge(() => this.sync()),
    );
  }

  /** True when a byte given to `receive` would start at once and overrun nothing. */
  get canReceive(): boolean {
    return !this.#spec.hasUnreadByte() && !this.#farEnd.hasBytes && this.#isLineFree();
  }

  /** Gives a byte to the far end. A receiver that is off, looped back or cut off misses it. */
  receive(byte: number): void {
    const { name, largestValue } = this.#spec;
    if (!Number.isInteger(byte) || byte < 0 || byte > largestValue) {
      throw new RangeError(`${name} receives bytes from 0 to ${largestValue}, not ${byte}`);
    }
    if (!this.#isListeningToRxd()) return;
    this.#farEnd.enqueue(byte);
    this.sync();
  }

  /** Runs `resetPort`, but keeps the far end of the line, which is outside the chip. */
  reset(resetPort: () => void): void {
    const { terminal } = this.#spec.state();
    resetPort();
    this.#spec.state().terminal = terminal;
    this.sync();
  }

  /**
   * Brings the state, the pins and the listeners up to date. A listener may call back into the port
   * at any point, so every step is idempotent.
   */
  sync(): void {
    this.#spec.advance();
    this.#spec.update();
    this.notifyListeners();
  }

  /**
   * Runs `sync` from an alarm on this clock. A restore needs that, and so does a rerouted pin, since
   * a restore reroutes pins: the devices at the other ends may not have been restored yet.
   */
  syncLater(): void {
    this.#alarm.set(this.#spec.clock.now);
  }

  /** Drives both lines, and sets the alarm for the next event or for the port's own `deadline`. */
  update(deadline: number): void {
    const spec = this.#spec;
    const receiving = Math.min(spec.receiver.deadline, this.#farEnd.deadline);
    this.#alarm.set(Math.min(endOf(spec.state().shifter), receiving, deadline));
    this.#rxdWatch.update();
    this.#txdLine.update();
    this.#rxdLine.update();
  }

  /** Starts to transmit a frame. The shift register must be empty. */
  startFrame(data: number, now: number): void {
    const state = this.#spec.state();
    beginFrame(state.shifter, this.#spec.format, now);
    fill(state.shifter, data);
    state.isFrameOnPin = true;
  }

  /** Empties the transmit shift register and returns true, if its last stop bit has ended. */
  endFrameIfDue(now: number): boolean {
    const { shifter, isFrameOnPin } = this.#spec.state();
    if (now < endOf(shifter)) return false;
    if (isFrameOnPin) this.#sentByte = dataOf(shifter) & 0xff;
    shifter.start = NEVER;
    return true;
  }

  /** Keeps the current frame from the listeners if it does not reach the TXD pad at this moment. */
  trackOutput(isShifterOnTxd: boolean): void {
    if (!isShifterOnTxd || this.txd.isCutOff) this.#spec.state().isFrameOnPin = false;
  }

  /** Runs the far end and the receiver. Returns true if it sampled a frame or a break from RXD. */
  runReceiver(now: number): boolean {
    const spec = this.#spec;
    this.#farEnd.holdIfDisturbed(this.#isListeningToRxd());
    this.#farEnd.run(now);
    // An aborted frame must be off the wire before the receiver samples RXD.
    this.#rxdLine.update();
    // The far end delivers its own bytes, so the receiver sees an idle line during its frames.
    const isRxdHigh = this.rxd.isHigh || this.#rxdDriver().isSending;
    const isLooped = spec.isLoopedBack?.();
    const isHigh = isLooped ? spec.isOutputHigh(now) : isRxdHigh;
    let hasSampled = false;
    if (spec.isReceiverOn()) hasSampled = spec.receiver.run(now, isHigh) && !isLooped;
    else spec.receiver.runDisabled(isHigh);
    if (this.#isLineFree()) this.#farEnd.startNext(now, spec.hasUnreadByte());
    return hasSampled;
  }

  /** Calls the listeners of `SerialPort` for what has happened since the last call. */
  notifyListeners(): void {
    const byte = this.#sentByte;
    this.#sentByte = undefined;
    if (byte !== undefined) this.transmitListeners.emit(byte);
    const couldReceive = this.#couldReceive;
    this.#couldReceive = this.canReceive;
    if (this.#couldReceive && !couldReceive) this.canReceiveListeners.emit();
  }

  #rxdDriver(): RxdDriver {
    const { rxdOutput } = this.#spec;
    return rxdOutput?.isSending ? rxdOutput : this.#farEnd;
  }

  #isListeningToRxd(): boolean {
    return this.#spec.isReceiverOn() && !this.#spec.isLoopedBack?.() && !this.rxd.isCutOff;
  }

  #isLineFree(): boolean {
    return this.#isListeningToRxd() && this.#spec.receiver.isIdle && !this.#farEnd.isSending;
  }
}
