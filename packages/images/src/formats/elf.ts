// An ELF executable for the 8086 family, which the GNU tools mark as one for the 80386.

import { entryAt, MEMORY_SIZE } from '../address.js';
import type { Entry, Image } from '../image.js';
import { type Fail, failIn, hex } from '../image-error.js';
import { readElfLines } from '../lines/elf-lines.js';
import { deferLines } from '../lines/image-lines.js';
import { PARAGRAPH_SIZE } from '../programs/program.js';
import { SegmentBuilder } from '../segment-builder.js';
import { findBases, type Section, startOf } from '../symbols/sections.js';
import type { SymbolEntry } from '../symbols/symbols.js';
import type { BinaryFormat, ForeignFormat } from './binary-format.js';
import { textAt, wordAt } from './byte-reader.js';
import { type ElfFile, type ElfSection, type ElfSymbol, parseElf } from './elf-file.js';

const [ELFCLASS32, ELFDATA2MSB] = [1, 2];
const [ET_REL, ET_EXEC, ET_DYN, ET_CORE] = [1, 2, 3, 4];
const EM_386 = 3;
/** The header up to its type and machine. */
const IDENTITY_SIZE = 20;

const OTHER_MACHINES: Readonly<Record<number, string | undefined>> = {
  4: 'the 68000',
  8: 'MIPS',
  20: 'PowerPC',
  40: 'ARM',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  105: 'the MSP430',
  183: 'AArch64',
  243: 'RISC-V',
};

const LINK = 'link it with ld -m elf_i386 and a linker script';

/** The output of gcc-ia16, or of NASM or GNU as with ld. */
export const ELF: BinaryFormat = {
  matches: (content) => textAt(content, 0, 4) === '\x7fELF',
  identifyForeign,
  read,
  readSymbols(content, fail) {
    const file = parseElf(content, fail);
    const bases = findBases(file.sections);
    return {
      symbols: locateSymbols(file, bases),
      lines: readElfLines(file, bases, fail),
      start: startOf(file.sections),
    };
  },
};

function identifyForeign(content: Uint8Array): ForeignFormat | undefined {
  if (content.length < IDENTITY_SIZE) return undefined;
  const isBigEndian = content[5] === ELFDATA2MSB;
  const machine = isBigEndian ? (content[18] << 8) | content[19] : wordAt(content, 18);
  if (machine !== EM_386 || isBigEndian || content[4] !== ELFCLASS32) {
    const other = OTHER_MACHINES[machine] ?? 'another processor';
    return [`an ELF file for ${other}`, `build 16-bit x86 code, and ${LINK}`];
  }
  const type = wordAt(content, 16);
  if (type === ET_EXEC) return undefined;
  if (type === ET_REL) return ['an ELF object file', LINK];
  if (type === ET_DYN) return ['an ELF shared object or position-independent program', LINK];
  return [
    type === ET_CORE ? 'an ELF core dump' : 'an ELF file of unknown type',
    'give the program',
  ];
}

function read(content: Uint8Array, fail: Fail): Image {
  const file = parseElf(content, fail);
  const loaded = file.sections
    .filter(({ bytes }) => bytes.length > 0)
    .sort((a, b) => a.loadAddress - b.loadAddress);
  if (loaded.length === 0) fail('the ELF file has no code or data to load');

  const segments = new SegmentBuilder(fail);
  for (const [index, { name, loadAddress, bytes }] of loaded.entries()) {
    const where = `${name} is loaded at ${hex(loadAddress)}-${hex(loadAddress + bytes.length - 1)}`;
    const advice = 'give it a load address with AT() in the linker script';
    const before: ElfSection | undefined = loaded[index - 1];
    if (loadAddress + bytes.length > MEMORY_SIZE) fail(`${where}, past FFFFFh; ${advice}`);
    if (before && before.loadAddress + before.size > loadAddress) {
      fail(`${where}, over ${before.name}; ${advice}`);
    }
    segments.overwrite(loadAddress, bytes);
  }
  const bases = findBases(file.sections);
  return {
    format: 'elf',
    segments: segments.finish(),
    entry: locateEntry(file, bases),
    symbols: locateSymbols(file, bases),
    ...(file.hasLines && { lines: deferLines(() => readElfLines(file, bases, failIn(undefined))) }),
  };
}

/**
 * Locates the entry point. It is a virtual address, which several sections may contain, so a start
 * symbol at that address decides between them.
 */
function locateEntry(
  { entry, sections, symbols }: ElfFile,
  bases: ReadonlyMap<Section, number>,
): Entry | undefined {
  const holders = sections.filter(
    ({ address, bytes }) => entry >= address && entry < address + bytes.length,
  );
  const named = symbols.find(({ name, value }) => value === entry && /^_*start$/.test(name));
  const section =
    holders.find((holder) => holder === named?.section) ??
    holders.find(({ kind }) => kind === 'code') ??
    holders.at(0);
  if (section === undefined) return undefined;
  const base = bases.get(section) ?? 0;
  if (base > 0) return { cs: base / PARAGRAPH_SIZE, ip: entry };
  return entryAt(section.loadAddress + entry - section.address);
}

/**
 * Functions and objects come first, then global labels, since the first symbol names a shared
 * address.
 */
function locateSymbols({ symbols }: ElfFile, bases: ReadonlyMap<Section, number>): SymbolEntry[] {
  const rank = ({ type, isGlobal }: ElfSymbol) => 2 * Number(type !== 'label') + Number(isGlobal);
  return symbols
    .toSorted((a, b) => rank(b) - rank(a))
    .map(({ name, value, section, type, size }) => ({
      name,
      address: section ? (value + (bases.get(section) ?? 0)) % MEMORY_SIZE : value,
      isAbsolute: section === undefined,
      ...((section?.kind === 'data' || section?.kind === 'bss') &&
        type !== 'function' && { isVariable: true }),
      ...(type !== 'label' && { isFunction: type === 'function' }),
      ...(size > 0 && { size }),
    }));
}
