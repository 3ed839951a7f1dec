import { type Alarm, type Clock, NEVER } from '@am186/device';

/**
 * An alarm that computes its own next time whenever it fires. The times need not be evenly spaced.
 * Both `update` and `restart` reschedule it; they differ only for a firing that is due now.
 */
export class PeriodicEvent {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #next: (now: number) => number;
  readonly #period: () => number;
  #time = NEVER;
  /** The time between firings, or 0 if the next time must be computed by calling `#next`. */
  #interval = 0;

  /**
   * `next` returns the first time after `now` at which to fire, or `NEVER`. `period` returns the
   * spacing of the later firings if it is constant, or else 0.
   */
  constructor(clock: Clock, next: (now: number) => number, callback: () => void, period = () => 0) {
    this.#clock = clock;
    this.#next = next;
    this.#period = period;
    this.#alarm = clock.alarm(() => {
      if (this.#interval === 0) this.restart();
      else this.#setFor(this.#time + this.#interval);
      // This comes last, because the callback may reschedule the event.
      callback();
    });
  }

  /** Reschedules the event. If it is due on this clock, it fires first and is rescheduled then. */
  update(): void {
    this.#interval = 0;
    if (this.#time > this.#clock.now) this.restart();
  }

  /** Reschedules the event, and cancels a firing that is due on this clock. */
  restart(): void {
    this.#setFor(this.#next(this.#clock.now));
    this.#interval = this.#time === NEVER ? 0 : this.#period();
  }

  #setFor(time: number): void {
    this.#time = time;
    this.#alarm.set(time);
  }
}
