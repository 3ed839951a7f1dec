// The asynchronous serial port, from chapter 11 of the Am186ER/Am188ER User's Manual.
// TXD and RXD are the chip's pins; IRQ is the level request to the interrupt controller.
// It leaves out the serial DMA that later silicon may have. The README says which of its rules are
// confirmed and which are assumed.
//
// This file is the port. far-end.ts sends it the bytes given to `receive`, and firmware-checks.ts
// makes the diagnostics.

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  Emitter,
  NEVER,
  Pin,
  type Register,
  type SerialPort,
  type Unsubscribe,
} from '@am186/device';
import {
  beginFrame,
  dataOf,
  endOf,
  fill,
  isHighAt,
  isUnderWay,
  LazyLine,
  nextEdge,
  type TimedBreakReceiver,
} from '@am186/device/serial';
import { FarEnd } from './far-end.js';
import { FirmwareChecks } from './firmware-checks.js';
import { SelectedFormat } from './format.js';
import { createReceiver, deliver, needsRxd } from './receiver.js';
import { SPBAUD, SPCT, SPRD, SPSTS, SPTD } from './registers.js';
import { RESET_STATE, type UartState } from './state.js';

/** The serial port's two pins and its line to the interrupt controller. */
export type UartPins = Readonly<Record<'TXD' | 'RXD' | 'IRQ', Pin>>;

const STATUS_OFFSET = SPSTS.offset;
const RECEIVE_ERRORS = SPSTS.BRKI.mask | SPSTS.FER.mask | SPSTS.PER.mask | SPSTS.OER.mask;

/** The asynchronous serial port. Each direction can be used by whole bytes or by pin levels. */
export class Uart extends Device<UartState> implements SerialPort {
  /** TXD and RXD face the board, and IRQ the interrupt controller. */
  readonly pins: UartPins;

  readonly #alarm: Alarm;
  readonly #format = new SelectedFormat(this.regs);
  readonly #receiver: TimedBreakReceiver;
  readonly #farEnd: FarEnd;
  readonly #checks: FirmwareChecks;
  readonly #txd: LazyLine;
  readonly #rxd: LazyLine;
  readonly #transmitted = new Emitter<number>();
  readonly #canReceiveListeners = new Emitter();
  /** A byte that has been sent. Listeners get it once the pins are up to date. */
  #sentByte: number | undefined;
  #couldReceive = false;
  #stopWatchingRxd: Unsubscribe | undefined;
  #isChangingWatch = false;

  constructor(context: DeviceContext) {
    const registers = [SPCT, SPSTS, SPTD, SPRD, SPBAUD];
    super(context, { name: 'uart', version: 1, registers, state: RESET_STATE });
    this.#alarm = this.clock.alarm(() => this.#sync());
    const { regs, log, causes } = this;
    const format = this.#format;
    this.#receiver = createReceiver(regs, format, () => this.state.receiver);
    this.#farEnd = new FarEnd({
      format,
      deliveredKey: 'isDelivered',
      state: () => this.state.terminal,
      onByte: (_, frame) => deliver(regs, dataOf(frame)),
    });
    // Deferred to an alarm, because a restore also reroutes pins, and this port or the device at
    // the other end may not have been restored yet.
    const onReroute = () => this.#alarm.set(this.clock.now);
    this.#txd = new LazyLine(this.clock, {
      driveAt: (now) =>
        this.regs.isSet(SPCT.LOOP) || this.#isTransmitterOutputHigh(now) ? 'high' : 'low',
      nextEdge: (now) => nextEdge(this.state.shifter, now),
      onReroute,
    });
    this.#rxd = new LazyLine(this.clock, {
      floatsHigh: true,
      driveAt: (now) => this.#farEnd.driveAt(now),
      nextEdge: (now) => this.#farEnd.nextEdge(now),
      onReroute,
    });
    this.pins = { TXD: this.#txd.pin, RXD: this.#rxd.pin, IRQ: new Pin() };
    const { TXD: txd, RXD: rxd } = this.pins;
    this.#checks = new FirmwareChecks({ regs, log, causes, txd, rxd, state: () => this.state });
    this.reset();
  }

  /**
   * True while a frame is being sent, which includes any time that a byte in SPTD waits for the
   * shift register. Also true while a diagnostic is pending, so that a run that halts still shows it.
   */
  get isBusy(): boolean {
    return isUnderWay(this.state.shifter) || this.#checks.hasPendingReport;
  }

  /** Bits per second, from the current SPBAUD and clock rate. */
  get baudRate(): number {
    return this.clock.hertz / this.#format.bitClocks;
  }

  /** True when a byte given to `receive` would start at once and overrun nothing. */
  get canReceive(): boolean {
    return !this.regs.isSet(SPSTS.RDR) && !this.#farEnd.hasBytes && this.#isLineFree();
  }

  /** Calls `listener` with each byte as its last stop bit ends, if the whole frame reached TXD. */
  onTransmit(listener: (byte: number) => void): Unsubscribe {
    return this.#transmitted.on(listener);
  }

  /** Calls `listener` when `canReceive` becomes true. The listener may call `receive`. */
  onCanReceive(listener: () => void): Unsubscribe {
    return this.#canReceiveListeners.on(listener);
  }

  /**
   * Starts a frame on RXD now, or straight after the frames that are still arriving. RDR rises in
   * the middle of its first stop bit. A receiver that is off, looped back or cut off misses it.
   */
  receive(byte: number): void {
    if (!Number.isInteger(byte) || byte < 0 || byte > 0xff) {
      throw new RangeError(`${this.name} receives bytes from 0 to 255, not ${byte}`);
    }
    if (!this.#isListeningToRxd()) return;
    this.#farEnd.enqueue(byte);
    this.#sync();
  }

  /** Stops both directions. Bytes that were given to `receive` and have not arrived are kept. */
  override reset(): void {
    // The far end of the line is outside the chip, so it is not reset.
    const { terminal } = this.state;
    super.reset();
    this.state.terminal = terminal;
    this.#sync();
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    // The alarm reads the pins and notifies listeners after every other device is restored too.
    this.#alarm.set(this.clock.now);
  }

  override read(offset: number): number {
    if (offset !== STATUS_OFFSET) return super.read(offset);
    // Fast path for polling loops. Alarms keep SPSTS up to date, so nothing needs computing.
    if (this.#checks.onStatusRead()) this.update();
    return this.regs.value(SPSTS);
  }

  /** Only an alarm changes SPSTS, so a loop that polls it may be skipped. */
  steadyUntil(offset: number): number {
    return offset === STATUS_OFFSET && !this.#checks.wouldPollForever ? NEVER : 0;
  }

  override write(offset: number, value: number): void {
    super.write(offset, value);
    this.#notifyListeners();
  }

  protected override onRead(register: Register): void {
    if (register !== SPRD) return;
    this.regs.set(SPSTS.RDR, false);
    this.#sync();
  }

  protected override onWrite(register: Register, value: number): void {
    this.#checks.onWrite(register, value, this.clock.now);
    if (register === SPTD) {
      this.regs.set(SPSTS.THRE, false);
      this.regs.set(SPSTS.TEMT, false);
    }
    this.#advance();
  }

  protected override update(): void {
    const { shifter } = this.state;
    const loopedEdge = this.regs.isSet(SPCT.LOOP) ? nextEdge(shifter, this.clock.now) : NEVER;
    const receiving = Math.min(this.#receiver.deadline, this.#farEnd.deadline);
    this.#alarm.set(Math.min(endOf(shifter), loopedEdge, receiving, this.#checks.deadline));
    this.#watchRxd();
    this.#txd.update();
    this.#rxd.update();
    this.pins.IRQ.set(this.#isRequesting());
  }

  #isRequesting(): boolean {
    const { regs } = this;
    const wantsByte = regs.isSet(SPCT.TXIE) && regs.isSet(SPSTS.THRE);
    const hasByte = regs.isSet(SPCT.RXIE) && regs.isSet(SPSTS.RDR);
    const hasError = regs.isSet(SPCT.RSIE) && (regs.value(SPSTS) & RECEIVE_ERRORS) !== 0;
    return (
      (regs.isSet(SPCT.TMODE) && wantsByte) || (regs.isSet(SPCT.RMODE) && (hasByte || hasError))
    );
  }

  #needsTxd(): boolean {
    return !this.regs.isSet(SPCT.LOOP) && !this.regs.isSet(SPCT.BRK);
  }

  #isListeningToRxd(): boolean {
    return needsRxd(this.regs) && !this.pins.RXD.isCutOff;
  }

  #isLineFree(): boolean {
    return this.#isListeningToRxd() && this.#receiver.isIdle && !this.#farEnd.isSending;
  }

  #isTransmitterOutputHigh(now: number): boolean {
    if (this.regs.isSet(SPCT.BRK)) return this.regs.isSet(SPCT.BRKVAL);
    return isHighAt(this.state.shifter, now);
  }

  /**
   * Brings the state, the pins and the listeners up to date. A listener may call back into the port
   * at any point, so every step is idempotent.
   */
  #sync(): void {
    this.#advance();
    this.update();
    this.#notifyListeners();
  }

  #advance(): void {
    const { now } = this.clock;
    this.#runTransmitter(now);
    this.#runReceiver(now);
    this.#checks.runDeferred(now);
  }

  #runTransmitter(now: number): void {
    const { regs, state } = this;
    const { shifter } = state;
    if (now >= endOf(shifter)) {
      if (state.isFrameOnPin) this.#sentByte = dataOf(shifter);
      shifter.start = NEVER;
      regs.set(SPSTS.TEMT, regs.isSet(SPSTS.THRE));
    }
    if (!isUnderWay(shifter) && regs.isSet(SPCT.TMODE) && !regs.isSet(SPSTS.THRE)) {
      beginFrame(shifter, this.#format, now);
      fill(shifter, regs.get(SPTD.TDATA));
      regs.set(SPSTS.THRE, true);
      state.isFrameOnPin = true;
      this.#checks.onTransmitStart(this.#needsTxd());
    }
    if (!this.#needsTxd() || this.pins.TXD.isCutOff) state.isFrameOnPin = false;
  }

  #runReceiver(now: number): void {
    const { regs } = this;
    this.#farEnd.holdIfDisturbed(this.#isListeningToRxd());
    this.#farEnd.run(now);
    // An aborted frame must be off the wire before the receiver samples RXD.
    this.#rxd.update();
    // The far end delivers its own bytes, so the receiver sees an idle line during its frames.
    const isRxdHigh = this.pins.RXD.isHigh || this.#farEnd.isSending;
    const isLooped = regs.isSet(SPCT.LOOP);
    const isHigh = isLooped ? this.#isTransmitterOutputHigh(now) : isRxdHigh;
    if (!regs.isSet(SPCT.RMODE)) this.#receiver.runDisabled(isHigh);
    else if (this.#receiver.run(now, isHigh) && !isLooped) this.#checks.onReceive();
    if (this.#isLineFree()) this.#farEnd.startNext(now, regs.isSet(SPSTS.RDR));
  }

  /**
   * Listens to RXD's edges, except while the far end sends: a listener would make RXD schedule an
   * alarm for each edge. Adding or removing the listener can re-enter the port, hence the loop.
   */
  #watchRxd(): void {
    if (this.#isChangingWatch) return;
    this.#isChangingWatch = true;
    try {
      // Toggle the listener while it is wrong: present during a frame, or absent between frames.
      while (this.#farEnd.isSending === (this.#stopWatchingRxd !== undefined)) {
        const stop = this.#stopWatchingRxd;
        this.#stopWatchingRxd = stop ? undefined : this.pins.RXD.onEdge(() => this.#sync());
        stop?.();
      }
    } finally {
      this.#isChangingWatch = false;
    }
  }

  #notifyListeners(): void {
    const byte = this.#sentByte;
    this.#sentByte = undefined;
    if (byte !== undefined) this.#transmitted.emit(byte);
    const couldReceive = this.#couldReceive;
    this.#couldReceive = this.canReceive;
    if (this.#couldReceive && !couldReceive) this.#canReceiveListeners.emit();
  }
}
