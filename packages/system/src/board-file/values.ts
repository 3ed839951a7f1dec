// The kinds of value in a board file. Each accepts all the usual spellings and outputs one
// canonical form. That form must also be valid input, because a snapshot stores a board in it.
import { hex, MEMORY_SIZE } from '@am186/device';
import { ImageError, parseAddress } from '@am186/images';
import * as z from 'zod';
import { match, quote, unknownName } from './errors.js';

const KIB = 1024;
const LOWEST_HERTZ = 1000;
const HIGHEST_HERTZ = 1e9;

/** A value that cannot be parsed. Its message is shown after the quoted value. */
class ValueError extends Error {}

/** A scalar that `read` parses. `read` is given a number only if the file is JSON. */
function scalar<Value>(what: string, read: (value: string | number) => Value): z.ZodType<Value> {
  return z.union([z.string(), z.number()], expecting(what)).transform((value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (error instanceof ImageError) context.addIssue(error.message);
      else if (error instanceof ValueError) context.addIssue(`${quote(value)} ${error.message}`);
      else throw error;
      return z.NEVER;
    }
  });
}

/** The message for a value that is missing or of the wrong shape. */
export function expecting(what: string): { error(issue: { input?: unknown }): string } {
  return {
    error({ input }) {
      if (input === undefined || input === null) return `is missing; give ${what}`;
      if (typeof input !== 'object') return `must be ${what}, not ${quote(String(input))}`;
      return `must be ${what}, not ${Array.isArray(input) ? 'a list' : 'a map'}`;
    },
  };
}

/**
 * Parses a decimal number and scales it by its unit, or a number marked as hexadecimal. Returns NaN
 * for anything else.
 */
function amount(value: string | number, unit: RegExp, scales: Record<string, number>): number {
  const text = String(value).toLowerCase().replaceAll('_', '');
  const hexadecimal = /^(?:0x([\da-f]+)|([\da-f]+)h)$/.exec(text);
  if (hexadecimal) return Number.parseInt(hexadecimal[1] ?? hexadecimal[2], 16);
  const [digits] = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e\+?\d+)?/.exec(text) ?? [''];
  const suffix = unit.exec(text.slice(digits.length).trim());
  return digits && suffix ? Number(digits) * (scales[suffix[1]] ?? 1) : Number.NaN;
}

export const size: z.ZodType<number> = scalar('a size, such as 128K', (value) => {
  const bytes = amount(value, /^(?:([km])i?)?(?:b|bytes?)?$/, { k: KIB, m: KIB * KIB });
  if (Number.isNaN(bytes)) throw new ValueError('is not a size in bytes; write 128K, 1M or 8000h');
  if (Number.isInteger(bytes) && bytes >= 1 && bytes <= MEMORY_SIZE) return bytes;
  throw new ValueError('is not a whole number of bytes from 1 to 1M');
});

export const frequency: z.ZodType<number> = scalar('a frequency, such as 10MHz', (value) => {
  const hertz = Math.round(amount(value, /^([km])?(?:hz)?$/, { k: 1e3, m: 1e6 }));
  if (Number.isNaN(hertz)) throw new ValueError('is not a frequency; write 10MHz or 1.8432 MHz');
  if (hertz >= LOWEST_HERTZ && hertz <= HIGHEST_HERTZ) return hertz;
  throw new ValueError('is not from 1 kHz to 1000 MHz; give its unit, as in 10MHz');
});

/** A number from 0 to `highest`: decimal, or hexadecimal if marked so. */
export function wholeNumber(highest: number): z.ZodType<number> {
  const what = `a number from 0 to ${highest}`;
  return scalar(what, (value) => {
    const number = amount(value, /^$/, {});
    // 1E0 is more likely hexadecimal without its mark than a power of ten.
    const hasExponent = /^\d+e\d+$/i.test(String(value));
    if (Number.isNaN(number) || hasExponent) {
      throw new ValueError(`is not ${what}; mark hexadecimal, as in 0x1F or 1Fh`);
    }
    if (Number.isInteger(number) && number <= highest) return number;
    throw new ValueError(`is not ${what}`);
  });
}

/** The canonical spelling of an address. */
export function plainAddress(text: string): string {
  return hex(parseAddress(text.replaceAll('_', '')), 5);
}

export const address: z.ZodType<string> = scalar('a hexadecimal address', (value) => {
  if (typeof value === 'string') return plainAddress(value);
  throw new ValueError(
    'is a bare JSON number, which could be decimal or hexadecimal; write an address as a string, such as "0x40000"',
  );
});

export function text(what: string): z.ZodType<string> {
  return z.string(expecting(what)).min(1, `is empty; give ${what}`);
}

/** A name that can be checked only once the chip or the part is built. */
export function upperCaseName(what: string): z.ZodType<string> {
  return text(what).transform((name) => name.toUpperCase());
}

/** One of `names`, in any letter case. */
export function oneOf<const Name extends string>(
  kind: string,
  names: readonly Name[],
): z.ZodType<Name> {
  const { error: wrongShape } = expecting(`one of ${names.join(', ')}`);
  const error = ({ input }: { input?: unknown }) =>
    typeof input === 'string' ? unknownName(kind, input, names) : wrongShape({ input });
  return z.preprocess(
    (value) => (typeof value === 'string' ? (match(value, names) ?? value) : value),
    z.enum(names, { error }),
  );
}

export const level: z.ZodType<'high' | 'low'> = oneOf('level', ['high', 'low']);

export const flag: z.ZodType<boolean> = z.preprocess(
  (value) => {
    if (typeof value !== 'string') return value;
    if (match(value, ['true', 'yes', 'on'])) return true;
    return match(value, ['false', 'no', 'off']) ? false : value;
  },
  z.boolean(expecting('true or false')),
);

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The order of a map means nothing in YAML or JSON, so it must not change the board. */
export function sortedMap<Value>(entries: [string, Value][]): Record<string, Value> {
  return Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

/** Makes each key of a map canonical, and refuses two keys that become the same. */
function respelling(spell: (key: string) => string) {
  return (value: unknown, context: z.core.$RefinementCtx): unknown => {
    if (!isMap(value)) return value;
    const entries = new Map<string, unknown>();
    for (const [key, item] of Object.entries(value)) {
      const refuse = (message: string) =>
        context.addIssue({ code: 'custom', path: [key], message });
      try {
        if (entries.has(spell(key))) refuse('is given twice');
        entries.set(spell(key), item);
      } catch (error) {
        if (!(error instanceof ImageError)) throw error;
        refuse(error.message);
      }
    }
    return sortedMap([...entries]);
  };
}

/** A map with these fields, in any letter case, and no others. */
export function fields<Shape extends Record<string, z.ZodType>>(
  what: string,
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const names = Object.keys(shape);
  const object = z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknownName('field', issue.keys[0], names)
        : expecting(what).error(issue),
  });
  return z.preprocess(
    respelling((key) => match(key, names) ?? key),
    object,
  );
}

/** A map whose keys the user chooses. By default they are names, and are kept in upper case. */
export function mapOf<Value>(
  what: string,
  value: z.ZodType<Value>,
  spell: (key: string) => string = (key) => key.toUpperCase(),
): z.ZodType<Record<string, Value>> {
  return z.preprocess(respelling(spell), z.record(z.string(), value, expecting(what)));
}
