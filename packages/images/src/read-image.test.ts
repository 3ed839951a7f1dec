import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { attempt, contents, END, file, record, SAMPLE, verdict } from './images.fixture.js';
import { ImageError, MAX_IMAGE_FILE_SIZE, readImage } from './index.js';

const TEXT = `${SAMPLE.join('\n')}\n`;
const CLEAN = readImage(TEXT);
const RESET_CODE = [0xea, 0x00, 0x00, 0x00, 0xf8];

const ENCODINGS: [string, (text: string) => Uint8Array | string][] = [
  ['a string', (text) => text],
  ['a string with a BOM', (text) => `\ufeff${text}`],
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16 LE with a BOM', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-16 BE with a BOM', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
];

describe.each(ENCODINGS)('Intel HEX as %s', (_name, encode) => {
  it.each([
    ['LF', TEXT],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['no last line end', TEXT.trimEnd()],
    ['lower case', TEXT.toLowerCase()],
    ['blank lines', `\n\n${TEXT.replaceAll('\n', '\n \n\n')}`],
    ['spaces around records', SAMPLE.map((line) => ` \t${line}\t  \n`).join('')],
    ['a closing Ctrl-Z', `${TEXT}\x1a`],
    ['a block filled with Ctrl-Z', TEXT.trimEnd().padEnd(1024, '\x1a')],
    ['a block filled with NULs', TEXT.padEnd(1024, '\0')],
    ['a title', `Boot ROM: built 2001-02-03 04:05, © Müller\n${TEXT}`],
    ['a title in another script', `Загрузочное ПЗУ платы управления, вторая версия\n${TEXT}`],
    ['a title with a hash', `rev 3f786850e387550fdab836ed7e6dc881de23001b\n${TEXT}`],
    ['records out of order', [3, 0, 2, 1, 4].map((index) => SAMPLE[index]).join('\n')],
  ])('reads the same with %s', (_title, text) => {
    expect(readImage(encode(text))).toEqual(CLEAN);
  });

  it('is empty if it holds only white space', () => {
    expect(verdict(encode(' \r\n'))).toBe('rom: the file is empty');
  });
});

describe('a raw image', () => {
  function dump(start: string, size: number, fill: number): Buffer {
    const bytes = Buffer.alloc(size, fill);
    bytes.write(start, 'latin1');
    bytes.set(RESET_CODE, size - 16);
    return bytes;
  }

  it('is one segment at the top of memory, copied from the file', () => {
    const bytes = Buffer.from(RESET_CODE);
    const image = readImage(bytes);
    bytes.fill(0);
    expect(image).toMatchObject({ format: 'raw', entry: undefined });
    expect(contents(image)).toEqual([[0xffff0, RESET_CODE]]);
  });

  it('may fill the address space, and no more', () => {
    expect(readImage(new Uint8Array(0x100000)).segments[0].address).toBe(0);
    expect(verdict(new Uint8Array(0x100001))).toMatch(/^rom: a raw image of 1048577 bytes .* 1 MB/);
  });

  it.each([':', ':10000000', 'S1', 'Boot ROM 1.0\r\n', '\xff\xfe', '\xfe\xff', '\xef\xbb\xbf'])(
    'may start with %j',
    (start) => {
      for (const size of [100, 0x8000]) {
        for (const fill of [0x00, 0x90, 0xff]) expect(verdict(dump(start, size, fill))).toBe('raw');
      }
    },
  );

  it.each(['\x7fELF', '\x1f\x8b\x08', 'PK\x03\x04'])(
    'of a whole boot chip may start with %j',
    (start) => {
      expect(verdict(dump(start, 0x8000, 0xff))).toBe('raw');
    },
  );

  it('may hold records as strings', () => {
    expect(verdict(dump(TEXT, 0x8000, 0xff))).toBe('raw');
    expect(verdict(dump(`\xb8\x01\x00Send\r\n${END}\r\n`, 100, 0x90))).toBe('raw');
  });

  it.each([0x00, 0x20, 0x55, 0xff])('may be a chip filled with %d', (fill) => {
    expect(verdict(new Uint8Array(0x8000).fill(fill))).toBe('raw');
  });

  it.each(['\xf4', '\xeb\xfe', ':\x06\x00\x01\xf4', 'Hello\0'])('may be as short as %j', (text) => {
    expect(verdict(Buffer.from(text, 'latin1'))).toBe('raw');
  });
});

describe('a file that cannot be read', () => {
  it('is empty', () => {
    expect(verdict(new Uint8Array())).toBe('rom: the file is empty');
  });

  it('is over 16 MiB', () => {
    expect(MAX_IMAGE_FILE_SIZE).toBe(2 ** 24);
    expect(verdict(TEXT.padStart(2 ** 24, '\n'))).toBe('intel-hex');
    expect(verdict(new Uint8Array(2 ** 24 + 1))).toMatch(/^rom: the file is over 16 MiB/);
  });

  it('is compressed with gzip', () => {
    expect(verdict(gzipSync(TEXT))).toBe(
      'rom: the file is compressed with gzip, not a firmware image; unpack it with gunzip',
    );
  });

  it.each([
    [/an ELF file for another processor/, '\x7fELF\x01\x01\x01'],
    [/a ZIP archive.*unpack/, `PK\x03\x04\x0a\0rom.hex\n${TEXT}`],
    [/an empty ZIP/, 'PK\x05\x06'],
    [/bunzip2/, 'BZh91AY&SY'],
    [/unxz/, '\xfd7zXZ\0'],
    [/unzstd/, '\x28\xb5\x2f\xfd'],
    [/7-Zip/, "7z\xbc\xaf'\x1c"],
    [/RAR/, 'Rar!\x1a\x07\0'],
    [/a tar archive/, `${'rom.bin'.padEnd(257, '\0')}ustar\x0000`],
    [/a tar archive/, `${'rom.bin'.padEnd(257, '\0')}ustar  \0`],
    [/a snapshot.*--restore/, '\x89AM186\r\n'],
  ])('is detected by its signature as %s', (message, start) => {
    for (const size of [1000, 10_240]) {
      expect(verdict(Buffer.from(start.padEnd(size, '\0'), 'latin1'))).toMatch(message);
    }
  });

  it.each(['hello.com', 'HELLO.COM'])('is a .COM program by the name %s', (name) => {
    for (const content of ['\xb4\x4c\xcd\x21', 'PRINTABLE CODE']) {
      const read = () => readImage(Buffer.from(content, 'latin1'), { name });
      expect(read).toThrow(`${name}: the file is a DOS .COM program, which needs a monitor`);
    }
    expect(readImage(Buffer.from(TEXT), { name })).toEqual(CLEAN);
    expect(readImage(Buffer.from(RESET_CODE), { name: `${name}.bin` }).format).toBe('raw');
  });

  it('is an .EXE program, unless it lies at the bottom of a boot chip', () => {
    const bytes = Buffer.alloc(2048);
    bytes.write('MZ\0\0\x02\0', 'latin1');
    for (const at of [1008, 2032]) bytes.set(RESET_CODE, at);
    expect(verdict(bytes.subarray(0, 1024))).toMatch(/^rom: the file is a DOS .EXE program/);
    expect(verdict(bytes.subarray(0, 1500))).toMatch(/^rom: the file is a DOS .EXE program/);
    expect(verdict(bytes)).toBe('raw');
  });

  it('is an AMD LPD program', () => {
    const header = record(2, 0, [0, 0, ...Buffer.from('AMD LPD '), ...Array(18).fill(0)]);
    const lines = [record(3, 0, [0xff, 0xf0, 1, 0]), header, record(0, 0, [0xc3]), END];
    expect(verdict(file(...lines))).toMatch(/^rom: the file is an AMD LPD program/);
  });

  it.each(['org 0\nhlt', '; by M\xfcller\nhlt\n', 'nop\n'.repeat(256)])('is prose (%#)', (text) => {
    expect(verdict(Buffer.from(text, 'latin1'))).toMatch(/^rom: the file is text with no Intel/);
  });

  it('is given by its name, and not by its content', () => {
    expect(() => readImage('build/rom.hex')).toThrow(`"build/rom.hex" is a file's name`);
  });

  it('has its first record run into its title', () => {
    expect(verdict(file(`Title${TEXT}`))).toMatch(/^rom: line 1: .* starts with ":"/);
  });

  it.each(['F0000C', ';02000x02F0000C', '\0\0\0\0\0\0\0\0\0\0\x000C'])(
    'has %j left of its first record, which is no title',
    (remains) => {
      expect(verdict(file(remains, ...SAMPLE.slice(1)))).toMatch(/^rom: line 1: /);
    },
  );

  it('turns to rubbish part of the way through', () => {
    const bytes = Buffer.concat([file(...SAMPLE.slice(0, 2)), Buffer.alloc(500, '\x01\xf3')]);
    expect(verdict(bytes)).toMatch(/^rom: line 3: /);
  });

  it('is cut off anywhere', () => {
    for (let length = 1; length < TEXT.length - 1; length++) {
      expect(verdict(Buffer.from(TEXT.slice(0, length)))).toMatch(/^rom: line \d: .*cut off/);
    }
  });

  it('has any byte of its first record changed or lost', () => {
    const [first, ...rest] = SAMPLE;
    for (let at = 0; at < first.length; at++) {
      for (const wrong of ['', '\0', '\n', '\x1a', ' ', '7', ';', 'x', '\xff']) {
        const damaged = first.slice(0, at) + wrong + first.slice(at + 1);
        expect(verdict(file(damaged, ...rest))).toMatch(/^rom: line [12]: /);
      }
    }
  });
});

describe('fuzzing', () => {
  const options = { seed: 186, numRuns: 400 };

  it('damaged Intel HEX gives the clean image or an error', () => {
    const edits = fc.array(fc.tuple(fc.nat(TEXT.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(edits, (changes) => {
      const bytes = Buffer.from(TEXT);
      for (const [at, byte] of changes) bytes[at] = byte;
      const result = attempt(bytes);
      if (result instanceof ImageError) expect(result.message).toMatch(/^rom: [ -~]+$/);
      else expect(result).toEqual(CLEAN);
    });
    fc.assert(property, options);
  });

  it('any bytes, text or records give a well-formed image or an error', () => {
    const data = fc.array(fc.constantFrom(0, 1, 15, 255), { maxLength: 4 });
    const records = fc
      .array(fc.tuple(fc.constantFrom(0, 0, 0, 0, 2, 3, 4, 5), fc.nat(0xffff), data), {
        maxLength: 4,
      })
      .map((all) => file(...all.map((fields) => record(...fields)), END));
    const anything = fc.oneof(fc.uint8Array(), fc.string({ unit: 'binary' }), records);
    const property = fc.property(anything, (content) => {
      const result = attempt(content);
      if (result instanceof ImageError) {
        expect(result.message).toMatch(/^rom: [ -~]+$/);
        return;
      }
      let end = -1;
      for (const { address, bytes } of result.segments) {
        expect(address).toBeGreaterThan(end);
        end = address + bytes.length;
      }
      expect(end).toBeGreaterThan(0);
      expect(end).toBeLessThanOrEqual(0x100000);
    });
    fc.assert(property, options);
  });
});
