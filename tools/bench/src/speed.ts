// Rounds a second: the time of a long run, less that of a run of one round.
import type { Contestant } from './contestants.js';
import { type RoundSize, run } from './run.js';
import { Level, MOST_ROUNDS, type Workload } from './workloads.js';

/** How long each timing should be, and how many of them give a median. */
export interface Effort {
  readonly seconds: number;
  readonly samples: number;
}

/** One contestant's speed. It is NaN if noise made the long run seem no longer than the short. */
export interface Speed {
  readonly contestant: Contestant;
  readonly roundsPerSecond: number;
}

interface Timings {
  readonly contestant: Contestant;
  readonly rounds: number;
  readonly short: number[];
  readonly long: number[];
}

const MOST_GROWTH = 12;

/** The middle of an odd number of values. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Instructions for a first second. With too few, a translator's warm-up would pass for its speed. */
function firstTry({ translates }: Contestant, { needs }: Workload): number {
  if (needs !== Level.processor) return 3e6;
  return translates ? 150e6 : 20e6;
}

/** Lengthens a run until it takes long enough, and keeps that run as the first sample. */
function calibrate(contestant: Contestant, workload: Workload, size: RoundSize, seconds: number) {
  const most = Math.min(MOST_ROUNDS, Math.floor((contestant.mostClocks ?? Infinity) / size.clocks));
  const short = run(contestant, workload, 1).seconds;
  let wanted = 1 + (seconds * firstTry(contestant, workload)) / size.instructions;
  for (;;) {
    const rounds = Math.min(most, Math.ceil(wanted));
    const long = run(contestant, workload, rounds).seconds;
    // A difference smaller than what is subtracted would be mostly noise.
    const share = Math.max(long - short, 0) / Math.max(seconds, 2 * short);
    if (share >= 0.75 || rounds === most) {
      return { contestant, rounds, short: [short], long: [long] };
    }
    wanted = rounds * Math.min(MOST_GROWTH, 1.1 / share);
  }
}

/** The contestants take turns, so that a busy spell on the host falls on all of them. */
export function measureSpeeds(
  contestants: readonly Contestant[],
  workload: Workload,
  size: RoundSize,
  { seconds, samples }: Effort,
): Speed[] {
  const timings: Timings[] = contestants.map((each) => calibrate(each, workload, size, seconds));
  for (let sample = 1; sample < samples; sample++) {
    for (const { contestant, rounds, short, long } of timings) {
      short.push(run(contestant, workload, 1).seconds);
      long.push(run(contestant, workload, rounds).seconds);
    }
  }
  return timings.map(({ contestant, rounds, short, long }) => {
    const extra = median(long) - median(short);
    return { contestant, roundsPerSecond: extra > 0 ? (rounds - 1) / extra : Number.NaN };
  });
}
