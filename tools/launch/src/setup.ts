import type { Entry } from '@am186/images';

/** What to run, in the terms of the command line. Each field but `images` is the flag of its name. */
export interface Setup {
  readonly images: readonly string[];
  readonly chip?: string;
  readonly board?: string;
  readonly swapBytes?: boolean;
  readonly entry?: Entry;
  readonly monitor?: boolean;
  readonly args?: string;
  readonly restore?: string;
  readonly symbols?: readonly string[];
  readonly sourceDir?: readonly string[];
}
