import {
  type Image,
  MAX_IMAGE_FILE_SIZE,
  type Program,
  pairImages,
  readImage,
  readProgram,
  swapBytes,
} from '@am186/images';
import { type ImageArgument, parseImageArgument } from './argument.js';
import { UsageError } from './errors.js';
import { type Files, readFile } from './files.js';
import type { Setup } from './setup.js';

/** An image that has been read, with its load address and its name for messages. */
export interface ImageFile extends ImageArgument {
  readonly image: Image;
  /** Whether its bytes were exchanged after it was read. */
  readonly isSwapped?: boolean;
}

/** A .COM, .EXE or AMD LPD file. */
export interface ProgramFile {
  readonly name: string;
  readonly program: Program;
}

/** What IMAGE arguments name: any number of images, or else one program. */
export type Firmware = readonly ImageFile[] | ProgramFile;

/** Reads what IMAGE arguments name. Each file is read once, since it may be a pipe. */
export function readImageFiles(source: Files, setup: Setup): Firmware {
  const files: ImageFile[] = [];
  for (const argument of setup.images.map((text) => parseImageArgument(source, text))) {
    const halves: Image[] = [];
    const isPlaced = argument.address !== undefined || argument.part !== undefined;
    for (const name of argument.paths) {
      const content = readFile(source, name, MAX_IMAGE_FILE_SIZE, 'a firmware image');
      const program = readProgram(content, { name, isPlaced });
      if (program !== undefined) {
        const clash = findClash(argument, setup);
        if (clash === undefined) return { name, program };
        throw new UsageError(`${name}: the monitor loads a program, so it cannot go with ${clash}`);
      }
      halves.push(readImage(content, { name, isPlaced }));
    }
    const image = halves.length > 1 ? pairImages(halves[0], halves[1], argument) : halves[0];
    const isSwapped = setup.swapBytes;
    files.push({ ...argument, image: isSwapped ? swapBytes(image, argument) : image, isSwapped });
  }
  return files;
}

function findClash(argument: ImageArgument, setup: Setup): string | undefined {
  if (setup.images.length > 1) return 'another file; its own arguments go in --args';
  if (argument.paths.length > 1) return 'another file';
  if (argument.address !== undefined || argument.part !== undefined) return 'a place after @';
  if (setup.swapBytes) return '--swap-bytes';
  return setup.entry === undefined ? undefined : '--entry';
}
