// Binary files that are often given in place of a ROM image, and would otherwise run as one.
import { CHIP_SIZE_UNIT } from '../chip-size.js';
import { JUMPS, RESET_CODE_SIZE } from '../reset-code.js';

interface ForeignFormat {
  /** One character for each byte, and where they lie if not at the start. */
  readonly signature: readonly [text: string, offset?: number];
  readonly description: string;
  readonly mend: string;
}

const UNPACK = 'unpack it and give the image inside';

const FORMATS: readonly ForeignFormat[] = [
  {
    signature: ['\x7fELF'],
    description: 'an ELF file',
    mend: 'convert it with objcopy -O ihex or -O binary',
  },
  {
    signature: ['\x1f\x8b\x08'],
    description: 'compressed with gzip',
    mend: 'unpack it with gunzip',
  },
  {
    signature: ['1AY&SY', 4],
    description: 'compressed with bzip2',
    mend: 'unpack it with bunzip2',
  },
  { signature: ['\xfd7zXZ\0'], description: 'compressed with xz', mend: 'unpack it with unxz' },
  {
    signature: ['\x28\xb5\x2f\xfd'],
    description: 'compressed with zstd',
    mend: 'unpack it with unzstd',
  },
  { signature: ['PK\x03\x04'], description: 'a ZIP archive', mend: UNPACK },
  { signature: ['PK\x05\x06'], description: 'an empty ZIP archive', mend: 'give the image itself' },
  { signature: ['7z\xbc\xaf\x27\x1c'], description: 'a 7-Zip archive', mend: UNPACK },
  { signature: ['Rar!\x1a\x07'], description: 'a RAR archive', mend: UNPACK },
  { signature: ['ustar\0', 257], description: 'a tar archive', mend: UNPACK },
  { signature: ['ustar  \0', 257], description: 'a tar archive', mend: UNPACK },
  {
    signature: ['\x89AM186\r\n'],
    description: 'a snapshot',
    mend: 'restore it, as with --restore FILE',
  },
];

/** What is wrong with a file that is of one of those formats, and the mend. */
export function describeForeign(content: Uint8Array): string | undefined {
  const format = FORMATS.find(({ signature: [text, offset = 0] }) =>
    [...text].every((character, n) => content[offset + n] === character.charCodeAt(0)),
  );
  if (format === undefined || isBootChip(content)) return undefined;
  return `the file is ${format.description}, not a firmware image; ${format.mend}`;
}

/** A flash chip may hold a packed payload at its bottom, and the code that unpacks it at its top. */
export function isBootChip(content: Uint8Array): boolean {
  const resetCode = content.subarray(-RESET_CODE_SIZE);
  return content.length % CHIP_SIZE_UNIT === 0 && resetCode.some((byte) => JUMPS.includes(byte));
}
