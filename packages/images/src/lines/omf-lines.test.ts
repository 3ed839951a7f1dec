import { expect, it } from 'vitest';
import { named, omfModule, omfRecord, TWO_MODULES, words } from '../formats/omf.fixture.js';
import { placeImage, readImage, readSymbols, sourceLineAt, symbolsOf } from '../index.js';

it('a line ends with the next line, its procedure or its module, whose translator names the file', () => {
  const ranges = readSymbols(TWO_MODULES).lines?.ranges;
  expect(
    ranges?.map(({ file, line, address, length }) => [file.name, line, address, length]),
  ).toEqual([
    ['MAIN.C', 2, 0x400, 3],
    ['MAIN.C', 3, 0x403, 5],
    ['MAIN.C', 6, 0x408, 4],
    ['io.a86', 10, 0x420, 2],
  ]);
});

it('lines move with the image', () => {
  const symbols = symbolsOf(placeImage(readImage(TWO_MODULES), 0x10000));
  expect(sourceLineAt(symbols, 0x10404)).toBe('MAIN.C:3');
});

it('a procedure is a function with a size, also under its public name', () => {
  const procedure = { name: 'RUN', address: 0x408, isAbsolute: false, isFunction: true, size: 4 };
  const { entries } = readSymbols(TWO_MODULES);
  expect(entries?.filter(({ name }) => name === 'RUN')).toEqual([procedure, procedure]);
});

it.each([
  ['is too short', [0, 0, ...words(0x40, 1)]],
  ['has lines that are not located', [0, 1, ...words(1, 0)]],
])('an image still loads, and a symbol file is refused, if LINNUM %s', (cause, body) => {
  const content = omfModule(
    omfRecord(0x94, ...body),
    omfRecord(0x90, 0, 0, ...words(0x40), ...named('A'), 0, 0, 0),
    omfRecord(0x84, ...words(0x40), 0, 0xf4),
  );
  const problem = `the OMF-86 record of type 94h at offset 9h ${cause}`;
  expect(readImage(content).lines).toEqual({ ranges: [], problem });
  expect(() => readSymbols(content, { name: 'rom' })).toThrow(`rom: ${problem}`);
});

it('a symbol file may have lines and no symbols', () => {
  const content = omfModule(
    omfRecord(0x94, 0, 0, ...words(0x40, 7, 0)),
    omfRecord(0x84, ...words(0x40), 0, 0xf4),
  );
  const { names, lines } = readSymbols(content);
  expect([names, lines?.rangeAt(0x400)?.line]).toEqual([[], 7]);
});
