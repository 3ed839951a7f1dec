// An MZ .EXE file: a header, a table of relocations, the load module, and perhaps overlays.

import { longAt, textAt, wordAt } from '../formats/byte-reader.js';
import { hasResetCode } from '../formats/raw.js';
import type { Fail } from '../image-error.js';
import { ALL_PARAGRAPHS, offsetOf, PARAGRAPH_SIZE, type Program } from './program.js';

const HEADER_SIZE = 28;
const PAGE_SIZE = 512;
const RELOCATION_SIZE = 4;
/** What the first Microsoft linkers wrote as the last page's size, whatever it was. */
const OLD_LAST_PAGE = 4;
/**
 * The size of the MZ stub header of a newer format. Its last field is the offset of the real
 * header.
 */
const STUB_HEADER_SIZE = 0x40;
/** A signature and an offset. */
const CODEVIEW_TRAILER_SIZE = 8;

const NEWER_FORMATS: Readonly<Record<string, string | undefined>> = {
  'PE\0\0': 'a PE executable, for 32-bit or 64-bit Windows',
  NE: 'an NE executable, for 16-bit Windows or OS/2',
  LE: 'an LE executable, for a 32-bit DOS extender or Windows',
  LX: 'an LX executable, for 32-bit OS/2 or a DOS extender',
};

/** DOS takes the signature in either order. */
export function hasExeSignature(content: Uint8Array): boolean {
  return ['MZ', 'ZM'].includes(textAt(content, 0, 2));
}

/**
 * Whether the file is an .EXE, and not a boot ROM dump that starts with one. Such a dump is longer
 * than the header says, and ends in reset code.
 */
export function isExe(content: Uint8Array): boolean {
  if (content.length < HEADER_SIZE || !hasExeSignature(content)) return false;
  const { inLastPage, size } = readHeader(content);
  return inLastPage <= PAGE_SIZE && (size === content.length || !hasResetCode(content));
}

/** Reads an .EXE file. */
export function readExe(content: Uint8Array, fail: Fail): Program {
  const need = (size: number, what: string) => {
    if (content.length >= size) return;
    fail(`the file is cut off: it has ${content.length} bytes, and ${what} needs ${size}`);
  };
  if (!hasExeSignature(content)) fail('the file is no .EXE program: it does not start with "MZ"');
  need(HEADER_SIZE, 'an .EXE header');
  const header = readHeader(content);
  const { inLastPage, pages, headerSize, size, tableOffset, relocationCount } = header;
  const newer = describeNewer(content);
  if (newer) fail(`the file is ${newer}; link it as a real-mode DOS program`);

  const damaged = (cause: string) => fail(`the .EXE header is damaged: ${cause}`);
  if (inLastPage > PAGE_SIZE) damaged(`it gives ${inLastPage} bytes for a page of ${PAGE_SIZE}`);
  if (pages === 0) damaged('it counts no pages');
  if (headerSize > size) damaged(`it gives ${headerSize} bytes for itself, of ${size} in all`);
  need(size, 'the program that its header describes');
  if (relocationCount > 0) {
    need(tableOffset + relocationCount * RELOCATION_SIZE, 'its table of relocations');
  }

  // DOS sets memory aside by whole pages.
  const paragraphs = (pages * PAGE_SIZE - headerSize) / PARAGRAPH_SIZE;
  const { minExtra, maxExtra } = header;
  // A maximum of 0 asks for all memory.
  const mostExtra = Math.max(minExtra, maxExtra || ALL_PARAGRAPHS);
  const end = inLastPage === OLD_LAST_PAGE ? pages * PAGE_SIZE : size;
  const bytes = new Uint8Array(content.subarray(headerSize, end));
  const relocations = Array.from({ length: relocationCount }, (_, index) => {
    const at = tableOffset + index * RELOCATION_SIZE;
    return offsetOf(wordAt(content, at + 2), wordAt(content, at));
  });
  return {
    format: 'exe',
    bytes,
    relocations: hasCodeView(content) ? relocations.filter((at) => at < bytes.length) : relocations,
    entry: header.entry,
    stack: header.stack,
    minParagraphs: paragraphs + minExtra,
    maxParagraphs: Math.min(paragraphs + mostExtra, ALL_PARAGRAPHS),
  };
}

/** LINK /CO appends debugging data, which is not loaded, and leaves its relocations in the table. */
function hasCodeView(content: Uint8Array): boolean {
  return /^(NB\d\d|DNDC)$/.test(textAt(content, content.length - CODEVIEW_TRAILER_SIZE, 4));
}

function readHeader(content: Uint8Array) {
  const word = (offset: number) => wordAt(content, offset);
  const inLastPage = word(0x02) || PAGE_SIZE;
  const pages = word(0x04);
  return {
    inLastPage,
    pages,
    size: (pages - 1) * PAGE_SIZE + inLastPage,
    relocationCount: word(0x06),
    headerSize: word(0x08) * PARAGRAPH_SIZE,
    minExtra: word(0x0a),
    maxExtra: word(0x0c),
    stack: { ss: word(0x0e), sp: word(0x10) },
    entry: { cs: word(0x16), ip: word(0x14) },
    tableOffset: word(0x18),
  };
}

/** Describes an NE, PE, LE or LX file, whose MZ header is only a stub. */
export function describeNewer(content: Uint8Array): string | undefined {
  if (content.length < STUB_HEADER_SIZE) return undefined;
  const { tableOffset } = readHeader(content);
  const at = longAt(content, STUB_HEADER_SIZE - 4);
  // Two letters could be chance, so they count only where the header has room for the offset.
  const short = tableOffset >= STUB_HEADER_SIZE ? NEWER_FORMATS[textAt(content, at, 2)] : undefined;
  return short ?? (at + 4 <= content.length ? NEWER_FORMATS[textAt(content, at, 4)] : undefined);
}
