// Ratios between workloads, on `auto`. The two sides of each take turns, because the rows of the
// tables are measured minutes apart, and a shared host's speed changes in that time.
import type { Chip } from './chips.js';
import { DHRYSTONE_RUNS, dhrystoneTrial } from './dhrystone.js';
import { ours } from './emulators.js';
import { roundSize } from './run.js';
import { calibrate, type Effort, type Trial, takeTurns } from './speed.js';
import { workloadNamed } from './workloads.js';

/** Two speeds, in million instructions a second. */
export interface Comparison {
  readonly speed: number;
  readonly baseline: number;
}

/** The workloads that run the code of `program` under other conditions. */
export const VARIANTS_OF_PROGRAM: readonly string[] = ['refresh', 'internal-ram'];

/** The work is in million instructions. */
async function trialOf(name: string, chip: Chip, effort: Effort): Promise<Trial> {
  const workload = workloadNamed(name);
  const size = await roundSize(workload, chip);
  const trial = await calibrate(ours('auto', chip), workload, size, effort);
  return { ...trial, work: (trial.work * size.instructions) / 1e6 };
}

async function compare(baseline: Trial, others: Trial[], effort: Effort): Promise<Comparison[]> {
  const [first, ...speeds] = await takeTurns([baseline, ...others], effort);
  return speeds.map((speed) => ({ speed, baseline: first }));
}

/** Those of `VARIANTS_OF_PROGRAM` that the chip can run, against `program`, by name. */
export async function compareWithProgram(
  chip: Chip,
  effort: Effort,
): Promise<Map<string, Comparison>> {
  const names = VARIANTS_OF_PROGRAM.filter((name) =>
    chip.features.includes(workloadNamed(name).needs),
  );
  if (names.length === 0) return new Map();
  const trials = [];
  for (const name of names) trials.push(await trialOf(name, chip, effort));
  const comparisons = await compare(await trialOf('program', chip, effort), trials, effort);
  return new Map(names.map((name, index) => [name, comparisons[index]]));
}

/** Each of `DHRYSTONE_RUNS` against `calls`. */
export async function compareDhrystone(
  file: string,
  chip: Chip,
  effort: Effort,
): Promise<Comparison[]> {
  const trials = [];
  for (const millions of DHRYSTONE_RUNS) trials.push(await dhrystoneTrial(file, chip, millions));
  return compare(await trialOf('calls', chip, effort), trials, effort);
}
