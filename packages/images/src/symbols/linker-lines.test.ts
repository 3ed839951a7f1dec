import { expect, it } from 'vitest';
import { SPELLINGS } from '../images.fixture.js';
import { locateSources, placeSymbols, readSymbols, type Symbols, sourceLineAt } from '../index.js';
import { WITH_LINES } from './maps.fixture.js';

const rangesOf = ({ lines }: Symbols) =>
  lines?.ranges.map(({ file, line, address, length }) => [file.name, line, address, length]);

it.each(Object.entries(SPELLINGS))('line numbers are read with %s', (_, spell) => {
  expect(rangesOf(readSymbols(spell(WITH_LINES)))).toEqual([
    // Line 3 shares its address with line 4, so it has no code.
    ['SRC\\MAIN.C', 4, 0x10, 0x20],
    // The library's _puts follows.
    ['SRC\\MAIN.C', 6, 0x30, 4],
    ['far.c', 2, 0x102, 6],
    // The module's own segment ends.
    ['far.c', 3, 0x108, 0x28],
  ]);
});

it('the last line of a module leaves out code that may be a static function of the library', () => {
  const map = WITH_LINES.replaceAll('0000:0034', '0000:0080');
  expect(rangesOf(readSymbols(map))?.[1]).toEqual(['SRC\\MAIN.C', 6, 0x30, 1]);
  const detailed = `0000:0010 0040 C=CODE S=_TEXT G=(none) M=MAIN.C ACBP=28\n${map}`;
  expect(rangesOf(readSymbols(detailed))?.[1]).toEqual(['SRC\\MAIN.C', 6, 0x30, 0x20]);
});

it('a module whose only source is a header has the lines of its C file', () => {
  const { lines } = readSymbols(WITH_LINES.replace('(far.c)', '(far.h)'));
  expect(lines?.files.map(({ name }) => name)).toEqual(['SRC\\MAIN.C', 'far.c']);
});

it('lines move with the program', () => {
  expect(sourceLineAt(readSymbols(WITH_LINES, { loadSegment: 0x60 }), 0x62f)).toBe('MAIN.C:4');
  const pieces = [{ address: 0xf0000, bytes: new Uint8Array(0x200) }];
  const inRom = placeSymbols(WITH_LINES, { pieces });
  expect([sourceLineAt(inRom, 0xf0030), inRom.addressOf('ticks')]).toEqual(['MAIN.C:6', 0xf0134]);
});

it("a segment's class marks functions and variables, and each symbol is listed once", () => {
  const { entries = [] } = readSymbols(WITH_LINES);
  expect(entries.map(({ name, isFunction, isVariable }) => [name, isFunction, isVariable])).toEqual(
    [
      ['_main', true, undefined],
      ['_puts', true, undefined],
      ['_ticks', undefined, true],
    ],
  );
});

it('locateSources gives a path to the files that are found', () => {
  const find = (name: string) => (name === 'far.c' ? '/src/FAR.C' : undefined);
  const located = locateSources(readSymbols(WITH_LINES), find);
  const files = [{ name: 'SRC\\MAIN.C' }, { name: 'far.c', path: '/src/FAR.C' }];
  expect([located.lines?.files, sourceLineAt(located, 0x102)]).toEqual([files, 'FAR.C:2']);
});

it('a map that is cut off between its first symbol and its entry point is refused', () => {
  const whole = WITH_LINES.trimEnd();
  // A map may end with its symbols, and the last name may be any.
  const afterLastName = whole.lastIndexOf('_ticks') + 1;
  for (let length = whole.indexOf('0000:0010'); length < whole.length; length++) {
    if (length >= afterLastName && length <= whole.indexOf('Line numbers')) continue;
    // It may also have been trimmed to whole rows of its first table.
    if (
      length < whole.indexOf('Address         Publics by Value') + 1 &&
      /\n *$/.test(whole.slice(0, length))
    )
      continue;
    const read = () => readSymbols(whole.slice(0, length), { name: 'a.map' });
    expect(read, whole.slice(0, length)).toThrow(/^a\.map: /);
  }
});

it.each([
  ['line 10: the table of symbols is damaged', '0000:0034', '00x0:0034'],
  ['line 21: a source line needs a number and an address', '6 0000:0030', '6 0000:0x30'],
])('is refused: %s', (cause, good, bad) => {
  expect(() => readSymbols(WITH_LINES.replace(good, bad))).toThrow(cause);
});

const [BY_NAME] = WITH_LINES.split('\n  Address         Publics by Value');
const LINES = WITH_LINES.slice(WITH_LINES.indexOf('Line numbers'), WITH_LINES.indexOf('Program'));

it.each([
  ['line 11: the map ends before its "Publics by Value"', BY_NAME],
  ['line 17: the map ends before its "Program entry point"', BY_NAME + LINES],
])('a map with one table and whole rows is read, with a warning: %s', (cause, map) => {
  const warnings: string[] = [];
  const { names } = placeSymbols(map, {}, { onWarning: (one) => warnings.push(one) });
  expect(names).toEqual(['_main', '_puts', '_ticks']);
  expect(warnings).toEqual([`${cause}, so it may be cut off`]);
  expect(() => readSymbols(map.trimEnd())).toThrow('the map is cut off');
});

it.each([
  ['LINE NUMBERS FOR  a.obj (a.c)  SEGMENT _TEXT', 'a.c'],
  ['Line numbers for C:\\P (x86)\\a.obj(a.c) segment _TEXT', 'a.c'],
  ['Line numbers for a.obj(C:\\P (x86)\\a.c) segment _TEXT', 'C:\\P (x86)\\a.c'],
  ['Line numbers for a.c', 'a.c'],
])('the heading "%s" names %s', (heading, name) => {
  expect(readSymbols(`${heading}\n3 0000:0010\n`).lines?.files).toEqual([{ name }]);
});
