export { parseAddress, parseEntry } from './address.js';
export { pairImages, swapBytes } from './byte-lanes.js';
export { findChipBase } from './chip-offsets.js';
export { type DumpFault, findDumpFault, findRepeatSize } from './dump-faults.js';
export type { Entry, Image, ImageOptions, Segment } from './image.js';
export { ImageError } from './image-error.js';
export { placeImage } from './place-image.js';
export { MAX_IMAGE_FILE_SIZE, readImage } from './read-image.js';
