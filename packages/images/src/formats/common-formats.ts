// Detects archives, pictures, documents and the like, by the signatures in magic-bytes.js.

import { filetypename } from 'magic-bytes.js';
import type { ForeignFormat } from './binary-format.js';
import { longAt, textAt, wordAt } from './byte-reader.js';

export const UNPACK = 'unpack it and give the image inside';
export const AS_DATA = 'to load its bytes as data, give it an address, as in FILE@ADDRESS';
const FOR_THE_186 = 'give a program that was built for the 186';

/** Enough bytes for the longest signature. */
const HEAD_SIZE = 512;

/**
 * Keyed by the library's format names. Formats whose signature is a byte or two, or a run of zeros,
 * are left out or also appear in `CHECKS`, since machine code may begin with the same bytes.
 */
const FORMATS: Readonly<Record<string, ForeignFormat | undefined>> = {
  gz: ['compressed with gzip', 'unpack it with gunzip'],
  bz2: ['compressed with bzip2', 'unpack it with bunzip2'],
  xz: ['compressed with xz', 'unpack it with unxz'],
  z: ['compressed with compress', 'unpack it with uncompress'],
  lz: ['compressed with lzip', 'unpack it with lzip -d'],
  lz2: ['compressed with LZ4', 'unpack it with unlz4'],
  zip: ['a ZIP archive', UNPACK],
  '7z': ['a 7-Zip archive', UNPACK],
  rar: ['a RAR archive', UNPACK],
  tar: ['a tar archive', UNPACK],
  cab: ['a CAB archive', UNPACK],
  xar: ['a XAR archive', UNPACK],
  rpm: ['an RPM package', UNPACK],
  deb: ['an ar archive or library', 'link it into a program, or unpack it with ar x'],
  png: ['a PNG picture', AS_DATA],
  jpg: ['a JPEG picture', AS_DATA],
  gif: ['a GIF picture', AS_DATA],
  bmp: ['a BMP picture', AS_DATA],
  tif: ['a TIFF picture', AS_DATA],
  tiff: ['a TIFF picture', AS_DATA],
  webp: ['a WebP picture', AS_DATA],
  heif: ['a HEIF picture', AS_DATA],
  avif: ['an AVIF picture', AS_DATA],
  psd: ['a Photoshop picture', AS_DATA],
  ilbm: ['an ILBM picture', AS_DATA],
  ico: ['a Windows icon', AS_DATA],
  pdf: ['a PDF document', AS_DATA],
  ps: ['a PostScript document', AS_DATA],
  rtf: ['an RTF document', 'if it holds records, save it as plain text'],
  doc: ['a Microsoft Office document', AS_DATA],
  sqlite: ['an SQLite database', AS_DATA],
  wav: ['a WAV sound', AS_DATA],
  aiff: ['an AIFF sound', AS_DATA],
  flac: ['a FLAC sound', AS_DATA],
  mp3: ['an MP3 sound', AS_DATA],
  mid: ['MIDI music', AS_DATA],
  ogg: ['an Ogg file', AS_DATA],
  ogx: ['an Ogg file', AS_DATA],
  avi: ['an AVI video', AS_DATA],
  mp4: ['an MP4 video', AS_DATA],
  mkv: ['a Matroska video', AS_DATA],
  ttf: ['a TrueType font', AS_DATA],
  otf: ['an OpenType font', AS_DATA],
  woff: ['a WOFF font', AS_DATA],
  woff2: ['a WOFF font', AS_DATA],
  class: ['a Java class or a Mach-O file', FOR_THE_186],
  'Mach-O': ['a Mach-O file', FOR_THE_186],
  wasm: ['a WebAssembly module', FOR_THE_186],
  nes: ['a NES cartridge', FOR_THE_186],
};

/** Further checks for formats whose signature is too short to be conclusive. */
const CHECKS: Readonly<Record<string, ((content: Uint8Array) => boolean) | undefined>> = {
  // The method is always deflate.
  gz: (content) => content[2] === 8,
  bz2: (content) => textAt(content, 4, 6) === '1AY&SY',
  // Block mode, with codes of 12 to 16 bits.
  z: (content) => content[2] >= 0x8c && content[2] <= 0x90,
  // The size of one of the known headers.
  bmp: (content) => [12, 40, 52, 56, 64, 108, 124].includes(longAt(content, 14)),
  // The first picture follows the directory.
  ico: (content) => wordAt(content, 4) > 0 && longAt(content, 18) === 6 + 16 * wordAt(content, 4),
  mp3: (content) => textAt(content, 0, 3) === 'ID3' && content[3] <= 4 && content[4] === 0,
  // The tag of the first table.
  ttf: (content) => /^[A-Za-z][\w/ ]{3}$/.test(textAt(content, 12, 4)),
  // The library also gives this name to byte-order marks.
  class: (content) => content[0] >> 4 === 0xc,
};

/** Describes the file if it is in one of `FORMATS`. */
export function findCommonFormat(content: Uint8Array): ForeignFormat | undefined {
  const names = filetypename(content.subarray(0, HEAD_SIZE));
  const name = names.find((one) => FORMATS[one] && (CHECKS[one]?.(content) ?? true));
  return name === undefined ? undefined : FORMATS[name];
}
