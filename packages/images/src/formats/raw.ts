import { MEMORY_SIZE } from '../address.js';
import type { Image } from '../image.js';
import type { Fail } from '../image-error.js';

/** A dump of a boot ROM. It ends at FFFFFh, which puts its reset vector at FFFF0h. */
export function readRaw(content: Uint8Array, fail: Fail): Image {
  if (content.length > MEMORY_SIZE) {
    fail(`a raw image of ${content.length} bytes does not fit in the 1 MB address space`);
  }
  const segment = { address: MEMORY_SIZE - content.length, bytes: new Uint8Array(content) };
  return { format: 'raw', segments: [segment], entry: undefined };
}
