// Turns measured speeds into Markdown.
import { ENGINES } from './emulators.js';
import type { RoundSize } from './run.js';

/** One workload on one chip, with rounds a second by emulator. Peers appear under each chip. */
export interface Row {
  readonly workload: string;
  readonly size: RoundSize;
  readonly speeds: ReadonlyMap<string, number>;
}

const CLOCKS_A_SECOND = 40e6;

/** Workloads that are reported on their own lines, outside the table and its means. */
const OWN_LINES = ['self-modifying', 'halted'];

const RATIOS = [
  ['interpreter', 'MAME'],
  ['auto', 'MAME'],
  ['auto', 'v86'],
  ['auto', 'QEMU'],
  ['auto', 'interpreter'],
];

/** Three significant digits; blank for what did not run, and a question mark for NaN. */
export function figure(value: number | undefined): string {
  if (value === undefined) return '';
  if (Number.isNaN(value)) return '?';
  return value >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

function mips({ size, speeds }: Row, name: string): number | undefined {
  const speed = speeds.get(name);
  return speed === undefined ? undefined : (speed * size.instructions) / 1e6;
}

function ratio({ speeds }: Row, pair: string[]): number | undefined {
  const [above, below] = pair.map((name) => speeds.get(name));
  return above === undefined || below === undefined ? undefined : above / below;
}

function meanRatio(rows: Row[], pair: string[]): number | undefined {
  const ratios = rows.flatMap((row) => ratio(row, pair) ?? []);
  if (ratios.length === 0) return undefined;
  return ratios.reduce((product, each) => product * each) ** (1 / ratios.length);
}

function markdown([head, ...body]: string[][]): string[] {
  const widths = head.map((title, at) =>
    Math.max(title.length, 4, ...body.map((r) => r[at].length)),
  );
  const pad = (cell: string, at: number) =>
    at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  const rule = widths.map((width, at) => (at === 0 ? '-' : ':').padStart(width, '-'));
  return [head, rule, ...body].map((cells) => `| ${cells.map(pad).join(' | ')} |`);
}

function table(rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const names = [...new Set(rows.flatMap(({ speeds }) => [...speeds.keys()]))];
  const pairs = RATIOS.filter((pair) => meanRatio(rows, pair) !== undefined);
  const means = (title: string, over: Row[]) => [
    title,
    ...names.map(() => ''),
    ...pairs.map((pair) => figure(meanRatio(over, pair))),
  ];
  const cells = [
    ['Workload', ...names, ...pairs.map((pair) => pair.join(' / '))],
    ...rows.map((row) => [
      row.workload,
      ...names.map((name) => figure(mips(row, name))),
      ...pairs.map((pair) => figure(ratio(row, pair))),
    ]),
  ];
  const working = rows.filter(({ workload }) => workload !== 'polling');
  if (pairs.length > 0 && rows.length > 1) {
    cells.push(means('Geometric mean', rows));
    if (working.length < rows.length) cells.push(means('Mean without polling', working));
  }
  return markdown(cells);
}

function ownLine(row: Row): string {
  const each = (say: (engine: string, speed: number) => string) =>
    ENGINES.flatMap((engine) => {
      const speed = row.speeds.get(engine);
      return speed === undefined ? [] : `${engine} ${say(engine, speed)}`;
    }).join(', ');
  if (row.workload === 'halted') {
    const times = each((_, speed) => `${figure((speed * row.size.clocks) / CLOCKS_A_SECOND)} x`);
    return `- Halted with a 1 kHz tick, against real time at 40 MHz: ${times}`;
  }
  const gain = ratio(row, ['auto', 'interpreter']);
  const ending = gain === undefined ? '' : `; auto / interpreter ${figure(gain)}`;
  return `- Self-modifying code: ${each((engine) => figure(mips(row, engine)))}${ending}`;
}

/** The report's paragraphs for one chip. */
export function chipSection(chip: string, rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const hasOwnLine = ({ workload }: Row) => OWN_LINES.includes(workload);
  return [
    `### ${chip}: million instructions a second, and ratios`,
    table(rows.filter((row) => !hasOwnLine(row))).join('\n'),
    rows.filter(hasOwnLine).map(ownLine).join('\n'),
  ].filter((paragraph) => paragraph !== '');
}
