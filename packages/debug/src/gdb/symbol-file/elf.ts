// Writes the symbol file that GDB reads from the server: an ELF32 at physical addresses, with no code.
import { FRAME_FUNCTIONS_END } from '../frames.js';
import { ByteWriter } from './byte-writer.js';
import type { NamedRange } from './outline.js';

const [HEADER_SIZE, SECTION_HEADER_SIZE, SYMBOL_SIZE] = [52, 40, 16];
/** The magic number, 32 bits, little-endian, version 1. */
const IDENTITY = [0x7f, 0x45, 0x4c, 0x46, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const ET_EXEC = 2;
/** With EM_386, GDB would prefer i386 to the target's i8086, and disassemble 32-bit code. */
const EM_NONE = 0;
const [PROGBITS, SYMTAB, STRTAB, NOTE, NOBITS] = [1, 2, 3, 7, 8];
const NT_GNU_BUILD_ID = 3;
const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5, 0x01000193];
const WRITE_ALLOC_EXECUTE = 7;
const GLOBAL_FUNCTION = 0x12;
/** Section numbers. One string table holds the names of both sections and symbols. */
const [TEXT, STRINGS] = [1, 2];

interface Section {
  readonly name: string;
  readonly type: number;
  readonly data?: ByteWriter;
}

/** `code` is the names that `break` is to find. `entry` is where GDB's `load` puts the PC. */
export function writeElf(
  code: readonly NamedRange[],
  debugSections: Readonly<Record<string, ByteWriter>>,
  entry: number,
): Uint8Array {
  const strings = new ByteWriter().u8(0);
  const intern = (name: string) => {
    const offset = strings.length;
    strings.string(name);
    return offset;
  };
  const symbols = new ByteWriter().u32(0, 0, 0, 0);
  for (const { name, address, size } of code) {
    symbols.u32(intern(name), address, size).u8(GLOBAL_FUNCTION, 0).u16(TEXT);
  }
  const sections: Section[] = [
    { name: '.text', type: NOBITS },
    { name: '.strtab', type: STRTAB, data: strings },
    { name: '.symtab', type: SYMTAB, data: symbols },
    {
      name: '.note.gnu.build-id',
      type: NOTE,
      data: buildId([strings, symbols, ...Object.values(debugSections)]),
    },
    ...Object.entries(debugSections).map(([name, data]) => ({ name, type: PROGBITS, data })),
  ];
  const names = sections.map(({ name }) => intern(name));

  const out = new ByteWriter().append(IDENTITY).u16(ET_EXEC, EM_NONE);
  out.u32(1, entry, 0, HEADER_SIZE, 0);
  out.u16(HEADER_SIZE, 0, 0, SECTION_HEADER_SIZE, sections.length + 1, STRINGS);
  out.append(new Uint8Array(SECTION_HEADER_SIZE));
  let offset = out.length + sections.length * SECTION_HEADER_SIZE;
  for (const [n, { type, data }] of sections.entries()) {
    const size = data?.length ?? FRAME_FUNCTIONS_END;
    out.u32(names[n], type, data ? 0 : WRITE_ALLOC_EXECUTE, 0, offset, size);
    // The linked section, the first global symbol, the alignment and the size of an entry.
    if (type === SYMTAB) out.u32(STRINGS, 1, 1, SYMBOL_SIZE);
    else out.u32(0, 0, type === NOTE ? 4 : 1, 0);
    offset += data?.length ?? 0;
  }
  for (const { data } of sections) out.append(data?.bytes ?? []);
  return Uint8Array.from(out.bytes);
}

/** By this hash, a GDB that connects to a new run notices that its symbols are out of date. */
function buildId(contents: readonly ByteWriter[]): ByteWriter {
  let hash = FNV_BASIS;
  for (const { bytes } of contents) {
    for (const byte of bytes) hash = Math.imul(hash ^ byte, FNV_PRIME);
  }
  // The sizes of the owner's name and of the hash come first.
  return new ByteWriter().u32(4, 4, NT_GNU_BUILD_ID).string('GNU').u32(hash);
}
