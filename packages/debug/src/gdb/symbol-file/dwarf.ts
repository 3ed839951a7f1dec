// Writes an outline as one compilation unit of DWARF 3, which covers the whole address space.
import type { LineRange, SourceFile } from '@am186/images';
import { FRAME_FUNCTIONS_END, INTERRUPT_FUNCTION, sourceLocation } from '../frames.js';
import { ByteWriter } from './byte-writer.js';
import type { Outline } from './outline.js';

const VERSION = 3;
const ADDRESS_SIZE = 4;
const UNIT_HEADER_SIZE = 11;
/**
 * At a RET, GDB ignores `.debug_frame` and pops 32 bits, unless it takes the producer for GCC 4.5 or
 * later.
 */
const PRODUCER = 'GNU am186 5.0';

// biome-ignore format: DWARF's constants, one table to a line
const [TAG, AT, FORM, LNS] = [
  { array: 0x01, parameter: 0x05, pointer: 0x0f, unit: 0x11, subrange: 0x21, base: 0x24, subprogram: 0x2e, variable: 0x34 },
  { location: 0x02, name: 0x03, size: 0x0b, lines: 0x10, low: 0x11, high: 0x12, language: 0x13, producer: 0x25, upperBound: 0x2f, file: 0x3a, line: 0x3b, encoding: 0x3e, external: 0x3f, type: 0x49 },
  { address: 0x01, data4: 0x06, string: 0x08, block1: 0x0a, data1: 0x0b, flag: 0x0c, ref4: 0x13 },
  { copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, setPrologueEnd: 10 },
] as const;
const [LANGUAGE_C89, OP_ADDR, SIGNED, UNSIGNED_CHAR] = [0x01, 0x03, 0x05, 0x08];
const [END_SEQUENCE, SET_ADDRESS] = [1, 2];
/** How many operands each standard opcode of a line program has. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

const NAME = [AT.name, FORM.string];
const RANGE = [AT.low, FORM.address, AT.high, FORM.address];
const TYPE = [AT.type, FORM.ref4];
const EXTERNAL = [AT.external, FORM.flag];
/** For each kind of entry: its tag, whether it has children, and its attributes with their forms. */
// biome-ignore format: one line for each
const ABBREVIATIONS = {
  unit: [TAG.unit, 1, ...NAME, AT.producer, FORM.string, AT.language, FORM.data1, ...RANGE, AT.lines, FORM.data4],
  base: [TAG.base, 0, ...NAME, AT.size, FORM.data1, AT.encoding, FORM.data1],
  pointer: [TAG.pointer, 0, ...TYPE],
  array: [TAG.array, 1, ...TYPE],
  subrange: [TAG.subrange, 0, AT.upperBound, FORM.data4],
  variable: [TAG.variable, 0, ...NAME, ...EXTERNAL, ...TYPE, AT.location, FORM.block1],
  function: [TAG.subprogram, 0, ...NAME, ...EXTERNAL, ...RANGE, AT.file, FORM.data4, AT.line, FORM.data4],
  interrupt: [TAG.subprogram, 1, ...NAME, ...RANGE],
  parameter: [TAG.parameter, 0, ...NAME, ...TYPE, AT.location, FORM.block1],
};
const KINDS = Object.keys(ABBREVIATIONS);

/** By their sizes. Any other size is an array of char. */
const BASE_TYPES = new Map([
  [1, 'unsigned char'],
  [2, 'int'],
  [4, 'long'],
]);

/** How a user may type the name of a DOS source file. */
const SPELLINGS = [baseName, (name: string) => baseName(name).toLowerCase()];

/** The sections `.debug_abbrev`, `.debug_info` and `.debug_line`, by name. */
export function dwarfSections(outline: Outline): Record<string, ByteWriter> {
  const files = new Map(outline.lines?.files.map((file, n) => [file, n + 1]));
  const abbreviations = new ByteWriter();
  for (const [n, bytes] of Object.values(ABBREVIATIONS).entries()) {
    abbreviations.u8(n + 1, ...bytes, 0, 0);
  }
  return {
    '.debug_abbrev': abbreviations.u8(0),
    '.debug_info': debugInfo(outline, files),
    '.debug_line': debugLine(outline, files),
  };
}

function debugInfo({ functions, variables, lines }: Outline, files: Map<SourceFile, number>) {
  const out = new ByteWriter();
  const begin = (kind: keyof typeof ABBREVIATIONS) => out.u8(KINDS.indexOf(kind) + 1);
  begin('unit').string('firmware').string(PRODUCER).u8(LANGUAGE_C89).u32(0, FRAME_FUNCTIONS_END, 0);

  const types = new Map<number, number>();
  const typeOf = (size: number): number => {
    const known = types.get(size);
    if (known !== undefined) return known;
    const name = BASE_TYPES.get(size);
    const element = name === undefined ? typeOf(1) : 0;
    const offset = UNIT_HEADER_SIZE + out.length;
    types.set(size, offset);
    if (name === undefined) {
      begin('array').u32(element);
      begin('subrange')
        .u32(size - 1)
        .u8(0);
    } else
      begin('base')
        .string(name)
        .u8(size, size === 1 ? UNSIGNED_CHAR : SIGNED);
    return offset;
  };
  for (const { name, address, size } of variables) {
    const type = typeOf(size);
    begin('variable')
      .string(name)
      .u8(1)
      .u32(type)
      .u8(1 + ADDRESS_SIZE, OP_ADDR)
      .u32(address);
  }
  for (const { name, address, size } of functions) {
    const first = lines?.rangeAt(address);
    begin('function')
      .string(name)
      .u8(1)
      .u32(address, address + size);
    out.u32((first && files.get(first.file)) ?? 0, first?.line ?? 0);
  }
  const character = typeOf(1);
  const text = UNIT_HEADER_SIZE + out.length;
  begin('pointer').u32(character);
  const { name, address, size } = INTERRUPT_FUNCTION;
  const location = sourceLocation();
  begin('interrupt')
    .string(name)
    .u32(address, address + size);
  begin('parameter')
    .string('source')
    .u32(text)
    .u8(location.length, ...location, 0);

  const unit = new ByteWriter().u16(VERSION).u32(0).u8(ADDRESS_SIZE).append(out.bytes).u8(0);
  return new ByteWriter().sized(unit);
}

function debugLine({ functions, lines }: Outline, files: Map<SourceFile, number>) {
  const bodies = new Set(functions.map(({ body }) => body));
  const ranges = lines?.ranges ?? [];
  const paths = [...files.keys()].map(pathOf);
  const program = new ByteWriter();
  // GDB compares file names by case, so each other spelling gets a copy of the lines. Of two files
  // with the same code, GDB shows the one that comes last.
  for (const spell of SPELLINGS) {
    const aliases = new Map<SourceFile, number>();
    const taken = new Set(paths.map(baseName));
    for (const file of files.keys()) {
      if (!taken.has(spell(file.name))) aliases.set(file, paths.push(spell(file.name)));
    }
    writeRows(
      program,
      ranges.filter(({ file }) => aliases.has(file)),
      aliases,
      bodies,
    );
  }
  writeRows(program, ranges, files, bodies);

  // The minimum instruction length, is_stmt, and a base and a range for special opcodes (not used).
  const header = new ByteWriter().u8(1, 1, 0, 1, OPERAND_COUNTS.length + 1, ...OPERAND_COUNTS);
  header.u8(0); // No directories.
  for (const path of paths) header.string(path || '?').u8(0, 0, 0);
  const unit = new ByteWriter().u16(VERSION).sized(header.u8(0)).append(program.bytes);
  return new ByteWriter().sized(unit);
}

function writeRows(
  out: ByteWriter,
  ranges: readonly LineRange[],
  files: ReadonlyMap<SourceFile, number>,
  bodies: ReadonlySet<number | undefined>,
): void {
  let previous: LineRange | undefined;
  for (const [n, range] of ranges.entries()) {
    const { address, length, file, line } = range;
    if (previous === undefined) out.u8(0, 1 + ADDRESS_SIZE, SET_ADDRESS).u32(address);
    if (previous?.file !== file) out.u8(LNS.setFile).uleb(files.get(file) ?? 0);
    if (bodies.has(address)) out.u8(LNS.setPrologueEnd);
    out.u8(LNS.advanceLine).sleb(line - (previous?.line ?? 1));
    out.u8(LNS.copy, LNS.advancePc).uleb(length);
    previous = ranges[n + 1]?.address === address + length ? range : undefined;
    if (previous === undefined) out.u8(0, 1, END_SEQUENCE);
  }
}

function pathOf({ name, path }: SourceFile): string {
  return path ?? name.replace(/^[a-z]:/i, '').replaceAll('\\', '/');
}

function baseName(name: string): string {
  return name.replace(/^.*[\\/:]/s, '') || '?';
}
