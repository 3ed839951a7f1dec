import { words } from './layout.js';

export const BIOS_DATA_SIZE = 256;
const KEY_BUFFER = 0x1e;

/**
 * The BIOS data area of a PC with a colour adapter and no ports or drives. `memorySize` is in bytes.
 * The monitor keeps the cursor and the tick up to date.
 */
export function biosData(memorySize: number): Uint8Array {
  const data = new Uint8Array(BIOS_DATA_SIZE);
  data.set(words(0x20), 0x10); // the equipment, as interrupt 11h gives it
  data.set(words(memorySize >> 10), 0x13);
  data.set(words(KEY_BUFFER, KEY_BUFFER), 0x1a); // its head and tail: it is empty
  data.set([3, ...words(80, 0x1000)], 0x49); // the mode, the columns and the size of a page
  data.set(words(0x0607), 0x60); // the cursor's shape
  data.set(words(0x3d4), 0x63); // the CRT controller's port
  data.set(words(KEY_BUFFER, KEY_BUFFER + 32), 0x80); // the buffer's ends
  data[0x84] = 24; // the last row
  return data;
}
