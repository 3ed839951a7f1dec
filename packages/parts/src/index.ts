export { Flash, type FlashOptions } from './flash/flash.js';
export type { FlashType } from './flash/models.js';
export type { MemoryOptions } from './memory.js';
export { Psram } from './psram.js';
export { Rom } from './rom.js';
export { Sram } from './sram.js';
