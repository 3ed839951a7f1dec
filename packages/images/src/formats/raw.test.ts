import { describe, expect, it } from 'vitest';
import { sample, verdict } from '../images.fixture.js';
import { findDumpFault, pairImages, readImage } from '../index.js';

/** JMP FFF0:0000, to the first of 240 bytes that lie below the reset vector. */
const JUMP = [0xea, 0x00, 0x00, 0xf0, 0xff];
/** CLI, and a write of F03Ch to UMCS. */
const SET_UP = [0xfa, 0xba, 0xa0, 0xff, 0xb8, 0x3c, 0xf0, 0xef];

const rom = (resetCode: number[], fill = 0, size = 240) =>
  Uint8Array.from([0xfa, 0xf4, ...Array(size - 2).fill(fill), ...resetCode]);
const place = (content: Uint8Array, isPlaced = false) => {
  const [{ address, bytes }] = readImage(content, { isPlaced }).segments;
  return [address, bytes.length];
};

describe('an image that ends short of FFFFFh is placed by its reset code', () => {
  it.each([
    ['a jump', JUMP],
    ['a few instructions and a jump', [...SET_UP, ...JUMP]],
    ['unusual instructions and a jump', [0x40, 0x50, ...JUMP]],
    ['a jump and padding', [...JUMP, 0xff, 0xff, 0xff]],
    ['a jump and a date', [0xfa, ...JUMP, ...Buffer.from('01/02/03')]],
    ['a jump to a repeat of the chip', [0xea, 0x00, 0x00, 0x00, 0xf0]],
  ])('of %s', (_, resetCode) => {
    for (const fill of [0x00, 0x90, 0xff]) {
      const content = rom(resetCode, fill);
      expect(place(content)).toEqual([0xfff00, content.length]);
      expect(findDumpFault(readImage(content))).toBeUndefined();
    }
  });

  it('when NOPs lead up to a jump into its middle', () => {
    expect(place(rom([0xea, 0x40, 0x00, 0xf0, 0xff], 0x90))).toEqual([0xfff00, 245]);
  });

  it('when it does not begin on a paragraph', () => {
    expect(place(rom([0xfa, 0xea, 0x03, 0x00, 0xf0, 0xff], 0, 237))).toEqual([0xfff03, 243]);
  });

  it('when it is joined from a pair', () => {
    const halves = [0, 1].map((lane) => rom([0xfa, ...JUMP]).filter((_, n) => n % 2 === lane));
    expect(pairImages(readImage(halves[0]), readImage(halves[1])).segments[0].address).toBe(
      0xfff00,
    );
  });
});

it.each([0x00, 0x1a, 0xff])('padding of %d past FFFFFh is dropped, unless it is placed', (fill) => {
  const content = rom([...JUMP, ...Array(267).fill(fill)]);
  expect(place(content)).toEqual([0xfff00, 256]);
  expect(place(content, true)).toEqual([0xffe00, 512]);
});

it('an image of any other length ends at FFFFFh', () => {
  const whole = [0xfa, 0xea, 0x01, 0x00, 0xf0, 0xff, ...Array(10).fill(0xff)];
  expect(place(rom(whole, 0, 239))).toEqual([0xfff01, 255]);
  // A program for RAM that ends by jumping there, or by starting the board again.
  expect(place(rom([0xea, 0x00, 0x00, 0x40, 0x00]))).toEqual([0xfff0b, 245]);
  expect(place(rom([0xea, 0x00, 0x00, 0xff, 0xff]))).toEqual([0xfff0b, 245]);
});

describe.each([
  ['MZ', Buffer.from('MZ\x90\0\x01\0', 'latin1')],
  ['an OMF-86 file', sample('located.omf')],
  ['an ELF file', sample('rom.elf')],
  ['a picture', Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')],
  ['text', Buffer.from('All rights reserved.\r\n'.repeat(180))],
])('a dump that begins with %s is a ROM', (_, start) => {
  it.each([
    ['a whole chip', 4096, [0xea, 0, 0, 0x00, 0xff]],
    ['a chip that jumps short', 4096, [0xfa, 0xeb, 0xfe]],
    ['a byte-swapped chip', 4096, [0x00, 0xea, 0x00, 0x00, 0xff, 0xff]],
    ['part of a chip', 4000, [...SET_UP, 0xea, 0, 0, 0x80, 0xff]],
    ['an image that ends in its jump', 4085, [0xea, 0, 0, 0x00, 0xff]],
  ])('as %s', (_, size, resetCode) => {
    const content = Buffer.alloc(size, 0xff);
    content.set(start);
    content.set(resetCode, Math.ceil(size / 16) * 16 - 16);
    expect(verdict(content)).toBe('raw');
  });
});
