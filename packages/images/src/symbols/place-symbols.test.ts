import { expect, it } from 'vitest';
import { joinSymbols, placeSymbols, readSymbols } from '../index.js';

const nasmMap = (origin: string, ...rows: string[]) =>
  ['- NASM Map file -', '-- Program origin ---', origin, '-- Symbols ---', ...rows].join('\n');
const FROM_ZERO = nasmMap('0', '500 total', '0 0 start', '20 20 main');
const ROM = { address: 0xf8000, bytes: new Uint8Array(0x8000) };

it('a map that counts from 0 goes to the image, and its constants stay', () => {
  const symbols = placeSymbols(FROM_ZERO, { pieces: [ROM] });
  expect(['main', 'total'].map(symbols.addressOf)).toEqual([0xf8020, 0x500]);
});

it('a map whose addresses lie in the image is taken as it is', () => {
  const located = nasmMap('F0000', 'F8020 F8020 main');
  expect(placeSymbols(located, { pieces: [ROM] }).addressOf('main')).toBe(0xf8020);
  expect(placeSymbols(FROM_ZERO, {}).addressOf('main')).toBe(0x20);
});

it('a map that fits no better once moved stays where it is', () => {
  const elsewhere = nasmMap('0', '9000 9000 buffer');
  expect(placeSymbols(elsewhere, { pieces: [ROM] }).addressOf('buffer')).toBe(0x9000);
});

it("a program's map goes to its load segment", () => {
  expect(placeSymbols(FROM_ZERO, { loadSegment: 0x60 }).addressOf('main')).toBe(0x620);
});

it('of several maps, the nearest symbol names an address, in text that is safe to print', () => {
  const other = readSymbols(nasmMap('0', '30 30 he\x1blper', '40 40 main'));
  const symbols = joinSymbols([readSymbols(FROM_ZERO), other]);
  expect([0x20, 0x2f, 0x31].map(symbols.labelAt)).toEqual(['main', 'main+Fh', 'he?lper+1h']);
  expect(symbols.addressOf('main')).toBe(0x20);
});

it('a map goes to an image that does not start on a paragraph', () => {
  const pieces = [{ address: 0xfffc3, bytes: new Uint8Array(0x3d) }];
  const linked = (offset: string) => `Address Publics by Value\n0000:${offset} main`;
  const maps = [FROM_ZERO, nasmMap('FFC3', 'FFE3 FFE3 main'), linked('0020'), linked('FFE3')];
  for (const map of maps) expect(placeSymbols(map, { pieces }).addressOf('main')).toBe(0xfffe3);
});

it('a text of more lines than a map can have is refused', () => {
  expect(() => readSymbols('a\n'.repeat(2 ** 21 + 1))).toThrow(/^line 2097153: the file has over/);
});
