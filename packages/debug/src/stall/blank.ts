// Detects runaway execution: a processor that has left the firmware's code.
import type { CpuStep } from '@am186/cpu-core';
import { type CodeLocation, type Diagnostic, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';

/**
 * How many equal bytes count as blank, by their value. FF FF is not an instruction. 00 00 is one,
 * but no program has three in a row.
 */
const BLANK_LENGTH: Readonly<Record<number, number>> = { 255: 2, 0: 6 };

/** The fill byte (FFh or 00h) if memory at the location is blank, and otherwise undefined. */
export function blankAt({ bus }: Machine, { cs, ip }: CodeLocation): number | undefined {
  const byteAt = (n: number) => bus.peekByte('memory', physicalAddress({ cs, ip: ip + n }));
  const fill = byteAt(0);
  const length = BLANK_LENGTH[fill];
  if (length === undefined) return undefined;
  for (let n = 1; n < length; n++) if (byteAt(n) !== fill) return undefined;
  return fill;
}

/**
 * Whether a location is 0000:0000 or FFFF:FFFF, which is what a vector gives if it lies in zeroed
 * RAM, blank ROM or unmapped space.
 */
export function isUnsetVector({ cs, ip }: CodeLocation): boolean {
  return cs === ip && (ip === 0 || ip === 0xffff);
}

/** Whether a step is in blank memory, or is the first after an unset vector. */
export function isRunawayStep(
  machine: Machine,
  step: CpuStep,
  previous: CpuStep | undefined,
): boolean {
  if (previous?.interrupt !== undefined && isUnsetVector(step)) return true;
  return blankAt(machine, step) !== undefined;
}

/** Whether the processor is executing blank memory, or has gone through a vector that is unset. */
export function hasCrashed(machine: Machine): boolean {
  return isRunaway(machine);
}

/**
 * A cheap test for use between runs. An unset vector leads to segment 0, where data can look like
 * code, so that segment counts as runaway once an unset vector has been reported.
 */
export function isRunaway(
  machine: Machine,
  diagnostics: readonly Diagnostic[] = machine.diagnostics,
): boolean {
  const { location } = machine.cpu;
  if (machine.clocks === 0) return false;
  if (!machine.cpu.isHalted && blankAt(machine, location) !== undefined) return true;
  return location.cs === 0 && diagnostics.some(({ code }) => code === 'unset-vector');
}
