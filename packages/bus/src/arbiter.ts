import {
  type AddressWindow,
  type Alarm,
  type BusMaster,
  CYCLE_CLOCKS,
  type DrivenClock,
  type Log,
  NEVER,
  type Pin,
} from '@am186/device';
import type { Observers } from './observers.js';
import type { ArbiterState, ResetState } from './state.js';
import { PATIENCE, reportWait, type Target } from './wait.js';

/** Refresh goes before HOLD, and DMA after it. */
export type MasterKind = 'refresh' | 'dma';

/** `asserted` follows a fall of RES, and `released` a rise. */
export type ResetPhase = 'asserted' | 'released';

/** The rest of the bus, as the arbiter needs it. */
export interface ArbiterContext {
  readonly clock: DrivenClock;
  readonly log: Log;
  readonly observers: Observers;
  readonly HLDA: Pin;
  /** Runs one turn from `start`, and gives its end. */
  readonly runTurn: (master: BusMaster, kind: MasterKind, start: number) => number;
  /** The name of the access under way, if DMA makes it. */
  readonly dmaAccess: () => string | undefined;
  /** Resets the chip, which gives the arbiter a new state. */
  readonly runReset: (phase: ResetPhase) => void;
}

/** Ready is looked for in the clock before t4: t3, or the last wait state. */
const CLOCKS_BEFORE_T3 = CYCLE_CLOCKS - 2;

/** From the rise of RES to the first fetch. */
const START_UP_CLOCKS = 7;

/**
 * Decides who has the bus, and when the processor may go on.
 *
 * An instruction cannot stop half way. So a cycle that finds ready low moves its data at once, and
 * the clocks that it turns out to wait are added to the end of its instruction. So is the length of
 * each turn or hold that starts while the clock catches up with the processor.
 */
export class Arbiter {
  readonly #context: ArbiterContext;
  readonly #clock: DrivenClock;
  readonly #alarm: Alarm;
  readonly #reportAlarm: Alarm;
  readonly #refreshMasters: BusMaster[] = [];
  readonly #dmaMasters: BusMaster[] = [];
  #state: ArbiterState;
  #isInTurn = false;

  constructor(context: ArbiterContext, state: ArbiterState) {
    this.#context = context;
    this.#clock = context.clock;
    this.#state = state;
    this.#alarm = context.clock.alarm(() => this.#arbitrate());
    this.#reportAlarm = context.clock.alarm(() => {
      this.#reportAt(NEVER);
      reportWait(context.log, this.#state.wait);
    });
  }

  /** Works on `state` from now on. For a reset or a restore. */
  adopt(state: ArbiterState): void {
    this.#state = state;
    this.#reportAlarm.set(state.wait.reportAt);
    this.#context.HLDA.set(state.hold.isAcknowledged);
    this.#schedule();
  }

  addMaster(master: BusMaster, kind: MasterKind): void {
    (kind === 'refresh' ? this.#refreshMasters : this.#dmaMasters).push(master);
    master.onRequestChange(() => this.#schedule());
    this.#schedule();
  }

  get isReady(): boolean {
    return this.#state.isReady;
  }

  get isWaiting(): boolean {
    return this.#state.isWaiting;
  }

  get isProcessorRunning(): boolean {
    return !this.#state.isProcessorHalted;
  }

  get resetState(): ResetState {
    return this.#state.reset;
  }

  get isWanted(): boolean {
    return this.#state.isStretched || this.#state.isDeferred;
  }

  /** Whether RES or HOLD has changed, and the bus has yet to follow. */
  get owesAnswer(): boolean {
    const { isRequested, isHeld } = this.#state.hold;
    return this.#isResetDue() || isRequested !== isHeld;
  }

  get freeAt(): number {
    const { isWaiting, isStretched, hold, reset, busyUntil } = this.#state;
    return isWaiting || isStretched || hold.isHeld || reset.isAsserted ? NEVER : busyUntil;
  }

  /** During a DMA turn: the clock before which nothing else can want the bus or touch a device. */
  get quietUntil(): number {
    const { isWaiting, hold } = this.#state;
    if (isWaiting || hold.isRequested || this.#isResetDue() || this.#dmaMasters.length > 1)
      return 0;
    return Math.min(this.#clock.nextAlarm, earliestRequest(this.#refreshMasters));
  }

  acquire(): void {
    const state = this.#state;
    if (state.isWaiting) return;
    state.processorHasBus = true;
    // Both are past. Through a locked REP they would be saved, and show where the run was cut.
    state.busyUntil = 0;
    state.boundaryAt = 0;
  }

  release(at: number, isHalted: boolean): void {
    const state = this.#state;
    // The processor has not run since the wait began, so its instruction still ends where it did.
    if (state.isWaiting && !state.processorHasBus) return;
    state.busyUntil = Math.max(state.busyUntil, at) + state.gainedClocks;
    state.boundaryAt = at;
    state.gainedClocks = 0;
    state.isStretched = false;
    state.processorHasBus = false;
    state.isProcessorHalted = isHalted;
    if (!state.isDeferred) return;
    state.isDeferred = false;
    state.turnFrom = state.busyUntil;
    this.#schedule();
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
    if (!this.#isInTurn) {
      state.isStretched = true;
      state.processorHasBus = true;
    }
    const { wait } = state;
    wait.dueAt = start + CLOCKS_BEFORE_T3 + waits;
    wait.target = target;
    wait.address = address;
    wait.select = window?.select ?? '';
    wait.register = window?.register ?? '';
    wait.dmaAccess = this.#context.dmaAccess() ?? '';
    this.#reportAt(start + PATIENCE);
    this.#schedule();
    return true;
  }

  setReady(isReady: boolean): void {
    const state = this.#state;
    state.isReady = isReady;
    if (!isReady || !state.isWaiting) return;
    const gained = Math.max(0, this.#clock.now - state.wait.dueAt);
    if (state.processorHasBus) {
      state.gainedClocks += gained;
    } else {
      state.busyUntil += gained;
      state.turnFrom += gained;
    }
    const cycleEnd = state.wait.dueAt + gained + CYCLE_CLOCKS - CLOCKS_BEFORE_T3;
    state.turnFrom = Math.max(state.turnFrom, cycleEnd);
    state.isWaiting = false;
    this.#reportAt(NEVER);
    this.#schedule();
    this.#context.observers.endWait(gained);
  }

  setHold(isHigh: boolean): void {
    const { hold } = this.#state;
    const { now } = this.#clock;
    if (isHigh === hold.isRequested) return;
    hold.isRequested = isHigh;
    if (hold.isHeld && now < hold.endsAt) hold.endsAt = isHigh ? NEVER : now + 1;
    this.#schedule();
  }

  setReset(isLow: boolean): void {
    const { reset } = this.#state;
    if (isLow === reset.isLow) return;
    reset.isLow = isLow;
    reset.hasFallen ||= isLow;
    this.#schedule();
  }

  #isResetDue(): boolean {
    const { isLow, hasFallen, isAsserted } = this.#state.reset;
    return hasFallen || (isAsserted && !isLow);
  }

  #schedule(): void {
    if (!this.#isInTurn) this.#alarm.set(this.#nextDecisionAt());
  }

  #nextDecisionAt(): number {
    const state = this.#state;
    const { hold } = state;
    if (state.isDeferred) return NEVER;
    if (this.#isResetDue()) return state.boundaryAt;
    if (state.reset.isAsserted || state.isWaiting) return NEVER;
    const refreshAt = earliestRequest(this.#refreshMasters);
    if (hold.isHeld) return Math.min(hold.endsAt, hold.isAcknowledged ? refreshAt : NEVER);
    if (hold.isRequested) return state.turnFrom;
    return Math.max(state.turnFrom, Math.min(refreshAt, earliestRequest(this.#dmaMasters)));
  }

  #arbitrate(): void {
    const state = this.#state;
    const { now } = this.#clock;
    try {
      if (state.processorHasBus) state.isDeferred = true;
      else if (this.#isResetDue()) this.#followReset(now);
      else if (state.hold.isHeld) this.#followHold(now);
      else this.#grant(now);
    } finally {
      // A listener that throws must not leave the masters without their alarm.
      this.#isInTurn = false;
      this.#schedule();
    }
  }

  #grant(now: number): void {
    const { hold } = this.#state;
    const refresh = firstDue(this.#refreshMasters, now);
    if (refresh !== undefined) {
      this.#runTurn(refresh, 'refresh', now);
    } else if (hold.isRequested) {
      hold.isHeld = true;
      hold.since = now;
      this.#acknowledgeHold(true);
    } else {
      const dma = firstDue(this.#dmaMasters, now);
      if (dma !== undefined) this.#runTurn(dma, 'dma', now);
    }
  }

  #runTurn(master: BusMaster, kind: MasterKind, now: number): void {
    this.#isInTurn = true;
    this.#charge(now, this.#context.runTurn(master, kind, now));
  }

  /** Takes the clocks from `start` to `end` away from the processor. */
  #charge(start: number, end: number): void {
    const state = this.#state;
    state.busyUntil = Math.max(state.busyUntil, start) + (end - start);
    // Time must pass even for a master that asks and asks, but runs no cycle.
    state.turnFrom = Math.max(end, start + 1);
  }

  /** HOLD has been low for a clock, or else a refresh is due. */
  #followHold(now: number): void {
    const { hold } = this.#state;
    if (now >= hold.endsAt) {
      hold.isHeld = false;
      hold.endsAt = NEVER;
      this.#charge(hold.since, now);
      this.#context.observers.showHold(hold.since, now - hold.since);
    }
    this.#acknowledgeHold(false);
  }

  #acknowledgeHold(isAcknowledged: boolean): void {
    this.#state.hold.isAcknowledged = isAcknowledged;
    this.#context.HLDA.set(isAcknowledged);
  }

  #followReset(now: number): void {
    const { reset, boundaryAt } = this.#state;
    if (now < boundaryAt) return;
    if (!reset.isAsserted) {
      reset.hasFallen = false;
      reset.isAsserted = true;
      this.#context.runReset('asserted');
      return;
    }
    reset.isAsserted = false;
    this.#context.runReset('released');
    this.#state.busyUntil = now + START_UP_CLOCKS;
    // Time must pass even on a board that answers each reset with another.
    this.#state.boundaryAt = now + 1;
  }

  #reportAt(time: number): void {
    this.#state.wait.reportAt = time;
    this.#reportAlarm.set(time);
  }
}

function earliestRequest(masters: readonly BusMaster[]): number {
  let earliest = NEVER;
  for (let i = 0; i < masters.length; i++) earliest = Math.min(earliest, masters[i].requestAt);
  return earliest;
}

function firstDue(masters: readonly BusMaster[], now: number): BusMaster | undefined {
  for (let i = 0; i < masters.length; i++) if (masters[i].requestAt <= now) return masters[i];
  return undefined;
}
