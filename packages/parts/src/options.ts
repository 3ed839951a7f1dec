// The checks on a part's options, so that every refusal reads alike.

/** Throws a RangeError unless `value` is a whole number from `least` to `most`. */
export function checkInteger(
  part: string,
  option: string,
  value: unknown,
  least: number,
  most: number,
): asserts value is number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < least || value > most) {
    throw refusal(part, option, `a whole number from ${least} to ${most}`, value);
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
  throw refusal(part, option, `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`, value);
}

/** Throws a RangeError unless `contents` has `size` bytes. */
export function checkContents(part: string, contents: Uint8Array, size: number): void {
  if (contents.length === size) return;
  throw new RangeError(`${part} holds ${size} bytes, not ${contents.length}`);
}

/** The error for an option that is not what was `wanted`. */
export function refusal(part: string, option: string, wanted: string, value: unknown): RangeError {
  const given = typeof value === 'number' ? value : JSON.stringify(value);
  return new RangeError(`${part}: ${option} is ${wanted}, not ${given}`);
}
