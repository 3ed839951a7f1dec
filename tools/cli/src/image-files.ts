import { existsSync } from 'node:fs';
import { hex, MEMORY_SIZE } from '@am186/device';
import {
  type Image,
  ImageError,
  MAX_IMAGE_FILE_SIZE,
  parseAddress,
  placeImage,
  readImage,
} from '@am186/images';
import { UsageError } from './errors.js';
import { readFile } from './files.js';

/** An image as it was read, where it is to go, and what messages call it. */
export interface ImageFile {
  readonly name: string;
  readonly image: Image;
  readonly address?: number;
}

/** Reads `IMAGE[@ADDRESS]` arguments. Images may overlap only where they agree. */
export function readImageFiles(args: readonly string[]): ImageFile[] {
  const files = args.map(readImageFile);
  if (files.length > 1) checkOverlaps(files);
  return files;
}

function readImageFile(argument: string): ImageFile {
  const { name, address } = split(argument);
  const image = readImage(readFile(name, MAX_IMAGE_FILE_SIZE, 'a firmware image'), { name });
  return { name, image, address };
}

function placed({ name, image, address }: ImageFile): Image {
  return address === undefined ? image : placeImage(image, address, { name });
}

/** A file's name may itself hold an @. */
function split(argument: string): { name: string; address?: number } {
  const at = argument.lastIndexOf('@');
  if (at <= 0 || existsSync(argument)) return { name: argument };
  const name = argument.slice(0, at);
  try {
    return { name, address: parseAddress(argument.slice(at + 1)) };
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
    if (existsSync(name)) throw new UsageError(`${name}: ${error.message}`);
    return { name: argument };
  }
}

function checkOverlaps(files: readonly ImageFile[]): void {
  const memory = new Uint8Array(MEMORY_SIZE);
  const owners = new Int32Array(MEMORY_SIZE).fill(-1);
  for (const [index, file] of files.entries()) {
    for (const { address, bytes } of placed(file).segments) {
      const clash = bytes.findIndex(
        (byte, n) => owners[address + n] >= 0 && memory[address + n] !== byte,
      );
      if (clash >= 0) {
        const other = files[owners[address + clash]].name;
        throw new UsageError(
          `${file.name}: overlaps ${other} with different data at ${hex(address + clash, 5)}; place one with IMAGE@ADDRESS`,
        );
      }
      memory.set(bytes, address);
      owners.fill(index, address, address + bytes.length);
    }
  }
}
