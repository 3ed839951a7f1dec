// Measures the command's time to first output, and its peak memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { AM186, ours } from './emulators.js';
import { run } from './run.js';
import { type Effort, median } from './speed.js';
import { figure } from './tables.js';
import { WORKLOADS } from './workloads.js';

/** The time until Node prints something, or exits if it prints nothing. */
async function millisecondsToOutput(args: string[]): Promise<number> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let firstByte: number | undefined;
  child.stdout.on('data', () => {
    firstByte ??= performance.now();
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with status ${status}`);
  return (firstByte ?? performance.now()) - start;
}

/** The report line for the time to the monitor's first byte. */
export async function startLine({ samples }: Effort): Promise<string> {
  const bare: number[] = [];
  const booted: number[] = [];
  for (let sample = 0; sample < 3 * samples; sample++) {
    bare.push(await millisecondsToOutput(['-e', '0']));
    booted.push(await millisecondsToOutput([AM186, 'run', '--until', '\n', '--for', '1s']));
  }
  const [node, am186] = [median(bare), median(booted)];
  const ratio = `${figure(am186 / node)} x \`node -e 0\` (${figure(node)} ms)`;
  return `Start to first byte: ${figure(am186)} ms, ${ratio}`;
}

const ROUNDS_A_SECOND = 100;

/** The report line for an engine's peak resident memory, on the largest workload. */
export function memoryLine(engine: string, chip: string, { seconds }: Effort): string {
  const [workload] = WORKLOADS.filter(({ name }) => name === 'program');
  const environment = { NODE_OPTIONS: `--import=${new URL('peak-memory.js', import.meta.url)}` };
  const rounds = Math.ceil(ROUNDS_A_SECOND * seconds);
  const [short, long] = [rounds, 10 * rounds].map((count) => {
    const { stderr } = run(ours(engine, chip), workload, count, environment);
    return `${figure(Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024)} MB for ${count} rounds`;
  });
  return `Peak memory, ${engine}, running \`program\`: ${short}, ${long}`;
}
