export {
  PIO_FUNCTIONS,
  PIO_TABLE,
  type PioFunction,
  type PioPad,
  type PioPinSpec,
  type PioTable,
} from './pin-table.js';
export { Pio, type PioOptions, type PioPins } from './pio.js';
export { PDATA0, PDATA1, PDIR0, PDIR1, PIOMODE0, PIOMODE1 } from './registers.js';
export type { PinFunction } from './shared-pin.js';
