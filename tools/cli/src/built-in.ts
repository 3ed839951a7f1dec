// vite.config.mjs fills this in, so that the bundle needs no file beside it.
declare const BUILD_VERSION: string;

/** The version of this package. */
export const VERSION: string = BUILD_VERSION;
