// Seeded mutations of the binary formats with debug information. The tests of the other formats have
// their own.

import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { damagedCopies, sample } from '../images.fixture.js';
import { ImageError, readImage, readSymbols, type Symbols, symbolsOf } from '../index.js';
import { elfFile, longs } from '../lines/dwarf.fixture.js';
import { parseElf } from './elf-file.js';
import { TWO_MODULES } from './omf.fixture.js';

const ELF = sample('lines/lines.elf');

function sectionOf(name: string): Uint8Array {
  const fail = (cause: string) => expect.unreachable(cause);
  return parseElf(ELF, fail).findDebugSection(name, fail) ?? fail(`${name} is missing`);
}

/** Copies of the sample in which only one section is damaged. */
function damagedIn(name: string): Uint8Array[] {
  const section = sectionOf(name);
  return damagedCopies(section).map((bytes) => {
    const copy = new Uint8Array(ELF);
    copy.set(bytes, section.byteOffset - ELF.byteOffset);
    return copy;
  });
}

function damagedWhenCompressed(): Uint8Array[] {
  const section = sectionOf('.debug_line');
  const packed = Uint8Array.of(...longs(1, section.length, 1), ...deflateSync(section));
  return damagedCopies(packed).map((bytes) =>
    elfFile(
      { name: '.text', bytes: new Uint8Array(0x100), address: 0 },
      { name: '.debug_line', bytes, flags: 0x800 },
      { name: '.debug_line_str', bytes: sectionOf('.debug_line_str') },
    ),
  );
}

/** A checksum of 0 is not checked, so the damage reaches the records' fields. */
function withoutChecksums(content: Buffer): Buffer {
  const copy = Buffer.from(content);
  for (let at = 0; at < copy.length; ) {
    at += 3 + copy.readUInt16LE(at + 1);
    copy[at - 1] = 0;
  }
  return copy;
}

/** Whether it was read. Fails unless the lines are well formed or the error is one clean line. */
function check(read: () => Symbols | undefined): boolean {
  let symbols: Symbols | undefined;
  try {
    symbols = read();
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
    expect(error.message).toMatch(/^rom: (?!.*(NaN|undefined|Infinity)).+$/);
    return false;
  }
  const malformed = symbols?.lines?.ranges.filter(
    ({ line, address, length }) => !(line > 0 && length > 0 && address === (address & 0xfffff)),
  );
  expect(malformed ?? []).toEqual([]);
  return true;
}

const SECTIONS = ['.debug_line', '.debug_line_str', '.debug_info', '.debug_abbrev'];

it.each([
  ['ELF', () => damagedCopies(ELF)],
  ['OMF-86', () => damagedCopies(withoutChecksums(TWO_MODULES))],
  ['a compressed section', damagedWhenCompressed],
  ...SECTIONS.map((name) => [name, () => damagedIn(name)] as const),
])('damage to %s gives well-formed lines or a one-line error', (what, copiesOf) => {
  const copies = copiesOf();
  const outcomes = copies.map((copy) => check(() => readSymbols(copy, { name: 'rom' })));
  expect(outcomes).toContain(true);
  if (what !== '.debug_line_str') expect(outcomes).toContain(false);
  for (const copy of copies.slice(0, 40)) {
    const isLoaded = check(() => symbolsOf(readImage(copy, { name: 'rom' })));
    if (SECTIONS.includes(what)) expect(isLoaded).toBe(true);
  }
});
