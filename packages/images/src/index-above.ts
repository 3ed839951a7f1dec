/** The index of the first of the sorted `addresses` that is above `address`. */
export function indexAbove(addresses: ArrayLike<number>, address: number): number {
  let [low, high] = [0, addresses.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (addresses[middle] <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}
