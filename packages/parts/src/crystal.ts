// Converts between the board's clock and a part's own crystal.
import { type Alarm, type Clock, NEVER } from '@am186/device';

/** The frequency of a watch crystal. */
export const WATCH_HERTZ = 32_768;

/** The board's time, counted in cycles of a part's own crystal. Both count from 0, so nothing drifts. */
export class CrystalClock implements Clock {
  readonly hertz: number;
  readonly #board: Clock;

  constructor(board: Clock, hertz: number) {
    this.hertz = hertz;
    this.#board = board;
  }

  get now(): number {
    return cyclesIn(this.#board.now, this.#board, this.hertz);
  }

  alarm(callback: () => void): Alarm {
    const alarm = this.#board.alarm(callback);
    return {
      set: (cycle) => alarm.set(cycle === NEVER ? NEVER : ticksFor(cycle, this.#board, this.hertz)),
    };
  }
}

/** The whole cycles of a crystal of `hertz` in `ticks` of the board's clock. */
export function cyclesIn(ticks: number, board: Clock, hertz: number): number {
  return scale(ticks, board.hertz, hertz);
}

/** The fewest ticks of the board's clock that hold `cycles` of a crystal of `hertz`. */
export function ticksFor(cycles: number, board: Clock, hertz: number): number {
  let ticks = scale(cycles, hertz, board.hertz);
  while (cyclesIn(ticks, board, hertz) < cycles) ticks++;
  return ticks;
}

/**
 * Converts a count from one frequency to another, rounding down. Whole seconds are converted
 * separately, so that the product stays exact however long the run.
 */
function scale(count: number, from: number, to: number): number {
  const seconds = Math.floor(count / from);
  return Math.floor(seconds * to + Math.floor(((count - seconds * from) * to) / from));
}
