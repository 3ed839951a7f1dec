import {
  type Alarm,
  type Causes,
  type Clock,
  type DiagnosticRule,
  type Log,
  NEVER,
  type Pin,
} from '@am186/device';
import { describeTiming, SELECT_UNDER_INTERNAL_RAM, SHOW_READ_CONFLICT } from './diagnostics.js';
import type { Region } from './region.js';
import type { OverlapState } from './state.js';

interface Surroundings {
  readonly clock: Clock;
  readonly log: Log;
  readonly causes: Causes;
}

interface Fault {
  readonly rule: DiagnosticRule;
  readonly message: string;
  readonly register: string | undefined;
}

/** How long firmware may take between enabling internal memory and seeing to what lies under it. */
const GRACE_CLOCKS = 10_000;

/**
 * Reports what must not lie under internal memory. The processor reaches that memory by the page
 * table, unseen, so a fault is reported once it has stood for a while, and not on access.
 */
export class Overlaps {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #causes: Causes;
  readonly #showRead: Pin;
  readonly #alarm: Alarm;
  #state: OverlapState;
  #internal: readonly Region[] = [];

  constructor({ clock, log, causes }: Surroundings, showRead: Pin, state: OverlapState) {
    this.#clock = clock;
    this.#log = log;
    this.#causes = causes;
    this.#showRead = showRead;
    this.#state = state;
    this.#alarm = clock.alarm(() => this.#report());
  }

  /** Works on `state` from now on. For a reset or a restore. */
  adopt(state: OverlapState): void {
    this.#state = state;
    this.#alarm.set(state.reportAt);
  }

  /** Takes the memory space as it decodes now. */
  setRegions(regions: readonly Region[]): void {
    this.#internal = regions.filter(({ isInternal }) => isInternal);
  }

  /** Starts the grace period anew if the faults are not those of last time. */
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

  /** Show-read can come on with no remap, but only by a write to a register. */
  afterRegisterWrite(): void {
    if (this.#internal.length === 0) return;
    if (this.#showRead.isHigh !== this.#state.showsReads) this.review();
  }

  /** By key, since one fault may span several regions. */
  #faults(): Map<string, Fault> {
    const faults = new Map<string, Fault>();
    for (const { taps, covered, timedWindow, internalWindow } of this.#internal) {
      const { name } = taps[0].part;
      if (timedWindow !== undefined) {
        const { select, register, waitStates, needsReady } = timedWindow;
        const rule = SELECT_UNDER_INTERNAL_RAM;
        const message = `${name} lies over ${describeTiming(timedWindow)}`;
        const key = [rule.code, name, select, waitStates, needsReady].join();
        faults.set(key, { rule, message, register });
      }
      if (covered.length > 0 && this.#showRead.isHigh) {
        const rule = SHOW_READ_CONFLICT;
        const rival = covered[0].part.name;
        const message = `show-read is on, so ${name} and ${rival} under it both drive the bus`;
        const key = [rule.code, name, rival].join();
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
