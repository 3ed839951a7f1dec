// Formats that magic-bytes.js does not know, mostly those of old compilers, linkers and archivers.
// Most have a signature of a byte or two, so more of the header is checked.

import type { ForeignFormat } from './binary-format.js';
import { longAt, textAt, wordAt } from './byte-reader.js';
import { AS_DATA, UNPACK } from './common-formats.js';

type Test = (content: Uint8Array) => boolean;

const LINK = 'link it into a program';

const has =
  (text: string, offset = 0): Test =>
  (content) =>
    textAt(content, offset, text.length) === text;

const FORMATS: readonly (readonly [Test, ...ForeignFormat])[] = [
  [has('\x89AM186\r\n'), 'a snapshot', 'restore it, as with --restore FILE'],
  [isMicrosoftLibrary, 'an OMF library', LINK],
  [isIntelLibrary, 'an OMF library', LINK],
  [isCoff, 'a COFF file', 'make a flat binary or Intel HEX of it, as with objcopy'],
  [
    isMinixAOut,
    'an a.out program for ELKS or Minix',
    'link it with ld86 -d, which writes no header',
  ],
  [isUnixAOut, 'an a.out file', 'link it as a flat binary'],
  [has('\xa3\x86\x01\x00\x2a'), 'an as86 object file', 'link it with ld86 -d'],
  [(content) => /^TPU[0-9Q]\0\0\0\0/.test(textAt(content, 0, 8)), 'a Turbo Pascal unit', LINK],
  [has('PK\x05\x06'), 'an empty ZIP archive', 'give the image itself'],
  [has('\x28\xb5\x2f\xfd'), 'compressed with zstd', 'unpack it with unzstd'],
  [has('SZDD\x88\xf0\x27\x33'), "compressed with Microsoft's COMPRESS", 'unpack it with EXPAND'],
  [(content) => /^-l[hz][\dds]-$/.test(textAt(content, 2, 5)), 'an LHA archive', UNPACK],
  [isArc, 'an ARC archive', UNPACK],
  [isPcx, 'a PCX picture', AS_DATA],
  [isUntaggedMp3, 'an MP3 sound', AS_DATA],
  [has('\0\0\0\x01Bud1'), "a macOS folder's .DS_Store", 'give the image itself'],
];

/** Describes the file if it is in one of `FORMATS`. */
export function findToolFormat(content: Uint8Array): ForeignFormat | undefined {
  const format = FORMATS.find(([test]) => test(content));
  return format && [format[1], format[2]];
}

/** The first record fills a page, whose size is a power of two, and points to the dictionary. */
function isMicrosoftLibrary(content: Uint8Array): boolean {
  const page = wordAt(content, 1) + 3;
  const isPage = page >= 16 && (page & (page - 1)) === 0;
  return content[0] === 0xf0 && isPage && [0x80, 0x82, 0xf1].includes(content[page]);
}

/** A header record of 7 bytes, and then the first module or the list of their names. */
function isIntelLibrary(content: Uint8Array): boolean {
  return has('\xa4\x07\x00')(content) && [0x6e, 0x80, 0x82, 0xa6].includes(content[10]);
}

/** For the 386 or x86-64. The first section follows the optional header, and its name has a dot. */
function isCoff(content: Uint8Array): boolean {
  const [machine, sections, optionalSize] = [0, 2, 16].map((at) => wordAt(content, at));
  const hasSection = sections > 0 && sections < 0x100 && has('.', 20 + optionalSize)(content);
  return [0x014c, 0x8664].includes(machine) && hasSection;
}

/** After the signature come flags, the processor (8086 or 386) and the size of the header. */
function isMinixAOut(content: Uint8Array): boolean {
  const [, , , processor, headerSize] = content;
  const isX86 = [0x04, 0x10].includes(processor);
  return has('\x01\x03')(content) && isX86 && [0x20, 0x30, 0x40].includes(headerSize);
}

/** OMAGIC, NMAGIC, ZMAGIC or QMAGIC, with code and data that fit in the file. BSD's is big-endian. */
function isUnixAOut(content: Uint8Array): boolean {
  const isLinux = [0o407, 0o410, 0o413, 0o314].includes(wordAt(content, 0));
  const isMarked = isLinux ? [0, 100].includes(wordAt(content, 2)) : has('\0\x86\x01')(content);
  const size = longAt(content, 4) + longAt(content, 8);
  return isMarked && content.length >= 32 && size > 0 && size <= content.length;
}

/** A mark, the method of compression, and the first member's name. */
function isArc(content: Uint8Array): boolean {
  const hasName = /^[\w$-]{1,8}\.\w{1,3}$/.test(textAt(content, 2, 13).split('\0')[0]);
  return content[0] === 0x1a && content[1] <= 9 && hasName;
}

/** A version, run-length encoding, the bits of a pixel, and a picture that starts at 0, 0. */
function isPcx(content: Uint8Array): boolean {
  const [mark, version, encoding, bits] = content;
  const isHeader = mark === 0x0a && version <= 5 && encoding === 1 && [1, 2, 4, 8].includes(bits);
  return isHeader && content.length > 128 && longAt(content, 4) === 0;
}

/** In kbit/s, for MPEG-1 layer III. */
const MP3_BIT_RATES = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MP3_SAMPLE_RATES = [44_100, 48_000, 32_000];

/** The header of a frame, and another where that frame ends. */
function isUntaggedMp3(content: Uint8Array): boolean {
  const isHeader = (at: number) => content[at] === 0xff && (content[at + 1] & 0xfe) === 0xfa;
  const rates = content[2];
  const size = (144_000 * MP3_BIT_RATES[rates >> 4]) / MP3_SAMPLE_RATES[(rates >> 2) & 3];
  const padding = (rates >> 1) & 1;
  return isHeader(0) && size > 0 && isHeader(Math.floor(size) + padding);
}
