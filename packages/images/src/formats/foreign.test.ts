import { describe, expect, it } from 'vitest';
import { file, SAMPLE, sample, verdict } from '../images.fixture.js';
import { readImage, readProgram } from '../index.js';
import { omfModule, omfRecord } from './omf.fixture.js';

const bytesOf = (text: string, size = 0) => Buffer.from(text.padEnd(size, '\0'), 'latin1');
const zeros = (count: number) => '\0'.repeat(count);

const OBJECT = omfModule(omfRecord(0xa0, 1, 0, 0, 0xf4)).toString('latin1');

describe.each([
  ['a PNG picture', '\x89PNG\r\n\x1a\n'],
  ['a JPEG picture', '\xff\xd8\xff\xe0'],
  ['a GIF picture', 'GIF89a'],
  ['a BMP picture', `BM${zeros(12)}\x28`],
  ['a PCX picture', '\x0a\x05\x01\x08'],
  ['a Windows icon', `\0\0\x01\0\x01${zeros(13)}\x16`],
  ['a PDF document', '%PDF-1.4\n%\xe2\xe3'],
  ['a Microsoft Office document', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'],
  ['a WAV sound', 'RIFF\0\0\0\0WAVE'],
  ['an MP3 sound', `\xff\xfa\x58${zeros(285)}\xff\xfa`],
  ['a TrueType font', `\0\x01${zeros(10)}OS/2`],
  ["a macOS folder's .DS_Store", '\0\0\0\x01Bud1'],
  ['an ar archive', '!<arch>\n'],
  ['an LHA archive', '\x20\x55-lh5-'],
  ['an ARC archive', '\x1a\x08ROM.HEX'],
  ['an OMF object file', OBJECT],
  ['an OMF library', `\xf0\x0d${zeros(14)}${OBJECT}`],
  ['an OMF library', `\xa4\x07${zeros(8)}${OBJECT}`],
  ['an ELF object file', `\x7fELF\x01\x01\x01${zeros(9)}\x01\0\x03`],
  ['a COFF file', `\x4c\x01\x01${zeros(17)}.text`],
  ['an a.out program for ELKS or Minix', '\x01\x03\x10\x04\x20'],
  ['an a.out file', '\x07\x01\x64\0\x10'],
  ['an as86 object file', '\xa3\x86\x01\0\x2a'],
  ['a Turbo Pascal unit', 'TPU9'],
  ['a PE executable', `MZ\x90\0\x01${zeros(55)}\x40\0\0\0PE`],
])('%s', (description, start) => {
  it('is refused by name, with advice, whatever its size', () => {
    for (const size of [300, 2048]) {
      const read = () => readProgram(bytesOf(start, size)) ?? readImage(bytesOf(start, size));
      expect(read).toThrow(new RegExp(`^the file is ${description}.*; \\w+`));
    }
  });

  it('is raw bytes once it is given a place', () => {
    const content = bytesOf(start, 300);
    expect(readProgram(content, { isPlaced: true })).toBeUndefined();
    expect(readImage(content, { isPlaced: true }).segments[0].bytes).toEqual(
      new Uint8Array(content),
    );
  });
});

it("a file of a chip's size is not taken for a ROM just for a jump opcode among its last bytes", () => {
  const picture = bytesOf('GIF89a', 1024).fill(0xeb, 1020, 1021);
  expect(verdict(picture)).toMatch('a GIF picture');
});

it.each([
  'BM',
  '\x1f\x8b',
  '\x1f\x9d',
  '\xff\xf3',
  '\xff\xfb\x58',
  '\0\x01\0\0\0',
  '\0\0\x01\0',
  'G',
  '[',
  'L\x01',
  '\x01\x03',
  '\x07\x01',
  '\xf0\x0d\0',
])('code may begin with the short signature %j', (start) => {
  const content = bytesOf(`${start}${'\xb8\x01\x4c\xcd\x21'.repeat(40)}`);
  expect(verdict(content)).toBe('raw');
  expect(readProgram(content, { name: 'a.com' })?.format).toBe('com');
});

it.each([
  ['in UTF-8', Buffer.from('Загрузочное ПЗУ платы\nуправления')],
  ["of a chip's size", bytesOf('caf\xe9 au lait...\n'.repeat(64))],
  ['drawn in boxes', bytesOf(`\xc9${'\xcd'.repeat(30)}\xbb\r\n\xba Boot ROM \xba\r\n`)],
  ['with colours', bytesOf('\x1b[31mfailed\x1b[0m: no such file\n')],
  [
    'with rubbish after its Ctrl-Z',
    bytesOf('MASM ROM;\r\nLINK ROM;\r\nEXE2BIN ROM\r\n\x1a\x01\0\x8b\x02'),
  ],
])('text %s is refused, unless it is given a place', (_, content) => {
  expect(verdict(content)).toMatch('the file is text with no Intel HEX record');
  expect(readImage(content, { isPlaced: true }).format).toBe('raw');
});

it('code that prints a space and a line end is not text', () => {
  const code = '\xb0 \xee\xb0\r\xee\xb0\n\xee\xf4';
  expect(verdict(bytesOf(code.padEnd(32, '\x90')))).toBe('raw');
});

it('a file with addresses of its own keeps its format and its errors when it is given a place', () => {
  const read = (content: Uint8Array) => readImage(content, { isPlaced: true }).format;
  const files = [file(...SAMPLE), sample('rom.elf'), sample('located.omf')];
  expect(files.map(read)).toEqual(['intel-hex', 'elf', 'omf-86']);
  expect(() => read(file(SAMPLE[1]))).toThrow('cut off');
});
