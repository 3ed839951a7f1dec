import { MEMORY_SIZE, PAGE_SIZE, type PageTable } from '@am186/device';
import { accessClocksOf, offsetIn } from '@am186/device/internal';
import type { Code } from '../code/code.js';
import type { Value } from '../code/value.js';
import type { Width } from '../model/backend.js';
import type { DirectAccess } from '../model/fast-backend.js';

/**
 * The contiguous RAM that holds the stack, and so nearly always the data too. Translated code
 * speculates that memory operands lie in it. One range check, the guard, then replaces the page
 * table look-up, and the clocks of the access are a constant.
 */
export interface MainRam {
  /** Its first physical address. */
  readonly first: number;
  /** A power of two. */
  readonly size: number;
  /** The page table's entry for its first page. Under an overlay, that of the RAM beneath. */
  readonly pageEntry: number;
  readonly overlay: Overlay | undefined;
}

/** Internal RAM that lies over some of the main RAM. Reads come from it, and writes reach both. */
interface Overlay {
  /** Its offset from `MainRam.first`. */
  readonly start: number;
  /** A power of two. */
  readonly size: number;
  /** How far its bytes are from the bytes beneath, in the page table's memory. */
  readonly distance: number;
  /**
   * Whether stack accesses speculate on the overlay alone. The stack must be in it, and all of `size`
   * within the main RAM, because `isStillMapped` checks no page beyond that.
   */
  readonly holdsStack: boolean;
}

/** Finds the contiguous RAM around `stackTop`, and trims it to a power of two. */
export function findMainRam(pages: PageTable, stackTop: number): MainRam | undefined {
  const { read, write, writeThrough } = pages;
  const entryOf = (page: number) => write[page] || writeThrough[page];
  const stackPage = stackTop >> 8;
  if (entryOf(stackPage) === 0) return undefined;
  let [low, high] = [stackPage, stackPage + 1];
  while (entryOf(low - 1) === entryOf(low) - PAGE_SIZE) low--;
  while (entryOf(high) === entryOf(high - 1) + PAGE_SIZE) high++;
  const count = 2 ** Math.floor(Math.log2(high - low));
  const first = stackPage < low + count ? low : high - count;

  const beneath = writeThrough.subarray(first, first + count);
  const start = beneath.findIndex(Boolean);
  const covered = 2 ** Math.ceil(Math.log2(beneath.findLastIndex(Boolean) + 1 - start));
  const ram: MainRam = {
    first: first * PAGE_SIZE,
    size: count * PAGE_SIZE,
    pageEntry: entryOf(first),
    overlay:
      start < 0
        ? undefined
        : {
            start: start * PAGE_SIZE,
            size: covered * PAGE_SIZE,
            distance: offsetIn(read[first + start], 0) - offsetIn(beneath[start], 0),
            holdsStack: writeThrough[stackPage] !== 0 && start + covered <= count,
          },
  };
  // The check fails if the two RAMs differ in timing.
  return start < 0 || isStillMapped(ram, pages) ? ram : undefined;
}

/** Whether the page table still maps the RAM, and its overlay, with the same timing. */
export function isStillMapped(ram: MainRam, { read, write, writeThrough }: PageTable): boolean {
  const { first, size, pageEntry, overlay } = ram;
  for (let at = 0; at < size; at += PAGE_SIZE) {
    const [page, entry] = [(first + at) >> 8, pageEntry + at];
    const isMapped =
      overlay && ((at - overlay.start) & -overlay.size) === 0
        ? writeThrough[page] === entry && read[page] === entry + overlay.distance
        : write[page] === entry;
    if (!isMapped) return false;
  }
  return true;
}

/**
 * Emits an access that speculates that `address` is in the main RAM, and its guard. A word at an odd
 * address also fails the guard, so that the clocks of an access that passes are a constant.
 * `stackBase` is the value of SS, by which an access to the stack is recognized.
 */
export function speculateInMainRam(
  code: Code,
  { first, size, pageEntry, overlay }: MainRam,
  address: Value,
  stackBase: Value | undefined,
  width: Width,
  narrow: number,
): { access: DirectAccess; guardFails: Value } {
  const clocksOf = (bytes: number) => code.value(accessClocksOf(pageEntry, 0, bytes, narrow));
  const clocks = { 8: clocksOf(1), 16: clocksOf(2) };
  // An address that wraps at 1 MB may as well fail the guard, so it needs no mask.
  const isMasked = address.operator === 'and' && address.inputs[1].constant === MEMORY_SIZE - 1;
  const sum = isMasked ? address.inputs[0] : address;
  // `length` is a power of two, so `-length` masks the bits that are set only outside the range.
  const isOutside = (offset: Value, length: number) => offset.and(-length | (width === 16 ? 1 : 0));
  const start = offsetIn(pageEntry, 0);

  if (overlay?.holdsStack && sum.operator === 'add' && sum.inputs[0] === stackBase) {
    const inOverlay = sum.minus(first + overlay.start).named('offsetInOverlay');
    const beneath = inOverlay.plus(start + overlay.start);
    const offset = inOverlay.plus(start + overlay.start + overlay.distance);
    return {
      access: { address, clocks, isRam: true, offset, beneath },
      guardFails: isOutside(inOverlay, overlay.size),
    };
  }
  const inRam = sum.minus(first).named('offsetInRam');
  let access: DirectAccess = { address, clocks, isRam: true, offset: inRam.plus(start) };
  if (overlay) {
    const isUncovered = inRam.minus(overlay.start).and(-overlay.size);
    const onTop = isUncovered.select(start, start + overlay.distance);
    access = { ...access, offset: inRam.plus(onTop), beneath: access.offset };
  }
  return { access, guardFails: isOutside(inRam, size) };
}
