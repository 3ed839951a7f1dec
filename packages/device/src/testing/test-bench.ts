import { type Diagnostic, DiagnosticLog } from '../diagnostics.js';
import type { DeviceContext, PeripheralDevice } from '../peripheral-device.js';
import { type Drive, type Level, Pin } from '../pin.js';
import { decode, encode, type Register } from '../register.js';
import { Scheduler } from '../scheduler.js';

/** One entry in what `TestBench.record` gives. */
export interface PinChange {
  /** The clock at which it changed. */
  readonly time: number;
  /** What it changed to. */
  readonly level: Level;
}

/** The options of a TestBench. */
export interface TestBenchOptions {
  /** The rate of the clock. Default: 40 MHz. */
  readonly hertz?: number;
}

/**
 * Tests one device with no processor: it accesses registers, drives pins and advances the clock.
 */
export class TestBench<Subject extends PeripheralDevice> {
  /** The device's clock, which other devices may share. */
  readonly clock: Scheduler;
  /** The device under test. */
  readonly device: Subject;
  readonly #log = new DiagnosticLog();
  readonly #probes = new Map<string, Pin>();

  constructor(create: (context: DeviceContext) => Subject, options: TestBenchOptions = {}) {
    this.clock = new Scheduler(options.hertz);
    this.device = create({ clock: this.clock, log: this.#log });
  }

  /** The clocks that have passed. */
  get now(): number {
    return this.clock.now;
  }

  /** What the device has reported, oldest first. A repeat is left out. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#log.entries;
  }

  /** Advances by `clocks`. Alarms that are due on the last of them have fired when it returns. */
  advance(clocks: number): void {
    this.clock.advance(clocks);
  }

  /** Writes a register, by name or offset. Fields that are left out are written as 0. */
  write(register: string | number, value: number | Readonly<Record<string, number>>): void {
    const word = typeof value === 'number' ? value : encode(this.#register(register), value);
    this.device.write(this.#offset(register), word);
  }

  /** Reads a register, by name or offset, side effects included. */
  read(register: string | number): number {
    return this.device.read(this.#offset(register));
  }

  /** What `read` would give, with no side effect. */
  peek(register: string | number): number {
    return this.device.peek(this.#offset(register));
  }

  /** A register's fields by name, with no side effect. */
  fields(register: string): Record<string, number> {
    return decode(this.#register(register), this.peek(register));
  }

  /** Drives one of the device's pins from outside. `floating` releases it. */
  setPin(name: string, drive: Drive): void {
    let probe = this.#probes.get(name);
    if (probe === undefined) {
      probe = new Pin();
      probe.connect(this.#pin(name));
      this.#probes.set(name, probe);
    }
    probe.drive(drive);
  }

  /** The level on one of the device's pins. */
  level(name: string): Level {
    return this.#pin(name).level;
  }

  /** Returns a list that grows with each change of the pin from now on. */
  record(name: string): readonly PinChange[] {
    const changes: PinChange[] = [];
    this.#pin(name).onChange((level) => changes.push({ time: this.now, level }));
    return changes;
  }

  #offset(register: string | number): number {
    return typeof register === 'number' ? register : this.#register(register).offset;
  }

  #register(wanted: string | number): Register {
    const { registers } = this.device;
    const found = registers.find(({ name, offset }) => name === wanted || offset === wanted);
    if (found !== undefined) return found;
    const names = registers.map(({ name }) => name);
    return this.#throwUnknown('register', wanted, names);
  }

  #pin(name: string): Pin {
    const { pins } = this.device;
    return Object.hasOwn(pins, name)
      ? pins[name]
      : this.#throwUnknown('pin', name, Object.keys(pins));
  }

  #throwUnknown(kind: string, wanted: string | number, known: readonly string[]): never {
    const list = known.join(', ') || 'none';
    throw new RangeError(`${this.device.name} has no ${kind} ${wanted}; it has ${list}`);
  }
}
