// Prints a translated region beside its x86 code, for maintainers. The emulator does not import this.
import { hex } from '@am186/device';
import type { Statement } from '../code/code.js';
import { printJavaScript } from '../code/javascript.js';
import { disassemble } from '../disassembler.js';
import { instructionLength } from '../instructions/descriptor.js';
import { slotName } from '../model/slot-names.js';
import { CodeCache } from './cache.js';
import type { WrittenInstruction, WrittenRegion } from './region-writer.js';
import { ALL_WRITE_PAGES, ENTRY_TABLE, FIRST_SIDE_EXIT } from './tables.js';

const LEFT_WIDTH = 54;
/** Marks a line of the printer's output as text for the left column. */
const LEFT = '//<';

const TRANSLATOR_SLOTS = new Map([
  [ALL_WRITE_PAGES, 'ALL_WRITE_PAGES'],
  [ENTRY_TABLE, 'ENTRY_TABLE'],
  [ENTRY_TABLE + 1, 'ENTRY_TABLE + 1'],
]);

/**
 * Calls `run`, and returns a listing of the last region translated during the call that holds the
 * physical address `address`. Returns undefined if there was none.
 */
export function listRegion(address: number, run: () => void): string | undefined {
  let found: [number: number, region: WrittenRegion] | undefined;
  // The method is wrapped so that the translator itself needs no hook.
  const { add } = CodeCache.prototype;
  CodeCache.prototype.add = function (number, region) {
    const holdsAddress = ({ address: first, length }: WrittenInstruction) =>
      address >= first && address < first + length;
    if (region.instructions.some(holdsAddress)) found = [number, region];
    add.call(this, number, region);
  };
  try {
    run();
  } finally {
    CodeCache.prototype.add = add;
  }
  return found && printRegion(...found);
}

function printRegion(number: number, region: WrittenRegion): string {
  const { code, instructions, entries, mainRam } = region;
  const byFirstValue = new Map(instructions.map((one) => [one.firstValue, one]));
  const before = (statement: Statement) => {
    const instruction = statement.kind === 'define' && byFirstValue.get(statement.id);
    return instruction ? [LEFT + describeInstruction(instruction)] : [];
  };
  // A `break` lands after the block that it names, so that is where a label's code starts.
  const after = (statement: Statement) => {
    const text = statement.kind === 'block' && describeLabel(statement.label.name, region);
    return text ? [LEFT + text] : [];
  };
  const source = printJavaScript(`region${number}`, code, {
    slotName: (index) => slotName(index) ?? TRANSLATOR_SLOTS.get(index),
    isFlat: ({ name }) => name.startsWith('block'),
    mayAddLocals: true,
    before,
    after,
  });
  const ram = mainRam && `${hex(mainRam.first, 5)} to ${hex(mainRam.first + mainRam.size - 1, 5)}`;
  return [
    `Region ${number}. Instructions: ${instructions.length}. Blocks: ${entries.length}. Main RAM: ${ram ?? 'none'}.`,
    `The right column is the region's WebAssembly, in JavaScript syntax. A reason from ${FIRST_SIDE_EXIT} up is the number of a side exit.`,
    '',
    ...inColumns(source.split('\n')),
  ].join('\n');
}

function describeInstruction({ parts, cs, ip, address }: WrittenInstruction): string {
  // These are the bytes that were translated. Memory may have changed since.
  const bytes = parts.flatMap(({ head, tail, descriptor }) =>
    [head, head >> 8, head >> 16, head >> 24, tail, tail >> 8]
      .slice(0, instructionLength(descriptor))
      .map((byte) => byte & 0xff),
  );
  const { text } = disassemble((at) => bytes[at - address] ?? 0xff, cs >> 4, ip);
  const encoding = bytes.map((byte) => digits(byte, 2)).join('');
  return `  ${location(cs, ip)}  ${encoding.padEnd(12)}  ${text}`;
}

function describeLabel(name: string, { entries }: WrittenRegion): string | undefined {
  if (name === 'lookUp') return 'lookUp: find the block for a computed CS:IP';
  if (name === 'exit') return 'exit: store the budget and the count';
  if (!name.startsWith('block')) return undefined;
  const entry = entries.find(({ block }) => name === `block${block}`)?.entry;
  if (entry === undefined) return `${name}: not in this region`;
  return `${name}: entry at ${location(entry.cs, entry.ip)}, prefetched ${entry.prefetched}`;
}

/** Moves each line that is marked with `LEFT` into a column beside the code that follows it. */
function inColumns(lines: readonly string[]): string[] {
  const rows: [left: string, right?: string][] = [];
  for (const line of lines) {
    const last = rows.at(-1);
    if (line.includes(LEFT)) rows.push([line.split(LEFT)[1]]);
    else if (last?.length === 1) last.push(line);
    else rows.push(['', line]);
  }
  return rows.map(([left, right = '']) => `${left.padEnd(LEFT_WIDTH)} | ${right}`.trimEnd());
}

function location(segmentBase: number, ip: number): string {
  return `${digits(segmentBase >> 4, 4)}:${digits(ip, 4)}`;
}

function digits(value: number, count: number): string {
  return value.toString(16).toUpperCase().padStart(count, '0');
}
