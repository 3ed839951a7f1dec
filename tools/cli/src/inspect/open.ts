import type { Entry } from '@am186/images';
import {
  type ImageFile,
  type LoadedFile,
  loadImages,
  openChipAndBoard,
  type ProgramFile,
  readImageFiles,
} from '@am186/launch';
import { Machine } from '@am186/system';
import { messageLine } from '../errors.js';
import { Disk } from '../files.js';
import type { InspectOptions } from './options.js';

/** A machine at reset, with images in it. */
export interface Opened {
  readonly machine: Machine;
  readonly files: readonly LoadedFile[];
}

/**
 * Loads images as `am186 run` does, and prints the same notes. A program is parsed but not loaded.
 */
export async function open(
  images: readonly string[],
  options: InspectOptions,
  entry: Entry | undefined,
): Promise<Opened | ProgramFile> {
  const disk = new Disk();
  const { chip, board } = await openChipAndBoard(disk, options);
  const machine = new Machine({ chip, board, engine: 'interpreter' });
  const given = readImageFiles(disk, { ...options, images });
  if ('program' in given) return given;
  const { files, notes } = loadImages(machine, board ? given : given.map(unbounded), entry);
  for (const note of notes) process.stderr.write(messageLine(note));
  return { machine, files };
}

/** Gives a raw dump an explicit address, so that it may be larger than the generic board's ROM. */
function unbounded(file: ImageFile): ImageFile {
  const { image, address, part } = file;
  if (image.format !== 'raw' || address !== undefined || part !== undefined) return file;
  return { ...file, address: image.segments[0].address };
}
