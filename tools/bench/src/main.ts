// `npm run bench`. Markdown goes to standard output, and progress to standard error.
import { arch, cpus, platform, totalmem } from 'node:os';
import { type Emulator, ENGINES, ours, PEERS } from './emulators.js';
import { memoryLine, startLine } from './footprint.js';
import { type Options, parseOptions, USAGE } from './options.js';
import { roundSize } from './run.js';
import { measureSpeeds } from './speed.js';
import { chipSection, type Row } from './tables.js';
import { WORKLOADS } from './workloads.js';

const print = (paragraph: string) => process.stdout.write(`${paragraph}\n\n`);

function describeRun({ effort }: Options): string {
  const cores = cpus();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const host = `${cores[0]?.model.trim()}, ${cores.length} cores, ${memory}, ${platform()} ${arch()}`;
  const method = effort.samples > 1 ? `Medians of ${effort.samples}` : 'Quick mode: rough figures';
  return `${host}, Node ${process.versions.node}. ${method}.`;
}

function installedPeers({ on }: Options): Emulator[] {
  return Object.entries(PEERS).flatMap(([name, find]) => {
    if (!on.includes(name)) return [];
    const peer = find();
    if (peer === undefined) print(`${name} is not installed, and is left out.`);
    return peer ?? [];
  });
}

function printSpeeds(emulators: Emulator[], { only, chips, effort }: Options): void {
  const rows = chips.map((): Row[] => []);
  for (const workload of WORKLOADS) {
    const able = emulators.filter(({ level }) => level >= workload.needs);
    if (!only.includes(workload.name) || able.length === 0) continue;
    process.stderr.write(`Timing ${workload.name}...\n`);
    const sizes = chips.map((chip) => roundSize(workload, chip));
    const measured = measureSpeeds(able, workload, sizes[0], effort);
    for (const [index, chip] of chips.entries()) {
      const speeds = measured
        .filter(({ emulator }) => (emulator.chip ?? chip) === chip)
        .map(({ emulator, roundsPerSecond }) => [emulator.name, roundsPerSecond] as const);
      rows[index].push({ workload: workload.name, size: sizes[index], speeds: new Map(speeds) });
    }
  }
  chips.flatMap((chip, index) => chipSection(chip, rows[index])).forEach(print);
}

async function bench(options: Options): Promise<void> {
  const { only, on, chips, effort } = options;
  print(describeRun(options));
  const engines = ENGINES.filter((engine) => on.includes(engine));
  const own = chips.flatMap((chip) => engines.map((engine) => ours(engine, chip)));
  printSpeeds([...own, ...installedPeers(options)], options);

  const lines: string[] = [];
  if (only.includes('start')) lines.push(await startLine(effort));
  if (only.includes('memory')) {
    lines.push(...engines.map((engine) => memoryLine(engine, chips[0], effort)));
  }
  if (lines.length > 0) print(`### The command\n\n- ${lines.join('\n- ')}`);
}

try {
  const options = parseOptions(process.argv.slice(2));
  if (options.wantsHelp) print(USAGE);
  else await bench(options);
} catch (error) {
  process.stderr.write(`bench: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
