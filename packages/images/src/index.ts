export { parseAddress, parseEntry } from './address.js';
export type { Entry, Image, ImageOptions, Segment } from './image.js';
export { ImageError } from './image-error.js';
export { placeImage } from './place-image.js';
export { MAX_IMAGE_FILE_SIZE, readImage } from './read-image.js';
