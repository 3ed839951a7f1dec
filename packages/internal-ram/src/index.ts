export { InternalRam, type InternalRamPins } from './internal-ram.js';
export { IMCS } from './registers.js';
