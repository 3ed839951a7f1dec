// The synchronous serial interface, from chapter 12 of the Am186ER/Am188ER User's Manual.
// The chip is the master of SCLK, SDATA and the two enables. It has no interrupt or DMA request.
// The README says which of its rules are confirmed and which are assumed.

import {
  type Alarm,
  Device,
  type DeviceContext,
  type DeviceState,
  hex,
  Pin,
  type Register,
  type Unsubscribe,
} from '@am186/device';
import { READ_ONLY_REGISTER, RESERVED_BITS, SSI_BUSY, SSI_NOT_ENABLED } from './diagnostics.js';
import { SSC, SSD0, SSD1, SSR, SSS } from './registers.js';
import { SerialLines } from './serial-lines.js';
import { begin, endOf, IDLE_SHIFTER, type Shifter, stopDriving } from './shifter.js';

/** The interface's four pins. */
export type SsiPins = Readonly<Record<'SCLK' | 'SDATA' | 'SDEN0' | 'SDEN1', Pin>>;

/** A byte slave: a device that exchanges whole bytes and needs no pins. Bit 0 is sent first. */
export interface SsiSlave {
  /** Its enable has risen. */
  select?(): void;
  /** Its enable has fallen. */
  deselect?(): void;
  /** Takes a byte from the chip, at the eighth rising edge of SCLK. */
  write(byte: number): void;
  /** Returns the byte for a reception that starts now. Only its low 8 bits are used. */
  read(): number;
}

/** The number of an SDEN pin, or neither. */
type Enable = 0 | 1 | typeof NEITHER;
const NEITHER = -1;

/** The interface's state apart from its registers. */
interface SsiState {
  shifter: Shifter;
  isReceiving: boolean;
  /** The enable that is asserted and connected to its pad. */
  selected: Enable;
  /** A transfer is under way, and the selected slave has been connected since it began. */
  reachesSlave: boolean;
  /** When the last transfer ended. */
  endedAt: number;
}

const RESET_STATE: SsiState = {
  shifter: IDLE_SHIFTER,
  isReceiving: false,
  selected: NEITHER,
  reachesSlave: false,
  endedAt: 0,
};

/** The synchronous serial interface. Slaves attach by its pins or by whole bytes. */
export class Ssi extends Device<SsiState> {
  /** All four face the board. */
  readonly pins: SsiPins;

  readonly #lines: SerialLines;
  readonly #end: Alarm;
  /** Fires after a restore or a multiplexer's switch, once every other device is up to date. */
  readonly #recheck: Alarm;
  readonly #slaves = new Map<Enable, SsiSlave>();

  constructor(context: DeviceContext) {
    const registers = [SSS, SSC, SSD1, SSD0, SSR];
    super(context, { name: 'ssi', version: 1, registers, state: RESET_STATE });
    this.#end = this.clock.alarm(() => this.#sync());
    this.#recheck = this.clock.alarm(() => {
      this.#lines.sampleData();
      this.#sync();
    });
    const onRewire = () => {
      if (this.#isSlaveCutOff || this.#enabledAtPad !== this.state.selected) {
        this.#recheck.set(this.clock.now);
      }
    };
    this.#lines = new SerialLines(this.clock, () => this.state.shifter, onRewire);
    const { SCLK, SDATA } = this.#lines;
    this.pins = { SCLK, SDATA, SDEN0: new Pin({ onRewire }), SDEN1: new Pin({ onRewire }) };
    this.#lines.listen();
    this.reset();
  }

  /** True during a transfer, as PB is. */
  get isBusy(): boolean {
    return this.regs.isSet(SSS.PB);
  }

  /** Puts a slave on SDEN0 or SDEN1. If that is asserted already, the slave is selected at once. */
  attach(enable: 0 | 1, slave: SsiSlave): Unsubscribe {
    if (enable !== 0 && enable !== 1) {
      throw new RangeError(`${this.name} has the enables 0 and 1, not ${JSON.stringify(enable)}`);
    }
    if (typeof slave?.read !== 'function' || typeof slave.write !== 'function') {
      throw new TypeError(`A slave of ${this.name} needs the methods read and write`);
    }
    if (this.#slaves.has(enable))
      throw new Error(`${this.name} has a slave on SDEN${enable} already`);

    this.#slaves.set(enable, slave);
    if (this.state.selected === enable) {
      this.#disconnectSlave();
      slave.select?.();
    }
    let isAttached = true;
    return () => {
      if (!isAttached) return;
      isAttached = false;
      this.#slaves.delete(enable);
      if (this.state.selected === enable) this.#disconnectSlave();
    };
  }

  /** Stops any transfer, and deselects the slave. */
  override reset(): void {
    const slave = this.#selectedSlave;
    super.reset();
    this.#lines.sampleData();
    slave?.deselect?.();
  }

  /** Calls no method of a slave, which saves its own state. */
  override restore(saved: DeviceState): void {
    super.restore(saved);
    this.#recheck.set(this.clock.now);
  }

  protected override catchUp(): void {
    this.#lines.catchUp();
    if (this.state.shifter.edgesLeft === 0 && this.isBusy) this.#finish();
  }

  protected override onRead(register: Register): void {
    if (register === SSR) this.#onReceiveRead();
    else if (register === SSS && this.state.endedAt !== this.clock.now) {
      this.regs.set(SSS['DR/DT'], false);
    }
  }

  protected override onWrite(register: Register, value: number): void {
    if (register === SSC) this.#onControl(value);
    else if (register === SSD0 || register === SSD1) this.#onTransmitWrite(register);
    else {
      const { name } = register;
      this.log.report(READ_ONLY_REGISTER, `A write to ${name} does nothing`, { register: name });
    }
  }

  protected override update(): void {
    // A transfer whose last edge has passed still needs its alarm, to finish.
    const { shifter } = this.state;
    this.#end.set(this.isBusy && shifter.edgesLeft === 0 ? this.clock.now : endOf(shifter));
    Pin.together(this.#drivePins);
  }

  readonly #drivePins = (): void => {
    this.#lines.update();
    // The old slave's enable must fall before the new slave's rises.
    const { SDEN0, SDEN1 } = this.pins;
    if (this.#enabled !== 1) SDEN1.set(false);
    SDEN0.set(this.#enabled === 0);
    SDEN1.set(this.#enabled === 1);
  };

  get #enabled(): Enable {
    if (this.regs.isSet(SSC.DE0)) return 0;
    return this.regs.isSet(SSC.DE1) ? 1 : NEITHER;
  }

  /** The pin of `#enabled`. It is SDEN1 if neither is enabled. */
  get #enablePin(): Pin {
    return this.#enabled === 0 ? this.pins.SDEN0 : this.pins.SDEN1;
  }

  get #enabledAtPad(): Enable {
    return this.#enablePin.isCutOff ? NEITHER : this.#enabled;
  }

  get #selectedSlave(): SsiSlave | undefined {
    return this.#slaves.get(this.state.selected);
  }

  get #isSlaveCutOff(): boolean {
    return this.state.reachesSlave && this.#lines.isCutOff;
  }

  #onControl(value: number): void {
    if (value & 0xffff & ~SSC.masks['read-write']) {
      const message = () => `SSC was written with ${hex(value)}, which sets reserved bits`;
      this.log.report(RESERVED_BITS, message, { register: SSC.name });
    }
    if (this.#enabled === NEITHER) {
      this.regs.set(SSS['DR/DT'], false);
      this.regs.set(SSS['RE/TE'], false);
    }
    this.#select();
  }

  #onTransmitWrite(register: Register): void {
    const { name } = register;
    if (this.isBusy) this.#reportCollision(register, 'written');
    else if (this.#enabled !== NEITHER) this.#start(this.regs.value(register));
    else {
      const message = `${name} was written with DE0 and DE1 clear, so nothing is sent`;
      this.log.report(SSI_NOT_ENABLED, message, { register: name });
    }
  }

  #onReceiveRead(): void {
    if (this.isBusy) this.#reportCollision(SSR, 'read');
    else if (this.#enabled === NEITHER) this.regs.set(SSS['DR/DT'], false);
    else {
      this.#start();
      this.update();
    }
  }

  #reportCollision({ name }: Register, access: 'read' | 'written'): void {
    this.regs.set(SSS['RE/TE'], true);
    const message = () =>
      `${name} was ${access} during a transfer, which sets RE/TE and starts nothing`;
    this.log.report(SSI_BUSY, message, { register: name });
  }

  /** Sends a byte or, without one, receives. */
  #start(sent?: number): void {
    this.pins.SCLK.use();
    this.pins.SDATA.use();
    // Boards often select a slave with a PIO, so the enable gets a pin-mux check only if a byte
    // slave is attached to it.
    if (this.#slaves.has(this.#enabled)) this.#enablePin.use();
    this.#select();

    const { regs, state } = this;
    state.isReceiving = sent === undefined;
    state.reachesSlave = state.selected !== NEITHER && !this.#lines.isCutOff;
    const slave = state.reachesSlave ? this.#selectedSlave : undefined;
    const byte = sent ?? (slave && slave.read() & 0xff);
    begin(state.shifter, this.clock.now, 1 << regs.get(SSC.SCLKDIV), byte);
    regs.set(SSS.PB, true);
    regs.set(SSS['DR/DT'], false);
  }

  #finish(): void {
    const { regs, state } = this;
    const slave = state.reachesSlave ? this.#selectedSlave : undefined;
    state.reachesSlave = false;
    state.endedAt = this.clock.now;
    regs.set(SSS.PB, false);
    regs.set(SSS['DR/DT'], true);
    if (state.isReceiving) regs.set(SSR.SR, state.shifter.bits);
    else slave?.write(state.shifter.bits);
  }

  #sync(): void {
    this.catchUp();
    if (this.#isSlaveCutOff) this.#disconnectSlave();
    this.#select();
    this.update();
  }

  /** Deselects and selects byte slaves if the enable that reaches the pads has changed. */
  #select(): void {
    const selected = this.#enabledAtPad;
    if (selected === this.state.selected) return;
    const previous = this.#selectedSlave;
    this.#disconnectSlave();
    this.state.selected = selected;
    previous?.deselect?.();
    this.#selectedSlave?.select?.();
  }

  /** Disconnects the byte slave from the current transfer, which continues without it. */
  #disconnectSlave(): void {
    const { state } = this;
    if (!state.reachesSlave) return;
    state.reachesSlave = false;
    if (!state.isReceiving) return;
    // The keeper holds the current bit, so that bit must be on the wire before it is released.
    this.#lines.update();
    stopDriving(state.shifter, this.clock.now);
    this.#lines.update();
  }
}
