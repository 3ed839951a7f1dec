// Checks of a part's options, shared so that all their error messages have the same form.

/** Throws a RangeError unless `value` is a whole number from `min` to `max`. */
export function checkInteger(
  part: string,
  option: string,
  value: unknown,
  min: number,
  max: number,
): asserts value is number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
    throw optionError(part, option, `a whole number from ${min} to ${max}`, value);
  }
}

/** Throws a RangeError unless `value` is one of two or more `choices`. */
export function checkChoice(
  part: string,
  option: string,
  value: unknown,
  choices: readonly unknown[],
): void {
  if (choices.includes(value)) return;
  throw optionError(part, option, `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`, value);
}

/** Throws a RangeError unless `contents` has `size` bytes. */
export function checkContents(part: string, contents: Uint8Array, size: number): void {
  if (contents.length === size) return;
  throw new RangeError(`${part} holds ${size} bytes, not ${contents.length}`);
}

/** The error for an option that is not what was `wanted`. */
export function optionError(
  part: string,
  option: string,
  wanted: string,
  value: unknown,
): RangeError {
  const given = typeof value === 'number' ? value : JSON.stringify(value);
  return new RangeError(`${part}: ${option} is ${wanted}, not ${given}`);
}
