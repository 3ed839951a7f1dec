// The asynchronous serial port, from chapter 11 of the Am186ER/Am188ER User's Manual.
// TXD and RXD are the chip's pins; IRQ is the level request to the interrupt controller.
// The README says which of its rules are confirmed and which are assumed.

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  type Drive,
  Emitter,
  hex,
  NEVER,
  Pin,
  type Register,
  type SerialPort,
  type Unsubscribe,
} from '@am186/device';
import {
  dataOf,
  endOf,
  fill,
  isHighAt,
  isUnderWay,
  LazyLine,
  nextEdge,
} from '@am186/device/serial';
import {
  READ_ONLY_REGISTER,
  RESERVED_BITS,
  TRANSMIT_OVERRUN,
  TRANSMITTER_OFF,
  UNDEFINED_DIVISOR,
} from './diagnostics.js';
import { begin, bitClocksIn } from './frame.js';
import { isIdle, receiverDeadline, runReceiver } from './receiver.js';
import { SPBAUD, SPCT, SPRD, SPSTS, SPTD } from './registers.js';
import { RESET_STATE, type UartState } from './state.js';
import { runTerminal, startNextByte, terminalDeadline } from './terminal.js';

/** The serial port's two pins and its line to the interrupt controller. */
export type UartPins = Readonly<Record<'TXD' | 'RXD' | 'IRQ', Pin>>;

const STATUS_OFFSET = SPSTS.offset;
const RECEIVE_ERRORS = SPSTS.BRKI.mask | SPSTS.FER.mask | SPSTS.PER.mask | SPSTS.OER.mask;

/** Reads of SPSTS in a row that make a wait. Checking THRE and then TEMT takes only a few. */
const POLLS_IN_A_WAIT = 256;
/** Start-up code has this long to hand RXD to the port after RXIE, or to set TMODE after SPTD. */
const CLOCKS_IN_A_WAIT = 1_000_000;

/** The asynchronous serial port. Either side works by whole bytes or by pin levels. */
export class Uart extends Device<UartState> implements SerialPort {
  /** TXD and RXD face the board, and IRQ the interrupt controller. */
  readonly pins: UartPins;

  readonly #alarm: Alarm;
  readonly #txd: LazyLine;
  readonly #rxd: LazyLine;
  readonly #transmitted = new Emitter<number>();
  readonly #becameReady = new Emitter();
  /** A byte that has left, until the pins are up to date and listeners can be told. */
  #untold: number | undefined;
  #wasReady = false;
  #stopWatchingRxd: Unsubscribe | undefined;
  #isChangingWatch = false;

  constructor(context: DeviceContext) {
    const registers = [SPCT, SPSTS, SPTD, SPRD, SPBAUD];
    super(context, { name: 'uart', version: 1, registers, state: RESET_STATE });
    this.#alarm = this.clock.alarm(() => this.#settle());
    // Not at once: a restore reroutes pins too, while this port or its peer may be out of date.
    const onReroute = () => this.#alarm.set(this.clock.now);
    this.#txd = new LazyLine(this.clock, {
      driveAt: (now) => (this.regs.isSet(SPCT.LOOP) || this.#isSendingHigh(now) ? 'high' : 'low'),
      nextEdge: (now) => nextEdge(this.state.shifter, now),
      onReroute,
    });
    this.#rxd = new LazyLine(this.clock, {
      floatsHigh: true,
      driveAt: (now) => this.#terminalDrive(now),
      nextEdge: (now) => nextEdge(this.state.terminal.frame, now),
      onReroute,
    });
    this.pins = { TXD: this.#txd.pin, RXD: this.#rxd.pin, IRQ: new Pin() };
    this.reset();
  }

  /**
   * True while a frame is being sent; a byte in SPTD that will be sent always waits behind one. Also
   * true until a stranded byte or a wait on a cut-off RXD is reported, so that a halt hides neither.
   */
  get isBusy(): boolean {
    const { shifter, strandedAt, waitsForInputAt } = this.state;
    const owesReport =
      strandedAt !== NEVER || (waitsForInputAt !== NEVER && this.pins.RXD.isCutOff);
    return isUnderWay(shifter) || owesReport;
  }

  /** Bits a second, as SPBAUD and the clock now stand. */
  get baudRate(): number {
    return this.clock.hertz / bitClocksIn(this.regs);
  }

  /** True when a byte given to `receive` would start at once and overrun nothing. */
  get canReceive(): boolean {
    return (
      !this.regs.isSet(SPSTS.RDR) && this.state.terminal.bytes.length === 0 && this.#isLineFree()
    );
  }

  /** Hears each byte as its last stop bit ends, if all of its frame reached TXD. */
  onTransmit(listener: (byte: number) => void): Unsubscribe {
    return this.#transmitted.on(listener);
  }

  /** Hears `canReceive` become true. The listener may call `receive`. */
  onCanReceive(listener: () => void): Unsubscribe {
    return this.#becameReady.on(listener);
  }

  /**
   * Starts a frame on RXD now, or straight after the frames that are still arriving. RDR rises in
   * the middle of its first stop bit. A receiver that is off, looped back or cut off misses it.
   */
  receive(byte: number): void {
    if (!Number.isInteger(byte) || byte < 0 || byte > 0xff) {
      throw new RangeError(`${this.name} receives bytes from 0 to 255, not ${byte}`);
    }
    if (!this.#hearsRxd()) return;
    this.state.terminal.bytes.push(byte);
    this.#settle();
  }

  /** Stops both directions. Bytes that were given to `receive` and have not arrived are kept. */
  override reset(): void {
    // The far end of the line is no part of the chip.
    const { terminal } = this.state;
    super.reset();
    this.state.terminal = terminal;
    this.#settle();
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    // Looks at the wires and tells listeners only once every other device is restored too.
    this.#alarm.set(this.clock.now);
  }

  override read(offset: number): number {
    if (offset !== STATUS_OFFSET) return super.read(offset);
    // Firmware spins here. Alarms keep SPSTS up to date, so there is nothing to work out.
    if (this.#isWaitInVain() && ++this.state.polls >= POLLS_IN_A_WAIT) this.#reportWait();
    return this.regs.value(SPSTS);
  }

  /** Only an alarm changes SPSTS, so a loop that polls it may be skipped. */
  steadyUntil(offset: number): number {
    return offset === STATUS_OFFSET && !this.#isWaitInVain() ? NEVER : 0;
  }

  override write(offset: number, value: number): void {
    super.write(offset, value);
    this.#tell();
  }

  protected override onRead(register: Register): void {
    if (register !== SPRD) return;
    this.regs.set(SPSTS.RDR, false);
    this.#settle();
  }

  protected override onWrite(register: Register, value: number): void {
    this.state.polls = 0;
    if (register === SPCT) this.#onControl(value);
    else if (register === SPTD) this.#onTransmitData();
    else if (register === SPRD) {
      this.log.report(READ_ONLY_REGISTER, 'A write to SPRD does nothing', { register: SPRD.name });
    }
    this.#advance();
  }

  protected override update(): void {
    const { shifter, receiver, terminal, waitsForInputAt, strandedAt } = this.state;
    const loopedEdge = this.regs.isSet(SPCT.LOOP) ? nextEdge(shifter, this.clock.now) : NEVER;
    const receiving = Math.min(receiverDeadline(receiver), terminalDeadline(terminal));
    this.#alarm.set(Math.min(endOf(shifter), loopedEdge, receiving, waitsForInputAt, strandedAt));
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

  #needsRxd(): boolean {
    return this.regs.isSet(SPCT.RMODE) && !this.regs.isSet(SPCT.LOOP);
  }

  #hearsRxd(): boolean {
    return this.#needsRxd() && !this.pins.RXD.isCutOff;
  }

  #isTerminalSending(): boolean {
    return isUnderWay(this.state.terminal.frame);
  }

  #isLineFree(): boolean {
    return this.#hearsRxd() && isIdle(this.state.receiver) && !this.#isTerminalSending();
  }

  #isSendingHigh(now: number): boolean {
    if (this.regs.isSet(SPCT.BRK)) return this.regs.isSet(SPCT.BRKVAL);
    return isHighAt(this.state.shifter, now);
  }

  #terminalDrive(now: number): Drive {
    if (!this.#isTerminalSending()) return 'floating';
    return isHighAt(this.state.terminal.frame, now) ? 'high' : 'low';
  }

  #onControl(value: number): void {
    const { regs, state } = this;
    if (value & 0xffff & ~SPCT.masks['read-write']) {
      const message = () => `SPCT was written with ${hex(value)}, which sets reserved bits`;
      this.log.report(RESERVED_BITS, message, { register: SPCT.name });
    }
    if (regs.isSet(SPCT.TMODE)) {
      state.wasTransmitterOn = true;
      state.strandedAt = NEVER;
    }
    if (this.#needsRxd()) this.causes.note('RMODE');
    if (!this.#needsRxd() || !regs.isSet(SPCT.RXIE)) state.waitsForInputAt = NEVER;
    else if (state.waitsForInputAt === NEVER) {
      state.waitsForInputAt = this.clock.now + CLOCKS_IN_A_WAIT;
      this.causes.note('RXIE');
    }
  }

  #onTransmitData(): void {
    this.causes.note('SPTD');
    if (!this.regs.isSet(SPSTS.THRE)) {
      const message = 'SPTD was written while THRE was 0, so the byte in it is lost';
      this.log.report(TRANSMIT_OVERRUN, message, { register: SPTD.name });
    } else if (!this.state.wasTransmitterOn) {
      this.state.strandedAt = this.clock.now + CLOCKS_IN_A_WAIT;
    }
    this.regs.set(SPSTS.THRE, false);
    this.regs.set(SPSTS.TEMT, false);
  }

  /** Listeners may call back in at any point, so each step does nothing when it is repeated. */
  #settle(): void {
    this.#advance();
    this.update();
    this.#tell();
  }

  #advance(): void {
    const { now } = this.clock;
    this.#runTransmitter(now);
    this.#runReceiver(now);
    if (now >= this.state.waitsForInputAt) {
      this.state.waitsForInputAt = NEVER;
      this.causes.blame('RXIE', () => this.pins.RXD.use());
    }
    if (now >= this.state.strandedAt) this.#reportStranded();
  }

  #runTransmitter(now: number): void {
    const { regs, state } = this;
    const { shifter } = state;
    if (now >= endOf(shifter)) {
      if (state.isFrameOnPin) this.#untold = dataOf(shifter);
      shifter.start = NEVER;
      regs.set(SPSTS.TEMT, regs.isSet(SPSTS.THRE));
    }
    if (!isUnderWay(shifter) && regs.isSet(SPCT.TMODE) && !regs.isSet(SPSTS.THRE)) {
      begin(shifter, regs, now);
      fill(shifter, regs.get(SPTD.TDATA));
      regs.set(SPSTS.THRE, true);
      state.isFrameOnPin = true;
      // The byte may have waited in SPTD since long before this instruction.
      this.causes.blame('SPTD', () => {
        this.#checkDivisor();
        if (this.#needsTxd()) this.pins.TXD.use();
      });
    }
    if (!this.#needsTxd() || this.pins.TXD.isCutOff) state.isFrameOnPin = false;
  }

  #runReceiver(now: number): void {
    const { regs } = this;
    runTerminal(this.state.terminal, regs, now, this.#hearsRxd());
    // A frame that was taken back must leave the wire before the receiver looks at it.
    this.#rxd.update();
    const isRxdHigh = this.pins.RXD.isHigh || this.#isTerminalSending();
    const isLooped = regs.isSet(SPCT.LOOP);
    const isHigh = isLooped ? this.#isSendingHigh(now) : isRxdHigh;
    if (runReceiver(this.state.receiver, regs, now, isHigh) && !isLooped) {
      this.causes.blame('RMODE', () => this.#checkDivisor());
    }
    if (this.#isLineFree()) startNextByte(this.state.terminal, regs, now);
  }

  /** The port stops watching RXD while `receive` drives it, or it would pay for each edge itself. */
  #watchRxd(): void {
    if (this.#isChangingWatch) return;
    this.#isChangingWatch = true;
    try {
      while (this.#isTerminalSending() === (this.#stopWatchingRxd !== undefined)) {
        const stop = this.#stopWatchingRxd;
        this.#stopWatchingRxd = stop ? undefined : this.pins.RXD.onEdge(() => this.#settle());
        stop?.();
      }
    } finally {
      this.#isChangingWatch = false;
    }
  }

  #tell(): void {
    const byte = this.#untold;
    this.#untold = undefined;
    if (byte !== undefined) this.#transmitted.emit(byte);
    const wasReady = this.#wasReady;
    this.#wasReady = this.canReceive;
    if (this.#wasReady && !wasReady) this.#becameReady.emit();
  }

  #checkDivisor(): void {
    if (this.regs.wasWritten(SPBAUD)) return;
    const message = 'SPBAUD times a frame, but it is undefined after reset and was never written';
    this.log.report(UNDEFINED_DIVISOR, message, { register: SPBAUD.name });
  }

  /** With the transmitter empty, only the receiver can change SPSTS. */
  #isWaitInVain(): boolean {
    if (this.regs.isSet(SPSTS.TEMT)) return this.#needsRxd() && this.pins.RXD.isCutOff;
    return this.state.strandedAt !== NEVER;
  }

  #reportWait(): void {
    this.state.polls = 0;
    if (this.regs.isSet(SPSTS.TEMT)) {
      this.pins.RXD.use();
    } else {
      this.#reportStranded();
      this.update();
    }
  }

  #reportStranded(): void {
    this.state.strandedAt = NEVER;
    const message = 'a byte waits in SPTD, but TMODE was never set';
    this.causes.blame('SPTD', () =>
      this.log.report(TRANSMITTER_OFF, message, { register: SPCT.name }),
    );
  }
}
