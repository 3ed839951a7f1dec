export { SSC, SSD0, SSD1, SSR, SSS } from './registers.js';
export { Ssi, type SsiPins, type SsiSlave } from './ssi.js';
