// `npm run bench`. Markdown goes to standard output, and progress to standard error.
import { arch, cpus, platform, totalmem } from 'node:os';
import { compareDhrystone, compareWithProgram } from './comparisons.js';
import { canRun, type Emulator, ENGINES, ours, PEERS } from './emulators.js';
import { measureMemory, measureStart } from './footprint.js';
import { type Options, parseOptions, USAGE } from './options.js';
import { roundSize } from './run.js';
import { measureSpeeds } from './speed.js';
import { type Results, speedSections, summarySection } from './tables.js';
import { WORKLOADS } from './workloads.js';

const print = (paragraph: string) => process.stdout.write(`${paragraph}\n\n`);
const progress = (name: string) => process.stderr.write(`Measuring ${name}...\n`);

function describeRun({ effort }: Options): string {
  const cores = cpus();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const host = `${cores[0]?.model.trim()}, ${cores.length} cores, ${memory}, ${platform()} ${arch()}`;
  const method = effort.samples > 1 ? `Best of ${effort.samples}` : 'Quick mode: rough figures';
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

/** The speeds of the chosen workloads, for each chosen chip. */
async function measureWorkloads(options: Options): Promise<Results[]> {
  const { only, on, chips, effort } = options;
  const engines = ENGINES.filter((engine) => on.includes(engine));
  const peers = installedPeers(options);
  const results = chips.map((chip): Results => ({ chip: chip.name, rows: [] }));
  for (const workload of WORKLOADS.filter(({ name }) => only.includes(name))) {
    const ableChips = chips.filter(({ features }) => features.includes(workload.needs));
    const own = ableChips.flatMap((chip) => engines.map((engine) => ours(engine, chip)));
    const able = [...own, ...peers].filter((emulator) => canRun(emulator, workload));
    if (ableChips.length === 0 || able.length === 0) continue;
    progress(workload.name);
    const sizes = await Promise.all(ableChips.map((chip) => roundSize(workload, chip)));
    const measured = [...(await measureSpeeds(able, workload, sizes[0], effort))];
    for (const [index, chip] of ableChips.entries()) {
      const speeds = measured
        .filter(([emulator]) => (emulator.chip ?? chip) === chip)
        .map(([{ name }, speed]) => [name, speed] as const);
      const row = { workload, size: sizes[index], speeds: new Map(speeds) };
      results[chips.indexOf(chip)].rows.push(row);
    }
  }
  return results;
}

async function bench(options: Options): Promise<void> {
  const { only, chips, dhrystone, effort } = options;
  print(describeRun(options));
  const results = await measureWorkloads(options);
  results.flatMap(speedSections).forEach(print);
  for (const [index, chip] of chips.entries()) {
    if (only.includes('variants')) {
      progress(`the variants of program on ${chip.name}`);
      results[index].variants = await compareWithProgram(chip, effort);
    }
    if (only.includes('start')) {
      progress(`the start on ${chip.name}`);
      results[index].start = await measureStart(chip, effort);
    }
    if (only.includes('memory')) {
      progress(`memory on ${chip.name}`);
      results[index].memory = await measureMemory(chip);
    }
    if (dhrystone !== undefined) {
      progress(`Dhrystone on ${chip.name}`);
      results[index].dhrystone = await compareDhrystone(dhrystone, chip, effort);
    }
  }
  summarySection(results).forEach(print);
}

try {
  const options = parseOptions(process.argv.slice(2));
  if (options.wantsHelp) print(USAGE);
  else await bench(options);
} catch (error) {
  process.stderr.write(`bench: ${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
