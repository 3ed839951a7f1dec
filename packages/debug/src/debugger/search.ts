// Searches of the history. A machine cannot run backwards, so each search replays an interval
// forwards, remembers the last hit in it, and leaves the machine at that hit.
import type { CpuStep } from '@am186/cpu-core';
import { during, type Hit, type Points } from './points.js';
import type { Timeline } from './timeline.js';

/**
 * The first interval searched, in clocks. Each later one is `INTERVAL_GROWTH` times as long, so a
 * recent hit is found quickly.
 */
const FIRST_INTERVAL = 2 ** 12;
const INTERVAL_GROWTH = 256;

/** The factor by which an estimated distance grows when it proves too short. */
const GROWTH = 16;

/** The initial estimate, a little above the average of most code. */
const CLOCKS_PER_INSTRUCTION = 16;

/** Observing instructions is slow, so a search first bisects down to this many. */
const MAX_OBSERVED = 4096;

/**
 * Undoes one step. Returns the watchpoint or catchpoint hit if the step made one, and otherwise `step`. Returns
 * undefined at the start of the history.
 */
export function undoStep(timeline: Timeline, points: Points): Hit | 'step' | undefined {
  const { machine } = timeline;
  const { cpu, clocks: now } = machine;
  const { instructions } = cpu;
  // The first instruction observed may be only the rest of a REP, so go back by two.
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
  const listening = points.listenForEvents((found) => {
    hit = found;
  });
  if (listening.length > 0) during(listening, () => timeline.replayTo(now));
  timeline.seek(start);
  return hit ?? points.catchpoints.between(start, now).at(-1)?.hit ?? 'step';
}

/**
 * Goes back to the last breakpoint, or to just before the last watched access or caught event.
 * It gives up at the first checkpoint that is `limit` clocks back. The limit is not in instructions, because one REP
 * or one halt may contain any number of accesses.
 */
export function findLastHit(timeline: Timeline, points: Points, limit: number): Hit | undefined {
  const { machine, recording } = timeline;
  const goal = machine.clocks - limit;
  let end = machine.clocks;
  for (
    let interval = FIRST_INTERVAL;
    end > recording.checkpointAt(goal).clocks;
    interval *= INTERVAL_GROWTH
  ) {
    timeline.seek(Math.max(end - interval, recording.checkpointAt(end - 1).clocks));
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

/**
 * Finds the last hit up to `end`. The clock of a watchpoint hit is the first one after the access
 * at which a run can stop.
 */
function scan(timeline: Timeline, points: Points, end: number) {
  const { machine } = timeline;
  const reported = points.catchpoints.between(machine.clocks, end).at(-1);
  let found: { hit: Hit; clocks: number } | undefined;
  let access: Hit | undefined;
  const listening = [
    ...points.listenForBreakpoints((hit) => {
      found = { hit, clocks: machine.clocks };
    }),
    ...points.listenForEvents((hit) => {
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
  return reported && reported.clocks > (found?.clocks ?? -1) ? reported : found;
}

/** The latest moment before `clocks` at which a run can stop. */
function lastStopBefore(timeline: Timeline, clocks: number): number {
  const { machine, recording } = timeline;
  for (let interval = 2 * CLOCKS_PER_INSTRUCTION; machine.clocks >= clocks; interval *= GROWTH) {
    timeline.seek(Math.max(recording.start, clocks - interval));
    if (clocks - interval <= recording.start) break;
  }
  let last = machine.clocks;
  for (timeline.replayTo(last + 1); machine.clocks < clocks; timeline.replayTo(last + 1)) {
    last = machine.clocks;
  }
  return last;
}

/**
 * Goes back to where the instruction count was `count` or a little less, or to the start of the
 * history if that comes first.
 */
function seekBeforeInstruction(timeline: Timeline, count: number): void {
  const { machine, recording } = timeline;
  const { cpu, clocks: now } = machine;
  let [early, late] = [now, now];
  let interval = (cpu.instructions - count) * CLOCKS_PER_INSTRUCTION;
  // A halt may lie between two instructions, so their distance in clocks has no bound.
  for (; cpu.instructions > count; interval *= GROWTH) {
    if (early <= recording.start) return;
    late = early;
    early = Math.max(recording.start, now - interval);
    timeline.seek(early);
  }
  while (count - cpu.instructions > MAX_OBSERVED) {
    const middle = Math.floor((early + late) / 2);
    timeline.seek(middle);
    if (cpu.instructions <= count) early = middle;
    else late = middle;
    timeline.seek(early);
  }
}
