import { readFileSync } from 'node:fs';
import type { BusCycle } from '@am186/bus';
import { Rom, Sram } from '@am186/parts';
import { type BoardBuilder, type BoardDefinition, Machine, type MachineOptions } from './index.js';

export const KB = 1024;
export const BOTH_CHIPS = ['am186er', 'am188er'] as const;

export const HLT = 0xf4;
export const STI = 0xfb;
export const NOP = 0x90;
/** jmp $ */
export const SPIN = [0xeb, 0xfe];

export const PORTS = {
  PDIR1: 0xff78,
  SPCT: 0xff80,
  SPTD: 0xff84,
  SPBAUD: 0xff88,
  UMCS: 0xffa0,
  LMCS: 0xffa2,
  PRL: 0xfff4,
  RESCON: 0xfff6,
};

export const word = (value: number) => [value & 0xff, value >> 8];
/** mov ax, VALUE; mov dx, PORT; out dx, ax */
export const outw = (port: number, value: number) => [
  0xb8,
  ...word(value),
  0xba,
  ...word(port),
  0xef,
];
/** mov dx, PORT; in ax, dx */
export const inw = (port: number) => [0xba, ...word(port), 0xed];

export type Code = readonly (number | readonly number[])[];

/** A 1 KB ROM with `code` at FFC0:0000, and a jump to it at the reset vector. */
export function rom(...code: Code): Uint8Array {
  const image = new Uint8Array(KB).fill(0xff);
  image.set(code.flat());
  image.set([0xea, ...word(0), ...word(0xffc0)], KB - 16);
  return image;
}

/** An assembled image from the firmware folder. */
export function firmware(name: string): Uint8Array {
  return readFileSync(new URL(`../firmware/${name}.bin`, import.meta.url));
}

export function loaded(image: Uint8Array, options?: MachineOptions): Machine {
  const machine = new Machine(options);
  machine.load(image);
  return machine;
}

/** ROM on UCS and RAM on LCS, and whatever `more` adds. */
export function boardWith(
  romSize: number,
  ramSize: number,
  more?: (board: BoardBuilder) => void,
): BoardDefinition {
  return {
    name: 'test',
    build(board) {
      board.attach(new Rom(board.context('rom'), { size: romSize }), { select: 'UCS' });
      board.attach(new Sram(board.context('ram'), { size: ramSize }), { select: 'LCS' });
      more?.(board);
    },
  };
}

/** Intel HEX text from records of type, offset and data. */
export function intelHex(...records: [type: number, offset: number, data: number[]][]): string {
  const lines = [...records, [1, 0, []] as const].map(([type, offset, data]) => {
    const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
    const sum = bytes.reduce((total, byte) => total + byte);
    return `:${Buffer.from([...bytes, -sum]).toString('hex')}\n`;
  });
  return lines.join('');
}

export function codes(machine: Machine): string[] {
  return [...new Set(machine.diagnostics.map(({ code }) => code))];
}

/** A list that grows by each bus cycle from now on. */
export function recordCycles(machine: Machine): BusCycle[] {
  const cycles: BusCycle[] = [];
  machine.bus.observe((cycle) => cycles.push(cycle));
  return cycles;
}

/** Runs `count` instructions, and gives the clocks that they took. */
export function timeSteps(machine: Machine, count: number): number {
  const before = machine.clocks;
  for (let n = 0; n < count; n++) machine.step();
  return machine.clocks - before;
}
