// Explains runaway execution: firmware that has left its code and is executing blank memory.
import type { CpuStep } from '@am186/cpu-core';
import { type CodeLocation, formatLocation, hex, physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';
import { instructionOf } from '../opcodes.js';
import type { Recording } from '../recording.js';
import { blankAt, isRunaway, isUnsetVector } from './blank.js';
import { type AddressFormatter, list, nameInterrupt } from './format.js';
import type { LookAhead } from './look-ahead.js';
import { type BadJump, followsOn, jumpEnding, lookBack } from './look-back.js';
import { suggestSmallerRom } from './small-rom.js';
import { decodeAddress } from './targets.js';

/**
 * Without a full history, blank memory within this many steps is taken to mean that the runaway
 * began earlier and is passing through some data.
 */
const MAX_STEPS_IN_DATA = 256;

/** Returns undefined if the firmware is still in its own code. */
export function explainRunaway(
  machine: Machine,
  { steps, endsInRunaway, machine: fork }: LookAhead,
  places: AddressFormatter,
  recording: Recording | undefined,
): string[] | undefined {
  if (!endsInRunaway && !isRunaway(machine)) return undefined;
  const { location } = machine.cpu;
  const blank = endsInRunaway ? steps[steps.length - 1] : location;
  const past = recording && lookBack(machine, recording);

  if (past !== undefined) {
    const since = `since ${nameJump(past, places)}`;
    const way = [
      ...describePath(past, describeMemory(past.machine, past.to), places),
      ...suggestSmallerRom(past.machine, past.to),
    ];
    if (endsInRunaway)
      return [`executing blank memory ${since}`, ...way, ...describeNow(blank, past)];
    const doing = machine.cpu.isHalted ? 'halted before' : 'executing data at';
    return [`runaway execution ${since}`, ...way, `it is now ${doing} ${formatLocation(location)}`];
  }
  if (!endsInRunaway) return undefined;
  const where = describeMemory(fork, blank);
  const hint = suggestSmallerRom(fork, blank);
  const coming = jumpEnding(steps);
  const isYetToCome = recording?.start === 0 || steps.length > MAX_STEPS_IN_DATA;
  if (coming === undefined || !isYetToCome || isRunaway(machine)) {
    return [`executing blank memory at ${where}`, ...hint];
  }
  return [
    `about to execute blank memory, after ${nameJump(coming, places)}`,
    ...describePath(coming, where, places),
    ...hint,
  ];
}

function nameJump({ from, to }: Pick<BadJump, 'from' | 'to'>, places: AddressFormatter): string {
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

function describePath(
  { from, to, earlier }: BadJump,
  where: string,
  places: AddressFormatter,
): string[] {
  const led = `that leads to ${where}`;
  if (earlier === undefined || !followsOn(from, to)) return [led];
  // What ran as code may have been data, in which case the jump into it is the real fault.
  return [led, `it came to ${places.code(earlier.to)} by ${nameJump(earlier, places)}`];
}

function describeNow(now: CodeLocation, { to }: BadJump): string[] {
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
