import { MEMORY_SIZE, PAGE_SIZE } from '@am186/device';

/** The processor's state is one Int32Array. These are its indices. */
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

  /** The fetching done ahead, in half clocks. This is the whole prefetch queue. */
  ahead: 21,
  /** The half clocks that one byte of code takes to fetch, where the processor now runs. */
  byteCost: 22,
  /** `ahead` when the queue is full. */
  fullQueue: 23,
  /** 1 on an 8-bit bus, else 0. */
  narrow: 24,

  /** Clocks left in this slice of the run. An instruction starts only while it is above 0. */
  budget: 25,
  /** Instructions started in this slice. */
  count: 26,
  /** `count` at the last load of a segment register, and at the last STI. */
  segmentLoadedAt: 27,
  enabledAt: 28,
  /** The level on INTR. */
  request: 29,

  /** IP at the instruction's first prefix. */
  start: 30,
  /** The slot of the segment that a prefix named, or 0. */
  override: 31,
  /** The REP or REPNE prefix byte, or 0. It stays until the last element is done. */
  repeat: 32,
  locked: 33,

  /** What each jump takes from its target's entry in HEAT: 1 with a translator, else 0. */
  heatStep: 34,
  /** Moves on whenever translated code may have gone out of date. */
  epoch: 35,
  /** The translated region that ran last. */
  region: 36,
} as const;

const PAGES = MEMORY_SIZE / PAGE_SIZE;

/** A copy of the page table follows the slots, because one array is quicker to reach than three. */
export const READ_PAGES = 64;
export const WRITE_PAGES: number = READ_PAGES + PAGES;
/** A countdown for each jump target. When one runs out, the interpreter calls on the translator. */
export const HEAT: number = WRITE_PAGES + PAGES;
export const HEAT_SIZE = 0x2000;

export const SLOT_COUNT: number = HEAT + HEAT_SIZE;

export function heatIndex(address: number): number {
  return address & (HEAT_SIZE - 1);
}
