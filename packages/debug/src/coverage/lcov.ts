// Reads, adds up and writes lcov's tracefile format, as geninfo(1) of lcov 1.16 describes it.
import { printable } from '@am186/device';

/** How many of some kind of item there are, and how many of them ran. */
export interface CoverageTotal {
  readonly found: number;
  readonly hit: number;
}

interface BranchPlace {
  readonly line: number;
  readonly block: number;
  readonly branch: number;
}

/** The counts of one source file. */
export class FileCounts {
  readonly lines: Map<number, number> = new Map();
  readonly functions: Map<string, { line: number; count: number }> = new Map();
  /** The count is undefined if the instruction never ran. */
  readonly branches: Map<string, BranchPlace & { count: number | undefined }> = new Map();

  addLine(line: number, count: number): void {
    this.lines.set(line, (this.lines.get(line) ?? 0) + count);
  }

  addFunction(name: string, line: number, count: number): void {
    // A comma would end the name.
    const key = printable(name).replaceAll(',', ';');
    const old = this.functions.get(key) ?? { line, count: 0 };
    this.functions.set(key, { line: old.line, count: Math.max(0, old.count + count) });
  }

  addBranch({ line, block, branch }: BranchPlace, added: number | undefined): void {
    const key = `${line},${block},${branch}`;
    const old = this.branches.get(key)?.count;
    const count = old === undefined ? added : old + (added ?? 0);
    this.branches.set(key, { line, block, branch, count });
  }

  add({ lines, functions, branches }: FileCounts): void {
    for (const [line, count] of lines) this.addLine(line, count);
    for (const [name, { line, count }] of functions) this.addFunction(name, line, count);
    for (const branch of branches.values()) this.addBranch(branch, branch.count);
  }
}

/** The content of a tracefile. */
export class Tracefile {
  /** By path. */
  readonly files: Map<string, FileCounts> = new Map();
  /** Records with a test's name or with fields that are not known here. They are kept as they are. */
  readonly #others: string[] = [];

  get isEmpty(): boolean {
    return this.files.size === 0 && this.#others.length === 0;
  }

  /** Throws a SyntaxError, which names the line, if `lines` are not those of a whole tracefile. */
  static parse(lines: readonly string[]): Tracefile {
    const parsed = new Tracefile();
    let testName = 'TN:';
    let record: string[] = [];
    for (const [index, line] of lines.entries()) {
      const isOpen = record.length > 0;
      if (line === '' || line.startsWith('#')) continue;
      if (!isOpen && line.startsWith('TN:')) testName = line;
      else if (isOpen && line === 'end_of_record') {
        parsed.#addRecord(testName, record);
        record = [];
      } else if (isOpen ? /^(?!SF:)[A-Z]+:/.test(line) : line.startsWith('SF:')) record.push(line);
      else throw new SyntaxError(`line ${index + 1} is not part of a coverage file`);
    }
    if (record.length > 0) throw new SyntaxError('its last record is cut off');
    if (parsed.isEmpty && lines.some((line) => line.startsWith('#'))) {
      throw new SyntaxError('it has comments and no coverage');
    }
    return parsed;
  }

  addFile(path: string, counts: FileCounts): void {
    if (counts.lines.size === 0) return;
    const sum = this.files.get(path) ?? new FileCounts();
    this.files.set(path, sum);
    sum.add(counts);
  }

  add(other: Tracefile): void {
    for (const [path, counts] of other.files) this.addFile(path, counts);
    for (const record of other.#others) this.#others.push(record);
  }

  total(kind: 'lines' | 'functions' | 'branches'): CoverageTotal {
    return totalOf([...this.files.values()].flatMap((file) => countsOf(file, kind)));
  }

  format(): string {
    const files = [...this.files].sort(([a], [b]) => (a < b ? -1 : 1));
    return [...files.map(([path, file]) => formatRecord(path, file)), ...this.#others].join('');
  }

  #addRecord(testName: string, record: readonly string[]): void {
    const counts = testName === 'TN:' ? parseFields(record.slice(1)) : undefined;
    if (counts?.lines.size) this.addFile(record[0].slice('SF:'.length), counts);
    else this.#others.push([testName, ...record, 'end_of_record\n'].join('\n'));
  }
}

/** Undefined if a field is not one that `formatRecord` writes. */
function parseFields(fields: readonly string[]): FileCounts | undefined {
  const counts = new FileCounts();
  for (const field of fields) {
    const [key] = field.split(':', 1);
    const [first, second, third, fourth] = field.slice(key.length + 1).split(',');
    if (/^DA:\d+,\d+$/.test(field)) counts.addLine(+first, +second);
    else if (/^FN:\d+,[^,]+$/.test(field)) counts.addFunction(second, +first, 0);
    else if (/^FNDA:\d+,[^,]+$/.test(field) && counts.functions.has(second)) {
      counts.addFunction(second, 0, +first);
    } else if (/^BRDA:\d+,\d+,\d+,(\d+|-)$/.test(field)) {
      const place = { line: +first, block: +second, branch: +third };
      counts.addBranch(place, fourth === '-' ? undefined : +fourth);
    } else if (!/^(L|FN|BR)[FH]:\d+$/.test(field)) return undefined;
  }
  return counts;
}

function formatRecord(path: string, file: FileCounts): string {
  const functions = [...file.functions].sort(([, a], [, b]) => a.line - b.line);
  const branches = [...file.branches].sort(
    ([, a], [, b]) => a.line - b.line || a.block - b.block || a.branch - b.branch,
  );
  const totals = (prefix: string, kind: Parameters<typeof countsOf>[1]) => {
    const { found, hit } = totalOf(countsOf(file, kind));
    return [`${prefix}F:${found}`, `${prefix}H:${hit}`];
  };
  return [
    'TN:',
    `SF:${path}`,
    ...functions.map(([name, { line }]) => `FN:${line},${name}`),
    ...functions.map(([name, { count }]) => `FNDA:${count},${name}`),
    ...totals('FN', 'functions'),
    ...branches.map(([key, { count }]) => `BRDA:${key},${count ?? '-'}`),
    ...totals('BR', 'branches'),
    ...[...file.lines].sort(([a], [b]) => a - b).map(([line, count]) => `DA:${line},${count}`),
    ...totals('L', 'lines'),
    'end_of_record\n',
  ].join('\n');
}

function countsOf(file: FileCounts, kind: 'lines' | 'functions' | 'branches'): number[] {
  if (kind === 'lines') return [...file.lines.values()];
  return [...file[kind].values()].map(({ count }) => count ?? 0);
}

function totalOf(counts: readonly number[]): CoverageTotal {
  return { found: counts.length, hit: counts.filter((count) => count > 0).length };
}
