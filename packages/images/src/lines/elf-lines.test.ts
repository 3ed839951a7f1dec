import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { sample } from '../images.fixture.js';
import {
  joinSymbols,
  placeImage,
  placeSymbols,
  readImage,
  readSymbols,
  type Symbols,
  sourceLineAt,
  symbolsOf,
} from '../index.js';
import { elfFile, lineTable, longs, OP, type TestSection, text } from './dwarf.fixture.js';

const rowsOf = (symbols: Symbols | undefined) =>
  symbols?.lines?.ranges.map(({ file, line, address, length }) => [
    file.name,
    line,
    address,
    length,
  ]);

describe('what gcc, as and NASM wrote', () => {
  const content = sample('lines/lines.elf');
  const symbols = readSymbols(content);

  it('gives the rows that readelf lists, in their segments, but for the discarded function', () => {
    const listed = [...String(sample('lines/lines.txt')).matchAll(/^(\S+) +(\d+|-) +(0\w*)/gm)];
    const expected = listed
      .flatMap(([, name, line, address], n) => {
        const isDiscarded = name === 'sum.c' && Number(line) <= 7;
        if (line === '-' || isDiscarded) return [];
        const path = `/tmp/firmware/${name === 'twice.h' ? 'include/' : ''}${name}`;
        const base = name === 'reset.asm' ? 0xffff0 : 0xf0000;
        return [[path, +line, base + +address, +listed[n + 1][3] - +address] as const];
      })
      .sort((a, b) => a[2] - b[2]);
    expect(expected).toHaveLength(18);
    expect(rowsOf(symbols)).toEqual(expected);
    expect(rowsOf(symbolsOf(readImage(content)))).toEqual(expected);
  });

  it('marks functions and variables, with their sizes', () => {
    const entry = (wanted: string) => symbols.entries?.find(({ name }) => name === wanted);
    expect(entry('twice')).toMatchObject({ address: 0xf0044, isFunction: true, size: 0x11 });
    expect(entry('total')).toMatchObject({ address: 0x1020, isVariable: true, size: 4 });
    expect(entry('_start')).toEqual({ name: '_start', address: 0xf0000, isAbsolute: false });
  });
});

const CODE: TestSection = { name: '.text', bytes: new Uint8Array(0x40), address: 0x100 };
const START = OP.address(0, 1, 0, 0);
const PROGRAM = [...START, OP.row(0, 1), OP.row(4, 2), ...OP.end(3)];
const ROWS = [
  ['a.c', 2, 0x100, 4],
  ['a.c', 4, 0x104, 3],
];
const debugLine = (bytes: ArrayLike<number>): TestSection => ({ name: '.debug_line', bytes });
const withLines = (bytes: ArrayLike<number>, ...others: TestSection[]) =>
  elfFile(CODE, debugLine(bytes), ...others);
const run = (...program: number[]) => rowsOf(readSymbols(withLines(lineTable(program))));

describe('a line number program', () => {
  it('may have the 2-byte addresses of gcc-ia16', () => {
    expect(run(...OP.address(0, 1), ...PROGRAM.slice(START.length))).toEqual(ROWS);
  });

  it('may be in the 64-bit format, and be followed by padding', () => {
    const table = lineTable(PROGRAM, { version: 4, is64Bit: true });
    expect(rowsOf(readSymbols(withLines([...table, 0, 0, 0, 0, 0, 0])))).toEqual(ROWS);
  });

  it('advances by constant, fixed and signed steps, and skips what it does not need', () => {
    const [column, discriminator] = [
      [5, 0x80, 1],
      [0, 2, 4, 9],
    ];
    const program = [3, 0xc8, 1, 1, ...column, 8, 3, 0x9c, 0x7f, 1, ...discriminator, 9, 2, 0, 1];
    // With 13 opcodes and a line range of 14, const_add_pc adds (255 - 13) / 14 = 17.
    expect(run(...START, ...program, ...OP.end(1))).toEqual([
      ['a.c', 201, 0x100, 17],
      ['a.c', 101, 0x111, 2],
      ['a.c', 101, 0x113, 1],
    ]);
  });

  it('gives an address to its last statement, or else to its last row', () => {
    const statements = [OP.row(0, 1), OP.row(0, 1)];
    const others = [OP.negateStatement, OP.row(0, 1), OP.row(2, 1), OP.row(0, 1)];
    expect(run(...START, ...statements, ...others, ...OP.end(1))).toEqual([
      ['a.c', 3, 0x100, 2],
      ['a.c', 6, 0x102, 1],
    ]);
  });

  it('leaves the code of line 0 without a line', () => {
    expect(run(...START, OP.row(0, 0), OP.row(2, -1), OP.row(2, 5), ...OP.end(1))).toEqual([
      ['a.c', 1, 0x100, 2],
      ['a.c', 5, 0x104, 1],
    ]);
  });

  it.each([0, 0xffffffff])('drops a discarded sequence, which a linker left at %d', (address) => {
    const discarded = [...OP.address(...longs(address)), OP.row(0, 8), ...OP.end(0x7f)];
    expect(run(...discarded, ...PROGRAM)).toEqual(ROWS);
  });

  it('may define a file', () => {
    const define = [0, 8, 3, ...text('b.c'), 0, 0, 0];
    expect(run(...define, 4, 2, ...PROGRAM)?.[0]).toEqual(['b.c', 2, 0x100, 4]);
  });

  it('names files in version 5 from 0, with strings in either section and any other fields', () => {
    const [strp, lineStrp, udata, data16] = [0x0e, 0x1f, 0x0f, 0x1e];
    const md5 = Array(16).fill(7);
    const directories = [1, 1, lineStrp, 3, ...longs(0, 7, 11)];
    const files = [3, 5, data16, 1, strp, 2, udata, 3];
    for (const directory of [0, 1, 2]) files.push(...md5, ...longs(0), directory);
    const program = [0, 1, 2].flatMap((file) => [4, file, OP.row(1, 0)]);
    const content = withLines(
      lineTable([...START, ...program, ...OP.end(1)], {
        version: 5,
        lists: [...directories, ...files],
      }),
      { name: '.debug_line_str', bytes: ['C:\\fw\\', 'src', 'D:\\inc'].flatMap(text) },
      { name: '.debug_str', bytes: text('é.c') },
    );
    const names = readSymbols(content).lines?.files.map(({ name }) => name);
    expect(names).toEqual(['C:\\fw/é.c', 'C:\\fw/src/é.c', 'D:\\inc/é.c']);
  });
});

const TABLE = lineTable(PROGRAM);
const compressed = (type: number, size: number, data: Uint8Array = TABLE, tail: number[] = []) =>
  elfFile(CODE, {
    ...debugLine([...longs(type, size, 1), ...deflateSync(data), ...tail]),
    flags: 0x800,
  });

it('a section may be compressed with zlib, in either way', () => {
  const bytes = [...Buffer.from('ZLIB'), ...Array(7).fill(0), TABLE.length, ...deflateSync(TABLE)];
  expect(rowsOf(readSymbols(elfFile(CODE, { name: '.zdebug_line', bytes })))).toEqual(ROWS);
  expect(rowsOf(readSymbols(compressed(1, TABLE.length)))).toEqual(ROWS);
});

it('lines move with the symbols, in an image and in a symbol file', () => {
  const content = withLines(TABLE);
  const pieces = [{ address: 0xf0100, bytes: new Uint8Array(0x40) }];
  for (const symbols of [
    symbolsOf(placeImage(readImage(content), 0xf0000)),
    readSymbols(content, { loadSegment: 0xf000 }),
    placeSymbols(content, { pieces }),
  ]) {
    expect(symbols?.addressOf('start')).toBe(0xf0100);
    expect(sourceLineAt(symbols, 0xf0104)).toBe('a.c:4');
  }
});

it('variables move with the code of a file that was linked as offsets in a ROM', () => {
  const data = { name: '.data', bytes: [1, 2], address: 0, flags: 3 };
  const pieces = [{ address: 0xf0000, bytes: new Uint8Array(0x140) }];
  const { entries } = placeSymbols(elfFile(data, CODE), { pieces });
  expect(entries).toMatchObject([{ address: 0xf0000, isVariable: true }]);
});

it('the lines of an image are not read until they are used', () => {
  const content = withLines(TABLE);
  const symbols = joinSymbols([symbolsOf(placeImage(readImage(content), 0x1000)) as Symbols]);
  content[content.indexOf('a.c')] = 'z'.charCodeAt(0);
  expect(sourceLineAt(symbols, 0x1100)).toBe('z.c:2');
});

it('an image with lines can be sent to a worker', () => {
  expect(rowsOf(symbolsOf(structuredClone(readImage(withLines(TABLE)))))).toEqual(ROWS);
});

/** 5,000 files that all have the same name of 4,000 characters. */
function withSharedNames(): Buffer {
  const lists = [0, 0, 1, 1, 0x1f, 0x88, 0x27, ...Array(4 * 5000).fill(0)];
  const strings = { name: '.debug_line_str', bytes: text('n'.repeat(4000)) };
  return withLines(lineTable([], { version: 5, lists }), strings);
}

it.each([
  ['offset 4h of .debug_line: the data is cut off', withLines(TABLE.subarray(0, -1))],
  ['offset 6h of .debug_line: it has DWARF version 6', withLines(lineTable([], { version: 6 }))],
  [
    '.debug_line: its line range or opcode base is 0',
    withLines(Buffer.from(TABLE).fill(0, 13, 14)),
  ],
  ['.debug_line: file 9 is not in its table', withLines(lineTable([4, 9, ...PROGRAM]))],
  ['.debug_line: a sequence of lines has no end', withLines(lineTable([...START, 1]))],
  ['.debug_line: a number has over 64 bits', withLines(lineTable([2, ...Array(11).fill(0x80)]))],
  ['over 65536 files', withLines(lineTable([], { version: 5, lists: [0, 0xff, 0xff, 0x7f] }))],
  ['unknown form 7Fh', withLines(lineTable([], { version: 5, lists: [1, 1, 0x7f, 1] }))],
  ['offset 4h of .debug_info', withLines(TABLE, { name: '.debug_info', bytes: longs(99) })],
  ['.debug_line_str: its names come to over 16 MiB', withSharedNames()],
  ['.debug_line is compressed with zstd; undo that with objcopy', compressed(2, TABLE.length)],
  ['.debug_line expands to over 16 MiB', compressed(1, 0x1000001)],
  ['its compressed data is damaged', compressed(1, 100, new Uint8Array(100_000))],
  ['its compressed data is damaged', compressed(1, TABLE.length + 1)],
  ['its compressed data is damaged', compressed(1, TABLE.length, TABLE, longs(0))],
])('an image still loads, and a symbol file is refused: %s', (cause, content) => {
  const image = placeImage(readImage(content), 0);
  expect(image.segments).toMatchObject([{ address: 0x100 }]);
  expect(image.lines).toEqual({ ranges: [], problem: expect.stringContaining(cause) });
  expect(symbolsOf(image)?.addressOf('start')).toBe(0x100);
  expect(() => readSymbols(content, { name: 'fw.elf' })).toThrow(`fw.elf: ${image.lines?.problem}`);
});
