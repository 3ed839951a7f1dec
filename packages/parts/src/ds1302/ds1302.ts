// The DS1302 timekeeping chip, from Dallas's data sheet. While CE is high it samples IO as SCLK
// rises and drives IO as SCLK falls, lowest bit first. The trickle charger's setting is only
// stored, and the pins' pull-downs are left out. The README says what is confirmed and what is
// assumed.

import { bit, bits, Device, type DeviceContext, hex, Pin, register } from '@am186/device';
import { advance, BCD_24, type Calendar, calendarAt, type Format } from '../calendar/calendar.js';
import { cyclesIn, WATCH_HERTZ } from '../crystal.js';
import { checkContents } from '../options.js';
import { SHORT_BURST, WRITE_PROTECTED } from './diagnostics.js';

/** The options of a DS1302. */
export interface Ds1302Options {
  /** The ISO date and time at which it starts. Default: 2000-01-01T00:00:00. */
  readonly start?: string;
}

/** The DS1302's three wires. */
export type Ds1302Pins = Readonly<Record<'CE' | 'SCLK' | 'IO', Pin>>;

const COMMAND = register('COMMAND', {
  offset: 0,
  title: 'The first byte of a transfer',
  width: 8,
  fields: {
    VALID: bit(7, 'Must be 1'),
    RAM: bit(6, 'The RAM, not the clock'),
    ADDRESS: bits(5, 1, 'The byte, or 31 for a burst'),
    RD: bit(0, 'A read, not a write'),
  },
});

const BURST = 31;
const RAM_BYTES = 31;
const CLOCK_BURST_BYTES = 8;

const SECONDS = 0;
const HOURS = 2;
const CONTROL = 7;
const TRICKLE = 8;
const CLOCK_REGISTERS = 9;
/** The counters by address, and the bits that each has. */
const COUNTERS = ['second', 'minute', 'hour', 'date', 'month', 'weekday', 'year'] as const;
const COUNTER_MASKS = [0x7f, 0x7f, 0x3f, 0x3f, 0x1f, 0x07, 0xff];
const CH = 0x80;
const TWELVE_HOURS = 0x80;
const WP = 0x80;
const TRICKLE_OFF = 0x5c;
const BCD_12: Format = { isBinary: false, pmMask: 0x20 };

interface Ds1302State {
  calendar: Calendar;
  isHalted: boolean;
  hasTwelveHours: boolean;
  isProtected: boolean;
  trickle: number;
  ram: Uint8Array;
  /** The clock at which the divider last started, and the seconds counted since. */
  startedAt: number;
  seconds: number;

  /** In `written`, a write to the clock registers is complete. It takes effect when CE falls. */
  phase: 'idle' | 'command' | 'read' | 'write' | 'written';
  command: number;
  shifter: number;
  /** The bits transferred in this byte, and the data bytes transferred since CE rose. */
  bitCount: number;
  byteCount: number;
  /** The first eight clock registers as CE rose, or as a burst has written them. */
  buffer: Uint8Array;
  output: 'low' | 'high' | 'floating';
}

/** A battery-backed clock with 31 bytes of RAM, on three wires. */
export class Ds1302 extends Device<Ds1302State> {
  readonly pins: Ds1302Pins = { CE: new Pin(), SCLK: new Pin(), IO: new Pin() };

  constructor(context: DeviceContext, { start }: Ds1302Options = {}) {
    const name = context.name ?? 'ds1302';
    const state: Ds1302State = {
      calendar: calendarAt(name, start),
      isHalted: false,
      hasTwelveHours: false,
      isProtected: false,
      trickle: TRICKLE_OFF,
      ram: new Uint8Array(RAM_BYTES),
      startedAt: context.clock.now,
      seconds: 0,
      phase: 'idle',
      command: 0,
      shifter: 0,
      bitCount: 0,
      byteCount: 0,
      buffer: new Uint8Array(CLOCK_BURST_BYTES),
      output: 'floating',
    };
    super(context, { name, version: 1, registers: [], state });
    const { CE, SCLK } = this.pins;
    Pin.onPairChange(CE, SCLK, (ceWas, sclkWas) => {
      // An edge of SCLK that coincides with an edge of CE violates setup and hold times, and is
      // ignored.
      if (CE.isHigh !== CE.readsHigh(ceWas)) this.#onEnable(CE.isHigh);
      else if (SCLK.isHigh !== SCLK.readsHigh(sclkWas)) this.#onClock(SCLK.isHigh);
    });
  }

  /**
   * A copy of the battery-backed state: the nine clock registers at the current time, then the RAM.
   */
  get contents(): Uint8Array {
    this.catchUp();
    const clock = Array.from({ length: CLOCK_REGISTERS }, (_, at) => this.#clockRegister(at));
    return Uint8Array.of(...clock, ...this.state.ram);
  }

  /** Loads saved `contents`, and counts on from the start of the saved second. */
  load(contents: Uint8Array): void {
    checkContents(this.name, contents, CLOCK_REGISTERS + RAM_BYTES);
    for (let at = 0; at < CLOCK_REGISTERS; at++) this.#setClockRegister(at, contents[at]);
    this.state.ram.set(contents.subarray(CLOCK_REGISTERS));
  }

  /** The chip has no reset pin: it keeps everything, and a transfer ends when CE falls. */
  override reset(): void {}

  protected override catchUp(): void {
    const { state, clock } = this;
    if (state.isHalted) return;
    const seconds = Math.floor(
      cyclesIn(clock.now - state.startedAt, clock, WATCH_HERTZ) / WATCH_HERTZ,
    );
    advance(state.calendar, seconds - state.seconds, state.hasTwelveHours ? BCD_12 : BCD_24);
    state.seconds = seconds;
  }

  protected override update(): void {
    this.pins.IO.drive(this.state.output);
  }

  get #isRam(): boolean {
    return COMMAND.RAM.of(this.state.command) === 1;
  }

  get #address(): number {
    return COMMAND.ADDRESS.of(this.state.command);
  }

  #onEnable(high: boolean): void {
    const { state } = this;
    const { phase, byteCount } = state;
    this.catchUp();
    if (high) this.#fillBuffer();
    else if (phase === 'written') this.#setClock();
    if (phase === 'write' && this.#address === BURST && !this.#isRam && byteCount > 0) {
      const message = () =>
        `A clock burst to ${this.name} ended after ${byteCount} of 8 bytes, so it sets nothing`;
      this.log.report(SHORT_BURST, message);
    }
    state.phase = high ? 'command' : 'idle';
    state.bitCount = 0;
    state.byteCount = 0;
    state.output = 'floating';
    this.update();
  }

  #onClock(high: boolean): void {
    const { phase } = this.state;
    if (phase === 'read') this.#send(high);
    else if (high && (phase === 'command' || phase === 'write')) this.#receive();
  }

  #receive(): void {
    const { state } = this;
    state.shifter = (state.shifter >> 1) | (this.pins.IO.isHigh ? 0x80 : 0);
    state.bitCount = (state.bitCount + 1) % 8;
    if (state.bitCount > 0) return;
    if (state.phase === 'command') this.#onCommand(state.shifter);
    else this.#onData(state.shifter);
  }

  #onCommand(command: number): void {
    const { state } = this;
    state.command = command;
    if (!COMMAND.VALID.of(command)) state.phase = 'idle';
    else state.phase = COMMAND.RD.of(command) ? 'read' : 'write';
  }

  /** Latches the time as CE rises, so that a read is consistent however long it takes. */
  #fillBuffer(): void {
    const { buffer } = this.state;
    for (let at = 0; at < buffer.length; at++) buffer[at] = this.#clockRegister(at);
  }

  #setClock(): void {
    const { buffer, shifter } = this.state;
    if (this.#address !== BURST) this.#setClockRegister(this.#address, shifter);
    else for (const [at, byte] of buffer.entries()) this.#setClockRegister(at, byte);
  }

  #onData(byte: number): void {
    const { state } = this;
    const address = this.#address;
    const index = state.byteCount++;
    if (state.isProtected && (this.#isRam || address !== CONTROL)) {
      const message = () =>
        `${this.name} ignores the write command ${hex(state.command, 2)}, because WP is set`;
      this.log.report(WRITE_PROTECTED, message);
      state.phase = 'idle';
    } else if (this.#isRam) {
      state.ram[address === BURST ? index : address] = byte;
      if (address !== BURST || state.byteCount === RAM_BYTES) state.phase = 'idle';
    } else {
      if (address === BURST) state.buffer[index] = byte;
      if (address !== BURST || state.byteCount === CLOCK_BURST_BYTES) state.phase = 'written';
    }
  }

  #send(isRising: boolean): void {
    const { state } = this;
    if (isRising) state.output = 'floating';
    else {
      if (state.bitCount === 0) state.shifter = this.#nextByte();
      state.output = (state.shifter >> state.bitCount) & 1 ? 'high' : 'low';
      state.bitCount = (state.bitCount + 1) % 8;
    }
    this.update();
  }

  #nextByte(): number {
    const { state } = this;
    const bytes = this.#isRam ? state.ram : state.buffer;
    const address = this.#address === BURST ? state.byteCount++ % bytes.length : this.#address;
    return address < bytes.length ? bytes[address] : this.#clockRegister(address);
  }

  #clockRegister(address: number): number {
    const { calendar, isHalted, hasTwelveHours, isProtected, trickle } = this.state;
    if (address === SECONDS) return calendar.second | (isHalted ? CH : 0);
    if (address === HOURS) return calendar.hour | (hasTwelveHours ? TWELVE_HOURS : 0);
    if (address === CONTROL) return isProtected ? WP : 0;
    if (address === TRICKLE) return trickle;
    return address < COUNTERS.length ? calendar[COUNTERS[address]] : 0;
  }

  #setClockRegister(address: number, byte: number): void {
    const { state } = this;
    if (address < COUNTERS.length)
      state.calendar[COUNTERS[address]] = byte & COUNTER_MASKS[address];
    if (address === SECONDS) {
      state.isHalted = (byte & CH) !== 0;
      state.startedAt = this.clock.now;
      state.seconds = 0;
    } else if (address === HOURS) state.hasTwelveHours = (byte & TWELVE_HOURS) !== 0;
    else if (address === CONTROL) state.isProtected = (byte & WP) !== 0;
    else if (address === TRICKLE) state.trickle = byte;
  }
}
