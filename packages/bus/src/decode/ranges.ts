import { MEMORY_SIZE, type Space } from '@am186/device';
import { checkChoice, checkWhole } from '../checks.js';

/** A range of memory addresses or I/O ports. */
export interface AddressRange {
  /** Whether they are addresses or ports. */
  readonly space: Space;
  /** The lowest address. */
  readonly first: number;
  /** The highest address, inclusive. */
  readonly last: number;
}

/** The highest address of a space, which is also the mask that wraps addresses into it. */
export function lastAddress(space: Space): number {
  return space === 'io' ? 0xffff : MEMORY_SIZE - 1;
}

/** The number of the page that holds an address. */
export function pageOf(address: number): number {
  return address >> 8;
}

/** Throws a RangeError unless `space` is `memory` or `io`. */
export function checkSpace(space: Space): void {
  checkChoice('The space', space, ['memory', 'io']);
}

/** Returns `range`, or throws a RangeError unless it lies within its space. */
export function checkRange(range: AddressRange): AddressRange {
  checkSpace(range.space);
  checkWhole('first', range.first, 0, lastAddress(range.space));
  checkWhole('last', range.last, range.first, lastAddress(range.space));
  return range;
}
