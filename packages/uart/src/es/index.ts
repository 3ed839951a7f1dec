export { EsUart, type EsUartOptions, type EsUartPins } from './es-uart.js';
export { type EsUartRegisters, esUartRegisters } from './registers.js';
