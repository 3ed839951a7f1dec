import { isDeepStrictEqual } from 'node:util';
import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { Icu } from '@am186/icu';
import {
  addPadRing,
  type ChipDefinition,
  Machine,
  type MachineOptions,
  wireCore,
} from '@am186/system';
import { Timers } from '@am186/timers';
import type { TraceEvent } from './events.js';
import { Trace, type TraceOptions } from './trace.js';

export const word = (value: number): number[] => [value & 0xff, value >> 8];
/** mov dx, PORT; mov ax, VALUE; out dx, ax */
export const out = (port: number, value: number): number[] => [
  0xba,
  ...word(port),
  0xb8,
  ...word(value),
  0xef,
];
export const HLT = 0xf4;
export const STI = 0xfb;
export const IRET = 0xcf;

/** Every vector leads here, in segment 0, where an IRET lies. */
export const HANDLER = 0x800;
/** Where the code of `withCode` starts, in segment 0. */
export const START = 0x1000;

/** A machine about to run code from RAM with no wait states, with SS:SP at 0000:8000. */
export function withCode(code: readonly (number | number[])[], options?: MachineOptions): Machine {
  const machine = new Machine(options);
  machine.start({ cs: 0, ip: START });
  machine.writeMemory(
    0,
    Array(256)
      .fill([...word(HANDLER), 0, 0])
      .flat(),
  );
  machine.writeMemory(HANDLER, [IRET]);
  machine.writeMemory(START, code.flat());
  Object.assign(machine.cpu.regs, { ss: 0, sp: 0x8000 });
  return machine;
}

/** The events of one run. */
export function traced(
  machine: Machine,
  options: Omit<TraceOptions, 'onEvent'>,
  clocks = 10_000,
): TraceEvent[] {
  const events: TraceEvent[] = [];
  const detach = new Trace(machine, {
    ...options,
    onEvent: (event) => events.push(event),
  }).attach();
  machine.run({ clocks });
  detach();
  return events;
}

/** Compares saved states. Vitest's own comparison takes seconds over a megabyte of memory. */
export function haveSameState(a: Machine, b: Machine): boolean {
  return isDeepStrictEqual(a.save(), b.save());
}

/** A 186 with neither DMA nor refresh. */
export const bareChip: ChipDefinition = {
  name: 'bare chip',
  clockMultiplier: 1,
  build(context) {
    const clock = new ClockUnit(
      { ...context, clock: context.steadyClock },
      { processorClock: context.clock, multiplier: 1 },
    );
    const chipSelect = new ChipSelect(context);
    const timers = new Timers(context);
    const icu = new Icu(context);
    const bus = new Bus(context);
    const cpu = new Cpu(context, { bus: bus.processor, interruptController: icu });
    const core = { cpu, bus, clock, chipSelect, timers, icu };
    wireCore(core);
    return addPadRing(context, core, { units: [clock, chipSelect, timers, icu], pads: {} });
  },
};
