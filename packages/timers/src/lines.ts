import { type Alarm, type Clock, NEVER, Pin } from '@am186/device';
import { PeriodicEvent } from './periodic-event.js';
import type { Timer } from './timer.js';

/** An on-chip line that pulses at computed times. It sets alarms only while it has a listener. */
export class PulseLine {
  readonly pin: Pin = new Pin({ onRewire: () => this.event.update() });
  readonly event: PeriodicEvent;

  /** `catchUp` brings the counts up to date. For `nextPulse` and `period`, see PeriodicEvent. */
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
    this.event = new PeriodicEvent(clock, next, () => this.pin.pulse(), period);
    this.pin.set(false);
  }
}

/**
 * A TMROUT pin. It computes its level when read, and schedules edges only while it has a listener.
 */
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
    // This comes last, because a listener may reprogram the timer.
    this.pin.set(isHigh);
  }
}
