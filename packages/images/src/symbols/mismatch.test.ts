import { describe, expect, it } from 'vitest';
import { damagedCopies, sample } from '../images.fixture.js';
import {
  ImageError,
  type Program,
  placeSymbols,
  readImage,
  readProgram,
  type SymbolPlacement,
} from '../index.js';
import { NASM, WITH_LINES } from './maps.fixture.js';

function evidence(content: Uint8Array | string, placement: SymbolPlacement): string[] {
  const found: string[] = [];
  placeSymbols(content, placement, { name: 'a.lst', onMismatch: (one) => found.push(one) });
  return found;
}

const com = (bytes: Uint8Array) => ({
  loadSegment: 0x60,
  program: readProgram(bytes, { name: 'a.com' }),
});

/** The program of WITH_LINES, with some changes. */
function exe(changes: Partial<Program> = {}): SymbolPlacement {
  const program: Program = {
    format: 'exe',
    bytes: new Uint8Array(0x140),
    relocations: [],
    entry: { cs: 0, ip: 0 },
    stack: { ss: 0x14, sp: 0x80 },
    minParagraphs: 0x1c,
    maxParagraphs: 0xffff,
    ...changes,
  };
  return { loadSegment: 0x60, program };
}

const counting = (length: number) => Uint8Array.from({ length }, (_, n) => n);

describe("a linker's map", () => {
  const packed = { bytes: Buffer.from('RB\x90', 'latin1'), entry: { cs: 0, ip: 2 } };

  it.each([
    ['its own program', {}],
    ['one with a larger stack from EXEMOD', { stack: { ss: 0x14, sp: 0x800 } }],
    ['one whose SS is the data segment', { stack: { ss: 0x13, sp: 0x90 } }],
    ['one that EXEPACK has packed', packed],
  ])('matches %s', (_, changes) => {
    expect(evidence(WITH_LINES, exe(changes))).toEqual([]);
  });

  it.each([
    ["its entry point is at 00000h, and the program's at 00012h", { entry: { cs: 1, ip: 2 } }],
    ["its stack ends at 001C0h, and the program's at 001D0h", { stack: { ss: 0x15, sp: 0x80 } }],
    ['the program has 128 bytes, too few for it', { bytes: counting(0x80) }],
    ['the program has 512 bytes, too many for it', { bytes: counting(0x200) }],
  ])('does not match if %s', (expected, changes) => {
    expect(evidence(WITH_LINES, exe(changes))).toEqual([expected]);
  });

  it('does not match a program whose calls lead elsewhere', () => {
    const addresses = Array.from({ length: 16 }, (_, n) => 0x40 + 8 * n);
    const rows = addresses.map((at, n) => `0000:00${at.toString(16)} ${n ? `_f${n}` : '_main'}`);
    const map = ['00000H 000FFH 00100H _TEXT CODE', 'Address Publics by Value', ...rows].join('\n');
    const calling = (moved: (n: number) => number) => {
      const bytes = new Uint8Array(0x100);
      for (const [n, at] of addresses.entries())
        bytes.set([0xe8, at + moved(n) - 3 * n - 3], 3 * n);
      return evidence(map, exe({ bytes }));
    };
    expect(calling(() => 0)).toEqual([]);
    expect(calling(() => 1)).toEqual(['nothing calls _main at 00040h']);
    expect(calling((n) => Math.sign(n))[0]).toMatch(
      /^the program calls only \d of its 16 functions/,
    );
  });

  it('does not match an image that ends before one of its functions', () => {
    const rom = (size: number) => ({ pieces: [{ address: 0xf0000, bytes: counting(size) }] });
    expect(evidence(WITH_LINES, rom(0x140))).toEqual([]);
    expect(evidence(WITH_LINES, rom(0x20))).toEqual([
      '_puts is at F0034h, outside what was loaded',
    ]);
  });
});

it("NASM's map matches a .COM of its length, which may be padded", () => {
  expect(evidence(NASM, com(counting(5)))).toEqual([]);
  expect(evidence(NASM, com(Buffer.alloc(128, 0x1a).fill(0x90, 0, 5)))).toEqual([]);
  expect(evidence(NASM, com(counting(4)))).toEqual(['the program has 4 bytes, too few for it']);
  expect(evidence(NASM, com(counting(6)))).toEqual(['the program has 6 bytes, too many for it']);
});

it("a listing's bytes are compared, but for the addresses in them", () => {
  const code = 'be1801b001e680fbb002e68040434043909090ebee000000';
  const of = (hex: string) =>
    com(Buffer.from(`${hex}${Buffer.from('more than nine bytes').toString('hex')}`, 'hex'));
  expect(evidence(sample('blink.lst'), of(code))).toEqual([]);
  expect(evidence(sample('blink.lst'), of(code.replace('fb', 'fa')))).toEqual([
    'its bytes differ at 00607h',
  ]);
});

it('the bytes of an ELF file are compared', () => {
  const file = 'rom.elf';
  const { segments } = readImage(sample(file));
  expect(evidence(sample(file), { pieces: segments })).toEqual([]);
  const pieces = segments.map(({ address, bytes }) => ({ address, bytes: bytes.map((b) => ~b) }));
  expect(evidence(sample(file), { pieces })[0]).toMatch(/^its bytes differ at /);
});

it('a map is not judged by an address alone, where its code may come later', () => {
  expect(evidence(sample('blink.lst'), { loadSegment: 0x60 })).toEqual([]);
});

it.each([
  ['a map with line numbers', Buffer.from(WITH_LINES)],
  ['a listing', sample('blink.lst')],
  ["ld's map", sample('rom.map')],
  ["nm's output", Buffer.from('00983048 T _start\n00000029 t done\n00000020 B total\n')],
  ["LOC86's map", Buffer.from('SYMBOL TABLE OF MODULE A\n0040H 0010H PUB A_\n    -B\n')],
])('%s gives whole addresses or a one-line error when it is fuzzed', (_, content) => {
  const placement = exe({ bytes: counting(0x140) });
  for (const [n, copy] of damagedCopies(content, '019fF: -<>()[]%.?\n\0\xffx').entries()) {
    try {
      // Comparing with a program costs most, so few copies are.
      const { entries = [], lines } = placeSymbols(copy, n % 30 ? {} : placement, {
        name: 'a.lst',
        onMismatch: (text) => expect(text).toMatch(/^.+$/),
      });
      const numbers = [...entries, ...(lines?.ranges ?? [])].map(({ address }) => address);
      numbers.push(...(lines?.ranges ?? []).map(({ length }) => length));
      expect(numbers.every(Number.isInteger)).toBe(true);
    } catch (error) {
      if (!(error instanceof ImageError)) throw error;
      expect(error.message).toMatch(/^a\.lst: .+$/);
    }
  }
});
