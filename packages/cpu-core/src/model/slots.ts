import { MEMORY_SIZE, PAGE_SIZE } from '@am186/device';

/**
 * The processor's state is one Int32Array, whose elements are called slots. These are their
 * indices.
 */
export const Slot = {
  // The registers, in the order that instructions number them.
  AX: 0,
  CX: 1,
  DX: 2,
  BX: 3,
  SP: 4,
  BP: 5,
  SI: 6,
  DI: 7,
  // Segment registers are kept as base addresses: the value times 16.
  ES: 8,
  CS: 9,
  SS: 10,
  DS: 11,
  /** Always 0: the base or index of an address that has none. */
  zero: 12,
  IP: 13,

  // Flags are kept in the form that is cheapest to produce; see flags.ts.
  CF: 14,
  overflowBits: 15,
  auxiliaryBits: 16,
  result: 17,
  TF: 18,
  IF: 19,
  DF: 20,

  /**
   * The prefetch queue's fill level, as the half clocks of fetching that have been done ahead of
   * IP.
   */
  prefetched: 21,
  /**
   * The half clocks that it takes to fetch one byte from the memory that holds the current code.
   */
  byteCost: 22,
  /** `prefetched` when the queue is full. */
  fullQueue: 23,
  /** 1 on the 188's 8-bit bus, else 0. */
  narrow: 24,

  /** The clocks left in this time slice. An instruction starts only while it is above 0. */
  budget: 25,
  /** Instructions started in this slice. */
  count: 26,
  /**
   * `count` at the last load of a segment register, and at the last STI, for their interrupt
   * shadows.
   */
  segmentLoadedAt: 27,
  stiAt: 28,
  /** The level on INTR. */
  intr: 29,

  /** IP at the instruction's first prefix. */
  startIp: 30,
  /** The slot of the segment that a prefix named, or 0. */
  override: 31,
  /** The REP or REPNE prefix byte, or 0. It stays until the last element is done. */
  repeat: 32,
  /** 1 after a LOCK prefix. */
  locked: 33,

  /** Where the translator's marks start in the WebAssembly memory. */
  marksOffset: 34,
  /** Incremented to make every translated region stale. */
  epoch: 35,
  /** The number of the translated region that ran last. */
  region: 36,

  /** The variant of the string instruction that is part way through its elements, or 0. */
  repeating: 37,
  /** The type of the handler that was entered last, for observers. */
  lastInterrupt: 38,
  /** While translated code calls a device: `budget` at the start of that instruction. */
  startBudget: 39,

  // On the slow path: the segment's slot, the offset and the address of ModRM's memory operand.
  operandSegment: 40,
  operandOffset: 41,
  operandAddress: 42,

  /** Which branches are recorded, as a `Traced`, and where the next record goes. */
  tracedBranches: 43,
  branchIndex: 44,
} as const;

const PAGES = MEMORY_SIZE / PAGE_SIZE;

/**
 * Copies of the bus's read and write page tables follow, because one array is faster to reach than
 * three. An entry is the page's offset in memory plus the clocks of a bus cycle, or 0 if the page
 * is not directly mapped.
 */
export const READ_PAGES = 64;
export const WRITE_PAGES: number = READ_PAGES + PAGES;
/**
 * Countdowns for branch targets, by `hotCounterIndex`. When one expires, the translator takes a
 * sample.
 */
export const HOT_COUNTERS: number = WRITE_PAGES + PAGES;
export const HOT_COUNTER_COUNT = 0x2000;

export const SLOT_COUNT: number = HOT_COUNTERS + HOT_COUNTER_COUNT;

export function hotCounterIndex(address: number): number {
  return address & (HOT_COUNTER_COUNT - 1);
}
