// The structure of a 32-bit ELF file: its header, sections and symbol table.

import { MAX_IMAGE_FILE_SIZE } from '../file-size.js';
import { type Fail, hex } from '../image-error.js';
import type { Section } from '../symbols/sections.js';
import { decodeName } from '../text.js';
import { longAt, textAt, wordAt } from './byte-reader.js';
import { decompress } from './elf-compression.js';

const HEADER_SIZE = 52;
const PROGRAM_HEADER_SIZE = 32;
const SECTION_HEADER_SIZE = 40;
const SYMBOL_SIZE = 16;
/** For each of the two tables of headers. Firmware has a few dozen. */
const MAX_HEADERS = 1024;

const PT_LOAD = 1;
const [PF_X, PF_W] = [1, 2];
const [SHT_SYMTAB, SHT_NOTE, SHT_NOBITS] = [2, 7, 8];
const [SHF_WRITE, SHF_ALLOC, SHF_EXECINSTR, SHF_COMPRESSED] = [1, 2, 4, 0x800];
const SHN_ABS = 0xfff1;
/** STT_NOTYPE, STT_OBJECT and STT_FUNC. The other types do not name a place in the program. */
const SYMBOL_TYPES = ['label', 'object', 'function'] as const;
const STB_LOCAL = 0;

/** A section that takes up memory. */
export interface ElfSection extends Section {
  readonly name: string;
  /** Empty if the file holds none, as for `.bss`. */
  readonly bytes: Uint8Array;
}

/** A symbol that is defined. One with no section is absolute. */
export interface ElfSymbol {
  readonly name: string;
  readonly value: number;
  readonly section: ElfSection | undefined;
  readonly isGlobal: boolean;
  readonly type: (typeof SYMBOL_TYPES)[number];
  /** 0 if it is not given. */
  readonly size: number;
}

/** What an executable holds. All but the sections' load addresses are virtual addresses. */
export interface ElfFile {
  readonly entry: number;
  readonly sections: readonly ElfSection[];
  readonly symbols: readonly ElfSymbol[];
  /** Whether it has a `.debug_line` section. */
  readonly hasLines: boolean;
  /** The contents of a section such as `.debug_line`, which are not checked until this is called. */
  findDebugSection(name: string, fail: Fail): Uint8Array | undefined;
}

type ProgramHeader = ReturnType<typeof parseProgramHeader>;
type SectionHeader = ReturnType<typeof parseSectionHeader>;

/** Checks every offset and size against the file before it is used. */
export function parseElf(content: Uint8Array, fail: Fail): ElfFile {
  return new Parser(content, fail).parse();
}

class Parser {
  readonly #content: Uint8Array;
  readonly #fail: Fail;
  /**
   * The total length of the names read. Names may overlap, so the file's size does not bound it.
   */
  #nameBytes = 0;

  constructor(content: Uint8Array, fail: Fail) {
    this.#content = content;
    this.#fail = fail;
  }

  parse(): ElfFile {
    const header = this.#slice(0, HEADER_SIZE, 'its header');
    const entry = longAt(header, 24);
    const programTable = this.#table(longAt(header, 28), 42, PROGRAM_HEADER_SIZE, 'program');
    const sectionTable = this.#table(longAt(header, 32), 46, SECTION_HEADER_SIZE, 'section');
    const loads = programTable.map(parseProgramHeader).filter(({ type }) => type === PT_LOAD);
    const headers = sectionTable.map(parseSectionHeader);
    if (headers.length === 0) {
      const headersEnd = longAt(header, 28) + programTable.length * PROGRAM_HEADER_SIZE;
      const sections = loads.map((load, n) => this.#sectionOfSegment(load, n, headersEnd));
      return { entry, sections, symbols: [], hasLines: false, findDebugSection: () => undefined };
    }

    const names = this.#contents(headers[wordAt(header, 50)], 'its table of section names');
    const sections = headers.map((section) => this.#section(section, names, loads));
    const named = (name: string) =>
      headers.find((section) => textAt(names, section.name, name.length + 1) === `${name}\0`);
    const findDebug = (name: string) => named(name) ?? named(`.z${name.slice(1)}`);
    return {
      entry,
      hasLines: findDebug('.debug_line') !== undefined,
      findDebugSection: (name, fail) => {
        const section = findDebug(name);
        if (section === undefined) return undefined;
        const bytes = new Parser(this.#content, fail).#contents(section, `section ${name}`);
        const isCompressed = section.flags & SHF_COMPRESSED || section !== named(name);
        return isCompressed ? decompress(name, bytes, fail) : bytes;
      },
      sections: sections.filter((section) => section !== undefined),
      symbols: this.#symbols(headers, sections),
    };
  }

  #slice(offset: number, size: number, what: string): Uint8Array {
    const { length } = this.#content;
    if (size === 0 || offset + size <= length) return this.#content.subarray(offset, offset + size);
    const sizes = `it has ${length} bytes, and ${what} needs ${offset + size}`;
    return this.#fail(`the ELF file is cut off or damaged: ${sizes}`);
  }

  #contents(section: SectionHeader | undefined, what: string): Uint8Array {
    if (section === undefined) return this.#damaged(`${what} is missing`);
    return this.#slice(section.offset, section.type === SHT_NOBITS ? 0 : section.size, what);
  }

  #damaged(cause: string): never {
    return this.#fail(`the ELF file is damaged: ${cause}`);
  }

  /** Reads a header table. The ELF header has its entry size at `sizeField`, and its count next. */
  #table(offset: number, sizeField: number, size: number, kind: string): Uint8Array[] {
    const count = wordAt(this.#content, sizeField + 2);
    if (count > MAX_HEADERS) {
      this.#fail(`the ELF file has ${count} ${kind} headers, and at most ${MAX_HEADERS} are read`);
    }
    if (count > 0 && wordAt(this.#content, sizeField) !== size) {
      this.#damaged(`its ${kind} headers are not of ${size} bytes`);
    }
    const table = this.#slice(offset, count * size, `its table of ${kind} headers`);
    return Array.from({ length: count }, (_, n) => table.subarray(n * size, (n + 1) * size));
  }

  #name(table: Uint8Array, offset: number): string {
    if (offset === 0) return '';
    const end = table.indexOf(0, offset);
    if (end < 0) {
      const place = `offset ${hex(table.byteOffset - this.#content.byteOffset + offset, 1)}`;
      this.#damaged(`a name lies outside its string table, at ${place} of the file`);
    }
    this.#nameBytes += end - offset;
    if (this.#nameBytes > MAX_IMAGE_FILE_SIZE) this.#damaged('its names come to over 16 MiB');
    return decodeName(table.subarray(offset, end));
  }

  #section(
    header: SectionHeader,
    names: Uint8Array,
    loads: readonly ProgramHeader[],
  ): ElfSection | undefined {
    const { type, flags, address, size } = header;
    // A note is for an operating system, and ld puts it where Linux would want it.
    if (!(flags & SHF_ALLOC) || type === SHT_NOTE) return undefined;
    const name = this.#name(names, header.name);
    const bytes = this.#contents(header, `section ${name}`);
    const segment = findSegment(header, loads);
    const loadAddress = segment ? segment.physical + address - segment.virtual : address;
    const kind = kindOf(flags & SHF_EXECINSTR, flags & SHF_WRITE, type !== SHT_NOBITS);
    return { name, kind, address, loadAddress, size, bytes };
  }

  /** For a file that was stripped of its sections. The first segment may hold the file's headers. */
  #sectionOfSegment(segment: ProgramHeader, index: number, headersEnd: number): ElfSection {
    const { offset, virtual, physical, fileSize, flags } = segment;
    const name = `segment ${index}`;
    const skipped = offset === 0 ? headersEnd : 0;
    const bytes = this.#slice(offset, fileSize, name).subarray(skipped);
    const kind = kindOf(flags & PF_X, flags & PF_W, bytes.length > 0);
    const [address, loadAddress] = [virtual + skipped, physical + skipped];
    return { name, kind, address, loadAddress, size: bytes.length, bytes };
  }

  #symbols(
    headers: readonly SectionHeader[],
    sections: readonly (ElfSection | undefined)[],
  ): ElfSymbol[] {
    const header = headers.find(({ type }) => type === SHT_SYMTAB);
    if (header === undefined) return [];
    const table = this.#contents(header, 'its symbol table');
    const names = this.#contents(headers[header.link], 'its table of symbol names');
    const symbols: ElfSymbol[] = [];
    for (let at = 0; at + SYMBOL_SIZE <= table.length; at += SYMBOL_SIZE) {
      const [type, binding] = [SYMBOL_TYPES.at(table[at + 12] & 0xf), table[at + 12] >> 4];
      const index = wordAt(table, at + 14);
      const section = sections[index];
      if (type === undefined || (section === undefined && index !== SHN_ABS)) continue;
      const name = this.#name(names, longAt(table, at));
      const [value, size] = [longAt(table, at + 4), longAt(table, at + 8)];
      if (name) symbols.push({ name, value, size, section, type, isGlobal: binding !== STB_LOCAL });
    }
    return symbols;
  }
}

function parseProgramHeader(bytes: Uint8Array) {
  const [type, offset, virtual, physical, fileSize, memorySize, flags] = longsOf(bytes);
  return { type, offset, virtual, physical, fileSize, memorySize, flags };
}

function parseSectionHeader(bytes: Uint8Array) {
  const [name, type, flags, address, offset, size, link] = longsOf(bytes);
  return { name, type, flags, address, offset, size, link };
}

function longsOf(bytes: Uint8Array): number[] {
  return Array.from({ length: bytes.length / 4 }, (_, n) => longAt(bytes, 4 * n));
}

function kindOf(executable: number, writable: number, hasBytes: boolean): Section['kind'] {
  if (executable) return 'code';
  if (!hasBytes) return 'bss';
  return writable ? 'data' : 'constants';
}

/**
 * Finds the segment that gives a section its load address. Virtual addresses may overlap, so a
 * section with contents is matched by its file offset. Any other section is matched to the
 * zero-filled end of a segment.
 */
function findSegment(
  { type, address, offset, size }: SectionHeader,
  loads: readonly ProgramHeader[],
): ProgramHeader | undefined {
  const isInStep = (load: ProgramHeader) => offset - load.offset === address - load.virtual;
  const liesIn = (first: number, end: number) => address >= first && address + size <= end;
  if (type !== SHT_NOBITS) {
    return loads.find(
      (load) => isInStep(load) && liesIn(load.virtual, load.virtual + load.fileSize),
    );
  }
  const holders = loads.filter(({ virtual, fileSize, memorySize }) =>
    liesIn(virtual + fileSize, virtual + memorySize),
  );
  return holders.find(isInStep) ?? holders[0];
}
