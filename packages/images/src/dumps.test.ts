import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contents } from './images.fixture.js';
import {
  findChipBase,
  findDumpFault,
  findRepeatSize,
  type Image,
  pairImages,
  readImage,
  swapBytes,
} from './index.js';

/** jmp FFC0:0010, in a ROM of 1 KB. */
const JUMP = [0xea, 0x10, 0x00, 0xc0, 0xff];
const RESET_CODES: [string, number[]][] = [
  ['a far jump', JUMP],
  ['cli and a far jump', [0xfa, ...JUMP]],
  ['a write to UMCS', [0xba, 0xa0, 0xff, 0xb8, 0x3c, 0x80, 0xef, ...JUMP]],
  ['a byte write to UMCS', [0xfa, 0xb8, 0x3c, 0x80, 0xba, 0xa0, 0xff, 0xee, ...JUMP]],
];

function rom(resetCode: readonly number[], size = 1024): Uint8Array {
  const bytes = new Uint8Array(size).fill(0xff);
  bytes.set([0xfa, 0xfc, 0x31, 0xc0, 0xf4], size - 1024 + 0x10);
  bytes.set(resetCode, size - 16);
  return bytes;
}

const raw = (bytes: Iterable<number>): Image => {
  const copy = Uint8Array.from(bytes);
  const segments = [{ address: 2 ** 20 - copy.length, bytes: copy }];
  return { format: 'raw', segments, entry: undefined };
};
const records = (...pieces: [number, Iterable<number>][]): Image => ({
  format: 'intel-hex',
  segments: pieces.map(([address, bytes]) => ({ address, bytes: Uint8Array.from(bytes) })),
  entry: undefined,
});
const lane = (bytes: Uint8Array, which: number) => bytes.filter((_, n) => n % 2 === which);

describe('a pair', () => {
  it('of raw halves is a raw image with the even bytes first', () => {
    expect(pairImages(raw([1, 3]), raw([2, 4]))).toEqual(raw([1, 2, 3, 4]));
  });

  it('of records has its offsets doubled, and what one half leaves out is erased', () => {
    const pair = pairImages(records([0, [1]], [0x7e, [5]]), records([0, [2, 4]], [0x7f, [8]]));
    expect(contents(pair)).toEqual([
      [0, [1, 2, 0xff, 4]],
      [0xfc, [5, 0xff, 0xff, 8]],
    ]);
  });

  it('of records at the top of memory stays there', () => {
    const pair = pairImages(records([0xfffff, [1]]), records([0xfffff, [2]]));
    expect(contents(pair)).toEqual([[0xffffe, [1, 2]]]);
  });

  it('is refused if its halves differ in size, or are too large', () => {
    expect(() => pairImages(raw([1, 3]), raw([2]), { name: 'a+b' })).toThrow(
      'a+b: the halves differ in size: the even one has 2 bytes, the odd one 1',
    );
    expect(() => pairImages(records([0x7f, [1]]), records([0xff, [2]]))).toThrow(/differ in size/);
    const large = readImage(new Uint8Array(2 ** 19 + 1));
    expect(() => pairImages(large, large)).toThrow(/do not fit/);
  });
});

it('swapping exchanges the bytes of whole words', () => {
  expect(swapBytes(raw([1, 2, 3, 4]))).toEqual(raw([2, 1, 4, 3]));
  expect(contents(swapBytes(records([3, [7]])))).toEqual([[2, [7, 0xff]]]);
  expect(() => swapBytes(raw([1, 2, 3]))).toThrow(/3 bytes is not whole words/);
});

describe.each(RESET_CODES)('a ROM that starts with %s', (_title, code) => {
  const bytes = rom(code);

  it.each([raw, (all: Uint8Array) => records([0, all])])(
    'is distinguished from its faulty dumps (%#)',
    (as) => {
      expect(findDumpFault(as(bytes))).toBeUndefined();
      expect(findDumpFault(swapBytes(as(bytes)))).toBe('swapped');
      expect(findDumpFault(as(lane(bytes, 0)))).toBe('half');
      expect(findDumpFault(as(lane(bytes, 1)))).toBe('half');
    },
  );

  it('is in chip offsets unless it has a start record or lies at the top', () => {
    expect(findChipBase(records([0, bytes]))).toBe(0xffc00);
    expect(findChipBase(records([0x7ff0, code]))).toBe(0xf8000);
    expect(findChipBase(records([0, rom(code, 3072)]))).toBe(0xff400);
    expect(findChipBase({ ...records([0, bytes]), entry: { cs: 0, ip: 0 } })).toBeUndefined();
    expect(findChipBase(records([0xffc00, bytes]))).toBeUndefined();
  });

  it('has no fault, whatever else it holds', () => {
    const noise = fc.uint8Array({ minLength: 32, maxLength: 32 });
    const property = fc.property(noise, (tail) => {
      const noisy = bytes.slice();
      noisy.set(tail, 1024 - 32);
      noisy.set(code, 1024 - 16);
      expect(findDumpFault(raw(noisy))).toBeUndefined();
    });
    fc.assert(property, { seed: 186, numRuns: 50 });
  });
});

it.each<[string, number[]]>([
  ['nothing', []],
  ['a halt', [0xfa, 0xf4]],
  ['a jump to another chip', [0xea, 0x00, 0x00, 0x00, 0x80]],
  ['a short jump', [0xeb, 0xfe]],
  ['unusual code before its jump', [0x40, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40, ...JUMP]],
  ['unusual code and a jump to another chip', [0x40, 0x40, 0x40, 0x40, 0x40, 0xea, 0, 0, 0, 0x80]],
  ['only a checksum', [...Array(14).fill(0xff), 0x12, 0x34]],
])('a ROM with %s at its reset vector has no fault', (_title, code) => {
  expect(findDumpFault(raw(rom(code)))).toBeUndefined();
});

it('a program for RAM that ends in a jump is not in chip offsets', () => {
  expect(findChipBase(records([0x400, [0xfa, 0xeb, 0xfe]]))).toBeUndefined();
  expect(findChipBase(records([0, rom([])]))).toBeUndefined();
});

it('a dump repeats the smallest image that fills it', () => {
  const bytes = rom(JUMP);
  expect(findRepeatSize(raw([...bytes, ...bytes, ...bytes, ...bytes]))).toBe(1024);
  expect(findRepeatSize(raw(rom(JUMP, 4096)))).toBeUndefined();
});

it('any bytes can be checked without an error', () => {
  const bytes = fc.array(fc.constantFrom(0, 0xea, 0xfa, 0xff, 0xf0), {
    minLength: 1,
    maxLength: 40,
  });
  const property = fc.property(bytes, fc.nat(0xfff00), (some, address) => {
    for (const image of [raw(some), records([address, some]), records([0, some])]) {
      expect([undefined, 'swapped', 'half']).toContain(findDumpFault(image));
      expect(findChipBase(image) ?? 0).toBeLessThan(2 ** 20);
    }
  });
  fc.assert(property, { seed: 186, numRuns: 200 });
});
