export { SPBAUD, SPCT, SPRD, SPSTS, SPTD } from './registers.js';
export { Uart, type UartPins } from './uart.js';
