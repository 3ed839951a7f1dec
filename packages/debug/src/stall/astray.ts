// The lines for firmware that is executing blank memory.
import type { CpuStep } from '@am186/cpu-core';
import { type CodeLocation, formatLocation, hex, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';
import { instructionOf } from '../opcodes.js';
import type { Recording } from '../recording.js';
import { blankAt, isAstray, isUnsetVector } from './blank.js';
import type { Glimpse } from './glimpse.js';
import { followsOn, jumpEnding, lookBack, type WildJump } from './look-back.js';
import { suggestSmallerRom } from './small-rom.js';
import { decodeAddress } from './targets.js';
import { list, nameInterrupt, type Places } from './words.js';

/** With no past, blank memory this few steps ahead is taken for a slide that has met some data. */
const STEPS_IN_A_DETOUR = 256;

/** Gives no lines if the firmware is in its code. */
export function explainAstray(
  machine: Machine,
  { steps, endsAstray, machine: fork }: Glimpse,
  places: Places,
  recording: Recording | undefined,
): string[] | undefined {
  if (!endsAstray && !isAstray(machine)) return undefined;
  const { location } = machine.cpu;
  const wild = endsAstray ? steps[steps.length - 1] : location;
  const past = recording && lookBack(machine, recording);

  if (past !== undefined) {
    const since = `since ${nameJump(past, places)}`;
    const way = [
      ...describeWay(past, describeMemory(past.machine, past.to), places),
      ...suggestSmallerRom(past.machine, past.to),
    ];
    if (endsAstray) return [`executing blank memory ${since}`, ...way, ...describeNow(wild, past)];
    const doing = machine.cpu.isHalted ? 'halted before' : 'executing data at';
    return [`astray ${since}`, ...way, `it is now ${doing} ${formatLocation(location)}`];
  }
  if (!endsAstray) return undefined;
  const where = describeMemory(fork, wild);
  const hint = suggestSmallerRom(fork, wild);
  const coming = jumpEnding(steps);
  const isYetToCome = recording?.start === 0 || steps.length > STEPS_IN_A_DETOUR;
  if (coming === undefined || !isYetToCome || isAstray(machine)) {
    return [`executing blank memory at ${where}`, ...hint];
  }
  return [
    `about to execute blank memory, after ${nameJump(coming, places)}`,
    ...describeWay(coming, where, places),
    ...hint,
  ];
}

function nameJump({ from, to }: Pick<WildJump, 'from' | 'to'>, places: Places): string {
  const at = places.code(from);
  if (from.interrupt !== undefined) {
    const { type } = from.interrupt;
    const unset = isUnsetVector(to) ? `, whose vector at ${hex(4 * type, 5)} is unset` : '';
    return `${nameInterrupt(from)} at ${at}${unset}`;
  }
  return followsOn(from, to) ? `running off the end of code at ${at}` : `${kindOf(from)} at ${at}`;
}

function kindOf(step: CpuStep): string {
  const { mnemonic } = instructionOf(step);
  if (mnemonic === 'call') return 'the call';
  return mnemonic.includes('ret') ? 'the return' : 'the jump';
}

function describeWay({ from, to, earlier }: WildJump, where: string, places: Places): string[] {
  const led = `that leads to ${where}`;
  if (earlier === undefined || !followsOn(from, to)) return [led];
  // What passed for code may be data, and the jump into that the real fault.
  return [led, `it came to ${places.code(earlier.to)} by ${nameJump(earlier, places)}`];
}

function describeNow(now: CodeLocation, { to }: WildJump): string[] {
  const hasMoved = physicalAddress(now) !== physicalAddress(to);
  return hasMoved ? [`it is now at ${formatLocation(now)}`] : [];
}

function describeMemory(machine: Machine, location: CodeLocation): string {
  const address = physicalAddress(location);
  const { parts } = decodeAddress(machine, 'memory', address);
  const fill = blankAt(machine, location);
  const at = formatLocation(location);
  if (parts.length === 0) return `${at}, where no part answers`;
  if (fill === undefined) return address === 0 ? `${at}, the vector table` : at;
  return `${at}, where ${list(parts, 'and')} holds only ${hex(fill, 2)}`;
}
