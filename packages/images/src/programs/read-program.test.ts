import { describe, expect, it } from 'vitest';
import { damagedCopies, END, file, record, SAMPLE, SPELLINGS, sample } from '../images.fixture.js';
import { ImageError, readProgram } from '../index.js';

const read = (content: Uint8Array | string, name = 'p') => readProgram(content, { name });

/** A 64-byte header with two relocations, and `size` bytes that count up. Words go by offset. */
function exe(words: Record<number, number> = {}, size = 100): Buffer {
  const bytes = Buffer.alloc(64 + size).map((_, at) => Math.max(0, at - 64)) as Buffer;
  bytes.write('MZ');
  const pages = { 2: bytes.length % 512, 4: Math.ceil(bytes.length / 512) };
  const header = { 6: 2, 8: 4, 10: 5, 12: 9, 14: 7, 16: 0x40, 20: 3, 22: 1, 24: 28 };
  const table = { 28: 1, 30: 0, 32: 2, 34: 6 };
  for (const [at, word] of Object.entries({ ...pages, ...header, ...table, ...words })) {
    bytes.writeUInt16LE(word, Number(at));
  }
  return bytes;
}

function lpdHeader({ paragraphs = 0x30, sp = 0x100, end = 8, tableEnd = 16 } = {}): string {
  const fields = Buffer.alloc(18);
  for (const [n, word] of [paragraphs, 2, sp].entries()) fields.writeUInt16BE(word, 2 * n);
  for (const [n, long] of [end, tableEnd, tableEnd].entries())
    fields.writeUInt32BE(long, 6 + 4 * n);
  return record(2, 0, [0, 0, ...Buffer.from('AMD LPD '), ...fields]);
}

const CODE = [1, 2, 3, 4, 5, 6, 7, 8];
const [START, DATA] = [record(3, 0, [0, 0, 0, 2]), record(0, 0, CODE)];
const TABLE = record(0, 8, [6, 0, 0, 0, 8, 0, 0, 0]);
const LPD = file(START, lpdHeader(), DATA, TABLE, END);

it('a ROM image is no program, whatever its name', () => {
  const rom = Buffer.alloc(2048);
  rom.set(exe());
  rom.set([0xea, 0, 0, 0x80, 0xff], 2032);
  expect(read(rom, 'rom.exe')).toBeUndefined();
  expect(read(file(...SAMPLE), 'rom.com')).toBeUndefined();
  expect(read(SAMPLE.join('\n'))).toBeUndefined();
  expect(read(Uint8Array.of(0xc3), 'a.com.bin')).toBeUndefined();
});

describe('a .COM file', () => {
  it.each(['a.com', 'A.COM'])(
    'is detected by the name %s, and starts 100h above its PSP',
    (name) => {
      expect(read(Buffer.alloc(17, 0xc3), name)).toEqual({
        format: 'com',
        bytes: new Uint8Array(17).fill(0xc3),
        relocations: [],
        entry: { cs: 0xfff0, ip: 0x100 },
        stack: undefined,
        minParagraphs: 2,
        maxParagraphs: 0xffff,
      });
    },
  );

  it('fits in one segment with its PSP, and is not empty', () => {
    expect(read(new Uint8Array(0xff00), 'a.com')?.minParagraphs).toBe(0xff0);
    expect(() => read(new Uint8Array(0xff01), 'a.com')).toThrow('a.com: the program is too large');
    expect(() => read(new Uint8Array(0), 'a.com')).toThrow('a.com: the program is empty');
  });
});

describe('an .EXE file', () => {
  const PROGRAM = {
    format: 'exe',
    bytes: Uint8Array.from({ length: 100 }, (_, n) => n),
    relocations: [1, 98],
    entry: { cs: 1, ip: 3 },
    stack: { ss: 7, sp: 0x40 },
    // One page less the header is 28 paragraphs.
    minParagraphs: 28 + 5,
    maxParagraphs: 28 + 9,
  };

  it('is read with either signature, under any name, and without its overlay', () => {
    expect(read(exe())).toEqual(PROGRAM);
    expect(read(exe({ 0: 0x4d5a }))).toEqual(PROGRAM);
    expect(read(exe(), 'a.com')).toEqual(PROGRAM);
    expect(read(Buffer.concat([exe(), Buffer.alloc(999, 1)]))).toEqual(PROGRAM);
  });

  it('has a whole last page if the header gives 0 for it, or the 4 of old linkers', () => {
    expect(read(exe({ 2: 0 }, 960))?.bytes).toHaveLength(960);
    expect(read(exe({ 2: 4 }, 900))?.bytes).toHaveLength(900);
    expect(read(exe({ 2: 5 }, 900))?.bytes).toHaveLength(512 + 5 - 64);
  });

  it.each([
    [0xffff, 0xffff],
    [0, 0xffff],
    [1, 28 + 5],
  ])('with a maximum of %i extra paragraphs takes %i', (extra, all) => {
    expect(read(exe({ 12: extra }))?.maxParagraphs).toBe(all);
  });

  it('may count its entry point from the PSP', () => {
    expect(read(exe({ 20: 0x100, 22: 0xfff0 }))?.entry).toEqual({ cs: 0xfff0, ip: 0x100 });
  });

  it.each(['NE', 'PE', 'LE', 'LX'])('of the newer kind %s is refused by name', (kind) => {
    const bytes = exe({ 6: 0, 24: 0x40, 60: 0x80 });
    bytes.write(`${kind}\0\0`, 0x80);
    expect(() => read(bytes)).toThrow(`${kind} executable`);
  });

  it.each(['DNDC', 'NB00'])('loses the relocations of its CodeView data, marked %s', (mark) => {
    const bytes = Buffer.concat([exe({ 34: 0x700 }), Buffer.from(`${mark}\0\0\0\0`)]);
    expect(read(bytes)?.relocations).toEqual([1]);
  });

  it.each([
    ['does not start with "MZ"', exe({ 0: 0 })],
    ['cut off: it has 20 bytes, and an .EXE header needs 28', exe().subarray(0, 20)],
    ['cut off: it has 163 bytes, and the program', exe().subarray(0, -1)],
    ['its table of relocations needs 168', exe({ 24: 160 })],
    ['513 bytes for a page', exe({ 2: 513 })],
    ['no pages', exe({ 4: 0 })],
    ['176 bytes for itself', exe({ 8: 11 })],
    ["relocation 2 is at 00063h, outside the program's 64h bytes", exe({ 32: 3 })],
    ['the entry point is at 00064h', exe({ 20: 84 })],
    ['too large', exe({ 10: 0xffff })],
  ])('is refused: %s', (cause, bytes) => {
    expect(() => read(bytes, 'a.exe')).toThrow(cause);
  });
});

describe('an LPD file', () => {
  const PROGRAM = {
    format: 'lpd',
    bytes: Uint8Array.from(CODE),
    relocations: [6],
    entry: { cs: 0, ip: 2 },
    stack: { ss: 2, sp: 0x100 },
    minParagraphs: 0x30,
    maxParagraphs: 0xffff,
  };

  it.each(Object.entries(SPELLINGS))('is read with %s', (_, spell) => {
    expect(read(spell(LPD.toString()))).toEqual(PROGRAM);
  });

  it('may be in lower case, out of order, and named as a .COM', () => {
    expect(read(LPD.toString().toLowerCase())).toEqual(PROGRAM);
    expect(read(file(TABLE, lpdHeader(), DATA, START, END), 'a.com')).toEqual(PROGRAM);
  });

  it('leaves the stack to the loader with SP = 0, and needs at least its own size', () => {
    const program = read(file(START, lpdHeader({ sp: 0, paragraphs: 0 }), DATA, TABLE, END));
    expect(program).toEqual({ ...PROGRAM, stack: undefined, minParagraphs: 1 });
  });

  it('may stop short of the length that its header rounds up to 32 bytes', () => {
    const header = lpdHeader({ end: 32, tableEnd: 36 });
    const program = read(file(START, header, DATA, record(0, 32, [6, 0, 0, 0]), END));
    expect(program?.bytes).toEqual(Uint8Array.from([...CODE, ...Array(24).fill(0)]));
    expect(program?.relocations).toEqual([6]);
    expect(read(sample('lpd-short-record.hex'))?.bytes).toHaveLength(32);
  });

  it('may not lack a whole record, of its program or of its table', () => {
    const [first, table] = [record(0, 0, Array(32).fill(1)), record(0, 64, [6, 0, 0, 0])];
    const header = lpdHeader({ end: 64, tableEnd: 68 });
    expect(() => read(file(START, header, first, table, END))).toThrow('offset 00020h');
    const short = record(0, 32, [1]);
    expect(() => read(file(START, header, first, short, END))).toThrow('offset 00040h');
  });

  it('may be a converted .COM, which starts at FFF0:0100', () => {
    const program = read(sample('lpd-from-com.hex'));
    expect(program).toMatchObject({ entry: { cs: 0xfff0, ip: 0x100 }, stack: undefined });
  });

  it('goes past 64 KB with type 02 records', () => {
    const low = Array.from({ length: 512 }, (_, n) => record(0, n * 128, Array(128).fill(0)));
    const high = [record(2, 0, [0x10, 0]), record(0, 0, [...CODE, 2, 0, 1, 0])];
    const header = lpdHeader({ end: 0x10008, tableEnd: 0x1000c });
    const program = read(file(START, header, ...low, ...high, END));
    expect([program?.bytes[0x10007], program?.relocations]).toEqual([8, [0x10002]]);
  });

  it.each([
    ['no start record', [lpdHeader(), DATA, TABLE, END]],
    ['line 4: the file is cut off', [START, lpdHeader(), DATA, TABLE]],
    ['nothing gives offset 00000h', [START, lpdHeader(), TABLE, END]],
    ['nothing gives offset 00008h', [START, lpdHeader(), DATA, END]],
    ['line 3: there is a second LPD header', [START, lpdHeader(), lpdHeader(), DATA, END]],
    ['line 2: the LPD header is damaged', [START, lpdHeader({ tableEnd: 15 }), DATA, TABLE, END]],
    ['line 2: the LPD header is damaged', [START, lpdHeader({ tableEnd: 4 }), DATA, TABLE, END]],
    [
      'relocation 1 is at 00007h',
      [START, lpdHeader({ tableEnd: 12 }), DATA, record(0, 8, [7, 0, 0, 0]), END],
    ],
    ['line 3: bad checksum', [START, lpdHeader(), `${DATA.slice(0, -2)}00`, TABLE, END]],
  ])('is refused: %s', (cause, lines) => {
    expect(() => read(file(...lines))).toThrow(cause);
  });
});

it.each([
  ['a.com', exe({ 0: 0x5a4c }, 4)],
  ['a.exe', exe()],
  ['a.hex', LPD],
])('a fuzzed %s gives a program that can be loaded, or a one-line error', (name, content) => {
  for (const copy of damagedCopies(content)) {
    let relocated: readonly number[] = [];
    try {
      const program = read(copy, name);
      relocated = program?.relocations.map((at) => program.bytes[at + 1]) ?? [];
    } catch (error) {
      if (!(error instanceof ImageError)) throw error;
      expect(error.message).toMatch(/^a\.\w+: (?!.*(NaN|undefined)).+$/);
    }
    expect(relocated).not.toContain(undefined);
  }
});
