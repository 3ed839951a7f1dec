import { type Alarm, type Clock, NEVER } from '@am186/device';

/** The board's time, counted in cycles of a part's own crystal. Both count from 0, so nothing drifts. */
export class CrystalClock implements Clock {
  readonly hertz: number;
  readonly #board: Clock;

  constructor(board: Clock, hertz: number) {
    this.hertz = hertz;
    this.#board = board;
  }

  get now(): number {
    return this.#cyclesAt(this.#board.now);
  }

  alarm(ring: () => void): Alarm {
    const alarm = this.#board.alarm(ring);
    return { set: (cycle) => alarm.set(cycle === NEVER ? NEVER : this.#firstTickOf(cycle)) };
  }

  #cyclesAt(tick: number): number {
    return scale(tick, this.#board.hertz, this.hertz);
  }

  #firstTickOf(cycle: number): number {
    let tick = scale(cycle, this.hertz, this.#board.hertz);
    while (this.#cyclesAt(tick) < cycle) tick++;
    return tick;
  }
}

/** Rounds down. Whole seconds go apart, so that the product stays exact however long the run. */
function scale(count: number, from: number, to: number): number {
  const seconds = Math.floor(count / from);
  return Math.floor(seconds * to + Math.floor(((count - seconds * from) * to) / from));
}
