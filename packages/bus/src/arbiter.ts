import {
  type AddressWindow,
  type Alarm,
  type Clock,
  CYCLE_CLOCKS,
  type Log,
  NEVER,
  type Space,
} from '@am186/device';
import { NO_READY, nameAddress } from './diagnostics.js';

/** Where a cycle goes. An interrupt acknowledge cycle has no address. */
export type Target = Space | 'acknowledge';

/** The cycle that waits for ready, or the last one that did. */
interface Wait {
  /** The last clock in which ready costs the cycle nothing. */
  dueAt: number;
  reportAt: number;
  target: Target;
  address: number;
  /** The select that asks for ready, and its register. Empty under no select. */
  select: string;
  register: string;
}

/** What the arbiter saves. */
export interface ArbiterState {
  /** Saved, not read from the pins, because whatever drives them may be restored later. */
  isReady: boolean;
  processorHasBus: boolean;
  /** When the work done so far ends, leaving out a wait that is under way. */
  busyUntil: number;
  /** Whether the instruction under way has met a wait, and the clocks that it has gained. */
  isStretched: boolean;
  gained: number;
  isWaiting: boolean;
  wait: Wait;
}

/** A free bus at clock 0. */
export const IDLE: ArbiterState = {
  isReady: true,
  processorHasBus: false,
  busyUntil: 0,
  isStretched: false,
  gained: 0,
  isWaiting: false,
  wait: { dueAt: 0, reportAt: NEVER, target: 'memory', address: 0, select: '', register: '' },
};

/** How long a cycle waits for ready before it is reported. */
const PATIENCE = 65_536;

/** Ready is looked for in the clock before t4: t3, or the last wait state. */
const CLOCKS_BEFORE_T3 = CYCLE_CLOCKS - 2;

/**
 * Decides who has the bus, and when the processor may go on.
 *
 * An instruction cannot stop half way. So a cycle that finds ready low moves its data at once, and
 * the clocks that it turns out to wait are added to the end of its instruction.
 */
export class Arbiter {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #alarm: Alarm;
  readonly #onWaitEnd: (gained: number) => void;
  #state: ArbiterState;

  constructor(clock: Clock, log: Log, state: ArbiterState, onWaitEnd: (gained: number) => void) {
    this.#clock = clock;
    this.#log = log;
    this.#state = state;
    this.#onWaitEnd = onWaitEnd;
    this.#alarm = clock.alarm(() => this.#reportWait());
  }

  /** Works on `state` from now on. For a reset or a restore. */
  adopt(state: ArbiterState): void {
    this.#state = state;
    this.#alarm.set(state.wait.reportAt);
  }

  get isReady(): boolean {
    return this.#state.isReady;
  }

  get isWanted(): boolean {
    return this.#state.isStretched;
  }

  get freeAt(): number {
    const { isWaiting, isStretched, busyUntil } = this.#state;
    return isWaiting || isStretched ? NEVER : busyUntil;
  }

  acquire(): void {
    if (!this.#state.isWaiting) this.#state.processorHasBus = true;
  }

  release(at: number): void {
    const state = this.#state;
    // The processor has not run since the wait began, so its instruction still ends where it did.
    if (state.isWaiting && !state.processorHasBus) return;
    state.busyUntil = Math.max(state.busyUntil, at) + state.gained;
    state.gained = 0;
    state.isStretched = false;
    state.processorHasBus = false;
  }

  /**
   * Makes a cycle with `waits` programmed wait states wait for ready. Gives false if an earlier one
   * is waiting: this cycle really comes after it, when ready is high.
   */
  beginWait(
    target: Target,
    address: number,
    start: number,
    waits: number,
    window: AddressWindow | undefined,
  ): boolean {
    const state = this.#state;
    if (state.isWaiting) return false;
    state.isWaiting = true;
    state.isStretched = true;
    state.processorHasBus = true;
    const { wait } = state;
    wait.dueAt = start + CLOCKS_BEFORE_T3 + waits;
    wait.target = target;
    wait.address = address;
    wait.select = window?.select ?? '';
    wait.register = window?.register ?? '';
    this.#reportAt(start + PATIENCE);
    return true;
  }

  setReady(isReady: boolean): void {
    const state = this.#state;
    state.isReady = isReady;
    if (!isReady || !state.isWaiting) return;
    const gained = Math.max(0, this.#clock.now - state.wait.dueAt);
    if (state.processorHasBus) state.gained += gained;
    else state.busyUntil += gained;
    state.isWaiting = false;
    this.#reportAt(NEVER);
    this.#onWaitEnd(gained);
  }

  #reportAt(time: number): void {
    this.#state.wait.reportAt = time;
    this.#alarm.set(time);
  }

  #reportWait(): void {
    const { target, address, select, register } = this.#state.wait;
    this.#reportAt(NEVER);
    const waited = `has waited ${PATIENCE} clocks for ready`;
    if (target === 'acknowledge') {
      this.#log.report(NO_READY, `an interrupt acknowledge cycle ${waited}; no R2 bit covers it`);
      return;
    }
    const cause = select
      ? `it is under ${select}, and R2 is 0 in ${register}`
      : 'it is under no select, so no R2 bit covers it';
    const message = `the cycle at ${nameAddress(target, address)} ${waited}; ${cause}`;
    this.#log.report(NO_READY, message, select ? { address, register } : { address });
  }
}
