/** A time that never comes. Unlike Infinity, it survives JSON. */
export const NEVER: number = Number.MAX_SAFE_INTEGER;

/** A reusable one-shot timer. Alarms that are due together fire in the order of their creation. */
export interface Alarm {
  /**
   * Fires once at `time`, replacing any earlier setting. A past time means now; `NEVER` cancels.
   */
  set(time: number): void;
}

/** Time as a device sees it: a whole number of clocks. */
export interface Clock {
  /** The clocks since power-on. */
  readonly now: number;
  /** Clocks in one emulated second, at this moment. */
  readonly hertz: number;
  /** Creates an alarm that is not set. While `callback` runs, `now` is the alarm's time. */
  alarm(callback: () => void): Alarm;
}

/** Time as the processor and the bus see it. Unlike other devices, they advance it. */
export interface DrivenClock extends Clock {
  /** When the next alarm of any device is due, or `NEVER`. */
  readonly nextAlarm: number;
  /**
   * Advances to `time`, and fires each alarm that is due by then at its own time. Never goes
   * backwards.
   */
  advanceTo(time: number): void;
}
