// One checked run of a workload, in a process of its own.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Emulator, ours } from './emulators.js';
import { passLine, romOf, type Workload } from './workloads.js';

const TIMEOUT_MS = 120_000;

/** What a run took, from starting its process to that process's end. */
export interface Run {
  readonly seconds: number;
  readonly stderr: string;
}

/** What one round takes on one of our chips. */
export interface RoundSize {
  readonly instructions: number;
  readonly clocks: number;
}

/**
 * Throws unless the ROM reports the right result. The exit status is ignored, since peers' vary.
 */
export function run(
  emulator: Emulator,
  workload: Workload,
  rounds: number,
  environment: Record<string, string> = {},
): Run {
  const folder = mkdtempSync(join(tmpdir(), 'am186-bench-'));
  try {
    const rom = romOf(workload, rounds, emulator.reportTo);
    const [program, ...args] = emulator.prepare(rom, folder);
    const start = performance.now();
    const { stdout, stderr, error } = spawnSync(program, args, {
      cwd: folder,
      env: { ...process.env, SDL_VIDEODRIVER: 'dummy', ...environment },
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      timeout: TIMEOUT_MS,
      killSignal: 'SIGKILL',
    });
    const seconds = (performance.now() - start) / 1000;
    const wanted = passLine(workload);
    if (!error && stdout.includes(wanted)) return { seconds, stderr };
    const got = error?.message ?? `${stdout}${stderr}`.trim();
    const who = [emulator.name, emulator.chip].join(' ').trim();
    throw new Error(`${workload.name} on ${who} should print ${wanted.trim()}, but gave: ${got}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Measured with `--stats`, excluding start-up and the report. */
export function roundSize(workload: Workload, chip: string): RoundSize {
  const [one, three] = [1, 3].map(
    (rounds): RoundSize => JSON.parse(run(ours('interpreter', chip), workload, rounds).stderr),
  );
  return {
    instructions: (three.instructions - one.instructions) / 2,
    clocks: (three.clocks - one.clocks) / 2,
  };
}
