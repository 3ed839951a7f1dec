// The coverage of firmware that has no source lines: the address ranges that ran, one to a line.
import { MEMORY_SIZE } from '@am186/device';
import { Counts } from './counters.js';
import type { Program } from './program.js';

export const ADDRESS_LIST_HEADING = '# am186 coverage: the addresses that ran';

const RANGE = /^([\dA-F]{5})-([\dA-F]{5})(?:\s+(.*))?$/i;
const ENDS_IN_OFFSET = /\+[\dA-F]+h$/;

/** A set of addresses, with the labels at which its ranges start. */
export class AddressList {
  readonly #hasRun = new Uint8Array(MEMORY_SIZE);
  readonly #labels = new Map<number, string>();

  get bytes(): number {
    return this.#hasRun.reduce((sum, hasRun) => sum + hasRun, 0);
  }

  /** Throws a SyntaxError, which names the line, if a line is not a range. */
  static parse(lines: readonly string[]): AddressList {
    const list = new AddressList();
    for (const [index, line] of lines.entries()) {
      if (line === '' || line.startsWith('#')) continue;
      const [, firstText, lastText, label] = RANGE.exec(line) ?? [];
      const [first, last] = [Number.parseInt(firstText, 16), Number.parseInt(lastText, 16)];
      if (!(first <= last)) throw new SyntaxError(`line ${index + 1} is not a range of addresses`);
      list.#hasRun.fill(1, first, last + 1);
      if (label) list.#labels.set(first, label);
    }
    return list;
  }

  addProgram({ counters, symbols }: Program): void {
    const counts = new Counts(counters);
    for (let at = 0; at < MEMORY_SIZE; at++) {
      if (counts.runs(at) === 0) continue;
      this.#hasRun[at] = 1;
      const isStart = counts.runs(at - 1) === 0 || symbols?.nameAt(at)?.offset === 0;
      const label = isStart ? symbols?.labelAt(at) : undefined;
      if (label !== undefined) this.#labels.set(at, label);
    }
  }

  add(other: AddressList): void {
    for (let at = 0; at < MEMORY_SIZE; at++) this.#hasRun[at] |= other.#hasRun[at];
    for (const [address, label] of other.#labels) this.#labels.set(address, label);
  }

  /** A range ends where the code that ran ends, and before each symbol. */
  format(): string {
    const hasRun = this.#hasRun;
    const isSymbol = (at: number) => !ENDS_IN_OFFSET.test(this.#labels.get(at) ?? '+0h');
    const digits = (at: number) => at.toString(16).toUpperCase().padStart(5, '0');
    const lines = [ADDRESS_LIST_HEADING];
    for (let first = hasRun.indexOf(1); first >= 0; ) {
      let end = first + 1;
      while (hasRun[end] === 1 && !isSymbol(end)) end++;
      lines.push(`${digits(first)}-${digits(end - 1)}  ${this.#labels.get(first) ?? ''}`.trimEnd());
      first = hasRun.indexOf(1, end);
    }
    return `${lines.join('\n')}\n`;
  }
}
