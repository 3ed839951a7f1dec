import type { ImageLines } from '../image.js';
import { ImageError } from '../image-error.js';
import { type LineRange, moveLines } from './line-table.js';

/** Calls `compute` when its result is first asked for, and keeps the result. */
export function lazily<T>(compute: () => T): () => T {
  let kept: { value: T } | undefined;
  return () => {
    kept ??= { value: compute() };
    return kept.value;
  };
}

/** Lines that are read on first use. Firmware runs without them, so an ImageError is not thrown. */
export function deferLines(read: () => readonly LineRange[]): ImageLines {
  return deferred(() => {
    try {
      return { ranges: read() };
    } catch (error) {
      if (error instanceof ImageError) return { ranges: [], problem: error.message };
      throw error;
    }
  });
}

/** Moves an image's lines without reading them. */
export function moveImageLines(lines: ImageLines, distance: number): ImageLines {
  return deferred(() => ({ ranges: moveLines(lines.ranges, distance), problem: lines.problem }));
}

function deferred(read: () => ImageLines): ImageLines {
  const lines = lazily(read);
  return {
    get ranges() {
      return lines().ranges;
    },
    get problem() {
      return lines().problem;
    },
  };
}
