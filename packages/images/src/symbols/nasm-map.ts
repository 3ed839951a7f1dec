// What NASM writes for `[map all FILE]` or `[map symbols FILE]` when it makes a flat binary.

import type { Fail } from '../image-error.js';
import type { Line } from '../text.js';
import type { SymbolFile } from './symbol-file.js';
import type { SymbolEntry } from './symbols.js';

const TITLE = /^- NASM Map file -/;
const PART = /^-- (.+?) -+$/;
const FILLER = /^(----|Value\s|Real\s)/;
/** A constant has one number. A label has two: its real address and its virtual address. */
const ROW = /^([\da-f]{1,16})\s+(?:([\da-f]{1,16})\s+)?(\S+)$/i;
/** A section with bytes: its virtual start, start, stop and length. */
const SECTION = /^[\da-f]+\s+[\da-f]+\s+([\da-f]+)\s+([\da-f]+)\s+progbits\s/i;

/** Gives undefined if the lines are not NASM's. */
export function readNasmMap(lines: readonly Line[], fail: Fail): SymbolFile | undefined {
  if (!lines.some(({ text }) => TITLE.test(text) || text.startsWith('-- Symbols -'))) {
    return undefined;
  }
  const symbols: SymbolEntry[] = [];
  let origin = 0;
  let end: number | undefined;
  let part: string | undefined;
  let hasLabels = false;
  for (const { text, number } of lines) {
    if (PART.test(text)) {
      part = PART.exec(text)?.[1];
    } else if (part === 'Program origin') {
      if (!/^[\da-f]{1,16}$/i.test(text)) fail('the origin is not a hexadecimal number', number);
      origin = parseValue(text);
    } else if (part === 'Sections (summary)') {
      const [, stop, length] = SECTION.exec(text) ?? [];
      if (stop && parseValue(length) > 0) end = Math.max(end ?? 0, parseValue(stop));
    } else if (FILLER.test(text)) {
      hasLabels = text.startsWith('Real');
    } else if (part === 'Symbols') {
      const [, real, virtual, name] =
        ROW.exec(text) ?? fail('a symbol needs a hexadecimal value and a name', number);
      if (hasLabels && !virtual) fail('a label needs two hexadecimal addresses and a name', number);
      symbols.push({ name, address: parseValue(real), isAbsolute: virtual === undefined });
    }
  }
  const last = lines[lines.length - 1];
  if (last.text.startsWith('----') && symbols.length > 0) fail('the map is cut off', last.number);
  return { symbols, origin, end };
}

/** A negative constant has 16 digits, more than a number holds exactly. */
function parseValue(digits: string): number {
  return Number.parseInt(digits.slice(-8), 16);
}
