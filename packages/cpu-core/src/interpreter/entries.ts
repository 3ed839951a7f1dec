import { CYCLE_CLOCKS } from '@am186/device';
import { entries, HANDLERS } from '#interpreter';
import { decode } from '../instructions/decode.js';
import { packEntry } from '../instructions/entry.js';

/** The entry for an instruction's first two bytes. `narrow` is 1 on an 8-bit bus. */
export function entryFor(bytes: number, narrow: number): number {
  const key = bytes | (narrow << 16);
  if (entries[key] === 0) {
    const decoded = decode(bytes & 0xff, bytes >> 8);
    const { number, form, isMemory } = decoded.variant;
    const saved = narrow && isMemory && form.isSameOn188 ? CYCLE_CLOCKS : 0;
    entries[key] = packEntry(decoded, HANDLERS[number].idleClocks - saved);
  }
  return entries[key];
}
