import { type Alarm, type DrivenClock, NEVER } from './clock.js';

/** Where a divided clock stands against its source. */
export interface ClockPhase {
  /** The source's clocks in one of its own. */
  readonly divisor: number;
  /** The clock's own time when the divisor last changed. */
  readonly time: number;
  /** The source's time at that moment. */
  readonly sourceTime: number;
}

/**
 * A clock that counts every nth clock of its source. The processor runs on one, so power-save
 * slows the units on the chip, whose alarms are in its clocks, and not the parts on the board.
 */
export class DividedClock implements DrivenClock {
  readonly #source: DrivenClock;
  readonly #alarms: { time: number; readonly inSource: Alarm }[] = [];
  #phase: ClockPhase;
  /** The phase before the last change, for observers that hear of a clock after it has passed. */
  #earlierPhase: ClockPhase | undefined;
  /** The last reading, since devices ask for the time far more often than it changes. */
  #lastSourceTime = -1;
  #lastTime = 0;

  constructor(source: DrivenClock, divisor = 1) {
    this.#source = source;
    this.#phase = { divisor: checked(divisor), time: 0, sourceTime: source.now };
  }

  /** The clock that this one is divided from. */
  get source(): DrivenClock {
    return this.#source;
  }

  get now(): number {
    const sourceNow = this.#source.now;
    if (sourceNow !== this.#lastSourceTime) {
      const { divisor, time, sourceTime } = this.#phase;
      this.#lastSourceTime = sourceNow;
      this.#lastTime = time + Math.floor((sourceNow - sourceTime) / divisor);
    }
    return this.#lastTime;
  }

  get hertz(): number {
    return this.#source.hertz / this.#phase.divisor;
  }

  get nextAlarm(): number {
    const next = this.#source.nextAlarm;
    const { divisor, time, sourceTime } = this.#phase;
    return next === NEVER ? NEVER : time + Math.ceil((next - sourceTime) / divisor);
  }

  /** What a snapshot must keep, for `restart`. */
  get phase(): ClockPhase {
    return this.#phase;
  }

  /** The source's time at a clock of this one, or a part of a clock. It remembers one change of rate. */
  sourceTimeAt(clock: number): number {
    const phase = clock < this.#phase.time ? (this.#earlierPhase ?? this.#phase) : this.#phase;
    return phase.sourceTime + (clock - phase.time) * phase.divisor;
  }

  /** Changes the rate from this moment. Alarms keep their distance in clocks. */
  setDivisor(divisor: number): void {
    if (divisor === this.#phase.divisor) return;
    const phase = { divisor: checked(divisor), time: this.now, sourceTime: this.#source.now };
    this.#earlierPhase = this.#phase;
    this.#phase = phase;
    for (const { time, inSource } of this.#alarms) inSource.set(this.#inSource(time));
  }

  /** Takes up a saved phase with no alarm set. For a restore, after the source's own. */
  restart(phase: ClockPhase): void {
    this.#lastSourceTime = -1;
    this.#earlierPhase = undefined;
    this.#phase = {
      divisor: checked(phase.divisor),
      time: phase.time,
      sourceTime: phase.sourceTime,
    };
    for (const alarm of this.#alarms) {
      alarm.time = NEVER;
      alarm.inSource.set(NEVER);
    }
  }

  alarm(ring: () => void): Alarm {
    const alarm = {
      time: NEVER,
      inSource: this.#source.alarm(() => {
        alarm.time = NEVER;
        ring();
      }),
    };
    this.#alarms.push(alarm);
    return {
      set: (time) => {
        alarm.time = time;
        alarm.inSource.set(this.#inSource(time));
      },
    };
  }

  advanceTo(time: number): void {
    const source = this.#source;
    // One instant at a time, because any alarm may change the divisor.
    for (;;) {
      const { nextAlarm } = source;
      const goal = this.#inSource(time);
      if (nextAlarm >= goal) {
        source.advanceTo(goal);
        return;
      }
      source.advanceTo(nextAlarm);
    }
  }

  #inSource(when: number): number {
    const { divisor, time, sourceTime } = this.#phase;
    const inSource = sourceTime + (when - time) * divisor;
    return when < NEVER && inSource < NEVER ? inSource : NEVER;
  }
}

function checked(divisor: number): number {
  if (Number.isSafeInteger(divisor) && divisor > 0) return divisor;
  throw new RangeError(`A clock divisor is a whole number above zero, not ${divisor}`);
}
