import { type CodeLocation, formatLocation, physicalAddress } from './code-location.js';
import { Emitter, type Unsubscribe } from './emitter.js';
import { isRestoring } from './restore-flag.js';

/** The argument of `diagnosticRule`. */
export interface DiagnosticRuleSpec {
  /** Lower-case words with hyphens, such as `unset-vector`. It is stable, so users can test for it. */
  readonly code: string;
  /** Whose fault it is: the firmware breaks a rule of the chip, or the model lacks something. */
  readonly kind: 'firmware' | 'not-modelled';
  /** How to fix it, as a sentence. */
  readonly hint: string;
  /** Replaces `hint` when DMA made the access. */
  readonly dmaHint?: string;
}

/** A kind of diagnostic. Declare it with `diagnosticRule`. */
export interface DiagnosticRule extends Omit<DiagnosticRuleSpec, 'hint'> {
  /** How to fix it. A rule that was written as a plain object may have only `mend`. */
  readonly hint?: string;
  /** @deprecated Use `hint`. */
  readonly mend: string;
  /** @deprecated Use `dmaHint`. */
  readonly dmaMend?: string;
}

/** Declares a kind of diagnostic, for `Log.report`. */
export function diagnosticRule(spec: DiagnosticRuleSpec): DiagnosticRule {
  const { hint, dmaHint } = spec;
  return { ...spec, mend: hint, ...(dmaHint !== undefined && { dmaMend: dmaHint }) };
}

/** What a report is about. Reports that differ in `register` or `pin` are kept apart. */
export interface DiagnosticSubject {
  /** The register's name. */
  readonly register?: string;
  /** The pin's name. */
  readonly pin?: string;
  /** The memory address or port that was accessed. */
  readonly address?: number;
  /**
   * Reports with the same code, register and pin count as one cause, unless their groups differ.
   * For example, `no-answer` uses the select that has no part.
   */
  readonly group?: string | number;
}

/** One report, as a log keeps it. */
export interface Diagnostic
  extends Omit<DiagnosticRule, 'dmaHint' | 'dmaMend'>,
    Omit<DiagnosticSubject, 'group'> {
  /** How to fix it, as a sentence. */
  readonly hint: string;
  /** What happened, with no capital and no full stop. */
  readonly message: string;
  /** The instruction that caused it, if one did. */
  readonly location: CodeLocation | undefined;
  /** The name of the access, if DMA made it. The message includes it too. */
  readonly dmaAccess?: string;
  /** The first report with the same cause, if this one only adds another place. */
  readonly sameCauseAs?: Diagnostic;
  /** Set if a deferred check reported it, so that `location` is that of an earlier write. */
  readonly isDeferred?: boolean;
}

/** The access that a report is about, as plain data. What is unknown is left out. */
export interface DiagnosticCause {
  /** The instruction that made it. */
  readonly location?: CodeLocation;
  /** Its memory address or port. */
  readonly address?: number;
  /** The name of the access, if DMA made it. */
  readonly dmaAccess?: string;
}

/** Where a device reports what the manual forbids. */
export interface Log {
  /** Pass `message` as a function where firmware may repeat the fault in a tight loop. */
  report(rule: DiagnosticRule, message: string | (() => string), subject?: DiagnosticSubject): void;
  /** The current access, if any. A device uses this and `withCause` through `Device.causes`. */
  currentCause?(): DiagnosticCause | undefined;
  /** Runs `action`, and attributes its reports to `cause` in place of the current access. */
  withCause?(cause: DiagnosticCause, action: () => void): void;
}

/** Which reports to drop: those that match all that is given. */
export interface Silence {
  /** A rule's code. */
  readonly code?: string;
  /**
   * A range, both ends included, that holds the instruction's physical address or the address or
   * port that was accessed. An end that is left out is open.
   */
  readonly first?: number;
  /** The end of that range. */
  readonly last?: number;
}

/** Callbacks that supply what a device cannot know. The log calls them at each report. */
export interface DiagnosticLogOptions {
  /** The current instruction. */
  readonly locate?: () => CodeLocation | undefined;
  /** The current address or port, so that a range can silence a device that knows only offsets. */
  readonly accessedAddress?: () => number | undefined;
  /** The name of the current access, if DMA makes it; see `BusMaster.accessName`. */
  readonly dmaAccess?: () => string | undefined;
}

/** Runaway firmware trips a rule everywhere, and the log must not grow without bound. */
const PLACES_PER_CODE = 1000;
const CAUSES_PER_CODE = 100;

/** The reports of one code. */
interface Reports {
  count: number;
  /** By CS:IP as one number, or -1 for those that have none. */
  readonly byPlace: Map<number, Diagnostic[]>;
  readonly firstByCause: Map<string, Diagnostic>;
}

/** A log that keeps each diagnostic once for each place in the firmware. */
export class DiagnosticLog implements Log {
  readonly #options: DiagnosticLogOptions;
  readonly #entries: Diagnostic[] = [];
  readonly #byCode = new Map<string, Reports>();
  readonly #added = new Emitter<Diagnostic>();
  #silences: readonly Silence[] = [];
  #cause: DiagnosticCause | undefined;

  constructor(options: DiagnosticLogOptions = {}) {
    this.#options = options;
  }

  /** Everything reported so far, oldest first. */
  get entries(): readonly Diagnostic[] {
    return this.#entries;
  }

  /** Calls `listener` for each report that is kept. Repeats are not kept. */
  onDiagnostic(listener: (diagnostic: Diagnostic) => void): Unsubscribe {
    return this.#added.on(listener);
  }

  /** Drops matching reports from now on, before they are kept, counted or passed to listeners. */
  silence(which: Silence): Unsubscribe {
    const { code, first, last } = which;
    const isEnd = (end?: number) => end === undefined || (Number.isInteger(end) && end >= 0);
    if (!isEnd(first) || !isEnd(last) || (first ?? 0) > (last ?? Infinity)) {
      throw new RangeError(`There is no range of addresses from ${first} to ${last}`);
    }
    const silence = { code, first, last };
    this.#silences = [...this.#silences, silence];
    return () => {
      this.#silences = this.#silences.filter((other) => other !== silence);
    };
  }

  report(
    rule: DiagnosticRule,
    message: string | (() => string),
    subject: DiagnosticSubject = {},
  ): void {
    // While only some devices are restored, what they report is not the firmware's doing.
    if (isRestoring()) return;
    if (this.#isSilenced(rule.code, subject.address ?? this.#accessedAddress())) return;
    const reports = this.#reportsOf(rule.code);
    const location = this.#locate();
    const dmaAccess = this.#dmaAccess();
    const place = location ? location.cs * 0x10000 + location.ip : -1;
    const earlier = reports.byPlace.get(place) ?? [];
    const isRepeat = (other: Diagnostic) =>
      other.dmaAccess === dmaAccess &&
      other.register === subject.register &&
      other.pin === subject.pin;
    if (earlier.some(isRepeat)) return;

    const { group, ...about } = subject;
    const cause = [group, about.register, about.pin, dmaAccess].join();
    const sameCauseAs = reports.firstByCause.get(cause);
    // The limit on places does not apply to a new cause, which would then get no warning at all.
    const isFull = sameCauseAs
      ? reports.count >= PLACES_PER_CODE
      : reports.firstByCause.size >= CAUSES_PER_CODE;
    if (isFull) return;

    const text = typeof message === 'string' ? message : message();
    const { code, kind, hint = rule.mend, dmaHint = rule.dmaMend ?? hint } = rule;
    const wording =
      dmaAccess === undefined
        ? { message: text, hint, mend: hint }
        : { message: `${text} (in ${dmaAccess})`, hint: dmaHint, mend: dmaHint, dmaAccess };
    const diagnostic = {
      code,
      kind,
      ...about,
      ...wording,
      location,
      ...(sameCauseAs && { sameCauseAs }),
      ...(this.#cause && { isDeferred: true }),
    };
    reports.count++;
    reports.byPlace.set(place, [...earlier, diagnostic]);
    reports.firstByCause.set(cause, sameCauseAs ?? diagnostic);
    this.#entries.push(diagnostic);
    this.#added.emit(diagnostic);
  }

  /** The current access. Undefined if the option `accessedAddress` is given and returns nothing. */
  currentCause(): DiagnosticCause | undefined {
    const address = this.#accessedAddress();
    if (address === undefined && this.#options.accessedAddress) return undefined;
    const location = this.#locate();
    const dmaAccess = this.#dmaAccess();
    const cause = {
      ...(location !== undefined && { location }),
      ...(address !== undefined && { address }),
      ...(dmaAccess !== undefined && { dmaAccess }),
    };
    return Object.keys(cause).length > 0 ? cause : undefined;
  }

  /** Runs `action`, and attributes its reports to `cause` in place of the current access. */
  withCause(cause: DiagnosticCause, action: () => void): void {
    const outer = this.#cause;
    this.#cause = cause;
    try {
      action();
    } finally {
      this.#cause = outer;
    }
  }

  #reportsOf(code: string): Reports {
    let reports = this.#byCode.get(code);
    if (reports === undefined) {
      reports = { count: 0, byPlace: new Map(), firstByCause: new Map() };
      this.#byCode.set(code, reports);
    }
    return reports;
  }

  #locate(): CodeLocation | undefined {
    return this.#cause ? this.#cause.location : this.#options.locate?.();
  }

  #accessedAddress(): number | undefined {
    return this.#cause ? this.#cause.address : this.#options.accessedAddress?.();
  }

  #dmaAccess(): string | undefined {
    return this.#cause ? this.#cause.dmaAccess : this.#options.dmaAccess?.();
  }

  #isSilenced(reported: string, accessed: number | undefined): boolean {
    for (const { code, first = 0, last = Infinity } of this.#silences) {
      if (code !== undefined && code !== reported) continue;
      if (first === 0 && last === Infinity) return true;
      if (accessed !== undefined && accessed >= first && accessed <= last) return true;
      const location = this.#locate();
      if (location === undefined) continue;
      const instruction = physicalAddress(location);
      if (instruction >= first && instruction <= last) return true;
    }
    return false;
  }
}

/**
 * Formats a diagnostic as one line: place, message, hint and code. A `label` is shown beside CS:IP.
 */
export function formatDiagnostic(
  diagnostic: Omit<Diagnostic, 'hint'> & { readonly hint?: string; readonly label?: string },
): string {
  const { location, label, message, hint = diagnostic.mend, code, kind } = diagnostic;
  const place = location ? `${formatLocation(location)}${label ? ` (${label})` : ''}: ` : '';
  const fault = kind === 'firmware' ? 'warning' : 'not modelled';
  return `${place}${fault}: ${message}. ${hint} [${code}]`;
}
