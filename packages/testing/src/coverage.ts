import type { Coverage } from '@am186/debug';
import type { Unsubscribe } from '@am186/device';
import { joinSymbols, type Symbols } from '@am186/images';
import type { Machine } from '@am186/system';

/** A program under the monitor, and the symbols that had been loaded before any program. */
interface LoadedProgram {
  readonly content: Uint8Array | string;
  readonly otherSymbols: Symbols | undefined;
}

/** Counts what a rig runs, against the symbols of the code that it holds at the time. */
export class RigCoverage {
  readonly #coverage: Coverage;
  readonly #machine: Machine;
  #symbols: Symbols | undefined;
  #program: LoadedProgram | undefined;
  #detach: Unsubscribe | undefined;

  constructor(coverage: Coverage, machine: Machine) {
    this.#coverage = coverage;
    this.#machine = machine;
    this.#use(undefined);
  }

  addSymbols(symbols: Symbols): void {
    this.#use(this.#symbols ? joinSymbols([symbols, this.#symbols]) : symbols);
  }

  /**
   * Call it before a program is loaded, while the last one's code is still in memory. The new one takes
   * its addresses, so its symbols are dropped.
   */
  startProgram(content: Uint8Array | string): void {
    const last = this.#program;
    if (last !== undefined && isSame(last.content, content)) return;
    this.#program = { content, otherSymbols: last ? last.otherSymbols : this.#symbols };
    this.#use(this.#program.otherSymbols);
  }

  copyFrom(parent: RigCoverage): void {
    this.#program = parent.#program;
    this.#use(parent.#symbols);
  }

  #use(symbols: Symbols | undefined): void {
    this.#detach?.();
    this.#symbols = symbols;
    this.#detach = this.#coverage.instrument(this.#machine, symbols).attach();
  }
}

function isSame(a: Uint8Array | string, b: Uint8Array | string): boolean {
  if (typeof a === 'string' || typeof b === 'string') return a === b;
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
