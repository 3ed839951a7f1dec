// samples/blink.lst is NASM 2.16's listing. It shows all of its source, and of lib/wait.inc.
import { expect, it } from 'vitest';
import { SPELLINGS, sample } from '../images.fixture.js';
import { locateSources, placeSymbols, readSymbols, type Symbols, sourceLineAt } from '../index.js';

const LISTING = sample('blink.lst').toString();
const name = 'out/blink.lst';
const CODE = Buffer.from('be1801b001e680fbb002e68040434043909090ebee', 'hex');
const TEXT = Buffer.from('more than nine bytes');

const labelsOf = ({ names, addressOf }: Symbols) =>
  Object.fromEntries(names.map((label) => [label, addressOf(label)]));

it.each(Object.entries(SPELLINGS))('lines and labels are read with %s', (_, spell) => {
  const symbols = readSymbols(spell(LISTING), { name });
  const ranges = symbols.lines?.ranges ?? [];
  expect(
    ranges.map(({ file, line, address, length }) => [file.name, line, address, length]),
  ).toEqual([
    ['blink.asm', 6, 0x100, 3],
    // A macro's code belongs to the line that calls it.
    ['blink.asm', 7, 0x103, 4],
    ['lib/wait.inc', 1, 0x107, 1],
    ['lib/wait.inc', 2, 0x108, 4],
    ['blink.asm', 10, 0x10c, 1],
    ['blink.asm', 11, 0x10d, 1],
    ['blink.asm', 10, 0x10e, 1],
    ['blink.asm', 11, 0x10f, 1],
    ['blink.asm', 17, 0x110, 3],
    ['blink.asm', 23, 0x113, 2],
  ]);
  // Sections start at multiples of 4.
  expect(labelsOf(symbols)).toEqual({
    start: 0x100,
    'start.again': 0x103,
    pause: 0x107,
    done: 0x113,
    text: 0x118,
    count: 0x12c,
  });
});

it('the first byte lies at the load segment', () => {
  const symbols = readSymbols(LISTING, { name, loadSegment: 0x60 });
  expect([sourceLineAt(symbols, 0x607), symbols.addressOf('count')]).toEqual(['wait.inc:1', 0x62c]);
});

it('sections go where their bytes are, and one with no bytes is then left out', () => {
  const bytes = new Uint8Array(0x1000);
  bytes.set(CODE, 0x123);
  bytes.set(TEXT, 0x800);
  const symbols = placeSymbols(LISTING, { pieces: [{ address: 0xff000, bytes }] }, { name });
  expect(['pause', 'text', 'count'].map(symbols.addressOf)).toEqual([0xff12a, 0xff800, undefined]);
  expect(sourceLineAt(symbols, 0xff123)).toBe('blink.asm:6');
});

it('the lines are those of the listing itself if only it is found', () => {
  const find = (file: string) => (file === 'blink.lst' ? '/out/blink.lst' : undefined);
  const row = LISTING.split('\n').findIndex((text) => text.includes('done:')) + 1;
  const symbols = locateSources(readSymbols(LISTING, { name }), find);
  expect(sourceLineAt(symbols, 0x113)).toBe(`blink.lst:${row}`);
});

it('so are they if the listing numbers its own rows, as old versions of NASM do', () => {
  const old = '1                %include "a.inc"\n2 00000000 FA <1> cli\n3 00000001 F4     hlt';
  expect(sourceLineAt(readSymbols(old, { name }), 1)).toBe('blink.lst:3');
});

it.each([
  ['line 6: a row of a listing needs', LISTING.replace('00000000 BE', '0000x000 BE')],
  ['line 6: the listing is cut off', LISTING.slice(0, LISTING.indexOf('start:'))],
  ['the listing is cut off', LISTING.slice(0, LISTING.indexOf('bytes"'))],
  ['a build that failed', `${LISTING}    23          ******************       error: no`],
])('is refused: %s', (cause, text) => {
  expect(() => readSymbols(text, { name })).toThrow(cause);
});

it('a listing whose spaces were squeezed gives the same labels', () => {
  const listing = '1 org 100h\n2 00000000 90 nop\n3 done:\n4 00000001 C3 ret\n';
  expect(readSymbols(listing).addressOf('done')).toBe(0x101);
  expect(() => readSymbols(listing.replace('00000001', '000x0001'))).toThrow('line 4: ');
});

it("a listing that ends after a row's number, with no line end, gets a warning", () => {
  const warnings: string[] = [];
  for (const end of ['', '\n']) {
    placeSymbols(`1 00000000 90 nop\n2    ${end}`, {}, { onWarning: (one) => warnings.push(one) });
  }
  expect(warnings).toEqual(['line 2: the listing ends inside a row, so it may be cut off']);
});
