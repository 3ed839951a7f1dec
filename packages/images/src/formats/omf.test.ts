import { describe, expect, it } from 'vitest';
import { attempt, contents, damagedCopies, sample, verdict } from '../images.fixture.js';
import { ImageError, placeImage, readImage, readSymbols, symbolsOf } from '../index.js';
import { named, omfModule, omfRecord, words } from './omf.fixture.js';

const data = (frame: number, offset: number, ...bytes: number[]) =>
  omfRecord(0x84, ...words(frame), offset, ...bytes);
const iterated = (frame: number, ...blocks: number[]) =>
  omfRecord(0x86, ...words(frame), 0, ...blocks);
const repeat = (count: number, ...bytes: number[]) => [...words(count, 0), bytes.length, ...bytes];
const nest = (count: number, ...blocks: number[][]) => [
  ...words(count, blocks.length),
  ...blocks.flat(),
];
/** A located base: no group, no segment and a frame. */
const base = (frame: number) => [0, 0, ...words(frame)];
const symbol = (name: string, offset: number) => [...named(name), ...words(offset), 0];

const HALT = data(0x40, 0, 0xf4);
const REGISTERS = omfRecord(
  0x70,
  ...[0x00, ...base(0x40), ...words(2)],
  ...[0x40, ...base(0x700), ...words(0x1e0)],
  ...[0x80, ...base(0x400)],
  ...[0xc0, ...base(0x500)],
);
const SYMBOLS = [
  omfRecord(0x7a, ...base(0x40), ...named('MODULE'), ...words(0, 0x30), 0, 1),
  omfRecord(0x7e, 0, ...base(0x40), ...symbol('ALIAS', 0), ...symbol('LOOP', 5)),
  omfRecord(0x7e, 0, ...base(0), ...symbol('PORT', 0x403)),
  omfRecord(0x7a, ...base(0x40), ...named('HELPER'), ...words(0x10, 8), 0x80, ...words(2), 1),
  omfRecord(0x7e, 2, 2, ...symbol('ON_STACK', 4)),
  // The first has a type index of two bytes.
  omfRecord(0x90, ...base(0x40), ...named('START'), 0, 0, 0x81, 0x23, ...symbol('NEXT', 0x20)),
];

describe('data', () => {
  it('lies at 16 times its frame plus its offset, and the end record gives the start', () => {
    const image = readImage(sample('located.omf'));
    expect(image).toMatchObject({ format: 'omf-86', entry: { cs: 0x100, ip: 0 } });
    expect(contents(image)).toEqual([[0x1000, [0xfa, 0xf4]]]);
    expect(contents(readImage(omfModule(data(0xffff, 15, 1))))).toEqual([[0xfffff, [1]]]);
  });

  it('may be iterated, in blocks within blocks', () => {
    const blocks = [...nest(2, repeat(3, 1), repeat(0, 9), repeat(1, 2, 3)), ...repeat(2, 4)];
    expect(contents(readImage(omfModule(iterated(0x10, ...blocks))))).toEqual([
      [0x100, [1, 1, 1, 2, 3, 1, 1, 1, 2, 3, 4, 4]],
    ]);
  });

  it('is written over by a later record', () => {
    const image = readImage(omfModule(iterated(0, ...repeat(3, 0)), data(0, 1, 7)));
    expect(contents(image)).toEqual([[0, [0, 7, 0]]]);
  });

  it('may be followed by padding, or by another module', () => {
    const padded = Buffer.concat([omfModule(HALT), Buffer.alloc(100, 0x1a)]);
    expect(contents(readImage(padded))).toEqual([[0x400, [0xf4]]]);
    const two = Buffer.concat([omfModule(HALT), omfModule(data(0x40, 1, 0x90))]);
    expect(contents(readImage(two))).toEqual([[0x400, [0xf4, 0x90]]]);
  });
});

it('the initial registers come with the entry, and move with the image', () => {
  const image = readImage(omfModule(REGISTERS, HALT));
  expect(image.entry).toEqual({ cs: 0x40, ip: 2, ss: 0x700, sp: 0x1e0, ds: 0x400, es: 0x500 });
  const { entry } = placeImage(image, 0x10000);
  expect(entry).toEqual({ cs: 0x1040, ip: 2, ss: 0x1700, sp: 0x1e0, ds: 0x1400, es: 0x1500 });
});

describe('symbols', () => {
  const content = omfModule(...SYMBOLS, HALT);

  it('are the publics, the procedures and the debug symbols that have an address', () => {
    const symbols = readSymbols(content);
    expect(symbols.names).toEqual(['START', 'NEXT', 'HELPER', 'ALIAS', 'LOOP', 'PORT']);
    expect(symbols.names.map(symbols.addressOf)).toEqual([
      0x400, 0x420, 0x410, 0x400, 0x405, 0x403,
    ]);
  });

  it('name an address by a public first, and never by a constant', () => {
    expect(symbolsOf(readImage(content))?.labelAt(0x403)).toBe('START+3h');
  });

  it('move with the image, except for constants', () => {
    const symbols = symbolsOf(placeImage(readImage(content), 0x10000));
    expect(['LOOP', 'PORT'].map((name) => symbols?.addressOf(name))).toEqual([0x10405, 0x403]);
  });

  it('are addresses in frame 0 where a segment lies there', () => {
    const segment = omfRecord(0x98, 0, ...words(0), 0, ...words(0x404), 1, 1, 1);
    expect(readSymbols(omfModule(segment, ...SYMBOLS, HALT)).labelAt(0x403)).toBe('PORT');
  });

  it('may have been purged', () => {
    expect(symbolsOf(readImage(omfModule(HALT)))).toBeUndefined();
    expect(() => readSymbols(omfModule(HALT))).toThrow('the file has no symbols');
  });
});

const MEGABYTE = nest(0x100, repeat(0x1000, 0));
const deep = (depth: number): number[] => [
  ...Array.from({ length: depth }, () => words(1, 1)).flat(),
  ...repeat(1, 0),
];
const UNLOCATED = omfRecord(0xa0, 1, 0, 0, 0xf4);

it.each([
  ['an OMF object file.*link it', omfModule(UNLOCATED)],
  ['an OMF object file', omfModule(HALT, UNLOCATED)],
  ['an OMF object file', omfModule()],
  ['linked but not located', Buffer.concat([omfRecord(0x82, ...named('A')), omfModule(UNLOCATED)])],
  ['load-time locatable', omfRecord(0x6e, ...named('A'), ...Array(27).fill(0))],
  ['cut off: it ends after 17 bytes', omfModule(HALT).subarray(0, 17)],
  ['type 84h at offset 9h has a bad checksum', omfModule(HALT).fill(0x90, 15, 16)],
  ['type 84h at offset 9h is too short', omfModule(omfRecord(0x84, 0))],
  ['data past FFFFFh', omfModule(data(0xffff, 15, 1, 2))],
  ['start address 100000h', omfModule(HALT, omfRecord(0x8a, 0xc0, ...words(0xffff, 0x10)))],
  ['repeats its data beyond', omfModule(iterated(0, ...nest(0xffff, repeat(0xffff, 1))))],
  ['repeats its data beyond', omfModule(...Array(1000).fill(iterated(0, ...MEGABYTE)))],
  ['repeats its data beyond', omfModule(iterated(0, ...nest(0, ...Array(1000).fill(MEGABYTE))))],
  ['more than 32 deep', omfModule(iterated(0, ...deep(10_000)))],
])('a file is refused: %s', (cause, content) => {
  expect(verdict(content)).toMatch(new RegExp(`^rom: .*${cause}`));
});

it('code that begins with the opcode 80h or 82h is raw', () => {
  for (const opcode of [0x80, 0x82]) {
    expect(verdict(Uint8Array.of(opcode, 0x06, 0x00, 0x04, 0x01, ...Array(9).fill(0xf4)))).toBe(
      'raw',
    );
  }
});

it('a damaged file gives an image or a one-line error', () => {
  const content = omfModule(REGISTERS, ...SYMBOLS, iterated(0, ...nest(2, repeat(3, 1))), HALT);
  for (const copy of damagedCopies(content).slice(0, 100)) {
    const result = attempt(copy);
    if (result instanceof ImageError) expect(result.message).toMatch(/^rom: (?!.*NaN)[ -~]+$/);
    else expect(result.segments).not.toEqual([]);
  }
});
