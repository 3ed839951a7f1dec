// Names a place in code. Diagnostics and reports put it in parentheses, and traces in angle brackets.
import { type CodeLocation, formatLocation, physicalAddress, printable } from '@am186/device';
import { type Symbols, sourceLineAt } from '@am186/images';

/**
 * The symbol and the source line of code at a physical address, as `main+4h, main.c:12`. A part
 * that is not known is left out, and the result is undefined if neither is known.
 */
export function describeCodeAt(symbols: Symbols | undefined, address: number): string | undefined {
  const label = symbols?.labelAt(address);
  const line = sourceLineAt(symbols, address);
  if (label === undefined) return line;
  return line === undefined ? printable(label) : `${printable(label)}, ${line}`;
}

/** CS:IP with its symbol and source line, as `F000:0104 (main+4h, main.c:12)`. */
export function formatPlace(location: CodeLocation, symbols?: Symbols): string {
  const description = describeCodeAt(symbols, physicalAddress(location));
  return formatLocation(location) + (description === undefined ? '' : ` (${description})`);
}
