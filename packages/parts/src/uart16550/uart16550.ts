// The 16550 UART, after National's PC16550D data sheet. TXD and RXD are its SOUT and SIN, and IRQ
// its INTR. The modem lines are active low. RXRDY and TXRDY are left out. Every time in the state
// counts cycles of the part's own crystal.

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  Emitter,
  NEVER,
  type Part,
  Pin,
  type Register,
  type SerialPort,
  type Unsubscribe,
} from '@am186/device';
import {
  ByteFeeder,
  type Frame,
  isHighAt,
  isUnderWay,
  LazyLine,
  NO_FRAME,
  nextEdge,
} from '@am186/device/serial';
import { CrystalClock } from '../crystal.js';
import { checkInteger } from '../options.js';
import { NO_DIVISOR, TRANSMIT_OVERRUN } from './diagnostics.js';
import { isClocked, setFormat } from './format.js';
import { driveModem, MODEM_CHANGES, MODEM_INPUTS, modemPins, senseModem } from './modem.js';
import { clearErrors, drain, front, hasRoom, put, take } from './receive-queue.js';
import { ResynchronizingReceiver } from './receiver.js';
import { DLL, DLM, FCR, IER, IIR, LCR, LSR, MCR, MSR, RBR, REGISTERS, THR } from './registers.js';
import { RESET_STATE, type Uart16550State } from './state.js';
import { CAUSE, interruptCause, lineStatus } from './status.js';
import { clearTransmitter, runTransmitter, transmitterDeadline } from './transmitter.js';

/** How a 16550 is clocked. */
export interface Uart16550Options {
  /** The crystal's frequency, up to 100 MHz. Default: 1,843,200. */
  readonly hertz?: number;
}

/** The serial lines, the interrupt request, and the modem lines, which are active low. */
export type Uart16550Pins = Readonly<
  Record<
    'TXD' | 'RXD' | 'IRQ' | 'CTS' | 'DSR' | 'DCD' | 'RI' | 'RTS' | 'DTR' | 'OUT1' | 'OUT2',
    Pin
  >
>;

const DEFAULT_HERTZ = 1_843_200;
const MAX_HERTZ = 100_000_000;
const FIFO_SIZE = 16;
const TRIGGER_LEVELS = [1, 4, 8, 14];

/** A 16550 UART. It can be a board's console, and also works by pin levels. */
export class Uart16550 extends Device<Uart16550State> implements Part, SerialPort {
  readonly size = 8;
  readonly pins: Uart16550Pins;

  readonly #crystal: CrystalClock;
  readonly #alarm: Alarm;
  readonly #txd: LazyLine;
  readonly #rxd: LazyLine;
  readonly #transmitted = new Emitter<number>();
  readonly #becameReady = new Emitter();
  /** The format and bit time that LCR and the divisor select for the next frame. */
  readonly #format: Frame = { ...NO_FRAME };
  readonly #receiver = new ResynchronizingReceiver(
    this.#format,
    () => this.state.receiver,
    (character, now) => put(this.state.queue, character, this.#format, now),
  );
  readonly #feeder: ByteFeeder<'hasArrived'> = new ByteFeeder({
    format: this.#format,
    deliveredKey: 'hasArrived',
    state: () => this.state.feed,
    onByte: (byte, frame, now) =>
      put(this.state.queue, { byte, errors: 0, isFed: true }, frame, now),
  });
  #wasReady = false;

  constructor(context: DeviceContext, { hertz = DEFAULT_HERTZ }: Uart16550Options = {}) {
    super(context, { name: 'uart16550', version: 1, registers: REGISTERS, state: RESET_STATE });
    checkInteger(this.name, 'hertz', hertz, 1, MAX_HERTZ);
    this.#crystal = new CrystalClock(this.clock, hertz);
    const sync = () => this.#sync();
    this.#alarm = this.#crystal.alarm(sync);
    this.#txd = new LazyLine(this.#crystal, {
      driveAt: (now) => (this.#isOutputHigh(now) ? 'high' : 'low'),
      nextEdge: (now) => nextEdge(this.state.transmitter.frame, now),
    });
    this.#rxd = new LazyLine(this.#crystal, {
      floatsHigh: true,
      driveAt: (now) => this.#feeder.driveAt(now),
      nextEdge: (now) => this.#feeder.nextEdge(now),
    });
    this.pins = { TXD: this.#txd.pin, RXD: this.#rxd.pin, IRQ: new Pin(), ...modemPins() };
    this.pins.RXD.onEdge(() => {
      if (!this.#feeder.isSending) sync();
    });
    for (const name of MODEM_INPUTS) this.pins[name].onEdge(sync);
    this.reset();
  }

  /** True until the last byte has left. */
  get isBusy(): boolean {
    const { frame, loadAt } = this.state.transmitter;
    return isUnderWay(frame) || loadAt !== NEVER;
  }

  /** True when a byte given to `receive` would start at once. That needs room in RBR or the FIFO. */
  get canReceive(): boolean {
    return !this.#feeder.hasBytes && this.#canFeederStart();
  }

  /** Calls `listener` with each byte as its frame ends on TXD. */
  onTransmit(listener: (byte: number) => void): Unsubscribe {
    return this.#transmitted.on(listener);
  }

  /** Calls `listener` whenever `canReceive` becomes true. */
  onCanReceive(listener: () => void): Unsubscribe {
    return this.#becameReady.on(listener);
  }

  /** Starts a frame on RXD now, or as soon as the byte cannot be lost. */
  receive(byte: number): void {
    if (!Number.isInteger(byte) || byte < 0 || byte > 0xff) {
      throw new RangeError(`${this.name} receives bytes from 0 to 255, not ${byte}`);
    }
    this.#feeder.enqueue(byte);
    this.#sync();
  }

  /** Master reset (MR), which keeps the divisor and RBR. Unread bytes from `receive` are resent. */
  override reset(): void {
    const { divisor, queue, feed } = this.state;
    // MR keeps RBR, but clears the FIFO that replaces RBR in FIFO mode.
    const last = this.#hasFifos() ? 0 : front(queue, this.#format);
    const unread = [...drain(queue), ...feed.bytes];
    super.reset();
    this.state.queue.last = last;
    this.state.divisor = divisor;
    for (const byte of unread) this.#feeder.enqueue(byte);
    this.#updateFormat();
    this.#sync();
  }

  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#updateFormat();
    // The alarm reads the pins and notifies listeners after every other device is restored too.
    this.#wasReady = false;
    this.#alarm.set(this.#crystal.now);
  }

  override write(offset: number, value: number): void {
    const register = this.registerAt(offset);
    if (register === undefined) return;
    const byte = value & 0xff;
    if (register === RBR) this.#writeThr(byte);
    else if (register === IIR) this.#writeFcr(byte);
    else if (register === DLL) this.#setDivisor((this.state.divisor & 0xff00) | byte);
    else if (register === DLM) this.#setDivisor((byte << 8) | (this.state.divisor & 0xff));
    else this.#store(register, byte);
    this.#sync();
  }

  steadyUntil(offset: number): number {
    const register = this.registerAt(offset);
    return register !== undefined && this.#isChangedByRead(register) ? 0 : NEVER;
  }

  override registerAt(offset: number): Register | undefined {
    if (this.regs.isSet(LCR.DLAB)) {
      if (offset === DLL.offset) return DLL;
      if (offset === DLM.offset) return DLM;
    }
    return this.regs.at(offset);
  }

  protected override readValue(register: Register): number {
    if (register === LSR) return lineStatus(this.state);
    if (register === RBR) return front(this.state.queue, this.#format);
    if (register === IIR) return this.#cause() | (this.#hasFifos() ? IIR.FIFOS.mask : 0);
    if (register === DLL) return this.state.divisor & 0xff;
    if (register === DLM) return this.state.divisor >> 8;
    return this.regs.value(register);
  }

  protected override onRead(register: Register): void {
    if (!this.#isChangedByRead(register)) return;
    const { regs, state } = this;
    if (register === RBR) take(state.queue, this.#format, this.#crystal.now);
    else if (register === LSR) clearErrors(state.queue);
    else if (register === IIR) state.transmitter.requestAt = NEVER;
    else regs.setValue(MSR, regs.value(MSR) & ~MODEM_CHANGES);
    this.#sync();
  }

  protected override onReset(): void {
    this.#updateFormat();
    this.state.receiver.isLineHigh = this.pins.RXD.isHigh;
    senseModem(this.regs, this.pins);
    this.regs.setValue(MSR, this.regs.value(MSR) & ~MODEM_CHANGES);
  }

  protected override update(): void {
    const { transmitter, queue } = this.state;
    const { now } = this.#crystal;
    const loopedEdge = this.regs.isSet(MCR.LOOP) ? nextEdge(transmitter.frame, now) : NEVER;
    const timeout = queue.timeoutAt > now ? queue.timeoutAt : NEVER;
    const receiving = Math.min(this.#receiver.deadline, this.#feeder.deadline, timeout);
    this.#alarm.set(Math.min(transmitterDeadline(transmitter, now), loopedEdge, receiving));
    Pin.together(this.#drivePins);
  }

  readonly #drivePins = (): void => {
    this.#txd.update();
    this.#rxd.update();
    driveModem(this.regs, this.pins);
    this.pins.IRQ.set(this.#cause() !== CAUSE.none);
  };

  /** Brings everything up to date. Listeners may re-enter it, so every step is idempotent. */
  #sync(): void {
    const { regs } = this;
    const { transmitter } = this.state;
    const { now } = this.#crystal;
    const sent = runTransmitter(transmitter, this.#format, this.#hasFifos(), now);
    if (regs.isSet(MCR.LOOP) || regs.isSet(LCR.BREAK)) transmitter.isOnPin = false;
    this.#feeder.run(now);
    this.#receiver.run(now, this.#isInputHigh(now));
    if (this.#feeder.hasBytes && this.#canFeederStart()) this.#feeder.start(now);
    senseModem(regs, this.pins);
    this.update();

    if (sent !== undefined) this.#transmitted.emit(sent);
    const wasReady = this.#wasReady;
    this.#wasReady = this.canReceive;
    if (this.#wasReady && !wasReady) this.#becameReady.emit();
  }

  #cause(): number {
    return interruptCause(this.regs, this.state, this.#crystal.now);
  }

  #isChangedByRead(register: Register): boolean {
    if (register === LSR) return this.state.queue.errors !== 0;
    if (register === RBR) return this.state.queue.characters.length > 0;
    if (register === IIR) return this.#cause() === CAUSE.empty;
    return register === MSR && (this.regs.value(MSR) & MODEM_CHANGES) !== 0;
  }

  #hasFifos(): boolean {
    return this.state.queue.capacity === FIFO_SIZE;
  }

  #isOutputHigh(now: number): boolean {
    if (this.regs.isSet(MCR.LOOP)) return true;
    return !this.regs.isSet(LCR.BREAK) && isHighAt(this.state.transmitter.frame, now);
  }

  #isInputHigh(now: number): boolean {
    // Loopback takes its input from the transmit shift register. BREAK affects only the pin.
    if (this.regs.isSet(MCR.LOOP)) return isHighAt(this.state.transmitter.frame, now);
    // Read the pin first, because that may re-enter the part and start one of the feeder's frames.
    return this.pins.RXD.isHigh || this.#feeder.isSending;
  }

  #canFeederStart(): boolean {
    const { isDivisorSet, queue } = this.state;
    const isSetUp = isDivisorSet && isClocked(this.#format) && !this.regs.isSet(LCR.DLAB);
    const isLineFree = this.#receiver.isIdle && !this.#feeder.isSending;
    return isSetUp && isLineFree && !this.regs.isSet(MCR.LOOP) && hasRoom(queue);
  }

  #writeThr(byte: number): void {
    const { transmitter, queue } = this.state;
    const { bytes } = transmitter;
    if (!isClocked(this.#format)) {
      const message = `THR of ${this.name} was written while the divisor is 0, so nothing is sent`;
      this.log.report(NO_DIVISOR, message, { register: DLL.name });
    }
    if (bytes.length < queue.capacity) bytes.push(byte);
    else {
      const message = `THR of ${this.name} was written while it was full, so a byte is lost`;
      this.log.report(TRANSMIT_OVERRUN, message, { register: THR.name });
      if (!this.#hasFifos()) bytes[0] = byte;
    }
    if (bytes.length > 1) transmitter.hasHeldTwo = true;
    transmitter.requestAt = NEVER;
  }

  #writeFcr(value: number): void {
    const { transmitter, queue } = this.state;
    const { now } = this.#crystal;
    const isOn = FCR.ENABLE.of(value) === 1;
    const isSwitched = isOn !== this.#hasFifos();
    if (isSwitched || (isOn && FCR.RXRESET.of(value))) this.#clearReceived();
    if (isSwitched || (isOn && FCR.TXRESET.of(value))) clearTransmitter(transmitter, now);
    if (isSwitched) transmitter.requestAt = now;
    queue.capacity = isOn ? FIFO_SIZE : 1;
    queue.trigger = isOn ? TRIGGER_LEVELS[FCR.TRIGGER.of(value)] : 1;
  }

  #store(register: Register, value: number): void {
    const { regs } = this;
    const { transmitter, queue } = this.state;
    const previous = regs.value(register);
    regs.write(register, value);
    const raised = value & ~previous;
    if (register === LCR && value !== previous) {
      this.#updateFormat();
      this.#feeder.abort();
    } else if (register === IER && IER.ETBEI.of(raised) && transmitter.bytes.length === 0) {
      transmitter.requestAt = this.#crystal.now;
    } else if (register === MCR && MCR.LOOP.of(raised)) {
      // A loopback self-test would mistake bytes from `receive` for the bytes that it sent.
      if (queue.characters.some(({ isFed }) => isFed)) this.#clearReceived();
      this.#feeder.abort();
    }
  }

  #setDivisor(divisor: number): void {
    this.state.divisor = divisor;
    this.state.isDivisorSet = true;
    this.#updateFormat();
  }

  #updateFormat(): void {
    setFormat(this.#format, this.regs.value(LCR), this.state.divisor);
  }

  /** Empties RBR or the FIFO. Bytes from `receive` go back to the front of the feeder's queue. */
  #clearReceived(): void {
    const { feed, queue } = this.state;
    this.#feeder.abort();
    feed.bytes.unshift(...drain(queue));
  }
}
