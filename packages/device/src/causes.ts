import type { DiagnosticCause, Log } from './diagnostics.js';
import { checkShape, copyState } from './state.js';

/**
 * Remembers which write started each of a device's deferred checks. A report that is made after a
 * grace period then names that write, not the instruction that happens to be running by then.
 */
export interface Causes {
  /** Records the current access as the cause of `check`, replacing any earlier cause. */
  note(check: string): void;
  /**
   * Runs `report`. Anything that any device reports meanwhile is attributed to the cause of
   * `check`.
   */
  blame(check: string, report: () => void): void;
}

export type SavedCauses = Readonly<Record<string, DiagnosticCause>>;

const FULL_CAUSE: Required<DiagnosticCause> = {
  location: { cs: 0, ip: 0 },
  address: 0,
  dmaAccess: '',
};

/** The implementation of Causes. Only the Device base class resets, saves and restores it. */
export class CauseStore implements Causes {
  readonly #log: Log;
  #byCheck = new Map<string, DiagnosticCause>();

  constructor(log: Log) {
    this.#log = log;
  }

  note(check: string): void {
    const cause = this.#log.currentCause?.();
    if (cause === undefined) this.#byCheck.delete(check);
    else this.#byCheck.set(check, cause);
  }

  blame(check: string, report: () => void): void {
    if (this.#log.withCause === undefined) report();
    else this.#log.withCause(this.#byCheck.get(check) ?? {}, report);
  }

  reset(): void {
    this.#byCheck.clear();
  }

  /** Causes do not change a run, so a saved state may lack them, as those of 0.1.0 do. */
  save(): { causes?: SavedCauses } {
    if (this.#byCheck.size === 0) return {};
    return { causes: copyState(Object.fromEntries(this.#byCheck)) };
  }

  /** Throws a StateError, with nothing changed, if `saved` is damaged. */
  restore(device: string, saved: unknown = {}): void {
    checkShape(`${device}.causes`, saved, {});
    const entries = Object.entries(copyState(saved as SavedCauses));
    for (const [check, cause] of entries) {
      const path = `${device}.causes.${check}`;
      checkShape(path, cause, {});
      checkShape(path, { ...FULL_CAUSE, ...cause }, FULL_CAUSE);
    }
    this.#byCheck = new Map(entries);
  }
}
