import {
  type BusMaster,
  type DrivenClock,
  NEVER,
  type RefreshBatch,
  type RefreshPattern,
} from '@am186/device';

/** What the batcher needs from the rest of the bus. */
export interface BatcherContext {
  readonly clock: DrivenClock;
  /** The one refresh master, if the bus is free and nothing else would delay its next request. */
  readonly loneMaster: () => BusMaster | undefined;
  /** Sets the arbiter's alarm again, which leaves refresh out while a batch is open. */
  readonly schedule: () => void;
  /** Records the end of the last tenure. */
  readonly setTenureEnd: (time: number) => void;
  /** The length of every cycle of a pattern, or 0 if they differ or have side effects. */
  readonly cycleClocks: (pattern: RefreshPattern) => number;
  /** The length of the longest bus cycle to any part. */
  readonly slowestCycle: () => number;
}

// No instruction that the processor runs without checking the batch has more idle clocks, or more
// bus cycles for its data and its own bytes, than these. The longest are IDIV and POPA, with a prefix.
const MOST_IDLE_CLOCKS = 72;
const MOST_CYCLES = 18;

/**
 * Runs refresh cycles in batches; see `RefreshBatch`.
 *
 * Where a slice ends, the bus saves whether a refresh fell inside its last instruction or before it,
 * which a batch does not know. So a batch's last cycle must be at least one instruction before the
 * end of its slice. If the cycles are too close together for that, the slice ends early instead, and
 * the next one replaces what was saved.
 */
export class RefreshBatcher implements RefreshBatch {
  horizon = 0;
  dueAt: number = NEVER;
  /** Whether refresh is on. The arbiter sets it, so that `begin` returns at once when it is off. */
  isRefreshing = false;
  readonly #context: BatcherContext;
  #master: BusMaster | undefined;
  #pattern: RefreshPattern | undefined;
  #cycleClocks = 0;
  /** How many more cycles the batch may run. */
  #cyclesLeft: number = NEVER;
  /** No batch is tried before this time, because an alarm then left too little room for one. */
  #retryAt = 0;

  constructor(context: BatcherContext) {
    this.#context = context;
  }

  get isOpen(): boolean {
    return this.#pattern !== undefined;
  }

  /** Whether the master has been reprogrammed during the batch, which must then end. */
  get isOutdated(): boolean {
    const master = this.#master;
    return master !== undefined && master.pattern !== this.#pattern;
  }

  /** Call it when time may have gone backwards. */
  reset(): void {
    this.#retryAt = 0;
  }

  begin(now: number, limit: number): number {
    return this.isRefreshing ? this.#begin(now, limit) : 0;
  }

  #begin(now: number, limit: number): number {
    const pattern = this.#open(now, limit);
    if (pattern === undefined) return 0;
    const { dueAt, horizon } = this;
    const { interval } = pattern;
    const longest = MOST_IDLE_CLOCKS + MOST_CYCLES * this.#context.slowestCycle();
    const margin = longest + this.#cycleClocks;
    const lastDueAt = dueAt + Math.floor((horizon - 1 - dueAt) / interval) * interval;
    const hasGaps = interval > margin;
    // Refresh takes at most a quarter of the time, so it stretches an instruction by under a half.
    let end = horizon - 2 * margin;
    if (hasGaps) end = horizon - lastDueAt > margin ? horizon : lastDueAt;
    const count = Math.ceil((end - dueAt) / interval);
    this.#cyclesLeft = hasGaps ? count : NEVER;
    if (count > 0) return Math.max(1, end - now - count * this.#cycleClocks);
    this.#giveUp();
    return 0;
  }

  catchUp(at: number): number {
    const pattern = this.#pattern;
    if (pattern === undefined) return 0;
    // Each cycle delays the instruction, during which further requests may fall due.
    const due = Math.floor((at - this.dueAt) / (pattern.interval - this.#cycleClocks)) + 1;
    const count = Math.min(due, this.#cyclesLeft);
    this.#cyclesLeft -= count;
    if (count > 0) this.#skip(pattern, count);
    return count * this.#cycleClocks;
  }

  end(): void {
    this.#master = this.#pattern = undefined;
    this.dueAt = NEVER;
    this.#context.schedule();
  }

  skipWhileIdle(limit: number): boolean {
    const pattern = this.#open(this.#context.clock.now, limit);
    if (pattern === undefined) return false;
    const count = Math.floor((this.horizon - 1 - this.dueAt) / pattern.interval);
    if (count <= 0) {
      this.#giveUp();
      return false;
    }
    this.#skip(pattern, count);
    this.end();
    return true;
  }

  /**
   * Runs the cycle that is due `at`, between two transfers of a DMA block, with no grant of its own.
   * Returns its clocks, or 0 if it needs a grant or would not end before `limit`.
   */
  runWithinGrant(at: number, limit: number): number {
    const master = this.#context.loneMaster();
    const pattern = master?.pattern;
    // `skip` records a PSRAM strobe as if the cycle ran on time, and this one may be late.
    if (master === undefined || pattern === undefined || pattern.waitStates !== undefined) return 0;
    const clocks = this.#context.cycleClocks(pattern);
    if (clocks === 0 || at + clocks >= Math.min(limit, master.requestAt + pattern.interval))
      return 0;
    pattern.skip(1);
    return clocks;
  }

  #open(now: number, limit: number): RefreshPattern | undefined {
    if (now < this.#retryAt || limit <= now) return undefined;
    const context = this.#context;
    const master = context.loneMaster();
    const pattern = master?.pattern;
    if (master === undefined || pattern === undefined) return undefined;
    const { requestAt } = master;
    if (requestAt <= now || requestAt + pattern.interval >= limit) return undefined;
    this.#cycleClocks = context.cycleClocks(pattern);
    if (this.#cycleClocks === 0 || 4 * this.#cycleClocks > pattern.interval) return undefined;
    this.#master = master;
    this.#pattern = pattern;
    this.dueAt = requestAt;
    context.schedule();
    this.horizon = Math.min(limit, context.clock.nextAlarm);
    return pattern;
  }

  #giveUp(): void {
    this.#retryAt = this.horizon;
    this.end();
  }

  #skip(pattern: RefreshPattern, count: number): void {
    pattern.skip(count);
    this.dueAt += count * pattern.interval;
    this.#context.setTenureEnd(this.dueAt - pattern.interval + this.#cycleClocks);
  }
}
