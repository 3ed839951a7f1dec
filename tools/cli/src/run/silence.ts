import type { Silence } from '@am186/device';
import { UsageError } from '@am186/launch';
import { parseRange } from '../flags.js';

const CODE = /^[a-z][a-z\d]*(-[a-z\d]+)*$/;

/** Matches an address range. No diagnostic code consists of these characters alone. */
const ADDRESSES = /^[\da-fhx:-]+$/i;

/** Reads `CODE`, `FIRST-LAST` or `CODE@FIRST-LAST`. */
export function parseSilence(text: string): Silence {
  if (ADDRESSES.test(text)) return parseRange(text);
  const [code, range, ...rest] = text.split('@');
  if (!CODE.test(code) || rest.length > 0) {
    throw new UsageError(
      `"${text}" is not a code or a range; write it as no-answer, F0000-F0FFF or no-answer@300-31F`,
    );
  }
  return range === undefined ? { code } : { code, ...parseRange(range) };
}
