// Distinguishes a text file from a raw dump. No single byte can decide: a dump may start with a
// colon or a banner and hold records as strings, and damaged text may hold anything.

import { CHIP_SIZE_UNIT } from './chip-size.js';
import { TEXT_FORMATS } from './formats/index.js';
import { withoutPadding } from './text.js';

/** Machine code has far more unprintable bytes than this share, and damaged text has fewer. */
const UNPRINTABLE_SHARE = 0.1;
/** Text may hold a few control characters, such as the arrows of a PC's code page. */
const CONTROL_SHARE = 0.01;
const SHORTEST_PROSE = 24;
/**
 * The longest average line in prose. A chip that holds a banner and fill has far fewer line ends.
 */
const LONGEST_LINE = 500;
const LARGEST_BLOCK = 512;
/** Zeros, or a run of NOPs, HLTs or erased bytes. */
const FILL = /\0|[\x90\xf4\xff]{4}/;

const RECORD = `(?:${TEXT_FORMATS.map(({ record }) => record.source).join('|')})`;
const RECORDS = new RegExp(`${RECORD}\\w{0,600}`, 'gim');
/** A whole record, after a title at most. */
const OPENING_RECORD = new RegExp(`^[^\\0-\\x08\\x0e-\\x1f]{0,256}?${RECORD}\\w*[ \\t]*$`, 'imy');

/** Whether `text`, decoded from a file of `size` bytes, was meant as text. */
export function isText(text: string, size: number): boolean {
  const body = withoutPadding(text);
  let inRecords = 0;
  for (const [record] of body.matchAll(RECORDS)) inRecords += record.length;
  if (size === 0 || inRecords > body.length / 2 || isProse(body)) return true;

  const { controls, foreign } = countUnprintable(body);
  const hasZeros = text.includes('\0');
  const isAscii = controls + foreign === 0 && !hasZeros;
  if (size % CHIP_SIZE_UNIT === 0) return isAscii && /[\r\n]/.test(body);

  const isLegible = controls + foreign <= body.length * UNPRINTABLE_SHARE;
  if (inRecords > 0) return isLegible || body.search(OPENING_RECORD) === 0;
  return isAscii || (isLegible && controls === 0 && !hasZeros && text.endsWith('\n'));
}

/** Lines of words in any code page. Machine code of this length is full of control characters. */
function isProse(text: string): boolean {
  // CP/M and early DOS leave rubbish between the Ctrl-Z and the end of the block.
  const ctrlZ = text.indexOf('\x1a', Math.max(0, text.length - LARGEST_BLOCK));
  const body = ctrlZ < 0 ? text : text.slice(0, ctrlZ);
  const lineEnds = body.length - body.replace(/[\r\n]/g, '').length;
  if (body.length < SHORTEST_PROSE || lineEnds * LONGEST_LINE < body.length) return false;
  if (!body.includes(' ') || FILL.test(body)) return false;
  return countUnprintable(body).controls <= body.length * CONTROL_SHARE;
}

function countUnprintable(text: string): { controls: number; foreign: number } {
  let controls = 0;
  let foreign = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character > '~') foreign++;
    else if (character < ' ' && !'\t\n\f\r\x1b'.includes(character)) controls++;
  }
  return { controls, foreign };
}
