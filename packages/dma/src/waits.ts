import {
  type Causes,
  type Clock,
  type Log,
  NEVER,
  type Pin,
  type RegisterFile,
} from '@am186/device';
import { waitsOnPin, waitsOnTimer } from './channel.js';
import { reportIgnoredStart, reportStall } from './diagnostics.js';
import type { Channel } from './registers.js';
import { type ChannelState, type DmaState, stateOf } from './state.js';

/** Reads of a channel's count or control register that make a wait. */
const POLLS_IN_A_WAIT = 256;
/** Clocks after a start that make a wait. Set-up code has this long to finish the job. */
const CLOCKS_IN_A_WAIT = 1_000_000;

interface Surroundings {
  readonly clock: Clock;
  readonly log: Log;
  readonly causes: Causes;
  readonly regs: RegisterFile;
  readonly state: () => DmaState;
  readonly T2_ON: Pin;
  /** Called when a deadline in the state has moved. */
  readonly onReplan: () => void;
}

/** Reports what keeps one channel from moving, once firmware is taken to be waiting for it. */
export class WaitCheck {
  readonly #unit: Surroundings;
  readonly #channel: Channel;
  readonly #drq: Pin;
  /** The names of the two causes: the write that armed the channel, and a start without CHG. */
  readonly #arming: string;
  readonly #ignoredStart: string;

  constructor(unit: Surroundings, channel: Channel, drq: Pin) {
    this.#unit = unit;
    this.#channel = channel;
    this.#drq = drq;
    this.#arming = `${channel.control.name} armed`;
    this.#ignoredStart = `${channel.control.name} start ignored`;
  }

  /** Whether a fault will be reported unless firmware mends it first. */
  get isPending(): boolean {
    const { isStartIgnored, awaitedAt, reportsStallAt } = this.#own;
    return (
      isStartIgnored || reportsStallAt !== NEVER || (awaitedAt !== NEVER && this.#drq.isCutOff)
    );
  }

  /** Whether `onPoll` would change anything. */
  get countsPolls(): boolean {
    return this.#own.awaitedAt !== NEVER || this.#countsStalledPolls;
  }

  /** Firmware has read the count or the control register. */
  onPoll(): void {
    const own = this.#own;
    if (this.#countsStalledPolls && ++own.stalledPolls === POLLS_IN_A_WAIT) {
      // A handler may yet start the timer or clear DHLT.
      own.reportsStallAt = this.#unit.clock.now + CLOCKS_IN_A_WAIT;
      this.#unit.onReplan();
    }
    if (own.awaitedAt === NEVER || ++own.polls < POLLS_IN_A_WAIT) return;
    this.#checkStart();
    this.#unit.onReplan();
  }

  /** Call it once a write of `value` to the control register has taken effect. */
  onControl(value: number): void {
    const { clock, causes, regs } = this.#unit;
    const { CHG, ST } = this.#channel.control;
    const own = this.#own;
    const hasChg = CHG.of(value) === 1;
    // After a run, a lone ST may be a copy that was read just before the channel stopped.
    if (hasChg) own.isStartIgnored = false;
    else if (ST.of(value) === 1 && !own.hasRun && !own.isStartIgnored) {
      own.isStartIgnored = true;
      causes.note(this.#ignoredStart);
    }
    own.polls = 0;
    if (!own.isStartIgnored && !waitsOnPin(regs, this.#channel)) own.awaitedAt = NEVER;
    else if (hasChg || own.awaitedAt === NEVER) own.awaitedAt = clock.now + CLOCKS_IN_A_WAIT;
  }

  /** A write has changed ST, SYN or TDRQ. */
  onNewMode(): void {
    this.#unit.causes.note(this.#arming);
    this.endStall();
  }

  /** The channel may move again, so the polls so far tell nothing. */
  endStall(): void {
    const own = this.#own;
    own.stalledPolls = 0;
    if (own.reportsStallAt === NEVER) return;
    own.reportsStallAt = NEVER;
    this.#unit.onReplan();
  }

  /** Makes the reports that are due. */
  onAlarm(): void {
    const { clock, log, causes, state } = this.#unit;
    const own = this.#own;
    if (own.awaitedAt <= clock.now) this.#checkStart();
    if (own.reportsStallAt > clock.now) return;
    own.reportsStallAt = NEVER;
    if (!this.#isStalled) own.stalledPolls = 0;
    else causes.blame(this.#arming, () => reportStall(log, this.#channel, state().isHalted));
  }

  get #own(): ChannelState {
    return stateOf(this.#unit.state(), this.#channel.index);
  }

  /** Whether the channel is armed, and cannot move until firmware clears DHLT or starts timer 2. */
  get #isStalled(): boolean {
    const { regs, state, T2_ON } = this.#unit;
    if (state().isHalted) return regs.isSet(this.#channel.control.ST);
    return waitsOnTimer(regs, this.#channel) && this.#own.latchedAt === NEVER && !T2_ON.isHigh;
  }

  get #countsStalledPolls(): boolean {
    return this.#own.stalledPolls < POLLS_IN_A_WAIT && this.#isStalled;
  }

  #checkStart(): void {
    const { log, causes, regs } = this.#unit;
    const own = this.#own;
    const { isStartIgnored } = own;
    own.awaitedAt = NEVER;
    own.isStartIgnored = false;
    if (isStartIgnored)
      causes.blame(this.#ignoredStart, () => reportIgnoredStart(log, this.#channel));
    if (waitsOnPin(regs, this.#channel)) causes.blame(this.#arming, () => this.#drq.use());
  }
}
