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
import type { Observers } from '../observation/observers.js';
import type { ArbiterState, ResetState } from '../state.js';
import { READY_TIMEOUT_CLOCKS, reportReadyTimeout, type Target } from './ready-wait.js';
import { type BatcherContext, RefreshBatcher } from './refresh-batcher.js';

/** The kind of a master decides its priority: refresh is above HOLD, and DMA is below it. */
export type MasterKind = 'refresh' | 'dma';

/** `asserted` follows a fall of RES, and `released` a rise. */
export type ResetPhase = 'asserted' | 'released';

/** The other pieces of the bus that the arbiter uses. */
export interface ArbiterContext extends Pick<BatcherContext, 'cycleClocks' | 'slowestCycle'> {
  readonly clock: DrivenClock;
  readonly log: Log;
  readonly observers: Observers;
  readonly HLDA: Pin;
  /** Grants the bus to a master at `start`, and returns the clock at which its tenure ends. */
  readonly runGrant: (master: BusMaster, kind: MasterKind, start: number) => number;
  /** The name of the current access, if DMA makes it. */
  readonly dmaAccess: () => string | undefined;
  /** Resets the chip, which gives the arbiter a new state. */
  readonly runReset: (phase: ResetPhase | 'internal') => void;
}

/** Ready is sampled in the clock before t4, which is t3 or the last wait state. */
const CLOCKS_BEFORE_T3 = CYCLE_CLOCKS - 2;

/** From the rise of RES to the first fetch. */
const START_UP_CLOCKS = 7;

/**
 * Decides which master owns the bus, and when the processor may continue. The priority is refresh,
 * HOLD, DMA, processor. It also handles waits for ready, and RES.
 *
 * The processor runs ahead of the clock, and an instruction cannot stop half way. So delays are
 * added to the end of the instruction. A cycle that finds ready low moves its data at once, and its
 * extra wait states are added when ready rises. Likewise, when a bus grant or a hold starts while
 * the clock is catching up with the processor, its length is added to the instruction.
 */
export class Arbiter {
  readonly batcher: RefreshBatcher;
  readonly #context: ArbiterContext;
  readonly #clock: DrivenClock;
  readonly #alarm: Alarm;
  readonly #readyTimeoutAlarm: Alarm;
  readonly #refreshMasters: BusMaster[] = [];
  readonly #dmaMasters: BusMaster[] = [];
  #state: ArbiterState;
  /** True while DMA or refresh is running the cycles of a bus grant. */
  #isInGrant = false;
  /** It is not saved: the line stays high until the reset, and is sampled again after a restore. */
  #isInternalResetDue = false;

  constructor(context: ArbiterContext, state: ArbiterState) {
    this.#context = context;
    this.#clock = context.clock;
    this.#state = state;
    this.batcher = new RefreshBatcher({
      ...context,
      loneMaster: () => this.#loneRefreshMaster(),
      schedule: () => this.#schedule(),
      setTenureEnd: (time) => {
        this.#state.turnFrom = time;
      },
    });
    this.#alarm = context.clock.alarm(() => this.#arbitrate());
    this.#readyTimeoutAlarm = context.clock.alarm(() => {
      this.#setReadyTimeout(NEVER);
      reportReadyTimeout(context.log, this.#state.wait);
    });
  }

  /** Switches to a new state object, after a reset or a restore. */
  setState(state: ArbiterState): void {
    this.#state = state;
    this.#isInternalResetDue = false;
    this.batcher.reset();
    this.#readyTimeoutAlarm.set(state.wait.reportAt);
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

  /** Whether the processor must release the bus when its current instruction ends. */
  get isWanted(): boolean {
    const state = this.#state;
    return state.isStretched || state.isDeferred || this.batcher.isOutdated;
  }

  /** Whether RES or HOLD has changed, and the bus has not yet acted on the change. */
  get hasPendingPinChange(): boolean {
    const { isRequested, isHeld } = this.#state.hold;
    return this.#isResetDue() || isRequested !== isHeld;
  }

  /** When the processor may start its next instruction, or `NEVER` if that is not known yet. */
  get freeAt(): number {
    const { isWaiting, isStretched, hold, reset, busyUntil } = this.#state;
    return isWaiting || isStretched || hold.isHeld || reset.isAsserted ? NEVER : busyUntil;
  }

  /** While DMA owns the bus: the clock before which only refresh can intervene. */
  get exclusiveUntil(): number {
    const { isWaiting, hold } = this.#state;
    if (isWaiting || hold.isRequested || this.#isResetDue() || this.#dmaMasters.length > 1)
      return 0;
    return this.#clock.nextAlarm;
  }

  get refreshAt(): number {
    return earliestRequest(this.#refreshMasters);
  }

  /** The processor takes the bus, and starts to run ahead of the clock. */
  acquire(): void {
    const state = this.#state;
    if (state.isWaiting) return;
    state.processorHasBus = true;
    // `busyUntil` and `boundaryAt` are in the past now, so clear them. Otherwise a state saved
    // during a locked REP would depend on where the run was sliced.
    state.busyUntil = 0;
    state.boundaryAt = 0;
  }

  /** The processor has run up to clock `at`, and frees the bus for any deferred request. */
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
   * Starts a wait for ready, for a cycle with `waits` programmed wait states. Returns false if an
   * earlier cycle is already waiting: on the chip this cycle would come after that wait, with ready
   * high.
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
    if (!this.#isInGrant) {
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
    this.#setReadyTimeout(start + READY_TIMEOUT_CLOCKS);
    this.#schedule();
    return true;
  }

  setReady(isReady: boolean): void {
    const state = this.#state;
    state.isReady = isReady;
    if (!isReady || !state.isWaiting) return;
    const extraWaits = Math.max(0, this.#clock.now - state.wait.dueAt);
    if (state.processorHasBus) {
      state.gainedClocks += extraWaits;
    } else {
      state.busyUntil += extraWaits;
      state.turnFrom += extraWaits;
    }
    const cycleEnd = state.wait.dueAt + extraWaits + CYCLE_CLOCKS - CLOCKS_BEFORE_T3;
    state.turnFrom = Math.max(state.turnFrom, cycleEnd);
    state.isWaiting = false;
    this.#setReadyTimeout(NEVER);
    this.#schedule();
    this.#context.observers.endWait(extraWaits);
  }

  setHold(isHigh: boolean): void {
    const { hold } = this.#state;
    const { now } = this.#clock;
    if (isHigh === hold.isRequested) return;
    hold.isRequested = isHigh;
    // A hold ends once HOLD has been low for a clock. A rise before then cancels the end.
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

  requestInternalReset(): void {
    if (this.#state.reset.isAsserted) return;
    this.#isInternalResetDue = true;
    this.#schedule();
  }

  #isResetDue(): boolean {
    const { isLow, hasFallen, isAsserted } = this.#state.reset;
    return hasFallen || (isAsserted && !isLow) || this.#isInternalResetDue;
  }

  #loneRefreshMaster(): BusMaster | undefined {
    const { isDeferred, isWaiting, hold, turnFrom } = this.#state;
    const masters = this.#refreshMasters;
    if (masters.length !== 1 || isDeferred || isWaiting || hold.isHeld) return undefined;
    return masters[0].requestAt >= turnFrom ? masters[0] : undefined;
  }

  #schedule(): void {
    if (!this.#isInGrant) this.#alarm.set(this.#nextDecisionAt());
  }

  #nextDecisionAt(): number {
    const state = this.#state;
    const { hold } = state;
    if (state.isDeferred) return NEVER;
    if (this.#isResetDue()) return state.boundaryAt;
    if (state.reset.isAsserted || state.isWaiting) return NEVER;
    const refreshAt = this.batcher.isOpen ? NEVER : this.refreshAt;
    this.batcher.isRefreshing = this.batcher.isOpen || refreshAt !== NEVER;
    if (hold.isHeld) return Math.min(hold.endsAt, hold.isAcknowledged ? refreshAt : NEVER);
    if (hold.isRequested) return state.turnFrom;
    return Math.max(state.turnFrom, Math.min(refreshAt, earliestRequest(this.#dmaMasters)));
  }

  #arbitrate(): void {
    const state = this.#state;
    const { now } = this.#clock;
    try {
      if (state.processorHasBus) state.isDeferred = true;
      else if (this.#isResetDue()) this.#updateReset(now);
      else if (state.hold.isHeld) this.#updateHold(now);
      else this.#grant(now);
    } finally {
      // A listener that throws must not leave the masters without their alarm.
      this.#isInGrant = false;
      this.#schedule();
    }
  }

  #grant(now: number): void {
    const { hold } = this.#state;
    const refresh = firstDue(this.#refreshMasters, now);
    if (refresh !== undefined) {
      this.#runGrant(refresh, 'refresh', now);
    } else if (hold.isRequested) {
      hold.isHeld = true;
      hold.since = now;
      this.#acknowledgeHold(true);
    } else {
      const dma = firstDue(this.#dmaMasters, now);
      if (dma !== undefined) this.#runGrant(dma, 'dma', now);
    }
  }

  #runGrant(master: BusMaster, kind: MasterKind, now: number): void {
    this.#isInGrant = true;
    this.#stealClocks(now, this.#context.runGrant(master, kind, now));
  }

  /** Delays the processor by the clocks from `start` to `end`, which another master has used. */
  #stealClocks(start: number, end: number): void {
    const state = this.#state;
    state.busyUntil = Math.max(state.busyUntil, start) + (end - start);
    // Time must advance even if a master keeps requesting the bus and runs no cycle.
    state.turnFrom = Math.max(end, start + 1);
  }

  /** During a hold: ends it once HOLD has been low for a clock, or withdraws HLDA for a refresh. */
  #updateHold(now: number): void {
    const { hold } = this.#state;
    if (now >= hold.endsAt) {
      hold.isHeld = false;
      hold.endsAt = NEVER;
      this.#stealClocks(hold.since, now);
      this.#context.observers.showHold(hold.since, now - hold.since);
    }
    this.#acknowledgeHold(false);
  }

  #acknowledgeHold(isAcknowledged: boolean): void {
    this.#state.hold.isAcknowledged = isAcknowledged;
    this.#context.HLDA.set(isAcknowledged);
  }

  #updateReset(now: number): void {
    const { reset, boundaryAt } = this.#state;
    if (now < boundaryAt) return;
    if (reset.hasFallen && !reset.isAsserted) {
      reset.hasFallen = false;
      reset.isAsserted = true;
      this.#context.runReset('asserted');
      return;
    }
    const phase = reset.isAsserted ? 'released' : 'internal';
    reset.isAsserted = false;
    this.#context.runReset(phase);
    this.#state.busyUntil = now + START_UP_CLOCKS;
    // Time must advance even on a board that responds to each reset with another.
    this.#state.boundaryAt = now + 1;
  }

  #setReadyTimeout(time: number): void {
    this.#state.wait.reportAt = time;
    this.#readyTimeoutAlarm.set(time);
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
