import { CYCLE_CLOCKS } from '@am186/device';
import { descriptors, HANDLERS } from '#interpreter';
import { decode } from '../instructions/decode.js';
import { packDescriptor } from '../instructions/descriptor.js';

/** Lets the fast path run an instruction while branches are traced. `traced` is a `Traced`. */
export function allowWhileTracing(bytes: number, narrow: number, traced: number): void {
  descriptors[bytes | (narrow << 16) | (traced << 17)] = descriptorFor(bytes, narrow);
}

/**
 * The descriptor for an instruction's first two bytes, decoded on first use and then cached.
 * `narrow` is 1 on an 8-bit bus.
 */
export function descriptorFor(bytes: number, narrow: number): number {
  const key = bytes | (narrow << 16);
  if (descriptors[key] === 0) {
    const decoded = decode(bytes & 0xff, bytes >> 8);
    const { number, form, isMemory } = decoded.variant;
    const saved = narrow && isMemory && form.isSameOn188 ? CYCLE_CLOCKS : 0;
    descriptors[key] = packDescriptor(decoded, HANDLERS[number].idleClocks - saved);
  }
  return descriptors[key];
}
