/**
 * Returns `value` if it is an integer in the range. Otherwise throws a RangeError that names
 * `what`.
 */
export function checkWhole(what: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

/** Returns `value` if it is one of `choices`. Otherwise throws a RangeError that names `what`. */
export function checkChoice<Value>(what: string, value: Value, choices: readonly Value[]): Value {
  if (choices.includes(value)) return value;
  const quote = (one: Value) => (typeof one === 'string' ? `"${one}"` : `${one}`);
  throw new RangeError(`${what} must be ${choices.map(quote).join(' or ')}, not ${quote(value)}`);
}

/** Throws a TypeError unless `value` has `method`, which stands for the whole interface `type`. */
export function checkImplements(
  caller: string,
  value: unknown,
  type: string,
  method: string,
): void {
  if (typeof Object(value)[method] === 'function') return;
  throw new TypeError(`${caller} needs an object that implements ${type}`);
}
