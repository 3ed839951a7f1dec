// Measures rounds per second, from the time of a long run minus that of a one-round run.
import type { Emulator } from './emulators.js';
import { type RoundSize, run } from './run.js';
import { Level, MOST_ROUNDS, type Workload } from './workloads.js';

/** How long each timing should be, and how many of them give a median. */
export interface Effort {
  readonly seconds: number;
  readonly samples: number;
}

/** One emulator's speed. It is NaN if noise made the long run seem no longer than the short one. */
export interface Speed {
  readonly emulator: Emulator;
  readonly roundsPerSecond: number;
}

interface Timings {
  readonly emulator: Emulator;
  readonly rounds: number;
  readonly short: number[];
  readonly long: number[];
}

const MOST_GROWTH = 12;

/** The middle of an odd number of values. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * An estimate of instructions per second, to size the first run. If that run were too short, it
 * would measure a translator's warm-up.
 */
function firstTry({ translates }: Emulator, { needs }: Workload): number {
  if (needs !== Level.processor) return 3e6;
  return translates ? 150e6 : 20e6;
}

/** Lengthens a run until it takes long enough, and keeps that run as the first sample. */
function calibrate(emulator: Emulator, workload: Workload, size: RoundSize, seconds: number) {
  const most = Math.min(MOST_ROUNDS, Math.floor((emulator.mostClocks ?? Infinity) / size.clocks));
  const short = run(emulator, workload, 1).seconds;
  let wanted = 1 + (seconds * firstTry(emulator, workload)) / size.instructions;
  for (;;) {
    const rounds = Math.min(most, Math.ceil(wanted));
    const long = run(emulator, workload, rounds).seconds;
    // A difference smaller than what is subtracted would be mostly noise.
    const share = Math.max(long - short, 0) / Math.max(seconds, 2 * short);
    if (share >= 0.75 || rounds === most) {
      return { emulator, rounds, short: [short], long: [long] };
    }
    wanted = rounds * Math.min(MOST_GROWTH, 1.1 / share);
  }
}

/** Interleaves the emulators' samples, so that a busy period on the host affects them all. */
export function measureSpeeds(
  emulators: readonly Emulator[],
  workload: Workload,
  size: RoundSize,
  { seconds, samples }: Effort,
): Speed[] {
  const timings: Timings[] = emulators.map((each) => calibrate(each, workload, size, seconds));
  for (let sample = 1; sample < samples; sample++) {
    for (const { emulator, rounds, short, long } of timings) {
      short.push(run(emulator, workload, 1).seconds);
      long.push(run(emulator, workload, rounds).seconds);
    }
  }
  return timings.map(({ emulator, rounds, short, long }) => {
    const extra = median(long) - median(short);
    return { emulator, roundsPerSecond: extra > 0 ? (rounds - 1) / extra : Number.NaN };
  });
}
