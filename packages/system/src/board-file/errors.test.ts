import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EXAMPLE, examples, refusalOf } from './board-file.fixture.js';
import { MAX_BOARD_FILE_SIZE } from './index.js';

it.each([
  ['am188er', 'am188ar', 1, 'chip: there is no chip named "am188ar"; did you mean am188er?'],
  ['crystal', 'cristal', 2, 'did you mean crystal?'],
  ['10MHz', '10', 2, 'give its unit'],
  ['10MHz', '', 2, 'crystal: is missing'],
  ['crystal', 'CHIP', 2, 'is given twice'],
  ['crystal', 'chip', 2, '"chip" is given twice, first on line 1'],
  ['am29f040', 'am29f04', 4, 'did you mean am29f040?'],
  ['type: am29f040, ', '', 4, 'parts.flash.type: is missing'],
  ['UCS', 'UMCS', 4, 'there is no select named "UMCS"; did you mean UCS?'],
  ['UCS', 'INT0', 4, 'there is no select named "INT0"'],
  [', select: UCS', '', 4, 'needs "select"'],
  ['UCS', 'UCS, at: 0', 4, 'not both'],
  ['UCS', 'UCS, space: io', 4, 'goes with "at"'],
  ['size: 128K', 'sise: 128K', 5, 'did you mean size?'],
  ['128K', '1 Mbit', 5, 'is not a size in bytes'],
  ['128K', '2M', 5, 'from 1 to 1M'],
  ['  ram', '\tram', 5, 'not tabs'],
  ['  ram', '  FLASH', 5, 'another part is named "flash"'],
  ['LCS', 'UCS', 5, 'ram.select: flash is on UCS too'],
  ['select: LCS', 'at: 47FFF', 5, 'ram.at: boot is mapped at 47FFFh too'],
  ['UCS', 'UCS, pair: true', 4, 'flash.pair: needs a 16-bit bus'],
  ['am29f040', 'am29f400b, byteMode: false', 4, 'flash.byteMode: must be true'],
  ['type: sram', 'tpye: sram', 5, 'did you mean type?'],
  ['type: sram', 'modul: a.js', 5, 'did you mean module?'],
  ['type: sram', 'type:sram', 5, 'put a space after the colon'],
  ['size: 128K', 'size:128K', 5, 'put a space after the colon'],
  ['0x40000', '10000, space: io', 6, 'boot.at: 10000h is past the end of I/O space'],
  ['type: sram', 'type: stub, answers: { 20000: 1 }', 5, 'offset 20000h is past'],
  ['PIO14', 'P14', 8, 'did you mean PIO14?'],
  ['  ram', '  a.b', 5, "a part's name is"],
  ['0x40000', '32K', 6, 'is not an address'],
  ['0x40000', 'FF000', 6, 'past the end'],
  ['at: 0x40000', '"at": 262144', 6, 'is a bare JSON number'],
  ['irq', 'irg', 7, 'there is no pin of com2 named "IRG"; did you mean IRQ?'],
  ['INT0', 'statos.anode', 7, 'did you mean status?'],
  ['PIO14', 'PIO144', 8, 'did you mean PIO14?'],
  ['type: led', 'type: ds1302, start: soon', 8, 'soon'],
  ['console: com2', 'console: com1', 9, 'did you mean com2?'],
  ['console: com2', 'console: ram', 9, 'ram is not a serial port; choose com2'],
  ['console: com2', 'straps: { clksel: low }', 9, 'did you mean CLKSEL1?'],
  ['console: com2', 'rescon: FF', 9, 'mark hexadecimal'],
  ['console: com2', 'wires:\n- [INT1, INT2]\n- [INT1, NIM]', 11, 'named "NIM"'],
  ['console: com2', 'wires: [[INT1]]', 9, 'at least two'],
  ['console: com2', 'wires: &w [*w]', 9, 'no anchor before it'],
  ['console: com2', '---\nparts: {}', 9, 'a second document'],
])('%j written as %j is refused on line %i: %s', async (right, wrong, line, cause) => {
  const message = await refusalOf(EXAMPLE.replace(right, wrong));
  expect(message).toMatch(new RegExp(`^b.yaml:${line}: .*$`));
  expect(message).toContain(cause);
});

const bomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);

it.each([
  ['the file is empty', '# nothing'],
  ['must be a map with "parts"', 'hello'],
  ['a comment begins with #', '// mine\n{ "parts": {} }'],
  ['the file is not text', new Uint8Array([0xea, 1, 0, 0, 0xf0])],
  ['save the file as UTF-8', Buffer.from('parts: { f\xfcr: { type: led } }', 'latin1')],
  ['over 256 KiB', EXAMPLE.padEnd(MAX_BOARD_FILE_SIZE + 1)],
  ['the aliases here expand', ['a0: &a0 x', ...bomb].join('\n')],
  ['nested too deeply', `parts: ${'['.repeat(5000)}${']'.repeat(5000)}`],
  ['at most 64', `parts: {${Array.from({ length: 65 }, (_, n) => `a${n}: { type: led }`)}}`],
])('a file is refused because %s', async (cause, content) => {
  expect(await refusalOf(content)).toContain(cause);
});

it('a file of the largest size is read', async () => {
  expect(await refusalOf(EXAMPLE.padEnd(MAX_BOARD_FILE_SIZE))).toBeUndefined();
});

it('any damage gives a board, or one line that has the file and the line', async () => {
  const samples = [...examples('yaml'), ...examples('json')].map((text) => text.split(/\b/));
  const piece = fc.oneof(
    fc.constantFrom(...new Set(samples.flat())),
    fc.constantFrom(...'{}[]:,&*!|>?#"\'\n\t-', '', '!!set ', '~', '__proto__', 'constructor'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), piece), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
      const pieces = [...sample];
      for (const [at, text] of changes) pieces[at % pieces.length] = text;
      const message = (await refusalOf(pieces.join(''))) ?? 'b.yaml:1: fine';
      expect(message).toMatch(/^b\.yaml:\d+: .+$/);
      expect(message).not.toMatch(/undefined|\[object|Invalid input|is not a function/);
    }),
    { seed: 186, numRuns: 600 },
  );
});

it('a number that is only too large is not reported as misspelt', async () => {
  const board = 'parts: { settings: { type: 24c02, address: 0x50 } }';
  expect(await refusalOf(board)).toMatch(/is not a number from 0 to 7$/);
});
