// The public and debug symbols of an absolute OMF-86 file.

import type { ByteReader } from '../formats/byte-reader.js';
import {
  type OmfRecord,
  RECORD,
  readFrame,
  readIndex,
  readProcedure,
} from '../formats/omf-record.js';
import { offsetOf } from '../programs/program.js';
import type { SymbolEntry } from './symbols.js';

/** DEBSYM's first byte for plain addresses. Other symbols are on the stack or behind a pointer. */
const STATIC_SYMBOLS = 0;

interface Found {
  readonly name: string;
  readonly frame: number;
  readonly offset: number;
}

/** Gathers symbols, record by record. */
export class OmfSymbols {
  readonly #publics: Found[] = [];
  readonly #procedures: (Found & { readonly size: number })[] = [];
  readonly #locals: Found[] = [];
  /** The end of the segments that lie in frame 0. */
  #endOfFrameZero = 0;

  /** Reads the symbols of a record. Other types of record are ignored. */
  take({ type, body }: OmfRecord): void {
    if (type === RECORD.PUBDEF) readList(body, this.#publics);
    else if (type === RECORD.LOCSYM) readList(body, this.#locals);
    else if (type === RECORD.DEBSYM && body.byte() === STATIC_SYMBOLS) readList(body, this.#locals);
    else if (type === RECORD.BLKDEF) this.#takeBlock(body);
    else if (type === RECORD.SEGDEF) this.#takeSegment(body);
  }

  /** Public symbols come first, since the first symbol wins a shared name or address. */
  finish(): SymbolEntry[] {
    const procedures = new Map(
      this.#procedures.map((one) => [offsetOf(one.frame, one.offset), one]),
    );
    return [...this.#publics, ...this.#procedures, ...this.#locals].map(
      ({ name, frame, offset }) => {
        const address = offsetOf(frame, offset);
        // A constant is written as an offset in frame 0.
        const symbol = { name, address, isAbsolute: frame === 0 && offset >= this.#endOfFrameZero };
        const procedure = procedures.get(address);
        if (procedure?.name !== name) return symbol;
        return { ...symbol, isFunction: true, ...(procedure.size > 0 && { size: procedure.size }) };
      },
    );
  }

  #takeBlock(body: ByteReader): void {
    const procedure = readProcedure(body);
    if (procedure?.name) this.#procedures.push(procedure);
  }

  #takeSegment(body: ByteReader): void {
    const isAbsolute = body.byte() >> 5 === 0;
    if (!isAbsolute || body.word() !== 0) return;
    this.#endOfFrameZero = Math.max(this.#endOfFrameZero, body.byte() + body.word());
  }
}

/** A base, and then a name, an offset and a type for each symbol. */
function readList(body: ByteReader, list: Found[]): void {
  const frame = readFrame(body);
  while (frame !== undefined && !body.isAtEnd) {
    const [name, offset, _type] = [body.name(), body.word(), readIndex(body)];
    if (name !== '') list.push({ name, frame, offset });
  }
}
