// The 24C01 to 24C512 two-wire (I²C) EEPROMs, from Atmel's and Microchip's data sheets. SDA is open
// drain; SCL and WP are inputs. Limits on the speed of SCL are left out. The README says what is
// confirmed and what is assumed.

import {
  type Alarm,
  checkState,
  Device,
  type DeviceContext,
  type DeviceState,
  Emitter,
  hex,
  type Level,
  NEVER,
  Pin,
  type Unsubscribe,
} from '@am186/device';
import { checkChoice, checkInteger } from '../options.js';
import { WRITE_PROTECTED } from './diagnostics.js';

/** The chips that `Eeprom24c` can be. The number is the size in kilobits. */
export type Eeprom24cType =
  `24c${'01' | '02' | '04' | '08' | '16' | '32' | '64' | '128' | '256' | '512'}`;

/** The options of an EEPROM. */
export interface Eeprom24cOptions {
  /** The chip, which decides the size, the page and the length of an address. */
  readonly type: Eeprom24cType;
  /** The levels on A2 to A0, from 0 to 7. Default: 0. */
  readonly address?: number;
}

/** The EEPROM's two wires, and its write protect input. */
export type Eeprom24cPins = Readonly<Record<'SCL' | 'SDA' | 'WP', Pin>>;

type Geometry = readonly [size: number, pageSize: number, addressBytes: number];

const GEOMETRIES: Readonly<Record<Eeprom24cType, Geometry>> = {
  '24c01': [128, 8, 1],
  '24c02': [256, 8, 1],
  '24c04': [512, 16, 1],
  '24c08': [1024, 16, 1],
  '24c16': [2048, 16, 1],
  '24c32': [4096, 32, 2],
  '24c64': [8192, 32, 2],
  '24c128': [16_384, 64, 2],
  '24c256': [32_768, 64, 2],
  '24c512': [65_536, 128, 2],
};

/** The seven-bit device address with A2 to A0 low. */
const FIRST_DEVICE = 0x50;
const WRITE_MILLISECONDS = 5;
const BLANK = 0xff;

interface Eeprom24cState {
  phase: 'idle' | 'device' | 'address' | 'write' | 'read';
  /** The rising edges of SCL in this byte. The ninth is the acknowledge. */
  edges: number;
  shifter: number;
  pullsSda: boolean;
  /** The address counter. */
  address: number;
  /** An address that is still arriving, and how many of its bytes are to come. */
  newAddress: number;
  addressBytesLeft: number;
  /** The page buffer: the addressed page as it will be after the write. Valid if `hasData`. */
  page: Uint8Array;
  hasData: boolean;
  writeEndsAt: number;
}

/** A serial EEPROM. It starts blank, all FFh. */
export class Eeprom24c extends Device<Eeprom24cState> {
  readonly pins: Eeprom24cPins = {
    SCL: new Pin({ floatsHigh: true }),
    SDA: new Pin({ floatsHigh: true }),
    WP: new Pin(),
  };
  /** The storage itself: load contents here. */
  readonly bytes: Uint8Array;

  readonly #device: number;
  readonly #addressBytes: number;
  /** The bits of the device address that choose a block of 256 bytes, in place of a pin. */
  readonly #blockMask: number;
  readonly #writeEnd: Alarm;
  readonly #changed = new Emitter();

  constructor(context: DeviceContext, { type, address = 0 }: Eeprom24cOptions) {
    const name = context.name ?? 'eeprom';
    checkChoice(name, 'type', type, Object.keys(GEOMETRIES));
    checkInteger(name, 'address', address, 0, 7);
    const [size, pageSize, addressBytes] = GEOMETRIES[type];
    const state: Eeprom24cState = {
      phase: 'idle',
      edges: 0,
      shifter: 0,
      pullsSda: false,
      address: 0,
      newAddress: 0,
      addressBytesLeft: 0,
      page: new Uint8Array(pageSize),
      hasData: false,
      writeEndsAt: NEVER,
    };
    super(context, { name, version: 1, registers: [], state });
    this.bytes = new Uint8Array(size).fill(BLANK);
    this.#device = FIRST_DEVICE | address;
    this.#addressBytes = addressBytes;
    this.#blockMask = (size - 1) >> (8 * addressBytes);
    this.#writeEnd = this.clock.alarm(() => this.#endWrite());
    Pin.onPairChange(this.pins.SCL, this.pins.SDA, (scl, sda) => this.#onLines(scl, sda));
  }

  /** True during a write cycle, when the part acknowledges nothing. */
  get isBusy(): boolean {
    return this.state.writeEndsAt !== NEVER;
  }

  /** Calls `listener` as each write cycle ends, with `bytes` up to date. */
  onChange(listener: () => void): Unsubscribe {
    return this.#changed.on(listener);
  }

  /** The chip has no reset pin: a transfer or a write cycle goes on. */
  override reset(): void {}

  override save(): DeviceState {
    return { ...super.save(), bytes: this.bytes.slice() };
  }

  override restore(saved: DeviceState): void {
    checkState(this.name, saved, { ...super.save(), bytes: this.bytes });
    super.restore(saved);
    this.bytes.set(saved.bytes);
  }

  protected override update(): void {
    this.#writeEnd.set(this.state.writeEndsAt);
    this.pins.SDA.drive(this.state.pullsSda ? 'low' : 'floating');
  }

  get #pageStart(): number {
    const { address, page } = this.state;
    return address - (address % page.length);
  }

  /**
   * A start or a stop is a change of SDA while SCL stays high. If SCL changes too, SDA is a data
   * bit.
   */
  #onLines(sclWas: Level, sdaWas: Level): void {
    const { SCL, SDA } = this.pins;
    const isClockHigh = SCL.isHigh;
    if (isClockHigh !== SCL.readsHigh(sclWas)) {
      if (this.state.phase === 'idle') return;
      if (isClockHigh) this.#onRise();
      else this.#onFall();
    } else if (isClockHigh && !this.isBusy && SDA.isHigh !== SDA.readsHigh(sdaWas)) {
      if (SDA.isHigh) this.#onStop();
      else this.#onStart();
    }
  }

  #onStart(): void {
    const { state } = this;
    state.phase = 'device';
    state.edges = 0;
    state.hasData = false;
  }

  #onStop(): void {
    const { state, clock } = this;
    state.phase = 'idle';
    if (!state.hasData) return;
    state.hasData = false;
    if (this.pins.WP.isHigh) {
      const message = () =>
        `${this.name} ignores the write to its page at ${hex(this.#pageStart)}, because WP is high`;
      this.log.report(WRITE_PROTECTED, message, { pin: 'WP' });
      return;
    }
    state.writeEndsAt = clock.now + Math.ceil((clock.hertz * WRITE_MILLISECONDS) / 1000);
    this.update();
  }

  #endWrite(): void {
    this.bytes.set(this.state.page, this.#pageStart);
    this.state.writeEndsAt = NEVER;
    this.#changed.emit();
  }

  /** Shifts SDA in. During a read, that also brings the next bit to send to the top. */
  #onRise(): void {
    const { state } = this;
    const { isHigh } = this.pins.SDA;
    if (++state.edges <= 8) state.shifter = ((state.shifter << 1) | +isHigh) & 0xff;
    else if (state.phase === 'read' && isHigh) state.phase = 'idle';
  }

  #onFall(): void {
    const { state } = this;
    if (state.edges > 8) state.edges = 0;
    if (state.phase !== 'read') state.pullsSda = state.edges === 8 && this.#onByte(state.shifter);
    else {
      if (state.edges === 0) {
        state.shifter = this.bytes[state.address];
        state.address = (state.address + 1) % this.bytes.length;
      }
      state.pullsSda = state.edges < 8 && state.shifter < 0x80;
    }
    this.update();
  }

  /** Handles a byte from the master. Returns true to acknowledge it. */
  #onByte(byte: number): boolean {
    const { phase } = this.state;
    if (phase === 'device') this.#onDeviceAddress(byte >> 1, (byte & 1) === 1);
    else if (phase === 'address') this.#onAddressByte(byte);
    else this.#onDataByte(byte);
    return this.state.phase !== 'idle';
  }

  #onDeviceAddress(device: number, isRead: boolean): void {
    const { state } = this;
    if ((device ^ this.#device) & ~this.#blockMask) state.phase = 'idle';
    else state.phase = isRead ? 'read' : 'address';
    state.newAddress = device & this.#blockMask;
    state.addressBytesLeft = this.#addressBytes;
  }

  #onAddressByte(byte: number): void {
    const { state } = this;
    state.newAddress = (state.newAddress << 8) | byte;
    if (--state.addressBytesLeft > 0) return;
    state.address = state.newAddress % this.bytes.length;
    state.phase = 'write';
  }

  #onDataByte(byte: number): void {
    const { state } = this;
    const { page, address } = state;
    const start = this.#pageStart;
    if (!state.hasData) page.set(this.bytes.subarray(start, start + page.length));
    state.hasData = true;
    page[address - start] = byte;
    state.address = start + ((address + 1) % page.length);
  }
}
