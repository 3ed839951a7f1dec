// Runs one program on each engine, and compares each with the slow path that an observed bus
// forces.
import type { Branch, Engine } from '@am186/cpu-core';
import { type DeviceState, NEVER, type Part, Pin, type Unsubscribe } from '@am186/device';
import { expect } from 'vitest';
import { type BoardBuilder, Machine } from './index.js';
import { boardWith, type Code, KB, outw, PORTS, word } from './machine.fixture.js';

/** Code starts at 0000:ORIGIN, in 128 KB of RAM that repeats up to 512 KB. */
export const ORIGIN = 0x1000;
export const RAM_SIZE = 128 * KB;
/** Each interrupt adds its return address and FLAGS to a ring of 4 KB at 0000:LOG. */
const LOG = 0xe000;
const LOG_END = 0x4f0;

export const REGISTERS = {
  ...PORTS,
  EOI: 0xff22,
  TCUCON: 0xff32,
  T0CMPA: 0xff52,
  T0CON: 0xff56,
  T2CNT: 0xff60,
  T2CMPA: 0xff62,
  T2CON: 0xff66,
  IMCS: 0xffac,
  D0SRCL: 0xffc0,
  MDRAM: 0xffe0,
  CDRAM: 0xffe2,
  EDRAM: 0xffe4,
};

/** Reads x86`B8 ${word(1)} 90` as bytes. What is put in is a byte, or a list of them. */
export function x86(text: TemplateStringsArray, ...pieces: Code): number[] {
  return text.flatMap((pairs, n) => [
    ...(pairs.match(/\S+/g) ?? []).map((pair) => Number.parseInt(pair, 16)),
    ...[pieces[n] ?? []].flat().map((byte) => byte & 0xff),
  ]);
}

/** `code`, and a jump back to its start. */
export function forever(...code: Code): number[] {
  return x86`${code.flat()} E9 ${word(-code.flat().length - 3)}`;
}

/** Timer 0 interrupts each `clocks`, a multiple of 4. */
export function ticks(clocks: number): number[] {
  const { T0CMPA, T0CON, TCUCON } = REGISTERS;
  return x86`${outw(T0CMPA, clocks / 4)} ${outw(T0CON, 0xe001)} ${outw(TCUCON, 0)} FB`;
}

/** Starts DMA channel 0. */
export function dma(from: number, to: number, count: number, control: number): number[] {
  const values = [from & 0xffff, from >> 16, to & 0xffff, to >> 16, count, control];
  return values.flatMap((value, n) => outw(REGISTERS.D0SRCL + 2 * n, value));
}

const HANDLER = 0x400;
const TIMER_HANDLER = 0x480;
const TIMER_TYPE = 8;

const LOG_RETURN = [
  x86`55 89 E5 50 53`, // push bp; mov bp, sp; push ax; push bx
  x86`2E 8B 1E ${word(LOG_END)}`, // mov bx, [cs:LOG_END]
  x86`2E 83 06 ${word(LOG_END)} 08`, // add word [cs:LOG_END], 8
  x86`81 E3 F8 0F`, // and bx, 0FF8h
  // mov ax, [bp+2+n]; mov [cs:bx+LOG+n], ax
  ...[0, 2, 4].map((n) => x86`8B 46 ${2 + n} 2E 89 87 ${word(LOG + n)}`),
  x86`5B 58 5D CF`, // pop bx; pop ax; pop bp; iret
].flat();

/** push ax; push dx; a nonspecific EOI; pop dx; pop ax */
const END_INTERRUPT = x86`50 52 ${outw(REGISTERS.EOI, 0x8000)} 5A 58`;

export const STATUS = 0x40;
export const QUEUE = 0x41;

/**
 * A part to poll. Bit 0 of STATUS turns over at each of its alarms. QUEUE gives 1 for each byte that
 * was written to it, and then 0.
 */
export class Polled implements Part {
  readonly name = 'polled';
  readonly size = 2;
  readonly registers = [];
  readonly pins = {};
  /** Not saved as state, since skipping a polling loop is meant to change it. */
  reads = 0;
  status = 0;
  #queued = 0;

  reset(): void {}
  read(offset: number): number {
    const value = this.peek(offset);
    this.reads++;
    if (offset === 1) this.#queued -= value;
    return value;
  }
  peek(offset: number): number {
    return offset === 0 ? this.status : Math.min(this.#queued, 1);
  }
  write(offset: number, value: number): void {
    if (offset === 1) this.#queued = value;
  }
  steadyUntil(offset: number): number {
    return offset === 1 && this.#queued > 0 ? 0 : NEVER;
  }
  save(): DeviceState {
    return { version: 1, status: this.status, queued: this.#queued };
  }
  restore(state: DeviceState): void {
    this.status = Number(state.status);
    this.#queued = Number(state.queued);
  }
}

export interface Scenario {
  readonly code: Code;
  /** More bytes, by address. */
  readonly memory?: Readonly<Record<number, readonly number[]>>;
  /** In clocks. Default: never. */
  readonly nmiEvery?: number;
  readonly statusEvery?: number;
}

function repeat(board: BoardBuilder, clocks: number | undefined, action: () => void): void {
  if (clocks === undefined) return;
  const { clock } = board.context('stimulus');
  const wait = () => alarm.set(clock.now + (clocks * clock.hertz) / 40e6);
  const alarm = clock.alarm(() => {
    action();
    wait();
  });
  wait();
}

function build(chip: string, engine: Engine, scenario: Scenario): Machine {
  const board = boardWith(KB, RAM_SIZE, (board) => {
    const polled = board.attach(new Polled(), { space: 'io', at: STATUS });
    const nmi = new Pin();
    nmi.set(false);
    nmi.connect(board.pin('NMI'));
    board.pull('ARDY', 'high');
    repeat(board, scenario.nmiEvery, () => nmi.pulse());
    repeat(board, scenario.statusEvery, () => {
      polled.status ^= 1;
    });
  });
  const machine = new Machine({ chip, board, engine });
  const vector = (type: number) => [...word(type === TIMER_TYPE ? TIMER_HANDLER : HANDLER), 0, 0];
  const memory = {
    0: Array.from({ length: 256 }, (_, type) => vector(type)).flat(),
    [HANDLER]: LOG_RETURN,
    [TIMER_HANDLER]: [...END_INTERRUPT, ...LOG_RETURN],
    [ORIGIN]: scenario.code.flat(),
    ...scenario.memory,
  };
  machine.start({ cs: 0, ip: ORIGIN });
  machine.bus.processor.write('io', PORTS.LMCS, 2, 0x7f3c, 0);
  for (const [address, bytes] of Object.entries(memory)) machine.writeMemory(+address, bytes);
  Object.assign(machine.cpu.regs, { ss: 0, sp: LOG });
  return machine;
}

/** Every device's state, with the memories set apart because they are compared more quickly so. */
function stateOf(machine: Machine): { state: unknown; memories: Uint8Array[] } {
  const memories: Uint8Array[] = [];
  const { clocks, diagnostics } = machine;
  const text = JSON.stringify({ clocks, diagnostics, saved: machine.save() }, (_, value) =>
    value instanceof Uint8Array ? memories.push(value) : value,
  );
  return { state: JSON.parse(text), memories };
}

/** Whether it is the jump of `in al, PORT; test al, 1; jz`, whose iterations an engine may skip. */
function closesPollingLoop({ kind, fromIp, ip }: Branch): boolean {
  return kind === 'jump' && fromIp - ip === 4;
}

export class Lockstep {
  readonly reference: Machine;
  readonly engines: Readonly<Record<Engine, Machine>>;
  /** How many branches have been compared. */
  branchCount = 0;
  /** The branches that have been traced since the last comparison. */
  readonly #branches: string[] = [];

  constructor(chip: string, scenario: Scenario) {
    this.reference = build(chip, 'interpreter', scenario);
    this.reference.bus.observe(() => {});
    this.engines = {
      interpreter: build(chip, 'interpreter', scenario),
      auto: build(chip, 'auto', scenario),
      translator: build(chip, 'translator', scenario),
    };
  }

  /** Does the same to each machine, and checks that they are still alike. */
  each(action: (machine: Machine) => void): this {
    action(this.reference);
    const expected = stateOf(this.reference);
    const branches = this.#branches.splice(0);
    this.branchCount += branches.length;
    for (const [engine, machine] of Object.entries(this.engines)) {
      action(machine);
      const { state, memories } = stateOf(machine);
      const place = `${engine} at clock ${this.reference.clocks}`;
      expect(state, place).toEqual(expected.state);
      expect(this.#branches.splice(0), place).toEqual(branches);
      for (const [n, bytes] of expected.memories.entries()) {
        if (Buffer.compare(bytes, memories[n]) === 0) continue;
        const at = bytes.findIndex((byte, at) => byte !== memories[n][at]);
        expect(memories[n][at], `${place}, byte ${at.toString(16)}h`).toBe(bytes[at]);
      }
    }
    return this;
  }

  /** Makes the comparisons include a machine's branches from now on. */
  traceBranches({ cpu }: Machine): Unsubscribe {
    return cpu.traceBranches((branch) => {
      if (!closesPollingLoop(branch)) this.#branches.push(Object.values(branch).join(' '));
    });
  }

  /** Runs for `clocks`, and compares at `points` along the way. */
  run(clocks: number, points = 5): this {
    for (let n = 0; n < points; n++)
      this.each((machine) => machine.run({ clocks: clocks / points }));
    return this;
  }

  /** Runs until `auto` has found the code hot. Fails if it never does. */
  warmUp(): this {
    const { auto, translator } = this.engines;
    for (let n = 0; n < 200 && auto.cpu.translatedInstructions === 0; n++) this.run(200_000, 1);
    expect(auto.cpu.translatedInstructions).toBeGreaterThan(0);
    expect(translator.cpu.translatedInstructions).toBeGreaterThan(0);
    return this;
  }

  /** The offset that each interrupt in the log returned to. */
  get returns(): number[] {
    const count = Math.min(this.reference.readWord(LOG_END), 4 * KB) / 8;
    return Array.from({ length: count }, (_, n) => this.reference.readWord(LOG + 8 * n));
  }
}
