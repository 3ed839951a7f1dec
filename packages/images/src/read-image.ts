import { checkFileSize } from './file-size.js';
import { describeForeign } from './formats/foreign.js';
import { findBinaryFormat, TEXT_FORMATS } from './formats/index.js';
import { INTEL_HEX } from './formats/intel-hex.js';
import { hasResetCode, readRaw } from './formats/raw.js';
import { S_RECORD } from './formats/s-record.js';
import type { TextFormat } from './formats/text-format.js';
import type { Image, ReadOptions } from './image.js';
import { type Fail, failIn } from './image-error.js';
import { isText } from './is-text.js';
import { findProgramFormat } from './programs/read-program.js';
import { decodeText, withoutPadding } from './text.js';

const PROGRAMS = {
  com: 'a DOS .COM program',
  exe: 'a DOS .EXE program',
  lpd: 'an AMD LPD program',
};

/** Matches a file name that was passed by mistake instead of the file's content. */
const FILE_NAME = /^.{1,255}\.\w{1,4}$/;

/**
 * Reads a firmware file, whose format is detected from its content. A string is never a raw image.
 * Throws an ImageError if the file is damaged or of a format that is not read.
 */
export function readImage(content: Uint8Array | string, options: ReadOptions = {}): Image {
  const { name, isPlaced = false } = options;
  const fail = failIn(name);
  checkFileSize(content, fail);
  const program = findProgramFormat(content, options);
  if (program !== undefined) {
    fail(`the file is ${PROGRAMS[program]}, which needs a monitor to load it; use readProgram`);
  }
  if (typeof content === 'string') {
    if (FILE_NAME.test(content)) fail(`"${content}" is a file's name; pass the file's content`);
    return readText(content, fail);
  }
  const raw = () => readRaw(content, isPlaced, fail);
  // A flash chip may hold anything at its bottom, such as a packed payload or a file system.
  if (hasResetCode(content)) return raw();
  const foreign = describeForeign(content);
  if (foreign !== undefined) return isPlaced ? raw() : fail(foreign);
  const binary = findBinaryFormat(content);
  if (binary !== undefined) return binary.read(content, fail);

  const text = decodeText(content);
  if (!isText(text, content.length)) return raw();
  return isPlaced && content.length > 0 && !findTextFormat(text) ? raw() : readText(text, fail);
}

function findTextFormat(text: string): TextFormat | undefined {
  const format = TEXT_FORMATS.find(({ record }) => record.test(text));
  if (format) return format;
  // Fall back on the first character, so that a file whose only record is damaged gets a specific
  // error.
  if (text.trimStart().startsWith(':')) return INTEL_HEX;
  return /^S(\d|$)/i.test(text.trimStart()) ? S_RECORD : undefined;
}

function readText(padded: string, fail: Fail): Image {
  const text = withoutPadding(padded);
  if (text === '') fail('the file is empty');
  const format = findTextFormat(text);
  if (format) return format.read(text, fail);
  return fail(
    'the file is text with no Intel HEX record or S-record in it, and not a raw binary image; give what the assembler or the linker made',
  );
}
