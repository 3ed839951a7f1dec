// Absolute OMF-86, which Intel's LOC86 writes.

import { addressOf, MEMORY_SIZE } from '../address.js';
import type { Entry, Image, InitialRegisters } from '../image.js';
import { type Fail, failIn, hex } from '../image-error.js';
import { deferLines } from '../lines/image-lines.js';
import { readOmfLines } from '../lines/omf-lines.js';
import { SegmentBuilder } from '../segment-builder.js';
import { OmfSymbols } from '../symbols/omf-symbols.js';
import type { BinaryFormat, ForeignFormat } from './binary-format.js';
import {
  type OmfRecord,
  RECORD,
  readFrame,
  recordsOf,
  recordTypesOf,
  startsModule,
} from './omf-record.js';

/** Data records whose addresses are segment-relative. Microsoft's 32-bit types are one higher. */
const UNLOCATED_DATA: readonly number[] = [
  RECORD.LEDATA,
  RECORD.LEDATA + 1,
  RECORD.LIDATA,
  RECORD.LIDATA + 1,
  RECORD.REDATA,
  RECORD.RIDATA,
];

/** In the first byte of MODEND. */
const HAS_START = 0x40;
/** In the first byte of MODEND and of REGINT: the address still needs a fixup. */
const IS_LOGICAL = 0x01;

/** Far beyond what an assembler makes of nested DUPs. */
const MAX_DEPTH = 32;
/** The bytes that all the iterated data of a file may expand to, counted at each level of nesting. */
const MAX_EXPANSION = 16 * MEMORY_SIZE;

/** The format of Intel's own tools. */
export const OMF: BinaryFormat = {
  matches: startsModule,
  identifyForeign,
  read: (content, fail) => new Reader(fail).read(content),
  readSymbols(content, fail) {
    const { segments, symbols = [], lines } = OMF.read(content, fail);
    return { symbols, lines: lines && readOmfLines(content, fail), start: segments[0].address };
  },
};

function identifyForeign(content: Uint8Array): ForeignFormat | undefined {
  const types = recordTypesOf(content);
  if (types.has(RECORD.RHEADR)) {
    return [
      'a load-time locatable OMF-86 module',
      'link it without BIND, and locate it with LOC86',
    ];
  }
  const isLocated = types.has(RECORD.PEDATA) || types.has(RECORD.PIDATA);
  const hasUnlocatedData = UNLOCATED_DATA.some((type) => types.has(type));
  // With no end record the file is damaged, and reading it will say where.
  const hasEnd = types.has(RECORD.MODEND) || types.has(RECORD.MODEND + 1);
  if (!hasEnd || (isLocated && !hasUnlocatedData)) return undefined;
  return content[0] === RECORD.LHEADR
    ? ['an OMF-86 module that is linked but not located', 'locate it, as with LOC86']
    : ['an OMF object file', 'link it into a program, or link and locate it'];
}

class Reader {
  readonly #fail: Fail;
  readonly #segments: SegmentBuilder;
  readonly #symbols = new OmfSymbols();
  #entry: Entry | undefined;
  readonly #registers: InitialRegisters = {};
  #expansion = 0;
  #hasLines = false;

  constructor(fail: Fail) {
    this.#fail = fail;
    this.#segments = new SegmentBuilder(fail);
  }

  read(content: Uint8Array): Image {
    for (const record of recordsOf(content, this.#fail)) this.#take(record);
    return {
      format: 'omf-86',
      segments: this.#segments.finish(),
      entry: this.#entry && { ...this.#entry, ...this.#registers },
      symbols: this.#symbols.finish(),
      ...(this.#hasLines && { lines: deferLines(() => readOmfLines(content, failIn(undefined))) }),
    };
  }

  #take(record: OmfRecord): void {
    const { type, body } = record;
    if (type === RECORD.PEDATA || type === RECORD.PIDATA) this.#takeData(record);
    else if (type === RECORD.REGINT) while (!body.isAtEnd) this.#takeRegister(record);
    else if (type === RECORD.MODEND) this.#takeEnd(record);
    else if (type === RECORD.LINNUM) this.#hasLines = true;
    else if (UNLOCATED_DATA.includes(type)) record.fail('holds data that is not located');
    else this.#symbols.take(record);
  }

  /** A later record wins over an earlier one, as after an ORG that goes back. */
  #takeData(record: OmfRecord): void {
    const { type, body } = record;
    let address = addressOf({ cs: body.word(), ip: body.byte() });
    while (!body.isAtEnd) {
      const bytes = type === RECORD.PEDATA ? body.bytes() : this.#expand(record, 1);
      if (address + bytes.length > MEMORY_SIZE) record.fail('has data past FFFFFh');
      this.#segments.overwrite(address, bytes);
      address += bytes.length;
    }
  }

  /** One block of iterated data: a repeat count, and then further blocks or else bytes. */
  #expand(record: OmfRecord, depth: number): Uint8Array {
    const { body } = record;
    if (depth > MAX_DEPTH) record.fail(`nests its blocks more than ${MAX_DEPTH} deep`);
    const [repeats, blocks] = [body.word(), body.word()];
    const parts =
      blocks === 0
        ? [body.bytes(body.byte())]
        : Array.from({ length: blocks }, () => this.#expand(record, depth + 1));
    const size = repeats * parts.reduce((sum, { length }) => sum + length, 0);
    this.#expansion += size;
    if (size > MEMORY_SIZE || this.#expansion > MAX_EXPANSION) {
      record.fail('repeats its data beyond the 1 MB address space');
    }

    const bytes = new Uint8Array(size);
    let filled = 0;
    for (const part of size === 0 ? [] : parts) {
      bytes.set(part, filled);
      filled += part.length;
    }
    for (; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
    return bytes;
  }

  /** The top two bits choose CS:IP, SS:SP, DS or ES. */
  #takeRegister(record: OmfRecord): void {
    const { body } = record;
    const kind = body.byte();
    const frame = kind & IS_LOGICAL ? undefined : readFrame(body);
    if (frame === undefined) record.fail('gives a register a value that is not located');
    const register = (['cs', 'ss', 'ds', 'es'] as const)[kind >> 6];
    if (register === 'cs') this.#setEntry(record, frame);
    else if (register === 'ss') Object.assign(this.#registers, { ss: frame, sp: body.word() });
    else Object.assign(this.#registers, { [register]: frame });
  }

  #takeEnd(record: OmfRecord): void {
    const kind = record.body.byte();
    if (!(kind & HAS_START)) return;
    if (kind & IS_LOGICAL) record.fail('has a start address that is not located');
    this.#setEntry(record, record.body.word());
  }

  #setEntry(record: OmfRecord, cs: number): void {
    this.#entry = { cs, ip: record.body.word() };
    const address = addressOf(this.#entry);
    if (address >= MEMORY_SIZE) record.fail(`has the start address ${hex(address)}, past FFFFFh`);
  }
}
