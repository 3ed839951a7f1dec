import { type Field, NEVER, type RegisterFile } from '@am186/device';
import { CONTROL, type Layout } from './registers.js';
import type { TimerState } from './state.js';

/** Processor clocks from one tick to the next. Every count of every timer falls on a tick. */
export const CLOCKS_PER_TICK = 4;

const FULL_RANGE = 0x10000;
const { EN, INH, INT, RIU, MC, RTG, P, EXT, ALT, CONT } = CONTROL;

/** What a timer needs from the unit. State is read through functions, since reset replaces it. */
export interface TimerContext {
  readonly regs: RegisterFile;
  readonly state: () => TimerState;
  readonly nextTick: () => number;
  readonly prescaler?: Timer;
}

/**
 * One timer's counting, computed in closed form and never tick by tick. Predictions start from the
 * last tick that the registers include, and assume that the registers and TMRIN do not change.
 *
 * "A maximum" is the event of the count reaching its maximum count register, A or B.
 */
export class Timer {
  readonly layout: Layout;
  readonly #regs: RegisterFile;
  readonly #context: TimerContext;
  /** Each register as one 16-bit field, which is the quickest way to read it. */
  readonly #whole: Readonly<Record<'control' | 'count' | 'maxA' | 'maxB', Field>>;

  constructor(layout: Layout, context: TimerContext) {
    this.layout = layout;
    this.#regs = context.regs;
    this.#context = context;
    const { control, count, maxA, maxB } = layout;
    this.#whole = {
      control: control.whole,
      count: count.whole,
      maxA: maxA.whole,
      maxB: maxB.whole,
    };
  }

  get state(): TimerState {
    return this.#context.state();
  }

  /** The timer whose maximums this timer counts when P is set. */
  get prescaler(): Timer | undefined {
    return this.#context.prescaler;
  }

  /** Whether a bit of this timer's control register is set. */
  has(field: Field): boolean {
    return (this.#control() & field.mask) !== 0;
  }

  /**
   * Advances by `ticks`, during which the prescaler reaches `prescaled` maximums. Run the prescaler
   * after the timers that it clocks.
   */
  run(ticks: number, prescaled: number): void {
    const { state } = this;
    if (this.#isCounting()) this.#count(this.has(EXT) ? 1 : this.has(P) ? prescaled : ticks);
    state.hasEdge = false;
  }

  /** How many maximums the timer reaches in the next `counts` counts. */
  maximumsIn(counts: number): number {
    if (!this.#isCounting()) return 0;
    const rest = counts - this.#countsToNextMaximum();
    if (rest < 0) return 0;
    // After the next maximum the two maximum counts alternate, so each full cycle adds two
    // maximums. Without ALT, both are A.
    const other = this.#countsInFullRun(this.#otherMaximum());
    const cycle = other + this.#countsInFullRun(this.#maximum());
    const cycles = Math.floor(rest / cycle);
    const reached = 1 + 2 * cycles + (rest - cycles * cycle >= other ? 1 : 0);
    return Math.min(reached, this.#maximumsLeft());
  }

  /** The clock of the `nth` maximum from here, or `NEVER`. */
  timeOfMaximum(nth: number): number {
    if (!this.#isCounting() || nth > this.#maximumsLeft()) return NEVER;
    return this.#timeOfCount(this.#countsToMaximum(nth));
  }

  /** The clocks between maximums if they will be evenly spaced indefinitely, or else 0. */
  period(): number {
    if (!this.#isCounting() || !this.has(CONT) || this.has(ALT) || this.has(EXT)) return 0;
    const { prescaler } = this.#context;
    return (
      this.#countsInFullRun(this.#whole.maxA) *
      (prescaler && this.has(P) ? prescaler.period() : CLOCKS_PER_TICK)
    );
  }

  /** The clock of the next interrupt request, or `NEVER`. */
  nextRequest(): number {
    return this.has(INT) ? this.timeOfMaximum(1) : NEVER;
  }

  /**
   * The level of TMROUT, which lags RIU by one clock. While B is in use it is low, except in the
   * clock in which A ended. Otherwise it is high, except in the clock `outputLowAt`.
   */
  isOutputHigh(now: number): boolean {
    const { outputLowAt } = this.state;
    return this.has(RIU) ? now + 1 === outputLowAt : now !== outputLowAt;
  }

  /**
   * True until the clock in `outputLowAt` has passed: the output is low now, or on the next clock.
   */
  isLowClockPending(now: number): boolean {
    const { outputLowAt } = this.state;
    return outputLowAt !== NEVER && outputLowAt >= now;
  }

  /** The first fall of the output after `now`, or `NEVER`. */
  nextFall(now: number): number {
    const { outputLowAt } = this.state;
    if (outputLowAt === now + 1) return outputLowAt;
    return clockAfter(this.timeOfMaximum(this.has(RIU) ? 2 : 1));
  }

  /** The first rise of the output after `now`, or `NEVER`. */
  nextRise(now: number): number {
    if (this.has(RIU)) return clockAfter(this.timeOfMaximum(1));
    if (this.isLowClockPending(now)) return this.state.outputLowAt + 1;
    return clockAfter(this.has(ALT) ? this.timeOfMaximum(2) : this.nextFall(now));
  }

  /** Records the level of TMRIN. A rise is a count with EXT, and a retrigger with RTG. */
  setInput(high: boolean): void {
    const { state } = this;
    const rises = high && !state.isInputHigh;
    state.isInputHigh = high;
    if (!rises || !this.has(EN)) return;
    if (this.has(EXT)) state.hasEdge = true;
    else if (this.has(RTG)) {
      state.isTriggered = true;
      this.#regs.set(this.#whole.count, 0);
    }
  }

  /** Completes a write of `value` to the control register, which held `previous`. */
  onControl(value: number, previous: number): void {
    if (!INH.of(value)) this.#set(EN, EN.of(previous) === 1);
    if (!this.has(ALT)) this.#set(RIU, false);
    if (!this.has(EN) || !this.has(RTG) || this.has(EXT)) this.state.isTriggered = false;
  }

  #control(): number {
    return this.#regs.get(this.#whole.control);
  }

  #isCounting(): boolean {
    if (!this.has(EN)) return false;
    const { state } = this;
    if (this.has(EXT)) return state.hasEdge;
    return this.has(RTG) ? state.isTriggered : state.isInputHigh;
  }

  #maximum(): Field {
    return this.has(RIU) ? this.#whole.maxB : this.#whole.maxA;
  }

  /** The maximum that follows the one in use. Without ALT, A follows itself. */
  #otherMaximum(): Field {
    return this.has(ALT) && !this.has(RIU) ? this.#whole.maxB : this.#whole.maxA;
  }

  /** How many more maximums the timer reaches before it stops. `NEVER` stands for no limit. */
  #maximumsLeft(): number {
    if (this.has(CONT)) return NEVER;
    return this.has(ALT) && !this.has(RIU) ? 2 : 1;
  }

  /**
   * The counts until the next maximum. The hardware compares for equality after each count, so a
   * count that is already at or past the maximum must wrap around first.
   */
  #countsToNextMaximum(): number {
    const distance = this.#regs.get(this.#maximum()) - this.#regs.get(this.#whole.count);
    return distance > 0 ? distance : distance + FULL_RANGE;
  }

  /** The counts from 0 to a maximum count register. A value of 0 acts as 65536. */
  #countsInFullRun(maximum: Field): number {
    return this.#regs.get(maximum) || FULL_RANGE;
  }

  #countsToMaximum(nth: number): number {
    if (nth === 1) return this.#countsToNextMaximum();
    const others = Math.floor(nth / 2) * this.#countsInFullRun(this.#otherMaximum());
    const repeats = Math.floor((nth - 1) / 2) * this.#countsInFullRun(this.#maximum());
    return this.#countsToNextMaximum() + others + repeats;
  }

  #timeOfCount(nth: number): number {
    const context = this.#context;
    if (this.has(EXT)) return nth === 1 ? context.nextTick() : NEVER;
    if (this.has(P) && context.prescaler) return context.prescaler.timeOfMaximum(nth);
    return context.nextTick() + (nth - 1) * CLOCKS_PER_TICK;
  }

  #count(counts: number): void {
    const regs = this.#regs;
    const { count } = this.#whole;
    const maximums = this.maximumsIn(counts);
    if (maximums === 0) {
      regs.set(count, regs.get(count) + counts);
      return;
    }
    const used = this.#countsToMaximum(maximums);
    const stops = maximums === this.#maximumsLeft();
    if (this.has(ALT) && maximums % 2 === 1) this.#set(RIU, !this.has(RIU));
    // One clock after the last maximum the output falls, or rises if that maximum was B.
    const endsB = this.has(ALT) && !this.has(RIU);
    this.state.outputLowAt = this.#timeOfCount(used) + (endsB ? 0 : 1);
    regs.set(count, stops ? 0 : counts - used);
    this.#set(MC, true);
    if (stops) {
      this.#set(EN, false);
      this.state.isTriggered = false;
    }
  }

  #set({ mask }: Field, isSet: boolean): void {
    this.#regs.set(this.#whole.control, isSet ? this.#control() | mask : this.#control() & ~mask);
  }
}

function clockAfter(time: number): number {
  return time === NEVER ? NEVER : time + 1;
}
