import { DiagnosticLog, MEMORY_SIZE, Scheduler } from '@am186/device';
import { it } from 'vitest';
import { Cpu, type CpuRegisters, type StandaloneOptions } from './index.js';
import { ObservedBus } from './observed-bus.fixture.js';

export const CF = 0x0001;
export const PF = 0x0004;
export const AF = 0x0010;
export const ZF = 0x0040;
export const SF = 0x0080;
export const TF = 0x0100;
export const IF = 0x0200;
export const DF = 0x0400;
export const OF = 0x0800;
/** The bits of FLAGS that always read 1. */
export const FIXED = 0xf002;

/** The offset at which a fixture's code starts, and the bases of its segments. */
export const START = 0x100;
export const CODE = 0x10000;
export const DATA = 0x30000;
export const EXTRA = 0x40000;
export const STACK = 0x50000;
export const STACK_TOP = 0x1000;
/** The type that a fixture's interrupt controller gives. */
export const INTR_TYPE = 0x20;

/** Each type has a handler of its own, an IRET at 16 times the type in this segment. */
const HANDLER_SEGMENT = 0x2000;
const SEGMENTS = { cs: CODE >> 4, ds: DATA >> 4, es: EXTRA >> 4, ss: STACK >> 4 };

export type Registers = Partial<CpuRegisters>;

export interface FixtureOptions extends Omit<StandaloneOptions, 'clock' | 'log'> {
  readonly regs?: Registers;
  /** Puts the processor on a ObservedBus. */
  readonly isObserved?: boolean;
}

/** Reads 'B8 01 00' as three bytes. */
export function bytes(code: string | readonly number[]): readonly number[] {
  if (typeof code !== 'string') return code;
  return (code.match(/\S+/g) ?? []).map((pair) => Number.parseInt(pair, 16));
}

/** A processor with a full queue, about to run `code`, which NOPs follow. */
export class CpuFixture {
  readonly memory = new Uint8Array(MEMORY_SIZE);
  readonly clock = new Scheduler();
  readonly log: DiagnosticLog = new DiagnosticLog({ locate: () => this.cpu.location });
  readonly cpu: Cpu;
  readonly regs: CpuRegisters;
  /** Only in use with `isObserved`. */
  readonly bus: ObservedBus;

  constructor(
    code: string | readonly number[],
    { regs, isObserved, ...rest }: FixtureOptions = {},
  ) {
    const { clock, log, memory } = this;
    const options = { interruptController: { acknowledge: () => INTR_TYPE }, ...rest };
    this.bus = new ObservedBus(clock, memory, options);
    this.cpu = isObserved
      ? new Cpu({ clock, log }, { bus: this.bus, interruptController: options.interruptController })
      : Cpu.withMemory(memory, { ...options, clock, log });
    this.regs = this.cpu.regs;
    for (let type = 0; type < 256; type++) {
      this.setWords(4 * type, 16 * type, HANDLER_SEGMENT);
      memory[16 * (HANDLER_SEGMENT + type)] = 0xcf;
    }

    const { cs = SEGMENTS.cs, ip = START } = regs ?? {};
    const slowInstruction = bytes('F7 E0'); // mul ax
    [...slowInstruction, ...bytes(code), ...Array(16).fill(0x90)].forEach((byte, n) => {
      memory[(16 * cs + ((ip - 2 + n) & 0xffff)) % MEMORY_SIZE] = byte;
    });
    Object.assign(this.regs, SEGMENTS, { cs, ip: ip - 2, sp: STACK_TOP });
    this.cpu.step();
    Object.assign(this.regs, { flags: 0 }, regs);
  }

  /** Takes `count` steps, and gives the clocks that they took. */
  step(count = 1): number {
    const before = this.clock.now;
    for (let n = 0; n < count; n++) this.cpu.step();
    return this.clock.now - before;
  }

  /** Calls `action` when `clocks` more have passed. */
  after(clocks: number, action: () => void): void {
    this.clock.alarm(action).set(this.clock.now + clocks);
  }

  words(address: number, count: number): number[] {
    const { memory } = this;
    return Array.from({ length: count }, (_, n) => {
      return memory[address + 2 * n] | (memory[address + 2 * n + 1] << 8);
    });
  }

  setWords(address: number, ...words: number[]): void {
    words.forEach((word, n) => {
      this.memory[address + 2 * n] = word;
      this.memory[address + 2 * n + 1] = word >> 8;
    });
  }

  /** The words on top of the stack. */
  stack(count: number): number[] {
    return this.words(16 * this.regs.ss + this.regs.sp, count);
  }

  /** The type whose handler is about to start, if one is. */
  get handler(): number | undefined {
    return this.regs.cs === HANDLER_SEGMENT ? this.regs.ip / 16 : undefined;
  }

  /** The handler that is about to start, and the offset that it will return to. */
  get entry(): [type: number | undefined, returnsTo: number] {
    return [this.handler, this.stack(1)[0]];
  }

  get codes(): string[] {
    return this.log.entries.map(({ code }) => code);
  }
}

export type Start = (code: string | readonly number[], options?: FixtureOptions) => CpuFixture;

/**
 * Runs a test on both paths of the interpreter. It runs first on an observed bus, where the slow
 * path decodes and caches the opcodes, and then on directly mapped memory, where the fast path
 * runs.
 */
export function itOnBothPaths(title: string, test: (start: Start) => void): void {
  it(title, () => {
    for (const isObserved of [true, false]) {
      test((code, options) => new CpuFixture(code, { ...options, isObserved }));
    }
  });
}
