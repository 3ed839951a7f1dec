import { checkCount } from '../checks.js';
import type { Alarm, Clock } from '../clock.js';
import { CYCLE_CLOCKS, MEMORY_SIZE, type Size, type Space } from '../contracts/address-space.js';
import type { BusMaster, MasterBus } from '../contracts/bus-master.js';

/**
 * A device at one I/O address. Without `read` it reads as all ones; without `write` it ignores
 * writes.
 */
export interface TestPort {
  /** Returns the data of a read cycle. */
  read?(): number;
  /** Receives the data of a write cycle. */
  write?(value: number): void;
}

/** The options of a TestBus. */
export interface TestBusOptions {
  /** Data bits. Default: 16. A word takes two cycles on 8 bits, or at an odd address. */
  readonly width?: 8 | 16;
  /** Added to every cycle. Default: 0. */
  readonly waitStates?: number;
}

/** One bus cycle, as a TestBus logs it. */
export interface TestCycle {
  /** The clock at which it began. */
  readonly start: number;
  /** Its length, with wait states. */
  readonly clocks: number;
  /** What it did. */
  readonly kind: 'read' | 'write' | 'refresh';
  /** Memory or I/O. */
  readonly space: Space;
  /** Wrapped to the size of the space. */
  readonly address: number;
  /** A word that is split shows as two cycles of size 1. */
  readonly size: Size;
  /** 0 for a refresh. */
  readonly value: number;
}

const ADDRESS_MASK = { memory: MEMORY_SIZE - 1, io: 0xffff };
const DATA_MASK = { 1: 0xff, 2: 0xffff };

/** A stand-in for the bus, for testing one master. It grants the bus as the clock advances. */
export class TestBus implements MasterBus {
  /** A megabyte of RAM. */
  readonly memory: Uint8Array = new Uint8Array(MEMORY_SIZE);
  /**
   * The ports by address. Each is called once for each cycle, with the clock at the start of the
   * grant.
   */
  readonly ports: Map<number, TestPort> = new Map();
  /** Every cycle so far, oldest first. Empty it now and then in a long run. */
  readonly cycles: TestCycle[] = [];
  /** The value that the master reads. The test sets it; no processor runs here. */
  isProcessorRunning = false;

  readonly #clock: Clock;
  readonly #master: BusMaster;
  readonly #width: number;
  readonly #waitStates: number;
  readonly #alarm: Alarm;
  #end = 0;

  constructor(clock: Clock, master: BusMaster, options: TestBusOptions = {}) {
    const { width = 16, waitStates = 0 } = options;
    if (width !== 8 && width !== 16) throw new RangeError(`width must be 8 or 16, not ${width}`);
    this.#clock = clock;
    this.#master = master;
    this.#width = width;
    this.#waitStates = checkCount('waitStates', waitStates);
    this.#alarm = clock.alarm(() => this.#grant());
    master.onRequestChange(() => this.#schedule());
    this.#schedule();
  }

  get end(): number {
    return this.#end;
  }

  /** Keeps the master off the bus for `clocks`, from now or from the end of the current grant. */
  hold(clocks: number): void {
    this.#end = Math.max(this.#end, this.#clock.now) + checkCount('clocks', clocks);
    this.#schedule();
  }

  read(space: Space, at: number, size: Size): number {
    if (this.#isSplit(at, size))
      return this.read(space, at, 1) | (this.read(space, at + 1, 1) << 8);
    const address = at & ADDRESS_MASK[space];
    const value = this.#dataAt(space, address) & DATA_MASK[size];
    this.#run({ kind: 'read', space, address, size, value });
    return value;
  }

  write(space: Space, at: number, size: Size, data: number): void {
    if (this.#isSplit(at, size)) {
      this.write(space, at, 1, data);
      this.write(space, at + 1, 1, data >> 8);
      return;
    }
    const address = at & ADDRESS_MASK[space];
    const value = data & DATA_MASK[size];
    this.#run({ kind: 'write', space, address, size, value });
    if (space === 'io') this.ports.get(address)?.write?.(value);
    else for (let byte = 0; byte < size; byte++) this.memory[address + byte] = value >> (8 * byte);
  }

  refresh(address: number, waitStates?: number): void {
    this.#run({ kind: 'refresh', space: 'memory', address, size: 1, value: 0 }, waitStates);
  }

  #dataAt(space: Space, address: number): number {
    if (space === 'io') return this.ports.get(address)?.read?.() ?? 0xffff;
    return this.memory[address] | (this.memory[(address + 1) % MEMORY_SIZE] << 8);
  }

  #isSplit(address: number, size: Size): boolean {
    return size === 2 && (this.#width === 8 || address % 2 === 1);
  }

  #run(cycle: Omit<TestCycle, 'start' | 'clocks'>, waitStates = this.#waitStates): void {
    const clocks = CYCLE_CLOCKS + waitStates;
    this.cycles.push({ start: this.#end, clocks, ...cycle });
    this.#end += clocks;
  }

  #grant(): void {
    const { now } = this.#clock;
    this.#end = now;
    this.#master.useBus(this);
    // Time must advance even if the master keeps requesting the bus and runs no cycle.
    this.#end = Math.max(this.#end, now + 1);
    this.#schedule();
  }

  #schedule(): void {
    this.#alarm.set(Math.max(this.#master.requestAt, this.#end));
  }
}
