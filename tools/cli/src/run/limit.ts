import type { Limit, Machine } from '@am186/system';

export { type Limit, parseLimit } from '@am186/system';

/** The limit of a run with no --for. */
export const NO_LIMIT: Limit = { clocks: Infinity, seconds: Infinity };

/** The limit that is reached as soon as either of the two is. */
export function earlier(one: Limit, other: Limit): Limit {
  return {
    clocks: Math.min(one.clocks, other.clocks),
    seconds: Math.min(one.seconds, other.seconds),
  };
}

/** The clocks and seconds that remain until `goal`. */
export function leftUntil({ clocks, seconds }: Machine, goal: Limit): Limit {
  return {
    clocks: Math.max(0, goal.clocks - clocks),
    seconds: Math.max(0, goal.seconds - seconds),
  };
}

/**
 * Whether the machine is at or past `goal`. Seconds are rounded to board ticks, as in
 * `Machine.run`.
 */
export function hasReached(machine: Machine, goal: Limit): boolean {
  const { clocks, seconds } = leftUntil(machine, goal);
  return clocks === 0 || Math.round(seconds * machine.boardClock.hertz) === 0;
}
