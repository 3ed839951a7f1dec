// vite.config.mjs fills these in, so that the bundle needs no file beside it.
declare const BUILD_VERSION: string;
declare const BUILD_DEMO_ROM: string;

/** The version of this package. */
export const VERSION: string = BUILD_VERSION;

/** What runs when no image is named: firmware/demo.asm. */
export const DEMO_ROM: Uint8Array = Buffer.from(BUILD_DEMO_ROM, 'base64');
