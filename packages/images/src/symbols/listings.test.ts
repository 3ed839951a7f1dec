// The maps of GNU ld and LOC86, and the output of nm.
import { describe, expect, it } from 'vitest';
import { SPELLINGS, sample } from '../images.fixture.js';
import { placeSymbols, readSymbols } from '../index.js';
import { NASM } from './maps.fixture.js';

const NM =
  '00000008 T _start\n00000029 t done\n         U puts\n00000020 B total\n00000800 A TOP\n';
const ROM = { address: 0xf0000, bytes: new Uint8Array(0x10000) };

const LOC86 = `DOS 5.0 (038-N) 8086 LOCATER, V2.5

SYMBOL TABLE OF MODULE BLINK

BASE    OFFSET TYPE SYMBOL               BASE    OFFSET TYPE SYMBOL

0040H   0010H  PUB  SIXTEEN_LETTERS_     0040H   0020H  PUB  TIMER_INTERRUPT_
                                                            -HANDLER
\fMODULE = BLINK

0040H   0000H  SYM  BLINK                0040H   0000H  SYM  START
STACK   0004H  SYM  COUNT                0040H   0003H  LIN      2
0000H   0402H  SYM  PORT
`;

describe.each(Object.entries(SPELLINGS))('with %s', (_, spell) => {
  it('an ld map is read', () => {
    const symbols = readSymbols(spell(sample('rom.map').toString()));
    expect(['_start', 'seed'].map(symbols.addressOf)).toEqual([0xf0008, 0x1010]);
  });

  it("nm's output is read", () => {
    expect(readSymbols(spell(NM)).names).toEqual(['_start', 'total', 'TOP', 'done']);
  });

  it('a LOC86 map is read', () => {
    const symbols = readSymbols(spell(LOC86));
    const labels = ['START+2h', 'SIXTEEN_LETTERS_', 'TIMER_INTERRUPT_HANDLER'];
    expect([0x402, 0x410, 0x420].map(symbols.labelAt)).toEqual(labels);
    expect(['PORT', 'COUNT'].map(symbols.addressOf)).toEqual([0x402, undefined]);
  });
});

it.each([
  ['nm', '000f0024 T main'],
  ['nm of a 64-bit file', '00000000000f0024 T main'],
  ['nm -S', '000f0024 00000011 T main'],
  ['nm -A -l', 'out/rom.elf:000f0024 T main\t/src/main.c:10'],
  ['nm of several files', '\nrom.elf:\n000f0024 T main\n         w hook'],
  ['nm -P', 'main T f0024 11\nputs U'],
  ['nm -P -A', 'rom.elf: main T f0024 11'],
  [
    'nm -f sysv',
    'Symbols from rom.elf:\nName    Value   Class\nmain    |000f0024|   T  |  FUNC|00000011|  |.text',
  ],
])('the output of %s is read', (_, text) => {
  const symbols = readSymbols(text);
  expect([symbols.names, symbols.addressOf('main')]).toEqual([['main'], 0xf0024]);
});

it('an ld map may be in another language', () => {
  const german = sample('rom.map')
    .toString()
    .replace('Linker script and memory map', 'Linkerskript und Speicherabbild')
    .replaceAll('load address', 'Ladeadresse');
  expect(['_start', 'seed'].map(readSymbols(german).addressOf)).toEqual([0xf0008, 0x1010]);
});

it('a demangled name keeps its spaces and colons', () => {
  expect(readSymbols('00000010 W Led::set(int, bool)').names).toEqual(['Led::set(int, bool)']);
  expect(readSymbols('Led::on() |00000010|   T  |').names).toEqual(['Led::on()']);
});

it("a damaged line of nm's output is an error", () => {
  expect(() => readSymbols(`${NM}0000 003`)).toThrow('line 6: a line of nm');
});

describe('placed by an image', () => {
  const place = (content: string | Uint8Array, piece: typeof ROM, ...names: string[]) =>
    names.map(placeSymbols(content, { pieces: [piece] }).addressOf);

  it("nm's code goes to a ROM, and its variables move with it only if the image is in RAM", () => {
    expect(place(NM, ROM, '_start', 'total', 'TOP')).toEqual([0xf0008, 0x20, 0x800]);
    const inRam = { ...ROM, address: 0x1000 };
    expect(place(NM, inRam, '_start', 'total', 'TOP')).toEqual([0x1008, 0x1020, 0x800]);
  });

  it('offsets may count from the segment that the ROM lies in', () => {
    const small = { address: 0xf8000, bytes: new Uint8Array(0x8000) };
    expect(place('00008010 T main', small, 'main')).toEqual([0xf8010]);
  });

  it('the symbols of a located file stay, though more would fall on the image if they moved', () => {
    expect(place(sample('rom.elf'), ROM, '_start', 'seed')).toEqual([0xf0008, 0x1010]);
    const segments = '\n00400H   004F8H     00F9H   G   CODE';
    expect(place(LOC86 + segments, ROM, 'START')).toEqual([0x400]);
  });
});

describe('placed by a program', () => {
  const [COM, EXE] = [0xfff0, 0].map((cs) => ({ entry: { cs, ip: 0x100 } }));

  it.each([
    ['a map with no entry point', sample('tiny.map')],
    ["nm's output", '00000105 T WORK'],
    ["NASM's map with an origin", '-- Program origin ---\n100\n-- Symbols ---\n105 105 WORK'],
    ["NASM's map with a vstart", '-- Program origin ---\n0\n-- Symbols ---\n5 105 WORK'],
  ])("a .COM's symbols count from its PSP in %s", (_, content) => {
    const symbols = placeSymbols(content, { loadSegment: 0x60, program: COM });
    expect(symbols.addressOf('WORK')).toBe(0x605);
  });

  it("an .EXE's count from its first byte, though its map looks like a .COM's", () => {
    const map = `${sample('tiny.map')}Program entry point at 0000:0100`;
    expect(placeSymbols(map, { loadSegment: 0x60, program: EXE }).addressOf('WORK')).toBe(0x705);
  });
});

it.each([
  ['decimal that is past 1 MB as hexadecimal', 10, 0xf0000, 1],
  ['octal that is past 1 MB as decimal', 8, 0xf0000, 1],
  ['decimal with many rows', 10, 0x100, 20],
  ['octal with many rows', 8, 0x100, 20],
  ['hexadecimal that has no letter by chance', 16, 0x100, 3],
])("nm's radix is detected in %s", (_, radix, first, length) => {
  const addresses = Array.from({ length }, (_, n) => first + 3 * n);
  const rows = addresses.map((address, n) => `${address.toString(radix).padStart(8, '0')} T f${n}`);
  const { names, addressOf } = readSymbols(rows.join('\n'));
  expect(names.map(addressOf)).toEqual(addresses);
});

it("ld's and NASM's maps are refused if they are cut off", () => {
  const [ld] = sample('rom.map').toString().split('OUTPUT(');
  expect(() => readSymbols(ld)).toThrow(/^line \d+: the map is cut off/);
  expect(() => readSymbols(NASM.split('  buffer')[0])).toThrow('a label needs two');
});
