// Measures rounds per second, from the time of a long run minus that of a one-round run.
import type { Emulator } from './emulators.js';
import { MOST_ROUNDS } from './rom.js';
import { type Counts, type Run, run } from './run.js';
import type { Workload } from './workloads.js';

/** How long a translator's long run should be, and how many runs the best is taken from. */
export interface Effort {
  readonly seconds: number;
  readonly samples: number;
}

/** An interpreter has no warm-up to spread, so this share of the time is enough for it. */
const INTERPRETER_SHARE = 1 / 3;
const MOST_GROWTH = 20;

/** Work per second between two sets of times. NaN if noise made the long runs seem no longer. */
export function bestRate(work: number, short: number[], long: number[]): number {
  const seconds = Math.min(...long) - Math.min(...short);
  return seconds > 0 ? work / seconds : Number.NaN;
}

/**
 * An estimate of instructions per second, to size the first run. If that run were too short, it
 * would measure a translator's warm-up.
 */
function firstTry({ translates }: Emulator, { needs, name }: Workload): number {
  if (needs !== 'processor' || name === 'self-modifying') return 8e6;
  return translates ? 150e6 : 50e6;
}

/** A long run and a short one, whose difference gives a rate. The lists hold their times so far. */
export interface Trial {
  /** How much more the long run does. */
  readonly work: number;
  readonly runShort: () => Promise<Run>;
  readonly runLong: () => Promise<Run>;
  readonly short: number[];
  readonly long: number[];
}

/**
 * Lengthens a run until it takes long enough, and keeps that run as the first sample. The work is in
 * rounds.
 */
export async function calibrate(
  emulator: Emulator,
  workload: Workload,
  size: Counts,
  effort: Effort,
): Promise<Trial> {
  const seconds = effort.seconds * (emulator.translates ? 1 : INTERPRETER_SHARE);
  const most = Math.min(MOST_ROUNDS, Math.floor((emulator.mostClocks ?? Infinity) / size.clocks));
  const runShort = () => run(emulator, workload, 1);
  const short = (await runShort()).seconds;
  let wanted = 1 + (seconds * firstTry(emulator, workload)) / size.instructions;
  for (;;) {
    const rounds = Math.min(most, Math.ceil(wanted));
    const runLong = () => run(emulator, workload, rounds);
    const long = (await runLong()).seconds;
    const share = Math.max(long - short, 0) / seconds;
    if (share >= 0.7 || rounds === most)
      return { work: rounds - 1, runShort, runLong, short: [short], long: [long] };
    wanted = rounds * Math.min(MOST_GROWTH, 1 / share);
  }
}

/** Work per second. The trials take turns, so that a busy period on the host affects all. */
export async function takeTurns(trials: readonly Trial[], { samples }: Effort): Promise<number[]> {
  for (let sample = 1; sample < samples; sample++) {
    for (const { runShort, runLong, short, long } of trials) {
      short.push((await runShort()).seconds);
      long.push((await runLong()).seconds);
    }
  }
  return trials.map(({ work, short, long }) => bestRate(work, short, long));
}

/** Rounds per second, for each emulator. */
export async function measureSpeeds(
  emulators: readonly Emulator[],
  workload: Workload,
  size: Counts,
  effort: Effort,
): Promise<Map<Emulator, number>> {
  const trials = [];
  for (const emulator of emulators) trials.push(await calibrate(emulator, workload, size, effort));
  const rates = await takeTurns(trials, effort);
  return new Map(emulators.map((emulator, index) => [emulator, rates[index]]));
}
