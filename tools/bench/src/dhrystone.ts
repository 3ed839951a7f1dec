// Times AMD's AMDDHRY.EXE under the monitor. It reads a 32-bit count of iterations from the console.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Chip } from './chips.js';
import { am186Run } from './emulators.js';
import { countsOf, type Run, time } from './run.js';
import type { Trial } from './speed.js';

const INSTRUCTIONS_AN_ITERATION = 354;
const FEWEST_ITERATIONS = 10;

/** The length of each run, in millions of instructions. */
export const DHRYSTONE_RUNS: readonly number[] = [700, 35];

function runDhrystone(file: string, chip: Chip, iterations: number): Promise<Run> {
  // The result repeats the count, which shows that the program read all of it.
  const until = `Iterations:                ${iterations}\r`;
  return time({
    title: `Dhrystone on ${chip.name}`,
    prepare(folder) {
      const input = join(folder, 'input.txt');
      writeFileSync(input, `${iterations}\r`);
      return am186Run(chip, file, '--input', input, '--until', until, '--stats');
    },
    until,
  });
}

/** A run of so many million instructions against one of a few iterations. The work is in millions. */
export async function dhrystoneTrial(file: string, chip: Chip, millions: number): Promise<Trial> {
  const iterations = Math.round((millions * 1e6) / INSTRUCTIONS_AN_ITERATION);
  const runShort = () => runDhrystone(file, chip, FEWEST_ITERATIONS);
  const runLong = () => runDhrystone(file, chip, iterations);
  const [short, long] = [await runShort(), await runLong()];
  const work = (countsOf(long).instructions - countsOf(short).instructions) / 1e6;
  return { work, runShort, runLong, short: [short.seconds], long: [long.seconds] };
}
