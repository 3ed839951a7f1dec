// The records of Intel's OMF-86: a type byte, a 16-bit length, a body and a checksum.

import { type Fail, hex } from '../image-error.js';
import { ByteReader, wordAt } from './byte-reader.js';

/** The record types, by Intel's names. */
export const RECORD = {
  RHEADR: 0x6e,
  REGINT: 0x70,
  REDATA: 0x72,
  RIDATA: 0x74,
  BLKDEF: 0x7a,
  DEBSYM: 0x7e,
  THEADR: 0x80,
  LHEADR: 0x82,
  PEDATA: 0x84,
  PIDATA: 0x86,
  COMENT: 0x88,
  MODEND: 0x8a,
  PUBDEF: 0x90,
  LOCSYM: 0x92,
  LINNUM: 0x94,
  SEGDEF: 0x98,
  LEDATA: 0xa0,
  LIDATA: 0xa2,
} as const;

const HEADERS: readonly number[] = [RECORD.THEADR, RECORD.LHEADR, RECORD.RHEADR];
/** The type and the length. */
const PREFIX_SIZE = 3;

/** In BLKDEF. A block without it is a module or a compound statement. */
const IS_PROCEDURE = 0x80;

/** A record whose length and checksum are right. */
export interface OmfRecord {
  readonly type: number;
  readonly body: ByteReader;
  /** Throws an ImageError that says which record is at fault. */
  fail(cause: string): never;
}

function endOfRecord(content: Uint8Array, at: number): number {
  return at + PREFIX_SIZE + wordAt(content, at + 1);
}

/** Some tools write 0 in place of a checksum. */
function hasGoodChecksum(record: Uint8Array): boolean {
  return record.at(-1) === 0 || record.reduce((sum, byte) => sum + byte, 0) % 0x100 === 0;
}

/**
 * Whether the file starts with a module header. 80h and 82h are also opcodes, so the length, name
 * and checksum are checked too.
 */
export function startsModule(content: Uint8Array): boolean {
  const end = endOfRecord(content, 0);
  if (!HEADERS.includes(content[0]) || end > content.length) return false;
  const afterName = end - (PREFIX_SIZE + 1 + content[PREFIX_SIZE]);
  const isNameWhole = content[0] === RECORD.RHEADR ? afterName === 28 : afterName === 1;
  return isNameWhole && hasGoodChecksum(content.subarray(0, end));
}

/** The types of record in the first module, with nothing checked. */
export function recordTypesOf(content: Uint8Array): Set<number> {
  const types = new Set<number>();
  for (let at = 0; at < content.length && !types.has(RECORD.MODEND); ) {
    types.add(content[at]);
    at = endOfRecord(content, at);
  }
  return types;
}

/** The records of every module. What follows the last, such as padding to a block, is ignored. */
export function* recordsOf(content: Uint8Array, fail: Fail): Generator<OmfRecord> {
  for (let at = 0; ; ) {
    const [start, end, type] = [at, endOfRecord(content, at), content[at]];
    if (end > content.length) {
      fail(`the OMF-86 file is cut off: it ends after ${content.length} bytes, with no end record`);
    }
    const failHere = (cause: string) =>
      fail(`the OMF-86 record of type ${hex(type, 2)} at offset ${hex(start, 1)} ${cause}`);
    const failShort = () => failHere('is too short');
    if (end === start + PREFIX_SIZE) failShort();
    if (!hasGoodChecksum(content.subarray(start, end))) failHere('has a bad checksum');
    const body = new ByteReader(content.subarray(start + PREFIX_SIZE, end - 1), failShort);
    yield { type, body, fail: failHere };
    if (type === RECORD.MODEND && !startsModule(content.subarray(end))) return;
    at = end;
  }
}

/** An index takes one byte, or two if the first has bit 7 set. */
export function readIndex(body: ByteReader): number {
  const first = body.byte();
  return first & 0x80 ? ((first & 0x7f) << 8) | body.byte() : first;
}

/**
 * Reads a base: a group index and a segment index. In a located file both are 0, and the frame
 * number follows.
 */
export function readFrame(body: ByteReader): number | undefined {
  const [group, segment] = [readIndex(body), readIndex(body)];
  return group === 0 && segment === 0 ? body.word() : undefined;
}

/** Reads a BLKDEF record. Undefined unless the block is a procedure that has been located. */
export function readProcedure(
  body: ByteReader,
): { name: string; frame: number; offset: number; size: number } | undefined {
  const frame = readFrame(body);
  const [name, offset, size, kind] = [body.name(), body.word(), body.word(), body.byte()];
  return frame !== undefined && kind & IS_PROCEDURE ? { name, frame, offset, size } : undefined;
}
