import { type Causes, NEVER, type Pin } from '@am186/device';

/** This many status reads in a row are a polling loop. Testing THRE and TEMT takes only a few. */
const POLL_LIMIT = 256;
/** Start-up code has this long to switch RXD to the port, or to start the transmitter. */
const GRACE_PERIOD_CLOCKS = 1_000_000;

/** The key in `Causes` of the last write of a byte to send. Snapshots store it. */
export const DATA_WRITE = 'SPTD';

/** The deferred checks' part of a port's saved state. The keys are stored in snapshots. */
export interface DeferredChecksState {
  /** When to report a byte that waits for a transmitter that was never started, or `NEVER`. */
  strandedAt: number;
  /** Reads of the status register while it could not change, since the last write or report. */
  polls: number;
  /** When to run the pin-mux check of RXD that setting RXIE deferred, or `NEVER`. */
  waitsForInputAt: number;
}

export const NO_DEFERRED_CHECKS: Readonly<DeferredChecksState> = {
  strandedAt: NEVER,
  polls: 0,
  waitsForInputAt: NEVER,
};

/** The parts of a port that the deferred checks use. */
export interface DeferredChecksPort {
  readonly causes: Causes;
  readonly rxd: Pin;
  state(): DeferredChecksState;
}

/**
 * The two set-up faults that start-up code gets a grace period to fix: RXD is still a PIO, or a byte
 * waits for a transmitter that is off. A loop that polls the status ends the grace period early.
 */
export abstract class DeferredChecks {
  readonly #port: DeferredChecksPort;

  constructor(port: DeferredChecksPort) {
    this.#port = port;
  }

  /** When the next grace period ends, or `NEVER`. */
  get deadline(): number {
    const { waitsForInputAt, strandedAt } = this.#port.state();
    return Math.min(waitsForInputAt, strandedAt);
  }

  /** True if a deferred check will report a fault unless firmware fixes it first. */
  get hasPendingReport(): boolean {
    const { waitsForInputAt, strandedAt } = this.#port.state();
    return strandedAt !== NEVER || (waitsForInputAt !== NEVER && this.#port.rxd.isCutOff);
  }

  /** True if a loop that polls the status would never end, because of a fault in the set-up. */
  get wouldPollForever(): boolean {
    // With the transmitter empty, only the receiver can change the status.
    if (this.isTransmitterEmpty()) return this.needsRxd() && this.#port.rxd.isCutOff;
    return this.#port.state().strandedAt !== NEVER;
  }

  /** Counts a status read. Returns true if that ended a grace period early and moved `deadline`. */
  onStatusRead(): boolean {
    if (!this.wouldPollForever) return false;
    const state = this.#port.state();
    if (++state.polls < POLL_LIMIT) return false;
    state.polls = 0;
    if (this.isTransmitterEmpty()) {
      this.#port.rxd.use();
      return false;
    }
    this.#endTransmitterGracePeriod();
    return true;
  }

  /** Runs the deferred checks whose grace period has ended. */
  runDeferred(now: number): void {
    const port = this.#port;
    if (now >= port.state().waitsForInputAt) {
      port.state().waitsForInputAt = NEVER;
      port.causes.blame('RXIE', () => port.rxd.use());
    }
    if (now >= port.state().strandedAt) this.#endTransmitterGracePeriod();
  }

  protected abstract isTransmitterEmpty(): boolean;

  /** True while the receiver is on and takes its input from RXD. */
  protected abstract needsRxd(): boolean;

  /** Reports why the byte that waits is not being sent. */
  protected abstract reportStoppedTransmitter(): void;

  /** Starts or cancels the grace period of RXD. */
  protected setWaitsForInput(isWaiting: boolean, now: number): void {
    const state = this.#port.state();
    if (!isWaiting) state.waitsForInputAt = NEVER;
    else if (state.waitsForInputAt === NEVER) {
      state.waitsForInputAt = now + GRACE_PERIOD_CLOCKS;
      this.#port.causes.note('RXIE');
    }
  }

  /** Starts or cancels the grace period of a byte that the transmitter cannot send. */
  protected setByteIsStuck(isStuck: boolean, now: number): void {
    const state = this.#port.state();
    state.strandedAt = isStuck ? Math.min(state.strandedAt, now + GRACE_PERIOD_CLOCKS) : NEVER;
  }

  #endTransmitterGracePeriod(): void {
    this.#port.state().strandedAt = NEVER;
    this.#port.causes.blame(DATA_WRITE, () => this.reportStoppedTransmitter());
  }
}
