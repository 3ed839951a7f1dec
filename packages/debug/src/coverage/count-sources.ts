// Turns a program's counts by address into counts of its lines, functions and branches.
import type { LineTable, SourceFile, SymbolEntry } from '@am186/images';
import type { Counts } from './counters.js';
import { findCode, type Instruction, isAssembly } from './find-code.js';
import { FileCounts } from './lcov.js';
import type { Program } from './program.js';

type Code = ReadonlyMap<number, Instruction>;

/** What is known so far about one source line. */
interface Line {
  /** The bytes in its earlier ranges. */
  bytes: number;
  /** The function of its last range, and the line's count in that function. */
  owner: SymbolEntry | undefined;
  count: number;
}

/**
 * A range's count is that of its first instruction that ran, since Turbo C gives a loop's test to the
 * last line of its body. If a loop begins inside the range, as in a `for`, it is the highest count. A
 * line's count is the highest of its ranges. The copies of a line in several functions, as of an inline
 * function, are added up.
 */
export function countSources(program: Program, table: LineTable): Map<SourceFile, FileCounts> {
  const counts = program.countsAtLines();
  const code = findCode(program, table, counts);
  const functions = findFunctions(program.symbols?.entries ?? [], table, code);
  const loopStarts = new Set<number | undefined>();
  for (const { flow, address, target = Infinity } of code.values()) {
    if (flow !== 'call' && target <= address) loopStarts.add(target);
  }
  const files = new Map<SourceFile, { counted: FileCounts; lines: Map<number, Line> }>();
  let owner: SymbolEntry | undefined;
  let ownersFile: FileCounts | undefined;

  for (const range of table.ranges) {
    const file = files.get(range.file) ?? { counted: new FileCounts(), lines: new Map() };
    files.set(range.file, file);
    const { counted, lines } = file;
    const line: Line = lines.get(range.line) ?? { bytes: 0, owner, count: 0 };
    lines.set(range.line, line);

    let rangeCount = 0;
    let hasLoop = false;
    for (let at = range.address; at < range.address + range.length; at++) {
      const runs = counts.runs(at);
      const instruction = code.get(at);
      // Bytes that ran count even if they have since been overwritten, and no longer decode.
      if (instruction === undefined && runs === 0) continue;
      const started = functions.get(at);
      if (started !== undefined) {
        [owner, ownersFile] = [started, counted];
        counted.addFunction(started.name, range.line, runs);
      }
      if (line.owner !== owner) Object.assign(line, { owner, count: 0 });
      hasLoop ||= at > range.address && loopStarts.has(at);
      if (rangeCount === 0 || hasLoop) rangeCount = Math.max(rangeCount, runs);
      counted.addLine(range.line, Math.max(0, rangeCount - line.count));
      line.count = Math.max(line.count, rangeCount);

      if (instruction?.flow === 'conditional') {
        // The offset in the line names the branch, whichever other branches a run finds.
        const block = line.bytes + at - range.address;
        addBranch(counted, range.line, block, counts, at);
      }
      // A loop back to a function's first instruction is not another call.
      if (owner !== undefined && instruction?.target === owner.address) {
        ownersFile?.addFunction(owner.name, range.line, -counts.taken(at));
      }
    }
    line.bytes += range.length;
  }
  return new Map([...files].map(([file, { counted }]) => [file, counted]));
}

function addBranch(file: FileCounts, line: number, block: number, counts: Counts, at: number) {
  const runs = counts.runs(at);
  const taken = Math.min(runs, counts.taken(at));
  file.addBranch({ line, block, branch: 0 }, runs > 0 ? taken : undefined);
  file.addBranch({ line, block, branch: 1 }, runs > 0 ? runs - taken : undefined);
}

/**
 * The symbols that start functions, by address. Where the file does not say, every symbol in compiled
 * code does. In assembly a label does if it is called, or if no code falls or branches into it.
 */
function findFunctions(entries: readonly SymbolEntry[], table: LineTable, code: Code) {
  const called = new Set<number | undefined>();
  const continued = new Set<number | undefined>();
  for (const { flow, end, target } of code.values()) {
    if (flow === 'call') called.add(target);
    if (flow === 'conditional' && (target ?? 0) >= end) continued.add(target);
    if (flow !== 'jump' && flow !== 'return' && flow !== 'pause') continued.add(end);
  }
  const isFunction = ({ name, address, isFunction, isAbsolute, isVariable }: SymbolEntry) => {
    const range = table.rangeAt(address);
    if (range === undefined || !code.has(address) || isAbsolute) return false;
    if (isFunction || !isAssembly(range.file)) return isFunction ?? !isVariable;
    // NASM lists a local label as `parent.local`. In ELF it marks a routine as data if a `db` follows.
    if (name.includes('.')) return false;
    return called.has(address) || (isFunction === undefined && !continued.has(address));
  };
  const found = entries.filter(isFunction);
  // Of two names for one address, the first wins, unless only the other is known to be a function.
  const ranked = [...found.filter((entry) => entry.isFunction), ...found];
  return new Map(ranked.reverse().map((entry) => [entry.address, entry]));
}
