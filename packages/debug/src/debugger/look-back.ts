// Searches of the past. A machine cannot run backwards, so each replays a stretch and notes what it
// met last. Each leaves the machine where it found that.
import type { CpuStep } from '@am186/cpu-core';
import { during, type Hit, type Points } from './points.js';
import type { Timeline } from './timeline.js';

/** The stretches that are searched, in clocks. They grow, so that what is near is found soon. */
const FIRST_STRETCH = 2 ** 12;
const LEAP = 256;

/** How fast a guess at a distance grows. */
const GROWTH = 16;

/** A first guess, a little above what most code takes. */
const CLOCKS_PER_INSTRUCTION = 16;

/** Observed instructions are slow, so a search narrows down to this many before it observes. */
const MOST_OBSERVED = 4096;

/** Undoes one step. Gives a watchpoint that it had touched, or undefined if there is no step. */
export function undoStep(timeline: Timeline, points: Points): Hit | 'step' | undefined {
  const { machine } = timeline;
  const { cpu, clocks: now } = machine;
  const { instructions } = cpu;
  // The first instruction that is seen may be the rest of a REP, so two are needed.
  seekBeforeInstruction(timeline, instructions - 2);

  let last: { step: CpuStep; instructions: number } | undefined;
  const stopObserving = cpu.observe((step) => {
    last = { step, instructions: cpu.instructions };
  });
  during([stopObserving], () => timeline.replayTo(now));
  if (last === undefined) {
    timeline.seek(timeline.recording.start);
    return undefined;
  }
  const isInsideRep = last.instructions < instructions;
  const start = last.step.start + (isInsideRep ? last.step.clocks : 0);

  let hit: Hit | undefined;
  timeline.seek(start);
  const listening = points.listenForWatchpoints((found) => {
    hit = found;
  });
  if (listening.length > 0) during(listening, () => timeline.replayTo(now));
  timeline.seek(start);
  return hit ?? 'step';
}

/**
 * Goes back to the last breakpoint, or to just before the last watched access. It gives up at the
 * first checkpoint that is `limit` clocks back. Instructions would be no measure of the work, since
 * one REP or one halt may hold any number of accesses.
 */
export function findLastHit(timeline: Timeline, points: Points, limit: number): Hit | undefined {
  const { machine, recording } = timeline;
  const goal = machine.clocks - limit;
  let end = machine.clocks;
  for (let stretch = FIRST_STRETCH; end > recording.checkpointAt(goal).clocks; stretch *= LEAP) {
    timeline.seek(Math.max(end - stretch, recording.checkpointAt(end - 1).clocks));
    const begin = machine.clocks;
    const found = scan(timeline, points, end);
    if (found !== undefined) {
      const { hit, clocks } = found;
      timeline.seek(hit.why === 'breakpoint' ? clocks : lastStopBefore(timeline, clocks));
      return hit;
    }
    end = begin;
  }
  timeline.seek(end);
  return undefined;
}

/** The last hit up to `end`. A watchpoint's clock is that of the first stop after its access. */
function scan(timeline: Timeline, points: Points, end: number) {
  const { machine } = timeline;
  let found: { hit: Hit; clocks: number } | undefined;
  let access: Hit | undefined;
  const listening = [
    ...points.listenForBreakpoints((hit) => {
      found = { hit, clocks: machine.clocks };
    }),
    ...points.listenForWatchpoints((hit) => {
      access = hit;
      machine.stop();
    }),
  ];
  during(listening, () => {
    for (let result = 'stopped'; result === 'stopped' && machine.clocks < end; access = undefined) {
      result = timeline.replayTo(end);
      if (access !== undefined) found = { hit: access, clocks: machine.clocks };
    }
  });
  return found;
}

/** The latest moment before `clocks` at which a run can stop. */
function lastStopBefore(timeline: Timeline, clocks: number): number {
  const { machine, recording } = timeline;
  for (let stretch = 2 * CLOCKS_PER_INSTRUCTION; machine.clocks >= clocks; stretch *= GROWTH) {
    timeline.seek(Math.max(recording.start, clocks - stretch));
    if (clocks - stretch <= recording.start) break;
  }
  let last = machine.clocks;
  for (timeline.replayTo(last + 1); machine.clocks < clocks; timeline.replayTo(last + 1)) {
    last = machine.clocks;
  }
  return last;
}

/** Goes back to where `count` instructions had begun, or not many fewer, or else to the start. */
function seekBeforeInstruction(timeline: Timeline, count: number): void {
  const { machine, recording } = timeline;
  const { cpu, clocks: now } = machine;
  let [early, late] = [now, now];
  let stretch = (cpu.instructions - count) * CLOCKS_PER_INSTRUCTION;
  // A halt may lie between two instructions, so the distance in clocks can be any.
  for (; cpu.instructions > count; stretch *= GROWTH) {
    if (early <= recording.start) return;
    late = early;
    early = Math.max(recording.start, now - stretch);
    timeline.seek(early);
  }
  while (count - cpu.instructions > MOST_OBSERVED) {
    const middle = Math.floor((early + late) / 2);
    timeline.seek(middle);
    if (cpu.instructions <= count) early = middle;
    else late = middle;
    timeline.seek(early);
  }
}
