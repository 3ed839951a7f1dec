// Turns measurements into Markdown.
import { type Comparison, VARIANTS_OF_PROGRAM } from './comparisons.js';
import { DHRYSTONE_RUNS } from './dhrystone.js';
import { MEMORY_ROUNDS, type Start } from './footprint.js';
import type { Counts } from './run.js';
import type { Group, Workload } from './workloads.js';

/** One workload on one chip, with rounds a second by emulator. Peers appear under each chip. */
export interface Row {
  readonly workload: Workload;
  readonly size: Counts;
  readonly speeds: ReadonlyMap<string, number>;
}

/** All that was measured on one chip. */
export interface Results {
  readonly chip: string;
  readonly rows: Row[];
  variants?: ReadonlyMap<string, Comparison>;
  dhrystone?: Comparison[];
  start?: Start;
  memory?: number[];
}

/** Undefined if it was not measured, and NaN if noise hid it. */
type Figure = number | undefined;

/** The names of two emulators: the speed of the first is divided by that of the second. */
type Pair = readonly [string, string];

const CLOCKS_A_SECOND = 40e6;

const TITLES: Record<Group, string> = {
  plain: 'plain workloads',
  busy: 'busy workloads',
  other: 'workloads outside the means',
};

const PAIRS: Pair[] = [
  ['interpreter', 'MAME'],
  ['auto', 'MAME'],
  ['auto', 'v86'],
  ['auto', 'QEMU'],
  ['auto', 'interpreter'],
];

/** Three significant digits; blank for what did not run, and a question mark for NaN. */
function format(value: Figure): string {
  if (value === undefined) return '';
  if (Number.isNaN(value)) return '?';
  return value >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

function divide(above: Figure, below: Figure): Figure {
  return above === undefined || below === undefined ? undefined : above / below;
}

const mips = (row: Row | undefined, name: string): Figure =>
  row && divide(row.speeds.get(name), 1e6 / row.size.instructions);

const ratio = ({ speeds }: Row, [above, below]: Pair): Figure =>
  divide(speeds.get(above), speeds.get(below));

const ratios = (rows: Row[], pair: Pair) => rows.flatMap((row) => ratio(row, pair) ?? []);

function geometricMean(values: number[]): Figure {
  if (values.length === 0) return undefined;
  return values.reduce((product, each) => product * each) ** (1 / values.length);
}

const inGroups = (rows: Row[], ...groups: string[]) =>
  rows.filter(({ workload }) => groups.includes(workload.group));

function markdown([head, ...body]: string[][]): string {
  const widths = head.map((title, at) =>
    Math.max(title.length, 4, ...body.map((cells) => cells[at].length)),
  );
  const pad = (cell: string, at: number) =>
    at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  const rule = widths.map((width, at) => (at === 0 ? '-' : ':').padStart(width, '-'));
  return [head, rule, ...body].map((cells) => `| ${cells.map(pad).join(' | ')} |`).join('\n');
}

function speedTable(rows: Row[], hasMean: boolean): string {
  const names = [...new Set(rows.flatMap(({ speeds }) => [...speeds.keys()]))];
  const pairs = PAIRS.filter((pair) => ratios(rows, pair).length > 0);
  const cells = [
    ['Workload', ...names, ...pairs.map((pair) => pair.join(' / '))],
    ...rows.map((row) => [
      row.workload.name,
      ...names.map((name) => format(mips(row, name))),
      ...pairs.map((pair) => format(ratio(row, pair))),
    ]),
  ];
  if (hasMean && pairs.length > 0 && rows.length > 1) {
    const means = pairs.map((pair) => format(geometricMean(ratios(rows, pair))));
    cells.push(['Geometric mean', ...names.map(() => ''), ...means]);
  }
  return markdown(cells);
}

/** The paragraphs that give one chip's speeds: a heading and a table for each group. */
export function speedSections({ chip, rows }: Results): string[] {
  return Object.entries(TITLES).flatMap(([group, title]) => {
    const members = inGroups(rows, group);
    if (members.length === 0) return [];
    const heading = `### ${chip}, ${title}: million instructions a second, and ratios`;
    return [heading, speedTable(members, group !== 'other')];
  });
}

function summary({ rows, variants, dhrystone, start, memory }: Results): [string, Figure][] {
  const named = (name: string) => rows.find(({ workload }) => workload.name === name);
  const share = (comparison?: Comparison) => divide(comparison?.speed, comparison?.baseline);
  const busy = ratios(inGroups(rows, 'busy'), ['auto', 'MAME']);
  const plain = ratios(inGroups(rows, 'plain'), ['auto', 'QEMU']);
  const interpreted = ratios(inGroups(rows, 'plain', 'busy'), ['interpreter', 'MAME']);
  const halted = named('halted');
  return [
    ['Busy workloads against MAME, geometric mean', geometricMean(busy)],
    ['The worst of them', busy.length > 0 ? Math.min(...busy) : undefined],
    ['Plain workloads against QEMU, geometric mean', geometricMean(plain)],
    ['The interpreter against MAME, plain and busy, geometric mean', geometricMean(interpreted)],
    ...VARIANTS_OF_PROGRAM.map((name): [string, Figure] => [
      `\`${name}\` against \`program\``,
      share(variants?.get(name)),
    ]),
    [
      '`halted` against real time at 40 MHz',
      halted && divide(halted.speeds.get('auto'), CLOCKS_A_SECOND / halted.size.clocks),
    ],
    ...DHRYSTONE_RUNS.flatMap((millions, index): [string, Figure][] => [
      [`Dhrystone, ${millions} million instructions: million a second`, dhrystone?.[index].speed],
      ['The same against `calls`', share(dhrystone?.[index])],
    ]),
    ['Start to first byte, ms', start?.am186],
    ['The same against `node -e 0`', divide(start?.am186, start?.node)],
    ...MEMORY_ROUNDS.map((rounds, index): [string, Figure] => [
      `Peak memory in ${rounds} rounds of \`program\`, MB`,
      memory?.[index],
    ]),
  ];
}

/** The paragraphs of the summary, which has a column for each chip and no empty row. */
export function summarySection(results: Results[]): string[] {
  const columns = results.map(summary);
  const body = columns[0]
    .map(([title], at) => [title, ...columns.map((column) => format(column[at][1]))])
    .filter(([, ...cells]) => cells.some((cell) => cell !== ''));
  if (body.length === 0) return [];
  return ['### Summary', markdown([['Measure', ...results.map(({ chip }) => chip)], ...body])];
}
