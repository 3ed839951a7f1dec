import type { Fail } from './image-error.js';

/** The largest file that is read, 16 MiB. Check a file against it before reading it in. */
export const MAX_IMAGE_FILE_SIZE: number = 16 * 1024 * 1024;

/** Fails if the content is larger than that. */
export function checkFileSize(
  { length }: ArrayLike<unknown>,
  fail: Fail,
  what = 'a firmware image',
): void {
  if (length > MAX_IMAGE_FILE_SIZE) fail(`the file is over 16 MiB, too large to be ${what}`);
}
