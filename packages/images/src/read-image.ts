import { describeForeign } from './formats/foreign.js';
import { TEXT_FORMATS } from './formats/index.js';
import { INTEL_HEX } from './formats/intel-hex.js';
import { isComName, isExe, refuseProgram } from './formats/programs.js';
import { readRaw } from './formats/raw.js';
import { S_RECORD } from './formats/s-record.js';
import type { Image, ImageOptions } from './image.js';
import { type Fail, failIn } from './image-error.js';
import { isText } from './is-text.js';
import { decodeText, withoutPadding } from './text.js';

/** The largest file that `readImage` takes, 16 MiB. Check a file against it before reading it in. */
export const MAX_IMAGE_FILE_SIZE: number = 16 * 1024 * 1024;

/**
 * Reads a firmware file, whose format is told from its content. A string is never a raw image.
 * Throws an ImageError if the file is damaged or of a format that is not read.
 */
export function readImage(content: Uint8Array | string, { name }: ImageOptions = {}): Image {
  const fail = failIn(name);
  if (content.length > MAX_IMAGE_FILE_SIZE) {
    fail('the file is over 16 MiB, too large to be a firmware image');
  }
  if (typeof content === 'string') return readText(content, fail);
  const foreign = describeForeign(content);
  if (foreign !== undefined) fail(foreign);
  if (isExe(content)) return refuseProgram('exe', fail);
  const text = decodeText(content);
  const isTextFile = isText(text, content.length);
  const hasRecords = isTextFile && TEXT_FORMATS.some(({ record }) => record.test(text));
  if (isComName(name) && content.length > 0 && !hasRecords) return refuseProgram('com', fail);
  return isTextFile ? readText(text, fail) : readRaw(content, fail);
}

function readText(padded: string, fail: Fail): Image {
  const text = withoutPadding(padded);
  if (text === '') fail('the file is empty');
  const format = TEXT_FORMATS.find(({ record }) => record.test(text));
  if (format) return format.read(text, fail);
  // So that a file whose only record is damaged is told what is wrong with it.
  if (text.trimStart().startsWith(':')) return INTEL_HEX.read(text, fail);
  if (/^S(\d|$)/i.test(text.trimStart())) return S_RECORD.read(text, fail);
  return fail(
    'the file is text with no Intel HEX record or S-record in it, and not a raw binary image',
  );
}
