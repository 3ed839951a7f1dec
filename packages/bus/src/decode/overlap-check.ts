import {
  type Alarm,
  type Causes,
  type Clock,
  type DiagnosticRule,
  type Log,
  NEVER,
  type Pin,
} from '@am186/device';
import { describeTiming, SELECT_UNDER_INTERNAL_RAM, SHOW_READ_CONFLICT } from '../diagnostics.js';
import type { OverlapState } from '../state.js';
import type { AddressRegion } from './address-region.js';

interface OverlapCheckContext {
  readonly clock: Clock;
  readonly log: Log;
  readonly causes: Causes;
}

interface Fault {
  readonly rule: DiagnosticRule;
  readonly message: string;
  readonly register: string | undefined;
}

/**
 * The grace period: how long firmware may take to fix an overlap after it enables internal memory.
 */
const GRACE_CLOCKS = 10_000;

/**
 * Reports two faults: a select with wait states or ready under internal memory, and an external
 * part under internal memory while show-read is on.
 *
 * The processor accesses internal memory through the page table, so the bus cannot check each
 * access. This is a deferred check instead: a fault is reported once it has lasted for the grace
 * period.
 */
export class OverlapCheck {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #causes: Causes;
  readonly #showRead: Pin;
  readonly #alarm: Alarm;
  #state: OverlapState;
  #internal: readonly AddressRegion[] = [];

  constructor({ clock, log, causes }: OverlapCheckContext, showRead: Pin, state: OverlapState) {
    this.#clock = clock;
    this.#log = log;
    this.#causes = causes;
    this.#showRead = showRead;
    this.#state = state;
    this.#alarm = clock.alarm(() => this.#report());
  }

  /** Switches to a new state object, after a reset or a restore. */
  setState(state: OverlapState): void {
    this.#state = state;
    this.#alarm.set(state.reportAt);
  }

  /** Call it with the regions of memory space after each remap. */
  setRegions(regions: readonly AddressRegion[]): void {
    this.#internal = regions.filter(({ isInternal }) => isInternal);
  }

  /** Restarts the grace period if the set of faults has changed. */
  review(): void {
    const state = this.#state;
    state.showsReads = this.#showRead.isHigh;
    const faults = [...this.#faults().keys()];
    if (faults.join('\n') === state.faults.join('\n')) return;
    for (const key of faults) if (!state.faults.includes(key)) this.#causes.note(key);
    state.faults = faults;
    state.reportAt = faults.length === 0 ? NEVER : this.#clock.now + GRACE_CLOCKS;
    this.#alarm.set(state.reportAt);
  }

  /** Show-read can be turned on without a remap, but only by a write to a register. */
  afterRegisterWrite(): void {
    if (this.#internal.length === 0) return;
    if (this.#showRead.isHigh !== this.#state.showsReads) this.review();
  }

  /** The current faults. They are keyed, since one fault may span several regions. */
  #faults(): Map<string, Fault> {
    const faults = new Map<string, Fault>();
    for (const { mappings, covered, timedWindow, internalWindow } of this.#internal) {
      const { name } = mappings[0].part;
      if (timedWindow !== undefined) {
        const { select, register, waitStates, needsReady } = timedWindow;
        const rule = SELECT_UNDER_INTERNAL_RAM;
        const message = `${name} lies over ${describeTiming(timedWindow)}`;
        const key = [rule.code, name, select, waitStates, needsReady].join();
        faults.set(key, { rule, message, register });
      }
      if (covered.length > 0 && this.#showRead.isHigh) {
        const rule = SHOW_READ_CONFLICT;
        const external = covered[0].part.name;
        const message = `show-read is on, so ${name} and ${external} under it both drive the bus`;
        const key = [rule.code, name, external].join();
        faults.set(key, { rule, message, register: internalWindow?.register });
      }
    }
    return faults;
  }

  #report(): void {
    this.#state.reportAt = NEVER;
    for (const [key, { rule, message, register }] of this.#faults()) {
      this.#causes.blame(key, () => this.#log.report(rule, message, { register }));
    }
  }
}
