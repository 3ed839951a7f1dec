import { MEMORY_SIZE, PAGE_SIZE, type PageTable } from '@am186/device';
import { VARIANTS, type Variant } from '../instructions/decode.js';
import { entryLength, variantNumber } from '../instructions/entry.js';
import { entryFor } from '../interpreter/entries.js';

/** A prefix, or an instruction after its prefixes. */
interface Piece {
  readonly variant: Variant;
  readonly entry: number;
  readonly head: number;
  readonly tail: number;
}

export interface Instruction {
  /** Any segment prefix, then the instruction itself. */
  readonly pieces: readonly Piece[];
  readonly address: number;
  /** In the page table's bytes. */
  readonly offset: number;
  readonly length: number;
}

/** The most bytes that the queue holds behind an instruction. */
export const QUEUE_BYTES = 6;

/** One prefix, the longest instruction, and the queue behind it. */
const REACH = 1 + 6 + QUEUE_BYTES;

/**
 * Reads the instruction at CS:IP, if it and the queue behind it lie in a row in plain memory whose
 * cycles take `cycleClocks`.
 */
export function readInstruction(
  pages: PageTable,
  isNarrow: boolean,
  cycleClocks: number,
  cs: number,
  ip: number,
): Instruction | undefined {
  const address = (cs + ip) % MEMORY_SIZE;
  const [first, last] = [address >> 8, ((address + REACH) % MEMORY_SIZE) >> 8];
  const page = pages.read[first];
  const isInRow = first === last || pages.read[last] === page + PAGE_SIZE;
  if (page % PAGE_SIZE !== cycleClocks || !isInRow) return undefined;

  const offset = page - cycleClocks + (address % PAGE_SIZE);
  const pieces = [readPiece(pages.bytes, offset, isNarrow)];
  if (pieces[0].variant.form.isPrefix) pieces.push(readPiece(pages.bytes, offset + 1, isNarrow));
  const length = pieces.reduce((sum, { entry }) => sum + entryLength(entry), 0);
  return ip + REACH > 0x10000 ? undefined : { pieces, address, offset, length };
}

function readPiece(bytes: Uint8Array, at: number, isNarrow: boolean): Piece {
  const word = (n: number) => bytes[at + n] | (bytes[at + n + 1] << 8);
  const entry = entryFor(word(0), +isNarrow);
  return {
    variant: VARIANTS[variantNumber(entry) - 1],
    entry,
    head: word(0) | (word(2) << 16),
    tail: word(4),
  };
}
