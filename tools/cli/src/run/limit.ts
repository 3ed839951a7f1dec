import type { Limit } from '@am186/system';

export { type Limit, parseLimit } from '@am186/system';

/** The limit of a run with no --for. */
export const NO_LIMIT: Limit = { clocks: Infinity, seconds: Infinity };
