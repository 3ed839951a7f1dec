// The lines that a run prints for its diagnostics: one for each cause, with its call stack, and a
// count of further places.
import {
  describeDiagnostic,
  formatCallers,
  formatPlace,
  groupDiagnostics,
  isAtCause,
} from '@am186/debug';
import type { Diagnostic } from '@am186/device';
import type { Symbols } from '@am186/images';
import { pcHardware } from '@am186/monitor';
import type { Machine } from '@am186/system';
import { counted } from '../inspect/text.js';
import type { Driver } from './driver.js';

/** The BIOS's video and keyboard calls, and DOS's. */
const MONITOR_INTERRUPTS = [0x10, 0x16, 0x20, 0x21];
/** Each call stack takes a replay, so only this many diagnostics get one. */
const MAX_CALL_STACKS = 20;

/**
 * Formats diagnostics. It adds hints about DOS programs, which the reporting unit knows nothing of.
 */
export class Warnings {
  readonly #machine: Machine;
  readonly #driver: Driver;
  readonly #symbols: Symbols | undefined;
  /**
   * The PC hardware reported so far. Each device gets one line, whichever of its ports are used.
   */
  readonly #pcParts = new Set<string>();
  readonly #causedByPcParts = new Set<Diagnostic>();
  #stacksLeft = MAX_CALL_STACKS;

  constructor(driver: Driver, symbols: Symbols | undefined) {
    this.#machine = driver.machine;
    this.#driver = driver;
    this.#symbols = symbols;
  }

  /**
   * Call it when the diagnostic is reported. Returns undefined if its cause was already printed.
   */
  lineFor(diagnostic: Diagnostic): string | undefined {
    if (diagnostic.sameCauseAs) return undefined;
    let { hint } = diagnostic;
    const part = pcHardware(this.#machine, diagnostic);
    if (part !== undefined) {
      this.#causedByPcParts.add(diagnostic);
      if (this.#pcParts.has(part)) return undefined;
      this.#pcParts.add(part);
      hint = `The program needs a PC's ${part}, which this board lacks.`;
    } else if (isUnservedCall(diagnostic)) {
      hint += ' If this is a DOS or BIOS call, run with --monitor.';
    }
    return describeDiagnostic({ ...diagnostic, hint }, this.#symbols);
  }

  /** The lines that go under a diagnostic. Call it when the diagnostic is reported. */
  callersOf(diagnostic: Diagnostic): string[] {
    if (this.#stacksLeft === 0 || !isAtCause(this.#machine, diagnostic)) return [];
    this.#stacksLeft--;
    return formatCallers(this.#driver.callStack(), this.#symbols);
  }

  /** The notes for the end of the run. */
  get furtherPlaces(): string[] {
    const counting = this.#machine.diagnostics.filter(
      (one) => !this.#causedByPcParts.has(one.sameCauseAs ?? one),
    );
    // The first line of the cause has already given the symbol, so that alone is not repeated.
    const symbols = this.#symbols?.lines && this.#symbols;
    return groupDiagnostics(counting).flatMap(({ code, location, furtherPlaces }) => {
      if (furtherPlaces === 0) return [];
      const first = location ? `${code} at ${formatPlace(location, symbols)}` : code;
      return `${first} had the same cause at ${counted(furtherPlaces, 'further place')}`;
    });
  }
}

function isUnservedCall({ code, address }: Diagnostic): boolean {
  return code === 'unset-vector' && MONITOR_INTERRUPTS.some((type) => 4 * type === address);
}
