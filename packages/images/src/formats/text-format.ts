import type { Image } from '../image.js';
import type { Fail } from '../image-error.js';

/** A format that is lines of text. */
export interface TextFormat {
  /** Matches the start of a line that marks a file as this format. Its flags are `im`. */
  readonly record: RegExp;
  read(text: string, fail: Fail): Image;
}
