import type { Machine } from '@am186/system';
import {
  ascii,
  DATA_POINTER,
  EXIT_STATUS,
  HAS_ENDED,
  LAUNCH,
  PARAGRAPH,
  PSP,
  SIGNATURE,
  words,
} from './layout.js';

const FRAME = ['di', 'si', 'bp', 'sp', 'bx', 'dx', 'cx', 'ax', 'es', 'ds', 'ip', 'cs'] as const;
const INTERRUPTS_ON = 0xf202;

/** How the monitor is to start a program. Whatever is left out is 0. */
export type Launch = Partial<Record<(typeof FRAME)[number] | 'ss' | 'psp' | 'arena', number>>;

/**
 * The launch record's bytes. With no launch it is only a signature, and the monitor shows its
 * prompt.
 */
export function launchRecord(launch: Launch | undefined): number[] {
  if (launch === undefined) return [...ascii(SIGNATURE), ...words(0, 0)];
  const { psp = 0, arena = 0, ss = 0 } = launch;
  const frame = FRAME.map((name) => launch[name] ?? 0);
  return [...ascii(SIGNATURE + LAUNCH), ...words(0, psp, arena, ...frame, INTERRUPTS_ON, ss)];
}

/**
 * The status with which a launched program ended, or 255 after a fault. Undefined until it has
 * ended and its output is sent. It is read from the machine's memory, so it survives a restore.
 */
export function exitStatus(machine: Machine): number | undefined {
  const record = readRecord(machine);
  return record?.[HAS_ENDED] === 1 ? record[EXIT_STATUS] : undefined;
}

/** The PSP of the DOS program that the monitor has launched, or 0. */
export function launchedPsp(machine: Machine): number {
  const record = readRecord(machine);
  return record === undefined ? 0 : record[PSP] | (record[PSP + 1] << 8);
}

function readRecord(machine: Machine): Uint8Array | undefined {
  const record = machine.readMemory(machine.readWord(DATA_POINTER) * PARAGRAPH, PSP + 2);
  return ascii(SIGNATURE).every((byte, n) => record[n] === byte) ? record : undefined;
}
