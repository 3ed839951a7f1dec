import { type Alarm, type Clock, NEVER } from '@am186/device';

/** An alarm that works out its own next time, and that no change of plan robs of a ring it is due. */
export class Appointment {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #next: (now: number) => number;
  readonly #period: () => number;
  #time = NEVER;
  /** While the plan stands and this is not 0, each time is this long after the last. */
  #interval = 0;

  /** `next` gives a time after `now`, or `NEVER`; `period` the even spacing of those after it, or 0. */
  constructor(clock: Clock, next: (now: number) => number, ring: () => void, period = () => 0) {
    this.#clock = clock;
    this.#next = next;
    this.#period = period;
    this.#alarm = clock.alarm(() => {
      if (this.#interval === 0) this.restart();
      else this.#setFor(this.#time + this.#interval);
      // Last, because a listener may change the plan again.
      ring();
    });
  }

  /** Follows a change of plan. One that is due rings later in this same clock, and follows it then. */
  update(): void {
    this.#interval = 0;
    if (this.#time > this.#clock.now) this.restart();
  }

  /** Plans afresh, dropping even a ring that is due. */
  restart(): void {
    this.#setFor(this.#next(this.#clock.now));
    this.#interval = this.#time === NEVER ? 0 : this.#period();
  }

  #setFor(time: number): void {
    this.#time = time;
    this.#alarm.set(time);
  }
}
