// What NASM writes for `[map all FILE]` or `[map symbols FILE]` when it makes a flat binary.

import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';
import type { SymbolEntry, SymbolMap } from './symbols.js';

const TITLE = /^- NASM Map file -/;
const PART = /^-- (.+?) -+$/;
const FILLER = /^(----|Value\s|Real\s)/;
/** A constant has one number. A label has two: its real address and its virtual address. */
const ROW = /^([\da-f]{1,16})\s+(?:([\da-f]{1,16})\s+)?(\S+)$/i;

/** Gives undefined if the lines are not NASM's. */
export function readNasmMap(lines: readonly Line[], fail: Fail): SymbolMap | undefined {
  if (!lines.some(({ text }) => TITLE.test(text) || text.startsWith('-- Symbols -'))) {
    return undefined;
  }
  const symbols: SymbolEntry[] = [];
  let origin = 0;
  let part: string | undefined;
  for (const { text, number } of lines) {
    if (PART.test(text)) {
      part = PART.exec(text)?.[1];
    } else if (part === 'Program origin') {
      if (!/^[\da-f]{1,16}$/i.test(text)) fail('the origin is not a hexadecimal number', number);
      origin = parseValue(text);
    } else if (part === 'Symbols' && !FILLER.test(text)) {
      const [, real, virtual, name] =
        ROW.exec(text) ?? fail('a symbol needs a hexadecimal value and a name', number);
      symbols.push({ name, address: parseValue(real), isAbsolute: virtual === undefined });
    }
  }
  return { symbols, origin };
}

/** A negative constant has 16 digits, more than a number holds exactly. */
function parseValue(digits: string): number {
  return Number.parseInt(digits.slice(-8), 16);
}
