/** The bytes of firmware/monitor.bin, which embed-rom.mjs writes to dist/rom.js. */
export declare const ROM: readonly number[];
