// Finds the instruction that led into blank memory, by replaying a recording on a fork.
import type { CpuStep } from '@am186/cpu-core';
import type { Machine } from '@am186/system';
import { observeSourcedSteps, type SourcedStep } from '../interrupt-sources.js';
import { Player } from '../player.js';
import type { Recording } from '../recording.js';
import { isRunaway, isRunawayStep } from './blank.js';
import { lookAhead } from './look-ahead.js';
import { Sampler } from './sampler.js';

/** The replay runs at full speed, and is checked for a runaway at this interval in clocks. */
const STRIDE = 1 << 16;
/**
 * Samples that fall in a handler miss the runaway, so the step-by-step search starts this much
 * earlier.
 */
const MARGIN = 4 * STRIDE;
/** These bounds end a search that finds nothing. Both far exceed the gap between checkpoints. */
const MAX_STRIDES = 1 << 19;
const MAX_INSTRUCTIONS = 2 ** 29;
/** Enough steps to return from a handler that has interrupted a runaway. */
const STEPS_TO_LEAVE_HANDLER = 2000;

/** The transfer of control into blank memory. */
export interface BadJump {
  /** `from` is the last step outside blank memory, and `to` is the first step inside. */
  readonly from: SourcedStep;
  readonly to: CpuStep;
  /** The previous jump, which began the straight-line code that ends with `from`. */
  readonly earlier: { readonly from: SourcedStep; readonly to: CpuStep } | undefined;
}

/** Whether `to` is simply the instruction after `from`. */
export function followsOn(from: CpuStep, to: CpuStep): boolean {
  const isNext = to.cs === from.cs && to.ip === ((from.ip + from.bytes.length) & 0xffff);
  return isNext && from.interrupt === undefined;
}

/**
 * The bad jump at the end of `steps`, whose last step is in blank memory. Undefined if that is the
 * only step.
 */
export function jumpEnding(steps: readonly SourcedStep[]): BadJump | undefined {
  if (steps.length < 2) return undefined;
  const [from, to] = steps.slice(-2);
  const landing = steps.findLastIndex(
    (step, n) => n > 0 && step !== to && !followsOn(steps[n - 1], step),
  );
  const earlier = landing < 0 ? undefined : { from: steps[landing - 1], to: steps[landing] };
  return { from, to, earlier };
}

/**
 * Finds the first bad jump since the last good checkpoint. Also returns a fork that is stopped just
 * after the jump.
 */
export function lookBack(
  machine: Machine,
  recording: Recording,
): (BadJump & { readonly machine: Machine }) | undefined {
  if (machine.clocks <= recording.start) return undefined;
  const fork = machine.fork();
  const start = lastGoodCheckpoint(machine, fork, recording);
  const player = new Player(fork, recording);
  player.rewind(start);
  const detectedAt = replayUntilRunaway(player, machine.clocks);
  player.rewind(start);
  player.runTo(detectedAt - MARGIN);

  const steps: SourcedStep[] = [];
  let isFound = false;
  const stopSteps = observeSourcedSteps(fork, (step) => {
    if (isFound) return;
    isFound = isRunawayStep(fork, step, steps.at(-1));
    steps.push(step);
    if (isFound) fork.stop();
  });
  // One extra clock, in case the machine is just before its first step in blank memory.
  player.runTo(detectedAt + 1);
  stopSteps();
  const jump = isFound ? jumpEnding(steps) : undefined;
  return jump && { ...jump, machine: fork };
}

function lastGoodCheckpoint(machine: Machine, fork: Machine, recording: Recording): number {
  let checkpoint = recording.checkpointAt(machine.clocks);
  while (checkpoint.clocks > recording.start) {
    fork.restore(checkpoint.snapshot);
    if (
      !isRunaway(fork, machine.diagnostics) &&
      !lookAhead(fork, STEPS_TO_LEAVE_HANDLER).endsInRunaway
    )
      break;
    checkpoint = recording.checkpointAt(checkpoint.clocks - 1);
  }
  return checkpoint.clocks;
}

/** Returns the clock of the first sample that finds a runaway, or else of the last sample. */
function replayUntilRunaway(player: Player, end: number): number {
  const { machine } = player;
  const sampler = new Sampler(machine);
  const lastInstruction = machine.cpu.instructions + MAX_INSTRUCTIONS;
  for (let n = 0; n < MAX_STRIDES && machine.cpu.instructions < lastInstruction; n++) {
    const result = player.runTo(Math.min(end, machine.clocks + STRIDE));
    if (result !== 'limit' || machine.clocks >= end || sampler.sample()) break;
  }
  return machine.clocks;
}
