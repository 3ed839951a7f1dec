import { type Alarm, type Clock, NEVER, Pin } from '@am186/device';
import { Appointment } from './appointment.js';
import type { Timer } from './timer.js';

/** A line inside the chip that pulses at known times, and schedules them only while watched. */
export class PulseLine {
  readonly pin: Pin = new Pin({ onRewire: () => this.appointment.update() });
  readonly appointment: Appointment;

  constructor(
    clock: Clock,
    catchUp: () => void,
    nextPulse: (now: number) => number,
    period?: () => number,
  ) {
    const next = (now: number) => {
      if (!this.pin.isWatched) return NEVER;
      catchUp();
      return nextPulse(now);
    };
    this.appointment = new Appointment(clock, next, () => this.pin.pulse(), period);
    this.pin.set(false);
  }
}

/** A TMROUT pin. It always reads the level of the moment, and schedules edges only while watched. */
export class TimerOutput {
  readonly pin: Pin = new Pin({ update: () => this.update() });
  readonly #clock: Clock;
  readonly #catchUp: () => void;
  readonly #timer: Timer;
  readonly #edge: Alarm;

  constructor(clock: Clock, catchUp: () => void, timer: Timer) {
    this.#clock = clock;
    this.#catchUp = catchUp;
    this.#timer = timer;
    this.#edge = clock.alarm(() => this.update());
  }

  update(): void {
    this.#catchUp();
    const timer = this.#timer;
    const { now } = this.#clock;
    const isHigh = timer.isOutputHigh(now);
    if (!this.pin.isWatched) this.#edge.set(NEVER);
    else this.#edge.set(isHigh ? timer.nextFall(now) : timer.nextRise(now));
    // Last, because a listener may change the timer again.
    this.pin.set(isHigh);
  }
}
