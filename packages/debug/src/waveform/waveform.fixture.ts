import type { BusCycle } from '@am186/bus';
import { Machine, type MachineOptions } from '@am186/system';
import { Waveform } from './waveform.js';

/** At 40 MHz from a crystal of 10 MHz. */
const TICKS_PER_CLOCK = 2;

export type Edge = [clock: number, value: string];

export const binary = (value: number, width: number): string =>
  value.toString(2).padStart(width, '0');

/** A machine with these bytes at its reset vector, or with `jmp $`. */
export function running(code: readonly number[] = [0xeb, 0xfe], options?: MachineOptions): Machine {
  const machine = new Machine(options);
  machine.load(Uint8Array.from({ length: 16 }, (_, n) => code[n] ?? 0xff));
  return machine;
}

/** An attached waveform, and the changes that it has reported. Times are in undivided clocks. */
export class Recorder {
  readonly waveform: Waveform;
  readonly changes: { readonly clock: number; readonly name: string; value: string }[] = [];
  readonly detach: () => void;

  constructor(machine: Machine, pins?: readonly string[]) {
    this.waveform = new Waveform(machine, { pins });
    this.waveform.onChange((tick, index, value) => {
      const { name } = this.waveform.signals[index];
      this.changes.push({ clock: tick / TICKS_PER_CLOCK, name, value });
    });
    this.detach = this.waveform.attach();
  }

  /** The value once all changes at `clock` are made. */
  at(name: string, clock: number): string | undefined {
    return this.edges(name, 0, clock).at(-1)?.[1];
  }

  edges(name: string, from = 0, to: number = Infinity): Edge[] {
    return this.changes
      .filter((change) => change.name === name && change.clock >= from && change.clock <= to)
      .map(({ clock, value }) => [clock, value]);
  }

  values(name: string): string {
    return this.edges(name)
      .map(([, value]) => value)
      .join('');
  }
}

export function recordCycles(machine: Machine): BusCycle[] {
  const cycles: BusCycle[] = [];
  machine.bus.observe((cycle) => cycles.push(cycle));
  return cycles;
}
