/** The most lag that a run catches up on. Lag beyond this is dropped. */
const MAX_LAG_SECONDS = 0.1;

/** Paces emulated time to the host's clock. */
export class Pace {
  readonly #hostSeconds: () => number;
  /** Host time minus emulated time, when there is no lag. */
  #offset: number;

  constructor(hostSeconds: () => number, emulatedSeconds: number) {
    this.#hostSeconds = hostSeconds;
    this.#offset = hostSeconds() - emulatedSeconds;
  }

  /** The emulated time that is due now. */
  get due(): number {
    return this.#hostSeconds() - this.#offset;
  }

  /** Drops the lag beyond the maximum, after a stall or on a slow host. */
  dropExcessLag(emulatedSeconds: number): void {
    this.#offset += Math.max(0, this.due - emulatedSeconds - MAX_LAG_SECONDS);
  }
}
