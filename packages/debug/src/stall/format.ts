// Formats the addresses, interrupts and lists in an explanation.
import { type CodeLocation, hex, type Space } from '@am186/device';
import type { Symbols } from '@am186/images';
import type { SourcedStep } from '../interrupt-sources.js';
import { formatPlace } from '../place.js';

const LONGEST_LABEL = 64;

/** Names addresses, with their symbols and source lines where there are any. */
export class AddressFormatter {
  readonly #symbols: Symbols | undefined;

  constructor(symbols: Symbols | undefined) {
    this.#symbols = symbols && withShortLabels(symbols);
  }

  /** `F000:0104 (main+4h, main.c:12)` */
  code(location: CodeLocation): string {
    return formatPlace(location, this.#symbols);
  }

  /** `ticks (00400h)` */
  variable(address: number): string {
    const label = this.#symbols?.labelAt(address);
    return label === undefined ? nameAddress('memory', address) : `${label} (${hex(address, 5)})`;
  }
}

function withShortLabels(symbols: Symbols): Symbols {
  const labelAt = (address: number) => {
    const label = symbols.labelAt(address);
    if (label === undefined || label.length <= LONGEST_LABEL) return label;
    return `${label.slice(0, LONGEST_LABEL / 2)}...${label.slice(-LONGEST_LABEL / 4)}`;
  };
  return { ...symbols, lines: symbols.lines, labelAt };
}

/** `port A4h`, or `address 00400h`. */
export function nameAddress(space: Space, address: number): string {
  return space === 'io' ? `port ${hex(address, 2)}` : `address ${hex(address, 5)}`;
}

/** `timer 0 (type 08h)`, for a step that entered a handler. */
export function nameInterrupt({ source, interrupt }: SourcedStep): string {
  return `${source} (type ${hex(interrupt?.type ?? 0, 2)})`;
}

/** `a, b or c`, with each item once. */
export function list(items: readonly string[], conjunction: 'and' | 'or'): string {
  const distinct = [...new Set(items)];
  const last = distinct.pop() ?? '';
  return distinct.length === 0 ? last : `${distinct.join(', ')} ${conjunction} ${last}`;
}

/** Rounded down, so that 100% means all. */
export function percent(share: number): string {
  return `${Math.floor(100 * Math.min(1, share))}%`;
}
