import { MEMORY_SIZE } from './address.js';
import { chipSizeFor } from './chip-size.js';
import { endOf } from './flat.js';
import type { Image } from './image.js';
import { placeImage } from './place-image.js';
import { boots, findJump, RESET_CODE_SIZE, RESET_VECTOR, resetCodeOf } from './reset-code.js';

/**
 * A file made for a device programmer counts from the start of its chip. For such a file, returns
 * the address at which it ends at the top of memory. A file qualifies if it has no start record,
 * has nothing at FFFF0h, and has a jump there once it is moved.
 */
export function findChipBase(image: Image): number | undefined {
  const end = endOf(image);
  // A linker gives every ELF file an entry point, so there the entry is no evidence.
  const hasStart = image.entry !== undefined && image.format !== 'elf';
  if (image.format === 'raw' || hasStart || end > RESET_VECTOR) return undefined;
  const size = Math.ceil(end / RESET_CODE_SIZE) * RESET_CODE_SIZE;
  const moved = placeImage(image, MEMORY_SIZE - size);
  // A program for RAM may also end in a jump. So unless the size is a power of two, require a far
  // jump into the image itself.
  const isBootRom =
    size === chipSizeFor(size) && image.entry === undefined
      ? findJump(resetCodeOf(moved)) !== undefined
      : boots(moved);
  return isBootRom ? MEMORY_SIZE - size : undefined;
}
