// The DS12885 real-time clock, from Dallas's data sheet. Its pins are IRQ, open drain and active
// low, and SQW. Daylight saving is left out. The README says what is confirmed and what is assumed.

import {
  type Alarm,
  type Clock,
  checkContext,
  checkState,
  type DeviceContext,
  type DeviceState,
  type Field,
  type Log,
  NEVER,
  type Part,
  Pin,
  type Register,
} from '@am186/device';
import { advance, type Calendar, calendarAt, type Format } from '../calendar/calendar.js';
import { cyclesIn, ticksFor, WATCH_HERTZ } from '../crystal.js';
import { checkChoice, checkContents } from '../options.js';
import { DAYLIGHT_SAVING } from './diagnostics.js';
import {
  A,
  B,
  C,
  CLOCK_REGISTERS,
  D,
  DATA,
  HOURS_ALARM,
  INDEX,
  MINUTES_ALARM,
  SECONDS_ALARM,
} from './registers.js';

/** The options of a DS12885. */
export interface Ds12885Options {
  /** The ISO date and time at which it starts. Default: 2000-01-01T00:00:00. */
  readonly start?: string;
  /** An address port and a data port, which is the default, or all 128 bytes on the bus. */
  readonly addressing?: 'indexed' | 'direct';
}

/** The DS12885's outputs. */
export type Ds12885Pins = Readonly<Record<'IRQ' | 'SQW', Pin>>;

interface State {
  calendar: Calendar;
  /** The registers and the RAM, by address. The time and date are in `calendar` instead. */
  bytes: Uint8Array;
  index: number;
  /** The clock at which the divider chain started, and its count then. */
  startedAt: number;
  firstCount: number;
  /** The divider chain's count, in crystal cycles. An update cycle happens every 32,768 counts. */
  count: number;
  /**
   * The seconds that have passed while SET is on, and whether firmware wrote the time meanwhile.
   */
  heldSeconds: number;
  wasTimeWritten: boolean;
}

const VERSION = 1;
const BYTES = 128;
const COUNTER_AT: readonly (keyof Calendar | undefined)[] = [
  ...(['second', undefined, 'minute', undefined, 'hour', undefined] as const),
  ...(['weekday', 'date', 'month', 'year'] as const),
];
const DV_RUNNING = 0b010;
const RS_1024_HERTZ = 6;
/** The period of PF and SQW in crystal cycles, indexed by RS. */
const PERIODS = [0, 128, 256, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384];
/** UIP is set for this many crystal cycles (244 µs) before an update. */
const UIP_CYCLES = 8;
const PM = 0x80;
/** An alarm byte of this value or more matches anything. */
const DONT_CARE = 0xc0;
/** An alarm that has not matched in two days never will. */
const LONGEST_SEARCH = 2 * 24 * 60 * 60;

/** A battery-backed clock with an alarm, a periodic interrupt and 114 bytes of RAM. */
export class Ds12885 implements Part {
  readonly name: string;
  readonly size: number;
  readonly registers: readonly Register[];
  readonly pins: Ds12885Pins;

  readonly #clock: Clock;
  readonly #log: Log | undefined;
  readonly #isIndexed: boolean;
  readonly #alarm: Alarm;
  #state: State;

  constructor(context: DeviceContext, { start, addressing = 'indexed' }: Ds12885Options = {}) {
    checkContext(context, 'ds12885');
    this.name = context.name ?? 'ds12885';
    checkChoice(this.name, 'addressing', addressing, ['indexed', 'direct']);
    this.#clock = context.clock;
    this.#log = context.log;
    this.#isIndexed = addressing === 'indexed';
    this.registers = this.#isIndexed ? [INDEX, DATA] : CLOCK_REGISTERS;
    this.size = this.#isIndexed ? this.registers.length : BYTES;

    const bytes = new Uint8Array(BYTES);
    bytes[A.offset] = A.DV.encode(DV_RUNNING) | A.RS.encode(RS_1024_HERTZ);
    bytes[B.offset] = B.H24.mask;
    bytes[D.offset] = D.VRT.mask;
    this.#state = {
      calendar: calendarAt(this.name, start),
      bytes,
      index: 0,
      startedAt: this.#clock.now,
      firstCount: 0,
      count: 0,
      heldSeconds: 0,
      wasTimeWritten: false,
    };
    const sync = () => {
      this.#catchUp();
      this.#update();
    };
    this.#alarm = this.#clock.alarm(sync);
    this.pins = { IRQ: new Pin(), SQW: new Pin({ update: sync }) };
    this.reset();
  }

  /**
   * A copy of the battery-backed state: all 128 bytes at the current time, with UIP and C clear.
   */
  get contents(): Uint8Array {
    this.#catchUp();
    const { bytes, heldSeconds, wasTimeWritten } = this.#state;
    const calendar = { ...this.#state.calendar };
    if (!wasTimeWritten) advance(calendar, heldSeconds, this.#format);
    const contents = bytes.map((byte, address) => {
      const counter = COUNTER_AT[address];
      return counter === undefined ? byte : calendar[counter];
    });
    contents[C.offset] = 0;
    return contents;
  }

  /**
   * Powers up with saved `contents`: it is reset, and counts on from the start of the saved second.
   */
  load(contents: Uint8Array): void {
    checkContents(this.name, contents, BYTES);
    const state = this.#state;
    for (const [address, value] of contents.entries()) {
      const byte = writableBits(address, value);
      const counter = COUNTER_AT[address];
      if (counter !== undefined) state.calendar[counter] = byte;
      else if (address !== D.offset) state.bytes[address] = byte;
    }
    state.startedAt = this.#clock.now;
    state.firstCount = 0;
    state.count = 0;
    state.heldSeconds = 0;
    state.wasTimeWritten = false;
    this.reset();
  }

  /** Clears the flags and the enables, as the RESET pin does. The time and the RAM stay. */
  reset(): void {
    this.#catchUp();
    const { bytes } = this.#state;
    bytes[B.offset] &= ~(B.PIE.mask | B.AIE.mask | B.UIE.mask | B.SQWE.mask);
    bytes[C.offset] = 0;
    this.#update();
  }

  read(offset: number): number {
    const value = this.peek(offset);
    if (this.#addressOf(offset) === C.offset) {
      this.#state.bytes[C.offset] = 0;
      this.#update();
    }
    return value;
  }

  peek(offset: number): number {
    const address = this.#addressOf(offset);
    if (address === undefined) return 0xff;
    this.#catchUp();
    const { bytes, calendar } = this.#state;
    if (address === A.offset) return bytes[address] | A.UIP.encode(+this.#isUpdateNear);
    if (address === C.offset) return bytes[address] | C.IRQF.encode(+this.#isRequesting);
    const counter = COUNTER_AT[address];
    return counter === undefined ? bytes[address] : calendar[counter];
  }

  write(offset: number, value: number): void {
    const state = this.#state;
    const address = this.#addressOf(offset);
    if (address === undefined) {
      state.index = INDEX.ADDRESS.of(value);
      return;
    }
    this.#catchUp();
    const byte = writableBits(address, value);
    const counter = COUNTER_AT[address];
    if (counter !== undefined) {
      state.calendar[counter] = byte;
      state.wasTimeWritten = this.#isSet(B.SET);
    } else if (address === A.offset) this.#writeA(byte);
    else if (address === B.offset) this.#writeB(byte);
    else if (address !== C.offset && address !== D.offset) state.bytes[address] = byte;
    this.#update();
  }

  steadyUntil(offset: number): number {
    const address = this.#addressOf(offset);
    if (address === undefined) return NEVER;
    this.#catchUp();
    if (address === C.offset) {
      return this.#state.bytes[address] === 0 ? Math.min(this.#nextUpdate, this.#nextPeriod) : 0;
    }
    if (address === A.offset) {
      return Math.min(this.#nextUpdate, this.#next(WATCH_HERTZ, WATCH_HERTZ - UIP_CYCLES));
    }
    return COUNTER_AT[address] === undefined ? NEVER : this.#nextUpdate;
  }

  save(): DeviceState {
    this.#catchUp();
    return { version: VERSION, state: copy(this.#state) };
  }

  restore(saved: DeviceState): void {
    checkState(this.name, saved, { version: VERSION, state: this.#state });
    this.#state = copy(saved.state);
    this.#update();
  }

  /** The address that a bus offset selects, or undefined for the address port. */
  #addressOf(offset: number): number | undefined {
    if (!this.#isIndexed) return offset % BYTES;
    return offset % this.size === DATA.offset ? this.#state.index : undefined;
  }

  #get(field: Field): number {
    return field.of(this.#state.bytes[field.offset]);
  }

  #isSet(field: Field): boolean {
    return this.#get(field) !== 0;
  }

  get #isRunning(): boolean {
    return this.#get(A.DV) === DV_RUNNING;
  }

  get #period(): number {
    return PERIODS[this.#get(A.RS)];
  }

  get #hasWave(): boolean {
    return this.#isSet(B.SQWE) && this.#isRunning && this.#period > 0;
  }

  get #format(): Format {
    return { isBinary: this.#isSet(B.DM), pmMask: this.#isSet(B.H24) ? 0 : PM };
  }

  get #isUpdateNear(): boolean {
    const isDue = this.#state.count % WATCH_HERTZ >= WATCH_HERTZ - UIP_CYCLES;
    return isDue && this.#isRunning && !this.#isSet(B.SET);
  }

  get #isRequesting(): boolean {
    const { bytes } = this.#state;
    return (bytes[B.offset] & bytes[C.offset]) !== 0;
  }

  #isAlarmTime(calendar: Calendar): boolean {
    const { bytes } = this.#state;
    return (
      matches(bytes[SECONDS_ALARM.offset], calendar.second) &&
      matches(bytes[MINUTES_ALARM.offset], calendar.minute) &&
      matches(bytes[HOURS_ALARM.offset], calendar.hour)
    );
  }

  get #nextUpdate(): number {
    return this.#next(WATCH_HERTZ, 0);
  }

  get #nextPeriod(): number {
    return this.#next(this.#period, this.#period / 2);
  }

  /** The next clock at which the chain's count is `phase` past a multiple of `period`. */
  #next(period: number, phase: number): number {
    if (period === 0 || !this.#isRunning) return NEVER;
    const { count, firstCount, startedAt } = this.#state;
    const due = (Math.floor((count - phase) / period) + 1) * period + phase;
    return startedAt + ticksFor(due - firstCount, this.#clock, WATCH_HERTZ);
  }

  #writeA(byte: number): void {
    const state = this.#state;
    const wasRunning = this.#isRunning;
    state.bytes[A.offset] = byte;
    if (wasRunning || !this.#isRunning) return;
    // The first update comes after half a second.
    state.startedAt = this.#clock.now;
    state.firstCount = WATCH_HERTZ / 2;
    state.count = state.firstCount;
  }

  #writeB(byte: number): void {
    const state = this.#state;
    const wasHeld = this.#isSet(B.SET);
    state.bytes[B.offset] = byte;
    if (this.#isSet(B.DSE)) {
      const message = () => `DSE is set in ${this.name}, but the hour will not change for summer`;
      this.#log?.report(DAYLIGHT_SAVING, message, { register: B.name });
    }
    if (this.#isSet(B.SET)) {
      if (!wasHeld) state.bytes[B.offset] &= ~B.UIE.mask;
      return;
    }
    // SET freezes only the time that firmware reads, so no time is lost unless firmware wrote it.
    if (!state.wasTimeWritten) advance(state.calendar, state.heldSeconds, this.#format);
    state.heldSeconds = 0;
    state.wasTimeWritten = false;
  }

  #catchUp(): void {
    if (!this.#isRunning) return;
    const state = this.#state;
    const before = state.count;
    const count =
      state.firstCount + cyclesIn(this.#clock.now - state.startedAt, this.#clock, WATCH_HERTZ);
    if (count <= before) return;
    state.count = count;
    const period = this.#period;
    if (period > 0 && Math.floor(count / period + 0.5) > Math.floor(before / period + 0.5)) {
      state.bytes[C.offset] |= C.PF.mask;
    }
    const seconds = Math.floor(count / WATCH_HERTZ) - Math.floor(before / WATCH_HERTZ);
    if (seconds === 0) return;
    state.bytes[C.offset] |= C.UF.mask;
    if (this.#isSet(B.SET)) this.#holdSeconds(seconds);
    else this.#countSeconds(state.calendar, seconds);
  }

  /** While SET is on, updates continue in an internal copy of the time, which can still set AF. */
  #holdSeconds(seconds: number): void {
    const state = this.#state;
    if (!state.wasTimeWritten) {
      const inner = { ...state.calendar };
      advance(inner, state.heldSeconds, this.#format);
      this.#countSeconds(inner, seconds);
    }
    state.heldSeconds += seconds;
  }

  #countSeconds(calendar: Calendar, seconds: number): void {
    const { bytes } = this.#state;
    const format = this.#format;
    let done = 0;
    for (; done < Math.min(seconds, LONGEST_SEARCH) && !this.#isSet(C.AF); done++) {
      advance(calendar, 1, format);
      if (this.#isAlarmTime(calendar)) bytes[C.offset] |= C.AF.mask;
    }
    advance(calendar, seconds - done, format);
  }

  #update(): void {
    let due = this.#hasWave && this.pins.SQW.isWatched ? this.#next(this.#period / 2, 0) : NEVER;
    if (!this.#isRequesting) {
      if (this.#isSet(B.PIE)) due = Math.min(due, this.#nextPeriod);
      if (this.#isSet(B.AIE) || this.#isSet(B.UIE)) due = Math.min(due, this.#nextUpdate);
    }
    this.#alarm.set(due);
    Pin.together(this.#drivePins);
  }

  readonly #drivePins = (): void => {
    const period = this.#period;
    this.pins.SQW.set(this.#hasWave && this.#state.count % period >= period / 2);
    this.pins.IRQ.drive(this.#isRequesting ? 'low' : 'floating');
  };
}

function writableBits(address: number, value: number): number {
  return value & (CLOCK_REGISTERS[address]?.masks['read-write'] ?? 0xff);
}

function matches(alarm: number, counter: number): boolean {
  return alarm >= DONT_CARE || alarm === counter;
}

function copy(state: State): State {
  return { ...state, calendar: { ...state.calendar }, bytes: new Uint8Array(state.bytes) };
}
