import { describe, expect, it } from 'vitest';
import { attempt, damagedCopies, sample, verdict } from '../images.fixture.js';
import { findChipBase, ImageError, readImage, readSymbols, symbolsOf } from '../index.js';

/** What GNU ld made of samples/rom.s. */
const ROM = sample('rom.elf');
const [PROGRAM_HEADERS, SECTION_HEADERS] = [ROM.readUInt32LE(28), ROM.readUInt32LE(32)];
const [TEXT, RESET, DATA, SYMTAB, STRTAB] = [1, 2, 3, 5, 6].map((n) => SECTION_HEADERS + 40 * n);

/** A copy with some of its 32-bit fields changed, by offset. */
function patched(fields: Record<number, number>, content: Buffer = ROM): Buffer {
  const copy = Buffer.from(content);
  for (const [at, value] of Object.entries(fields)) copy.writeUInt32LE(value, Number(at));
  return copy;
}

/** The offset of the physical address in the program header that loads something there. */
function physicalField(address: number): number {
  const fields = Array.from(
    { length: ROM.readUInt16LE(44) },
    (_, n) => PROGRAM_HEADERS + 32 * n + 12,
  );
  return fields.filter((at) => ROM.readUInt32LE(at) === address)[0];
}

const ranges = (content: Uint8Array) =>
  readImage(content).segments.map(({ address, bytes }) => [address, bytes.length]);
const RANGES = [
  [0xf0000, 0x2a],
  [0xf0100, 2],
  [0xffff0, 5],
];

it('sections go to their load addresses, and nothing else is loaded', () => {
  expect(ranges(ROM)).toEqual(RANGES);
  const [, data, reset] = readImage(ROM).segments.map(({ bytes }) => [...bytes]);
  expect(data).toEqual([0x34, 0x12]);
  expect(reset).toEqual([0xea, 0x08, 0x00, 0x00, 0xf0]);
});

it('the entry is in the segment that its section was linked for', () => {
  expect(readImage(ROM)).toMatchObject({ format: 'elf', entry: { cs: 0xf000, ip: 8 } });
});

it('a file that was stripped of its sections loads by its program headers', () => {
  expect(ranges(patched({ 32: 0, 48: 0 }))).toEqual(RANGES);
});

it('a file in chip offsets is recognised, though it has an entry', () => {
  const moved = [0xf0000, 0xf0100, 0xffff0].map((at) => [physicalField(at), at - 0xf0000]);
  expect(findChipBase(readImage(patched(Object.fromEntries(moved))))).toBe(0xf0000);
});

describe('symbols', () => {
  const NAMES = ['add_seed', '_start', 'seed', 'total', 'bss_end', 'data_copy'];
  const ADDRESSES = [0xf0000, 0xf0008, 0x1010, 0x1020, 0x1022, 0xf0100];

  it.each(['rom.elf', 'rom.map'])('of %s lie where they do at run time', (name) => {
    const symbols = readSymbols(sample(name));
    expect(NAMES.map(symbols.addressOf)).toEqual(ADDRESSES);
    expect(symbols.labelAt(0xf0010)).toBe('_start+8h');
  });

  it('come with the image, local ones and constants too', () => {
    const symbols = symbolsOf(readImage(ROM));
    expect(symbols?.labelAt(0xf0029)).toBe('done');
    expect([symbols?.addressOf('STACK_TOP'), symbols?.labelAt(0x800)]).toEqual([0x800, undefined]);
  });

  it('of an object file are refused', () => {
    expect(() => readSymbols(patched({ 16: 0x30001 }))).toThrow('an ELF object file');
  });
});

/** 20,000 symbols that all have one name of 100,000 bytes. */
function withSharedNames(): Buffer {
  const names = Buffer.alloc(100_002, 'a').fill(0, 100_001);
  const table = Buffer.alloc(16 * 20_000, Uint8Array.of(1, ...Array(13).fill(0), 1, 0));
  const fields = {
    [STRTAB + 16]: ROM.length,
    [STRTAB + 20]: names.length,
    [SYMTAB + 16]: ROM.length + names.length,
    [SYMTAB + 20]: table.length,
  };
  return patched(fields, Buffer.concat([ROM, names, table]));
}

it.each([
  ['an ELF object file.*link it with ld', patched({ 16: 0x30001 })],
  ['an ELF shared object', patched({ 16: 0x30003 })],
  ['an ELF file for ARM', patched({ 16: 0x280002 })],
  ['an ELF file for x86-64', patched({ 4: 0x10102, 16: 0x3e0002 })],
  ['an ELF file for PowerPC', patched({ 4: 0x10201, 16: 0x14000200 })],
  ['cut off.*it has 30 bytes, and its header needs 52', ROM.subarray(0, 30)],
  ['cut off.*its table of section headers', ROM.subarray(0, -1)],
  ['cut off.*section .data', patched({ [DATA + 20]: 0xffffffff })],
  ['65535 section headers, and at most 1024', patched({ 48: 0xffff })],
  ['its table of symbol names is missing', patched({ [SYMTAB + 24]: 99 })],
  ['a name lies outside', patched({ [TEXT]: 0x10000 })],
  ['its names come to over 16 MiB', withSharedNames()],
  [
    '.text is loaded at 8049000h-8049029h, past FFFFFh',
    patched({ [physicalField(0xf0000)]: 0x8049000 }),
  ],
  ['.data is loaded at F0029h-F002Ah, over .text', patched({ [physicalField(0xf0100)]: 0xf0029 })],
  ['no code or data', patched({ [TEXT + 8]: 0, [RESET + 8]: 0, [DATA + 8]: 0 })],
])('a file is refused: %s', (cause, content) => {
  expect(verdict(content)).toMatch(new RegExp(`^rom: .*${cause}`));
});

it('a damaged file gives an image within memory, or a one-line error', () => {
  for (const copy of damagedCopies(ROM).slice(0, 100)) {
    const result = attempt(copy);
    if (result instanceof ImageError) expect(result.message).toMatch(/^rom: (?!.*NaN).+$/);
    else expect(result.segments.every(({ address }) => address < 0x100000)).toBe(true);
  }
});
