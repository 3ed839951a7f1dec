import { formatLocation, hex, hexDigits, printable } from '@am186/device';
import type { ProfileReport } from './report.js';

const MAX_CODE_ROWS = 20;
const MAX_STACK_ROWS = 12;

/** A report as lines for people to read. Long tables end with one row for all the rest. */
export function formatProfile(report: ProfileReport): string[] {
  const { clocks, instructions, processor, bus } = report;
  const shares = (title: string, parts: Readonly<Record<string, number>>) =>
    table(
      ['clocks', 'share', title],
      Object.entries(parts).map(([name, part]) => [count(part), share(part, clocks), name]),
    );
  const sections = [
    shares('processor', processor),
    shares('bus', bus),
    codeTable(report),
    stackTable(report),
    interruptTable(report),
  ];
  return [
    `Profile of ${count(clocks)} clocks and ${count(instructions)} instructions`,
    ...sections.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])),
  ];
}

function codeTable({ code, clocks: all }: ProfileReport): string[] {
  const hasTotals = code.some(({ totalClocks }) => totalClocks !== undefined);
  const part = (clocks: number | undefined) =>
    clocks === undefined ? ['-', '-'] : [count(clocks), share(clocks, all)];
  const figures = (clocks: number, calls: number, total?: number) => [
    ...part(clocks),
    ...(hasTotals ? part(total) : []),
    calls > 0 ? count(calls) : '-',
  ];
  const rows = code
    .slice(0, MAX_CODE_ROWS)
    .map(({ clocks, calls, totalClocks, address, name, sourceLine }) => [
      ...figures(clocks, calls, totalClocks),
      hexDigits(address, 5),
      withLine(name, sourceLine),
    ]);
  const rest = code.slice(MAX_CODE_ROWS);
  const sum = (key: 'clocks' | 'calls') => rest.reduce((sum, each) => sum + each[key], 0);
  if (rest.length > 0)
    rows.push([...figures(sum('clocks'), sum('calls')), '', `(${count(rest.length)} more)`]);
  const hasNames = code.some(({ name }) => name !== undefined);
  const totalHeads = hasTotals ? ['total', 'share'] : [];
  const heads = ['clocks', 'share', ...totalHeads, 'calls', 'address', hasNames ? 'function' : ''];
  return table(heads, rows);
}

function withLine(name: string | undefined, sourceLine: string | undefined): string {
  return [name, sourceLine].filter(Boolean).join(', ');
}

function stackTable({ stacks }: ProfileReport): string[] {
  const rows = stacks
    .slice(0, MAX_STACK_ROWS)
    .map(({ ss, top, bytes, at, label, sourceLine, clock }) => [
      count(bytes),
      formatLocation({ cs: ss, ip: top & 0xffff }),
      count(clock),
      formatLocation(at) + (label || sourceLine ? ` <${withLine(label, sourceLine)}>` : ''),
    ]);
  const rest = stacks.length - rows.length;
  if (rest > 0) rows.push(['', '', '', `(${rest} more)`]);
  return table(['stack bytes', 'top', 'at clock', 'deepest at'], rows);
}

function interruptTable({ interrupts }: ProfileReport): string[] {
  const rows = interrupts.map(({ source, type, isPolled, count: times, worst }) => [
    count(times),
    worst ? count(worst.latency) : '-',
    worst ? count(worst.requestedAt) : '-',
    hex(type, 2),
    isPolled ? `${source}, polled` : source,
  ]);
  return table(['count', 'worst latency', 'from clock', 'type', 'interrupt'], rows);
}

/** Right-aligns every column but the last, which holds names. A table with no rows is omitted. */
function table(heads: readonly string[], rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  const all = [heads, ...rows];
  const widths = heads.map((_, n) =>
    Math.max(n === 0 ? 13 : 0, ...all.map((row) => row[n].length)),
  );
  const cell = (text: string, n: number) =>
    n < heads.length - 1 ? text.padStart(widths[n]) : text;
  return all.map((row) => printable(row.map(cell).join('  ')).trimEnd());
}

function count(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

function share(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}
