import { MEMORY_SIZE } from './contracts/address-space.js';
import { hexDigits } from './hex.js';

/** A place in code, as CS:IP. */
export interface CodeLocation {
  /** The code segment. */
  readonly cs: number;
  /** The offset within it. */
  readonly ip: number;
}

/** The physical address of CS:IP. It wraps at 1 MB, as the chip's does. */
export function physicalAddress(location: CodeLocation): number {
  return (location.cs * 16 + location.ip) % MEMORY_SIZE;
}

/** Formats CS:IP as a debugger does: `F000:0100`. */
export function formatLocation(location: CodeLocation): string {
  return `${hexDigits(location.cs)}:${hexDigits(location.ip)}`;
}
