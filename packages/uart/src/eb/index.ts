export { EbUart, type EbUartOptions, type EbUartPins } from './eb-uart.js';
export { type EbUartRegisters, ebUartRegisters } from './registers.js';
