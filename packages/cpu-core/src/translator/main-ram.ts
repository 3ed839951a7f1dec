import { PAGE_SIZE, type PageTable } from '@am186/device';

/**
 * The contiguous RAM that holds the stack, and so nearly always the data too. Translated code
 * speculates that memory operands lie in it. One range check, the guard, then replaces the page
 * table look-up, and the clocks of the access are a constant.
 */
export interface MainRam {
  /** Its first physical address. */
  readonly first: number;
  /** A power of two. */
  readonly size: number;
  /** The page table's entry for its first page. */
  readonly pageEntry: number;
}

/** Finds the contiguous RAM around `stackTop`, and trims it to a power of two. */
export function findMainRam({ write }: PageTable, stackTop: number): MainRam | undefined {
  const page = stackTop >> 8;
  if (write[page] === 0) return undefined;
  let [low, high] = [page, page + 1];
  while (write[low - 1] === write[low] - PAGE_SIZE) low--;
  while (write[high] === write[high - 1] + PAGE_SIZE) high++;
  const pages = 2 ** Math.floor(Math.log2(high - low));
  const first = page < low + pages ? low : high - pages;
  return { first: first * PAGE_SIZE, size: pages * PAGE_SIZE, pageEntry: write[first] };
}

export function isStillMapped({ first, size, pageEntry }: MainRam, { write }: PageTable): boolean {
  for (let at = 0; at < size; at += PAGE_SIZE)
    if (write[(first + at) >> 8] !== pageEntry + at) return false;
  return true;
}
