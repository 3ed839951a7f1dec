/** Every memory chip holds a multiple of this. */
export const CHIP_SIZE_UNIT = 1024;

/** The size of the smallest chip that has room for `bytes`: a power of two. */
export function chipSizeFor(bytes: number): number {
  return 2 ** Math.ceil(Math.log2(bytes));
}
