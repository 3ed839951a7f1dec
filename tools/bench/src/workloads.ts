// The ROMs in ../firmware, and how the runner patches them.
import { readFileSync } from 'node:fs';
import * as expected from './expected.js';
import { program } from './expected-program.js';

/** What a workload needs: only the processor, 80186 peripherals too, or an Am186ER. */
export const Level = { processor: 0, peripherals: 1, am186er: 2 } as const;

/** Where a ROM sends its report, as in harness.inc. */
export const ReportTo = { serial: 0, ram: 1, ports: 2 } as const;

/** The count of rounds is one word. */
export const MOST_ROUNDS = 0xffff;

/** A self-checking ROM that repeats the same round. */
export interface Workload {
  readonly name: string;
  readonly needs: number;
  readonly result: () => number;
}

/** In the order of the table. */
export const WORKLOADS: readonly Workload[] = [
  { name: 'registers', needs: Level.processor, result: expected.registers },
  { name: 'sieve', needs: Level.processor, result: expected.sieve },
  { name: 'calls', needs: Level.processor, result: expected.calls },
  { name: 'program', needs: Level.processor, result: program },
  { name: 'strings', needs: Level.processor, result: expected.strings },
  { name: 'interrupts', needs: Level.peripherals, result: expected.interrupts },
  { name: 'dma', needs: Level.peripherals, result: () => expected.dma(1) },
  { name: 'paced-dma', needs: Level.am186er, result: () => expected.dma(5) },
  { name: 'polling', needs: Level.peripherals, result: expected.polling },
  { name: 'self-modifying', needs: Level.am186er, result: expected.selfModifying },
  { name: 'halted', needs: Level.am186er, result: () => 1000 },
];

const ROM_SIZE = 0x10000;
const ROUNDS = 0xffec;
const REPORT_TO = 0xffee;

/** The 64 KB that go at F0000h. */
export function romOf({ name }: Workload, rounds: number, reportTo: number): Buffer {
  const image = readFileSync(new URL(`../firmware/${name}.bin`, import.meta.url));
  const rom = Buffer.alloc(ROM_SIZE, 0xff);
  image.copy(rom, ROM_SIZE - image.length);
  rom.writeUInt16LE(rounds, ROUNDS);
  rom.writeUInt16LE(reportTo, REPORT_TO);
  return rom;
}

/** The line that a ROM prints when every round was right. */
export function passLine({ result }: Workload): string {
  return `PASS ${result().toString(16).toUpperCase().padStart(4, '0')}\n`;
}
