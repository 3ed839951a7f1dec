export type { MemoryOptions } from './memory.js';
export { Rom } from './rom.js';
export { Sram } from './sram.js';
