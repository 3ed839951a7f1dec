// Argument checks for callers that have no type checker, each with an error that names the cause.

/** Returns `value`, or throws a RangeError that names it. */
export function checkCount(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new RangeError(`${name} must be a whole number from 0 up, not ${describeValue(value)}`);
}

/**
 * Throws a TypeError unless `context` is a DeviceContext. The Device base class calls it; a device
 * that is written without that class calls it first in its constructor.
 */
export function checkContext(context: unknown, device = 'A device'): void {
  const fail = (problem: string): never => {
    throw new TypeError(`${device} needs a context such as { clock: new Scheduler() }; ${problem}`);
  };
  if (typeof context !== 'object' || context === null) {
    fail(`it was given ${describeValue(context)}`);
  }
  const { clock, log, pool, name } = context as Record<string, unknown>;
  if (clock === undefined && hasMethod(context, 'alarm')) fail('it was given the clock itself');
  if (!hasMethod(clock, 'alarm')) fail(`its clock is ${describeValue(clock)}`);
  if (log != null && !hasMethod(log, 'report')) fail('its log has no report method');
  if (pool != null && !hasMethod(pool, 'allocate')) fail('its pool is not a MemoryPool');
  if (name != null && typeof name !== 'string') fail(`its name is ${describeValue(name)}`);
}

/** Throws a RangeError unless `time` is a whole number of clocks. */
export function checkTime(time: number): void {
  if (!Number.isSafeInteger(time)) throw timeError(time);
}

// The errors are built in functions of their own, so that the checks stay small enough to inline.
function timeError(time: unknown): RangeError {
  return new RangeError(`Time is a whole number of clocks, not ${describeValue(time)}`);
}

export function alarmTimeError(time: unknown): RangeError {
  return new RangeError(`An alarm needs a time in clocks or NEVER, not ${describeValue(time)}`);
}

/** Throws a TypeError unless `value` is a function, which would otherwise fail only when called. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value === 'function') return;
  throw new TypeError(`${name} must be a function, not ${describeValue(value)}`);
}

export function hasMethod(value: unknown, name: string): boolean {
  return typeof Object(value)[name] === 'function';
}

/** A value as an error message shows it. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
