import type { DiagnosticCause, Log } from './diagnostics.js';
import { checkShape, copyState } from './state.js';

/**
 * Remembers the writes that start a device's deferred checks, so that a report made after a grace
 * period names the write, and not the instruction that happens to run by then.
 */
export interface Causes {
  /** Records the access under way as the cause of `check`, in place of any earlier one. */
  note(check: string): void;
  /** Runs `report`. Whatever is reported meanwhile, by any device, gets the cause of `check`. */
  blame(check: string, report: () => void): void;
}

export type SavedCauses = Readonly<Record<string, DiagnosticCause>>;

const FULL_CAUSE: Required<DiagnosticCause> = {
  location: { cs: 0, ip: 0 },
  address: 0,
  dmaAccess: '',
};

/** Causes as the Device base class holds them, which alone resets, saves and restores them. */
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
