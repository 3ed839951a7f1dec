import { expect, it } from 'vitest';
import { ImageError, parseAddress, parseEntry } from './index.js';

it.each(['F0000', '0xF0000', '0F0000h', 'F000:0000', 'EFFF:10', '0F000h:0x0', ' F0000 '])(
  '%j is F0000h in either case',
  (text) => {
    expect(parseAddress(text.toUpperCase())).toBe(0xf0000);
    expect(parseAddress(text.toLowerCase())).toBe(0xf0000);
  },
);

it('an address is hexadecimal even if it looks like something else', () => {
  expect(['0', '1000', '1e3', '0b1', 'FFFFF'].map(parseAddress)).toEqual([
    0, 0x1000, 0x1e3, 0xb1, 0xfffff,
  ]);
});

it('an entry keeps its segment, and a plain address gets one on a 64 KB boundary', () => {
  expect(parseEntry('FFFF:000F')).toEqual({ cs: 0xffff, ip: 0xf });
  expect(parseEntry('F8123')).toEqual({ cs: 0xf000, ip: 0x8123 });
});

it.each([
  ...['', 'h', '0x', '0x1h', '-1', '1.5', '32K', 'F000:', ':0', '1:2:3', 'F 0'].map((text) => [
    text,
    'is not an address',
  ]),
  ['100000', 'is past FFFFFh'],
  ['1000F0000', 'is past FFFFFh'],
  ['FFFF:0010', 'is past FFFFFh'],
  ['10000:0', 'has a segment or an offset past FFFFh'],
  ['0:10000', 'has a segment or an offset past FFFFh'],
])('%j %s', (text, cause) => {
  expect(() => parseAddress(text)).toThrow(ImageError);
  expect(() => parseEntry(text)).toThrow(`"${text}" ${cause}`);
});
