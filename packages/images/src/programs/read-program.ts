import { checkFileSize } from '../file-size.js';
import { describeForeign } from '../formats/foreign.js';
import { findBinaryFormat, TEXT_FORMATS } from '../formats/index.js';
import { hasResetCode } from '../formats/raw.js';
import type { ReadOptions } from '../image.js';
import { failIn } from '../image-error.js';
import { isText } from '../is-text.js';
import { decodeText, withoutPadding } from '../text.js';
import { readCom } from './com.js';
import { describeNewer, hasExeSignature, isExe, readExe } from './exe.js';
import { LPD_HEADER, readLpd } from './lpd.js';
import { checked, type Program } from './program.js';

/**
 * Reads a DOS .COM or MZ .EXE file or an AMD LPD file, and gives undefined for anything else.
 * Throws an ImageError if the program is damaged or too large.
 */
export function readProgram(
  content: Uint8Array | string,
  options: ReadOptions = {},
): Program | undefined {
  const fail = failIn(options.name);
  checkFileSize(content, fail);
  const format = findProgramFormat(content, options);
  if (format === undefined) return undefined;
  if (format === 'lpd' || typeof content === 'string') {
    const text = typeof content === 'string' ? content : decodeText(content);
    return checked(readLpd(withoutPadding(text), fail), fail);
  }
  return checked(format === 'com' ? readCom(content, fail) : readExe(content, fail), fail);
}

/** Which kind of program a file was meant to be, if any. */
export function findProgramFormat(
  content: Uint8Array | string,
  { name = '', isPlaced }: ReadOptions,
): Program['format'] | undefined {
  if (typeof content === 'string') return LPD_HEADER.test(content) ? 'lpd' : undefined;
  if (findBinaryFormat(content) || describeForeign(content)) return undefined;
  if (isExe(content)) {
    const isNamedProgram = /\.(com|exe)$/i.test(name) && !describeNewer(content);
    return isPlaced && !isNamedProgram ? undefined : 'exe';
  }

  const text = decodeText(content);
  if (TEXT_FORMATS.some(({ record }) => record.test(text)) && isText(text, content.length)) {
    return LPD_HEADER.test(text) ? 'lpd' : undefined;
  }
  // A .COM file has no header, and an .EXE's header may be damaged, so fall back on the name.
  if (/\.com$/i.test(name)) return hasExeSignature(content) ? 'exe' : 'com';
  return /\.exe$/i.test(name) && !hasResetCode(content) ? 'exe' : undefined;
}
