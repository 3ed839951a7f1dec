// AMD LPD: Intel HEX with a header in a long type 02 record, and relocations after the program.

import { entryAt } from '../address.js';
import { bytesAt } from '../flat.js';
import { bigEndian } from '../formats/digits.js';
import { readIntelHex } from '../formats/intel-hex.js';
import type { Entry, Image } from '../image.js';
import { type Fail, hex } from '../image-error.js';
import { ALL_PARAGRAPHS, offsetOf, type Program, paragraphsOf } from './program.js';

const RELOCATION_SIZE = 4;
const START_RECORD = 3;
/** AMD's MAKEHEX rounds the program's length up to this, and leaves its last record short. */
const RECORD_SIZE = 32;

/** Matches the start of the header record, up to its text `AMD LPD `. */
export const LPD_HEADER: RegExp = /^[ \t\ufeff]*:1C.{4}02.{4}414D44204C504420/im;

/** Reads a text that has a header record. */
export function readLpd(text: string, fail: Fail): Program {
  let header: ReturnType<typeof readHeader> | undefined;
  let entry: Entry | undefined;
  const image = readIntelHex(text, fail, (record, line) => {
    if (record.type === START_RECORD && record.data.length === 4) {
      entry = { cs: bigEndian(record.data.slice(0, 2)), ip: bigEndian(record.data.slice(2)) };
      // CS is relative and may be negative, as in a converted .COM, so the address wraps.
      const { cs, ip } = entryAt(offsetOf(entry.cs, entry.ip));
      return { ...record, data: [cs >> 8, cs & 0xff, ip >> 8, ip & 0xff] };
    }
    if (!LPD_HEADER.test(line.text)) return record;
    if (header) fail(`there is a second LPD header, after line ${header.line}`, line.number);
    header = readHeader(record.data, line.number);
    // Its first two bytes are those of any type 02 record.
    return { ...record, data: record.data.slice(0, 2) };
  });
  if (header === undefined) return fail('the LPD header is not on a line of its own');
  if (entry === undefined) return fail('the LPD file has no start record (type 03)');

  const { paragraphs, ss, sp, programEnd, tableEnd, line } = header;
  if (tableEnd < programEnd || (tableEnd - programEnd) % RELOCATION_SIZE !== 0) {
    const table = `from ${hex(programEnd)} to ${hex(tableEnd)}`;
    fail(`the LPD header is damaged: no table of relocations runs ${table}`, line);
  }
  const codeEnd = firstGap(image, 0);
  const isRoundedUp = Math.ceil(codeEnd / RECORD_SIZE) * RECORD_SIZE === programEnd;
  const gap = isRoundedUp ? firstGap(image, programEnd) : codeEnd;
  if (gap < tableEnd) {
    const promise = `the LPD header says that the data runs to ${hex(tableEnd)}`;
    fail(`a record is missing: nothing gives offset ${hex(gap)}, and ${promise}`);
  }
  const data = bytesAt(image, 0, tableEnd).fill(0, codeEnd, programEnd);

  const view = new DataView(data.buffer, data.byteOffset);
  const relocations: number[] = [];
  for (let at = programEnd; at < tableEnd; at += RELOCATION_SIZE) {
    const offset = view.getUint32(at, true);
    const isPadding = offset === programEnd;
    if (!isPadding) relocations.push(offset);
  }
  return {
    format: 'lpd',
    bytes: data.slice(0, programEnd),
    relocations,
    entry,
    stack: sp === 0 ? undefined : { ss, sp },
    minParagraphs: Math.max(paragraphs, paragraphsOf(programEnd)),
    maxParagraphs: ALL_PARAGRAPHS,
  };
}

/** The first offset, from `start` on, that no record fills. */
function firstGap({ segments }: Image, start: number): number {
  const run = segments.findLast(({ address }) => address <= start);
  return Math.max(start, run ? run.address + run.bytes.length : 0);
}

function readHeader(data: readonly number[], line: number) {
  const field = (offset: number, size: number) => bigEndian(data.slice(offset, offset + size));
  return {
    line,
    paragraphs: field(10, 2),
    ss: field(12, 2),
    sp: field(14, 2),
    programEnd: field(16, 4),
    tableEnd: field(20, 4),
  };
}
