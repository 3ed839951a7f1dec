// The snapshot file, whose format is in docs/snapshots.md. This is a separate entry point, so that
// programs that use no such file do not load the three libraries.
import { decode, encode } from '@msgpack/msgpack';
import crc32 from 'crc-32';
import { deflateSync, Inflate } from 'fflate';
import { MachineError } from '../machine-error.js';
import { checkSnapshot, checkVersion, damaged, type Snapshot } from './snapshot.js';

const MIB = 2 ** 20;
const MAX_BODY_SIZE = 64 * MIB;

/** The maximum size of a snapshot file: the largest body, plus room for deflate's overhead. */
export const MAX_SNAPSHOT_FILE_SIZE: number = MAX_BODY_SIZE + MIB;

/** 89h, "AM186", CR, LF. A text-mode transfer corrupts either the first byte or the line end. */
const MAGIC = [0x89, 0x41, 0x4d, 0x31, 0x38, 0x36, 0x0d, 0x0a];

/**
 * Offsets in the file. Numbers are 32-bit little-endian, and the CRC covers everything after it.
 */
const At = { version: 8, crc: 12, bodySize: 16, body: 20 } as const;

/** Deflate expands at most 1,032 times, so a body overruns its stated size by at most 17 MB. */
const INFLATE_STEP = 16 * 1024;

/** How a snapshot file is read. */
export interface SnapshotFileOptions {
  /** The file's name in errors. */
  readonly name?: string;
}

/** Encodes a snapshot file. Throws a MachineError for a snapshot that could not be read back. */
export function encodeSnapshot(snapshot: Snapshot): Uint8Array {
  checkSnapshot(snapshot);
  const body = encode(snapshot, { ignoreUndefined: true });
  checkBodySize(body.length);
  const packed = deflateSync(body);

  const file = new Uint8Array(At.body + packed.length);
  const header = new DataView(file.buffer);
  file.set(MAGIC);
  file.set(packed, At.body);
  header.setUint32(At.version, snapshot.version, true);
  header.setUint32(At.bodySize, body.length, true);
  header.setUint32(At.crc, crcOf(file), true);
  return file;
}

/** Decodes a snapshot file. Throws a MachineError if it is damaged, newer or not a snapshot. */
export function decodeSnapshot(bytes: Uint8Array, { name }: SnapshotFileOptions = {}): Snapshot {
  try {
    return read(bytes);
  } catch (error) {
    if (name === undefined || !(error instanceof MachineError)) throw error;
    throw new MachineError(`${name}: ${error.message}`);
  }
}

function read(file: Uint8Array): Snapshot {
  if (file.length === 0) throw new MachineError('the file is empty');
  if (!MAGIC.every((byte, n) => file[n] === byte)) {
    throw new MachineError('the file is not an am186 snapshot');
  }
  const header = new DataView(file.buffer, file.byteOffset, file.length);
  const numberAt = (offset: number) => {
    if (offset + 4 > file.length) throw damaged('it ends within its header');
    return header.getUint32(offset, true);
  };
  // First, because a newer format may differ in all that follows.
  const version = numberAt(At.version);
  checkVersion(version);
  if (file.length > MAX_SNAPSHOT_FILE_SIZE) {
    throw new MachineError(`a snapshot file is at most ${MAX_SNAPSHOT_FILE_SIZE / MIB} MiB`);
  }
  const bodySize = numberAt(At.bodySize);
  if (numberAt(At.crc) !== crcOf(file)) {
    throw damaged('its checksum is wrong, so it was cut short or changed');
  }
  checkBodySize(bodySize);

  const snapshot = unpack(file.subarray(At.body), bodySize);
  checkSnapshot(snapshot);
  return snapshot;
}

function unpack(packed: Uint8Array, size: number): unknown {
  const wrongSize = damaged('its body does not have the size that its header gives');
  const body = new Uint8Array(size);
  let length = 0;
  const inflate = new Inflate((piece) => {
    if (length + piece.length > size) throw wrongSize;
    body.set(piece, length);
    length += piece.length;
  });
  try {
    for (let at = 0; at < packed.length; at += INFLATE_STEP) {
      inflate.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
    if (length < size) throw wrongSize;
    return decode(body, { maxArrayLength: size, maxExtLength: 0 });
  } catch (error) {
    throw error === wrongSize ? error : damaged('its body is not deflated MessagePack');
  }
}

function checkBodySize(size: number): void {
  if (size <= MAX_BODY_SIZE) return;
  throw new MachineError(
    `the snapshot holds ${size} bytes, and a file takes at most ${MAX_BODY_SIZE / MIB} MiB`,
  );
}

function crcOf(file: Uint8Array): number {
  return crc32.buf(file.subarray(At.bodySize)) >>> 0;
}
