import { type Alarm, type Clock, NEVER, Pin, type RegisterFile } from '@am186/device';
import { PinWatch } from '../pin-watch.js';
import type { EbUartRegisters } from './registers.js';

const COUNTER_RANGE = 0x8000;
/** BCLK counts as stopped after this many processor clocks without a rising edge. */
const BCLK_TIMEOUT_CLOCKS = 1_000_000;

/** A BaudGenerator's part of a channel's saved state. */
export interface BaudState {
  /** The periods of the time base from reset to `countedAt`. */
  ticks: number;
  /** The processor clock at which `ticks` and BxCNT were last brought up to date. */
  countedAt: number;
  /** The processor clock from which BCLK counts as stopped, unless it rises again. */
  bclkStopsAt: number;
}

interface BaudGeneratorSpec {
  /** The processor clock. */
  readonly clock: Clock;
  readonly regs: RegisterFile;
  readonly channel: EbUartRegisters;
  state(): BaudState;
  /** Called on the edge of BCLK at which an alarm is due. It must set every alarm again. */
  onDue(): void;
}

/**
 * BxCMP and BxCNT. As a Clock it counts the selected time base, which is processor clocks or rising
 * edges of BCLK, so the shift registers work the same way on both. Every alarm must be set again
 * after a write to BxCMP.
 */
export class BaudGenerator implements Clock {
  readonly bclk: Pin = new Pin();
  readonly #spec: BaudGeneratorSpec;
  readonly #bclkWatch: PinWatch;
  /** No alarm is due before this edge of BCLK. */
  #nextDue = NEVER;

  constructor(spec: BaudGeneratorSpec) {
    this.#spec = spec;
    this.#bclkWatch = new PinWatch(
      () => this.#countsBclk(),
      () => this.bclk.onRise(() => this.#onBclk()),
    );
  }

  get now(): number {
    const { ticks, countedAt } = this.#spec.state();
    return this.#isInternal() ? ticks + this.#spec.clock.now - countedAt : ticks;
  }

  /** The rate of the time base. It is 0 for BCLK, whose rate the channel cannot know. */
  get hertz(): number {
    return this.#isInternal() ? this.#spec.clock.hertz : 0;
  }

  /** The periods of the time base in one cycle of the counter. 0 means that it is stopped. */
  get divisor(): number {
    return this.#spec.regs.get(this.#spec.channel.CMP.BR) + +this.#isInternal();
  }

  /** False if BCLK is selected and has stopped, so that a frame may never end. */
  get isRunning(): boolean {
    return this.#isInternal() || this.#spec.clock.now < this.#spec.state().bclkStopsAt;
  }

  alarm(callback: () => void): Alarm {
    const { clock } = this.#spec;
    const alarm = clock.alarm(callback);
    return {
      set: (time) => {
        const delay = time - this.now;
        const waitsForBclk = delay > 0 && !this.#isInternal();
        if (waitsForBclk) this.#nextDue = Math.min(this.#nextDue, time);
        alarm.set(waitsForBclk || time === NEVER ? NEVER : clock.now + delay);
      },
    };
  }

  /** Brings BxCNT up to date. Call it before BxCMP changes. */
  catchUp(): void {
    const state = this.#spec.state();
    this.#count(this.now - state.ticks);
    state.countedAt = this.#spec.clock.now;
  }

  /** Listens to BCLK only while it is counted. */
  update(): void {
    this.#bclkWatch.update();
  }

  #isInternal(): boolean {
    return this.#spec.regs.isSet(this.#spec.channel.CMP.ICLK);
  }

  #countsBclk(): boolean {
    return !this.#isInternal() && this.divisor > 0;
  }

  #onBclk(): void {
    // The listener stays attached until the end of the write that deselects BCLK.
    if (!this.#countsBclk()) return;
    this.#count(1);
    this.#spec.state().bclkStopsAt = this.#spec.clock.now + BCLK_TIMEOUT_CLOCKS;
    if (this.now < this.#nextDue) return;
    this.#nextDue = NEVER;
    this.#spec.onDue();
  }

  #count(ticks: number): void {
    if (ticks === 0) return;
    const { regs, channel } = this.#spec;
    const limit = regs.get(channel.CMP.BR);
    const count = regs.get(channel.CNT.BC);
    // A count above the limit has to wrap before it can match.
    const toLimit = (limit - count + COUNTER_RANGE) % COUNTER_RANGE;
    const restart = limit + 1 - this.divisor;
    const next =
      ticks <= toLimit ? count + ticks : restart + ((ticks - toLimit - 1) % this.divisor);
    regs.set(channel.CNT.BC, next % COUNTER_RANGE);
    this.#spec.state().ticks += ticks;
  }
}
