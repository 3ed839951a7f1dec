// Intel HEX, record types 00 to 05.

import { addressOf, entryAt, MEMORY_SIZE } from '../address.js';
import type { Entry, Image } from '../image.js';
import { type Fail, hex } from '../image-error.js';
import { SegmentBuilder } from '../segment-builder.js';
import { type Line, linesOf } from '../text.js';
import { bigEndian } from './digits.js';
import { type HexRecord, isTitle, parseRecord } from './intel-hex-record.js';
import type { TextFormat } from './text-format.js';

const DATA = 0;
const END = 1;
const SEGMENT_BASE = 2;
const SEGMENT_START = 3;
const LINEAR_BASE = 4;
const LINEAR_START = 5;

const DATA_LENGTHS: Readonly<Record<number, number | undefined>> = {
  [END]: 0,
  [SEGMENT_BASE]: 2,
  [SEGMENT_START]: 4,
  [LINEAR_BASE]: 2,
  [LINEAR_START]: 4,
};

/** The format of most 186 tools and of EPROM programmers. */
export const INTEL_HEX: TextFormat = {
  record: /^[ \t\ufeff]*:[\dA-F]{8}/im,
  read: readIntelHex,
};

/** Handles a dialect's extensions in a record, and returns a standard record. */
type Dialect = (record: HexRecord, line: Line) => HexRecord;

/** Reads Intel HEX, or a dialect of it. */
export function readIntelHex(
  text: string,
  fail: Fail,
  dialect: Dialect = (record) => record,
): Image {
  return new Reader(fail).read(text, dialect);
}

class Reader {
  readonly #fail: Fail;
  readonly #segments: SegmentBuilder;
  #base = 0;
  #wrapsInSegment = false;
  #start: { readonly entry: Entry; readonly line: number } | undefined;
  #endLine: number | undefined;

  constructor(fail: Fail) {
    this.#fail = fail;
    this.#segments = new SegmentBuilder(fail);
  }

  read(text: string, dialect: Dialect): Image {
    let lastLine: number | undefined;
    for (const line of linesOf(text)) {
      if (lastLine === undefined && isTitle(line.text)) continue;
      if (this.#endLine !== undefined) {
        this.#fail(`there is data after the end record of line ${this.#endLine}`, line.number);
      }
      this.#take(dialect(parseRecord(line, this.#fail), line), line.number);
      lastLine = line.number;
    }
    if (this.#endLine === undefined) {
      this.#fail('the file is cut off: it has no end record (:00000001FF)', lastLine);
    }
    return { format: 'intel-hex', segments: this.#segments.finish(), entry: this.#start?.entry };
  }

  #take({ type, offset, data }: HexRecord, line: number): void {
    const length = DATA_LENGTHS[type] ?? data.length;
    if (data.length !== length) {
      const rule = `a type ${hex(type, 2)} record holds ${length} bytes`;
      this.#fail(`wrong length: ${rule}, not ${data.length}`, line);
    }
    switch (type) {
      case DATA:
        for (let index = 0; index < length; index++) {
          const distance = this.#wrapsInSegment ? (offset + index) & 0xffff : offset + index;
          this.#segments.put(this.#base + distance, data[index], line);
        }
        break;
      case END:
        this.#endLine = line;
        break;
      case SEGMENT_BASE:
      case LINEAR_BASE:
        this.#wrapsInSegment = type === SEGMENT_BASE;
        this.#base = bigEndian(data) * (type === SEGMENT_BASE ? 0x10 : 0x10000);
        break;
      case SEGMENT_START: {
        const entry = { cs: bigEndian(data.slice(0, 2)), ip: bigEndian(data.slice(2)) };
        this.#setStart(addressOf(entry), line, entry);
        break;
      }
      case LINEAR_START:
        this.#setStart(bigEndian(data), line);
        break;
      default:
        this.#fail(`unknown record type ${hex(type, 2)}; Intel HEX has 00 to 05`, line);
    }
  }

  #setStart(address: number, line: number, entry?: Entry): void {
    if (address >= MEMORY_SIZE) this.#fail(`start address ${hex(address)} is past FFFFFh`, line);
    const earlier = this.#start;
    if (earlier && addressOf(earlier.entry) !== address) {
      this.#fail(`start address ${hex(address)} differs from that of line ${earlier.line}`, line);
    }
    // If a file has both kinds of start record, use the segmented one, which has CS.
    this.#start = { entry: entry ?? earlier?.entry ?? entryAt(address), line };
  }
}
