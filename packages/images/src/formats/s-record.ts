// Motorola S-records: an S, a type, then a count, an address, the data and a checksum.

import { entryAt, MEMORY_SIZE } from '../address.js';
import type { Image } from '../image.js';
import { type Fail, hex } from '../image-error.js';
import { SegmentBuilder } from '../segment-builder.js';
import { type Line, linesOf } from '../text.js';
import { bigEndian, checkChecksum, parseBytes, show } from './digits.js';
import { isTitle } from './intel-hex-record.js';
import type { TextFormat } from './text-format.js';

type Kind = 'header' | 'data' | 'count' | 'closing';

/** By the digit after the S. S4 is reserved. */
const TYPES: Readonly<Record<string, readonly [Kind, addressBytes: number] | undefined>> = {
  0: ['header', 2],
  1: ['data', 2],
  2: ['data', 3],
  3: ['data', 4],
  5: ['count', 2],
  6: ['count', 3],
  7: ['closing', 4],
  8: ['closing', 3],
  9: ['closing', 2],
};

/** The digits of the count, which does not count itself. */
const COUNT_DIGITS = 2;

interface SRecord {
  readonly kind: Kind;
  readonly address: number;
  readonly data: readonly number[];
  /** The address and the data together. */
  readonly body: readonly number[];
}

/** The format of Motorola's tools, which most programmers and objcopy write too. */
export const S_RECORD: TextFormat = { record: /^[ \t\ufeff]*S\d[\dA-F]{8}/im, read };

function read(text: string, fail: Fail): Image {
  const segments = new SegmentBuilder(fail);
  const earlyCounts: { body: readonly number[]; line: number }[] = [];
  let dataRecords = 0;
  // How many data records came before this block, and before the last count.
  let beforeBlock = 0;
  let beforeCount = 0;
  let hasBegun = false;
  let closingLine: number | undefined;
  let start: { readonly address: number; readonly line: number } | undefined;

  for (const line of linesOf(text)) {
    if (!hasBegun && isTitle(line.text) && !isDamagedRecord(line.text)) continue;
    hasBegun = true;
    const { kind, address, data, body } = parseRecord(line, fail);
    if (kind === 'header') {
      closingLine = undefined;
      beforeBlock = dataRecords;
    } else if (closingLine !== undefined && kind !== 'count') {
      fail(`there is data after the closing record of line ${closingLine}`, line.number);
    }
    if (kind === 'data') {
      for (const [index, byte] of data.entries()) segments.put(address + index, byte, line.number);
      dataRecords++;
    } else if (kind === 'count') {
      // The format does not define where a second count starts, so accept each plausible start.
      const isRight = [0, beforeBlock, beforeCount].some((n) => counts(body, dataRecords - n));
      if (!isRight) earlyCounts.push({ body, line: line.number });
      beforeCount = dataRecords;
    } else if (kind === 'closing') {
      if (address >= MEMORY_SIZE) fail(`start address ${hex(address)} is past FFFFFh`, line.number);
      closingLine = line.number;
      // Tools that know of no start address write 0.
      if (address === 0) continue;
      if (start !== undefined && start.address !== address) {
        fail(`start address ${hex(address)} differs from that of line ${start.line}`, line.number);
      }
      start = { address, line: line.number };
    }
  }

  // If records are out of order, a count record may precede some of the records that it counts.
  const wrong = earlyCounts.find(({ body }) => !counts(body, dataRecords));
  if (wrong) {
    const stated = `the count record says ${bigEndian(wrong.body)} data records`;
    fail(`${stated}, and the file has ${dataRecords}`, wrong.line);
  }
  return {
    format: 's-record',
    segments: segments.finish(),
    entry: start && entryAt(start.address),
  };
}

/**
 * Whether a count record matches `records`. A count too large for its field keeps its low bytes.
 */
function counts(body: readonly number[], records: number): boolean {
  return bigEndian(body) === records % 256 ** body.length;
}

function parseRecord({ text, number }: Line, fail: Fail): SRecord {
  const failHere = (cause: string) => fail(cause, number);
  if (!/^S/i.test(text)) failHere(`an S-record starts with "S", not ${show(text[0])}`);
  if (text.length === 1) failHere('the record has no type; it may be cut off');
  const type = TYPES[text[1]];
  if (type === undefined) {
    return failHere(`unknown record type ${show(text[1])}; S-records have 0 to 3 and 5 to 9`);
  }
  const [kind, addressBytes] = type;
  const bytes = parseBytes(text.slice(2), COUNT_DIGITS, 'an S-record', failHere);
  const body = bytes.slice(1, -1);
  // Some tools widen a count record in place of changing its type.
  const most = { header: 0xff, data: 0xff, count: 4, closing: addressBytes }[kind];
  if (body.length < addressBytes || body.length > most) {
    failHere(`wrong length: ${hex(bytes[0], 2)} is no byte count for an S${text[1]} record`);
  }
  checkChecksum(bytes, 0xff, failHere);
  const address = bigEndian(body.slice(0, addressBytes));
  return { kind, address, data: body.slice(addressBytes), body };
}

/** Whether a line is a record with a wrong character, or with a title run into it. */
function isDamagedRecord(text: string): boolean {
  const nonDigits = text.replace(/[\da-f]+/gi, '');
  if (/^S[\da-f]*$/i.test(text) || (text.length >= 10 && nonDigits.length <= 2)) return true;
  const [, count, rest] = /S\d([\da-f]{2})([\da-f]{6,510})$/i.exec(text) ?? [];
  return rest?.length === 2 * Number.parseInt(count, 16);
}
