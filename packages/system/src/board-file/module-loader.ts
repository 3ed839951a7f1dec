// Separate from modules.ts, so that the published types do not depend on zod's.

/** Imports the module that a board file names, by the path as it is written there. */
export type ModuleLoader = (path: string) => Promise<unknown>;
