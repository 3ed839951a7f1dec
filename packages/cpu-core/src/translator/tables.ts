// The tables that translated code shares with JavaScript. They lie in the slots array, after the
// interpreter's part of it (model/slots.ts).
import { MEMORY_SIZE, PAGE_SIZE } from '@am186/device';
import { POOL_START } from '@am186/device/internal';
import type { Code } from '../code/code.js';
import type { Value } from '../code/value.js';
import type { Layout } from '../code/webassembly.js';
import type { DirectAccess } from '../model/fast-backend.js';
import { SLOT_COUNT } from '../model/slots.js';
import { PREFETCHED_AFTER_JUMP } from '../model/timing.js';

export const MAX_REGIONS = 512;
export const MAX_BLOCKS = 1024;

/**
 * The write page table for WebAssembly code. The one for JavaScript omits pages that hold translated
 * code, and those with a RAM beneath.
 */
export const ALL_WRITE_PAGES: number = SLOT_COUNT;
/** For each page, the distance to the RAM beneath it, or 0. See `PageTable.writeThrough`. */
export const DISTANCES_BENEATH: number = ALL_WRITE_PAGES + MEMORY_SIZE / PAGE_SIZE;
/** For each region, the `Slot.epoch` in which it was last found to match memory. */
export const REGION_EPOCHS: number = DISTANCES_BENEATH + MEMORY_SIZE / PAGE_SIZE;
/**
 * The entry table: a direct-mapped cache from a block entry to its code. At each `entryIndex` are
 * two slots, the `entryTag` and the `destination`.
 */
export const ENTRY_TABLE: number = REGION_EPOCHS + MAX_REGIONS;
/** The descriptors that the processor has used, for the WebAssembly fast path. */
export const DESCRIPTORS: number = ENTRY_TABLE + (1 << 17);
export const TRANSLATOR_SLOT_COUNT: number = DESCRIPTORS + (1 << 16);

/**
 * Room for 32,768 branch records. Nothing tests for a full buffer: a slice has at most 2^18 clocks
 * (`LONGEST_SLICE`), and a branch takes at least 11.
 */
export const BRANCH_BUFFER_WORDS: number = 1 << 17;

/** Where the tables lie in the WebAssembly memory, if the page table's bytes are the whole pool. */
export const STANDARD_LAYOUT: Layout = {
  slots: 0,
  descriptors: 4 * DESCRIPTORS,
  byte: POOL_START,
  word: POOL_START,
  dword: POOL_START,
};

/** Why translated code returned. A region returns only `leftRegion`, or the number of a side exit. */
export const Exit = {
  /** Execution left the region. From the dispatcher: no region has an entry for CS:IP. */
  leftRegion: 0,
  /** The next instruction must take the interpreter's slow path. */
  slowPath: 1,
  /** The slice may end before the next budget check, so the interpreter must finish it. */
  budgetLow: 2,
  /** The next region is stale, and must be compared with memory first. */
  stale: 3,
  /** As `slowPath`, for an instruction that speculated that its operands were in the main RAM. */
  guardMiss: 4,
} as const;

/** The number of a region's first side exit. It is above every `Exit`. */
export const FIRST_SIDE_EXIT = 8;

/**
 * A way out of the middle of a block. The code there only returns the exit's number, which keeps it
 * small, and the translator then applies this record to the slots.
 */
export interface SideExit {
  /** An `Exit`. */
  readonly reason: number;
  /** These two are undefined if their slots are already right. */
  readonly ip: number | undefined;
  readonly prefetched: number | undefined;
  /** The clocks and the instructions since the block began, which the slots do not yet include. */
  readonly clocks: number;
  readonly count: number;
}

/**
 * A point at which translated code can be entered. It includes the state of the prefetch queue, so
 * that the clocks of every instruction in the block are known at translation time.
 */
export interface BlockEntry {
  /** The segment's base address. */
  readonly cs: number;
  readonly ip: number;
  /** The value of `Slot.prefetched`. */
  readonly prefetched: number;
}

/** Packs a block entry into one number, as a key for maps. */
export function entryKey({ cs, ip, prefetched }: BlockEntry): number {
  return (prefetched * 0x10000 + cs / 16) * 0x10000 + ip;
}

/** CS:IP in 32 bits, to tell apart the entries that share an index. */
export function entryTag(cs: number, ip: number): number {
  return (cs << 12) | ip;
}

/**
 * The slot of a block entry in the entry table. Each address, modulo 32 KB, has two places: one for
 * the queue's state after a jump, and one for any other state.
 */
export function entryIndex(cs: number, ip: number, prefetched: number): number {
  return ENTRY_TABLE + (((cs + ip) & 0x7fff) << 2) + (prefetched === PREFETCHED_AFTER_JUMP ? 0 : 2);
}

/**
 * Packs `prefetched` into bits 19 and up, the region's number into bits 18-10, and the block's into
 * bits 9-0. Regions are numbered from 1, so 0 means an empty place.
 */
export function destination(prefetched: number, region: number, block: number): number {
  return (prefetched * MAX_REGIONS + region) * MAX_BLOCKS + block;
}

export function regionOf(packed: number): number {
  return (packed >> 10) % MAX_REGIONS;
}

export function prefetchedOf(packed: number): number {
  return packed >> 19;
}

/**
 * Emits a look-up in the entry table, which must agree with the functions above. `region` is 0 if
 * the table does not hold the entry.
 */
export function findEntry(
  code: Code,
  cs: Value,
  ip: Value,
  prefetched: Value,
): { region: Value; block: Value } {
  const index = cs
    .plus(ip)
    .and(0x7fff)
    .shiftLeft(2)
    .or(prefetched.isNot(PREFETCHED_AFTER_JUMP).shiftLeft(1))
    .named('entryIndex');
  const tag = code.load('slots', index.plus(ENTRY_TABLE));
  const packed = code.load('slots', index.plus(ENTRY_TABLE + 1)).named('destination');
  const mismatch = tag.xor(cs.shiftLeft(12).or(ip)).or(packed.shiftRight(19).xor(prefetched));
  return {
    region: mismatch.select(0, packed.bits(10, 9)),
    block: packed.bits(0, 10).named('foundBlock'),
  };
}

/** Emits a look-up of where a write is repeated. With no RAM beneath, that is its own offset. */
export function findOffsetBeneath(code: Code, { address, offset }: DirectAccess): Value {
  const distance = code.load('slots', address.shiftRight(8).plus(DISTANCES_BENEATH));
  return offset.plus(distance).named('offsetBeneath');
}
