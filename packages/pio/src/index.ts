export { PIO_FUNCTIONS, type PioFunction, type PioPad } from './pin-table.js';
export { Pio } from './pio.js';
