import { type Alarm, type Clock, NEVER } from '@am186/device';

/** An alarm that works out its own next time, and that no change of plan robs of a ring it is due. */
export class Appointment {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #next: (now: number) => number;
  #time = NEVER;

  /** `next` gives a time after `now`, or `NEVER`. */
  constructor(clock: Clock, next: (now: number) => number, ring: () => void) {
    this.#clock = clock;
    this.#next = next;
    this.#alarm = clock.alarm(() => {
      this.restart();
      // Last, because a listener may change the plan again.
      ring();
    });
  }

  /** Follows a change of plan. One that is due rings later in this same clock, and follows it then. */
  update(): void {
    if (this.#time > this.#clock.now) this.restart();
  }

  /** Plans afresh, dropping even a ring that is due. */
  restart(): void {
    this.#time = this.#next(this.#clock.now);
    this.#alarm.set(this.#time);
  }
}
