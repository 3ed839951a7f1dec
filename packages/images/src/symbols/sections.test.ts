import { expect, it } from 'vitest';
import { readSymbols } from '../index.js';

type Row = [name: string, address: number, loadAddress: number, runsAt: number];

const hex = (value: number) => `0x${value.toString(16).padStart(16, '0')}`;

/** An ld map whose sections hold 40h bytes, or `.text` 80h, with a symbol at the first of them. */
function mapOf(rows: Row[]): string {
  const sections = rows.flatMap(([name, address, load]) => [
    `${name} ${hex(address)} ${name === '.text' ? '0x80' : '0x40'}${load === address ? '' : ` load address ${hex(load)}`}`,
    `                ${hex(address)}                in${name}`,
  ]);
  return ['Linker script and memory map', ...sections].join('\n');
}

it.each<[string, Row[]]>([
  [
    'flat addresses are physical, for code and data that are copied to RAM too',
    [
      ['.text', 0xf0000, 0xf0000, 0xf0000],
      ['.ramtext', 0x1000, 0xf0080, 0x1000],
      ['.data', 0x1040, 0xf00c0, 0x1040],
      ['.bss', 0x1080, 0xf0100, 0x1080],
      ['.reset', 0, 0xffff0, 0xffff0],
    ],
  ],
  [
    'initialized data and its constants lie in the segment of a .bss that has a load address',
    [
      ['.text', 0, 0xf0000, 0xf0000],
      ['.rodata', 0, 0xf0080, 0x2000],
      ['.data', 0x40, 0xf00c0, 0x2040],
      ['.bss', 0x80, 0x2080, 0x2080],
    ],
  ],
  [
    'they lie in segment 0 if .bss only follows their copy in ROM, and far code stays in ROM',
    [
      ['.text', 0x8000, 0xf8000, 0xf8000],
      ['.rodata', 0x8080, 0xf8080, 0xf8080],
      ['.fartext', 0, 0xe0000, 0xe0000],
      ['.data', 0x400, 0xf8100, 0x400],
      ['.bss', 0x440, 0xf8140, 0x440],
    ],
  ],
  [
    'data that is loaded into RAM runs there',
    [
      ['.text', 0, 0x1000, 0x1000],
      ['.data', 0, 0x2000, 0x2000],
      ['.bss', 0x40, 0x2040, 0x2040],
    ],
  ],
  [
    'data in the segment of the code stays with it',
    [
      ['.text', 0, 0xf0000, 0xf0000],
      ['.data', 0x80, 0xf0080, 0xf0080],
    ],
  ],
])('%s', (_, rows) => {
  const symbols = readSymbols(mapOf(rows));
  expect(rows.map(([name]) => symbols.addressOf(`in${name}`))).toEqual(rows.map((row) => row[3]));
});
