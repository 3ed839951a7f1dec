import { MachineError } from './machine-error.js';

/** A duration or a point in emulated time. The field that is not used is Infinity. */
export interface Limit {
  /** Processor clocks, which power-save slows. */
  readonly clocks: number;
  /** Seconds of the board's time, which power-save does not slow. */
  readonly seconds: number;
}

/** Up to these limits, a time in floating-point seconds still resolves single clocks. */
const LONGEST: Limit = { clocks: 4e13, seconds: 1e6 };

const PER_SECOND: Readonly<Record<string, number>> = { s: 1, ms: 1e3, us: 1e6 };

/** Reads `2s`, `1.5s`, `10ms`, `500us` or `5000000clk`, as limits for `Machine.run`. */
export function parseLimit(text: string): Limit {
  const refuse = (cause: string) => new MachineError(`"${text}" ${cause}`);
  const match = /^(\d+(?:\.\d+)?|\.\d+) ?(s|ms|us|clk)?$/.exec(text.trim().toLowerCase());
  if (match === null) throw refuse('is not a limit; write it as 2s, 10ms, 500us or 5000000clk');
  const [, digits, unit] = match;
  if (unit === undefined) throw refuse(`needs a unit: ${digits}s, ${digits}ms, us or clk`);

  const amount = Number(digits);
  if (unit === 'clk') {
    if (amount > LONGEST.clocks) throw refuse(`is too long; the most is ${LONGEST.clocks}clk`);
    if (!Number.isInteger(amount)) throw refuse('is not a whole number of clocks');
    return { clocks: amount, seconds: Infinity };
  }
  const seconds = amount / PER_SECOND[unit];
  if (seconds > LONGEST.seconds) throw refuse(`is too long; the most is ${LONGEST.seconds}s`);
  return { clocks: Infinity, seconds };
}
