// The board files' YAML reader, exported for scripts. Later releases may change it freely.
import { SourceError } from './board-file/errors.js';
import type { Source } from './board-file/source.js';
import { wholeNumber } from './board-file/values.js';

export { find, match, quote, SourceError, unknownName } from './board-file/errors.js';
export { QUOTE_HINT, readSource, type Source } from './board-file/source.js';
export { cleanText } from './board-file/text.js';

/** Reads a number from 0 to 255, or throws a SourceError that begins with the field's `name`. */
export function readByte({ line, written }: Source, name: string): number {
  const { data, error } = wholeNumber(0xff).safeParse(written);
  if (data !== undefined) return data;
  throw new SourceError(line, `${name}: ${error?.issues[0].message}`);
}
