import { MEMORY_SIZE } from './address.js';
import { chipSizeFor } from './chip-size.js';
import { endOf } from './flat.js';
import type { Image } from './image.js';
import { placeImage } from './place-image.js';
import { boots, findJump, RESET_CODE_SIZE, RESET_VECTOR, resetCodeOf } from './reset-code.js';

/**
 * A file made for a device programmer counts from the start of its chip. For such a file this gives
 * the address to place it at, so that it ends at the top of memory. It is one if it has no start
 * record, nothing at FFFF0h, and a jump there once it is moved.
 */
export function findChipBase(image: Image): number | undefined {
  const end = endOf(image);
  // A linker gives every ELF file an entry, so there it says nothing.
  const hasStart = image.entry !== undefined && image.format !== 'elf';
  if (image.format === 'raw' || hasStart || end > RESET_VECTOR) return undefined;
  const size = Math.ceil(end / RESET_CODE_SIZE) * RESET_CODE_SIZE;
  const moved = placeImage(image, MEMORY_SIZE - size);
  // A program for RAM may well end in a jump, so a size that no chip has needs better evidence.
  const isBootRom =
    size === chipSizeFor(size) && image.entry === undefined
      ? findJump(resetCodeOf(moved)) !== undefined
      : boots(moved);
  return isBootRom ? MEMORY_SIZE - size : undefined;
}
