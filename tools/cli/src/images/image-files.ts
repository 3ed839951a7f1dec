import { type Image, MAX_IMAGE_FILE_SIZE, pairImages, readImage, swapBytes } from '@am186/images';
import { readFile } from '../files.js';
import { type ImageArgument, parseImageArgument } from './argument.js';

/** An image as it was read, where it is to go, and what messages call it. */
export interface ImageFile extends ImageArgument {
  readonly image: Image;
  /** Whether its bytes were exchanged after it was read. */
  readonly isSwapped?: boolean;
}

/** Reads what IMAGE arguments name. */
export function readImageFiles(args: readonly string[], isSwapped = false): ImageFile[] {
  return args.map(parseImageArgument).map((argument) => {
    const [first, odd] = argument.paths.map((name) =>
      readImage(readFile(name, MAX_IMAGE_FILE_SIZE, 'a firmware image'), { name }),
    );
    const image = odd ? pairImages(first, odd, argument) : first;
    return { ...argument, image: isSwapped ? swapBytes(image, argument) : image, isSwapped };
  });
}
