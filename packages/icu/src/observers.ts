// Reports acknowledged requests to observers, such as tracers and profilers. None of this is saved.

import { type Clock, Emitter, type Unsubscribe } from '@am186/device';
import { firstOf, indexOf } from './modes.js';
import { INTSTS, REQST } from './registers.js';
import { SLAVE_REQST } from './slave-registers.js';

/** One request that was acknowledged or polled, as observers receive it. */
export interface IcuService {
  /** The source of the request. It is undefined for an acknowledge that found no request. */
  readonly source:
    | `timer ${0 | 1 | 2}`
    | `DMA ${0 | 1}`
    | `INT${0 | 1 | 2 | 3 | 4}`
    | 'watchdog'
    | 'serial port'
    | 'external master'
    | undefined;
  /** The interrupt type that the processor or the poll got. */
  readonly type: number;
  /**
   * `vectored`: the unit supplied the type. `cascaded`: an external controller supplied it.
   * `polled`: firmware read it from POLL.
   */
  readonly way: 'vectored' | 'cascaded' | 'polled';
  /**
   * The clock at which the request became pending and unmasked. It is undefined if that was before
   * observing began, or before a restore.
   */
  readonly requestedAt: number | undefined;
}

// A request line is represented by its source's bit in master mode. The three timers share one
// source, so each gets a line of its own above bit 15.
const TIMER_SHIFT = 16;
const TIMER_0 = INTSTS.TMR0.mask << TIMER_SHIFT;
const TIMER_1 = INTSTS.TMR1.mask << TIMER_SHIFT;
const TIMER_2 = INTSTS.TMR2.mask << TIMER_SHIFT;

/** The line of INT0 in slave mode. */
export const EXTERNAL_MASTER: number = TIMER_2 << 1;

const NAMES = new Map<number, IcuService['source']>([
  [TIMER_0, 'timer 0'],
  [TIMER_1, 'timer 1'],
  [TIMER_2, 'timer 2'],
  [REQST.D0.mask, 'DMA 0'],
  [REQST.D1.mask, 'DMA 1'],
  [REQST.I0.mask, 'INT0'],
  [REQST.I1.mask, 'INT1'],
  [REQST.I2.mask, 'INT2'],
  [REQST.I3.mask, 'INT3'],
  [REQST.I4.mask, 'INT4'],
  [REQST.WD.mask, 'watchdog'],
  [REQST.SPI.mask, 'serial port'],
  [EXTERNAL_MASTER, 'external master'],
]);

/** The lines of a set of sources. `timers` holds the timers' requests, as INTSTS does. */
export function linesOf(sources: number, timers: number, isSlave: boolean): number {
  const { TMR } = REQST;
  if (!isSlave) return (sources & ~TMR.mask) | (TMR.of(sources) * (timers << TIMER_SHIFT));
  const { TMR0, TMR1, TMR2, D0, D1 } = SLAVE_REQST;
  return (
    (sources & (D0.mask | D1.mask)) |
    (TMR0.of(sources) * TIMER_0) |
    (TMR1.of(sources) * TIMER_1) |
    (TMR2.of(sources) * TIMER_2)
  );
}

/** Records when each request becomes pending, and notifies listeners when it is acknowledged. */
export class Observers {
  readonly #clock: Clock;
  readonly #listeners = new Emitter<IcuService>();
  readonly #since: (number | undefined)[] = [];
  #waiting = 0;
  #taken: Pick<IcuService, 'source' | 'requestedAt'> | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isObserved(): boolean {
    return this.#listeners.hasListeners;
  }

  observe(listener: (service: IcuService) => void, waiting: number): Unsubscribe {
    if (!this.isObserved) this.restart(waiting);
    return this.#listeners.on(listener);
  }

  /** Forgets all times. The lines in `waiting` are pending, since an unknown time. */
  restart(waiting: number): void {
    this.#waiting = waiting;
    this.#since.length = 0;
    this.#taken = undefined;
  }

  /** Records the lines that are pending now, and the time for each that is new. */
  trackPending(waiting: number): void {
    for (let fresh = waiting & ~this.#waiting; fresh !== 0; fresh &= fresh - 1) {
      this.#since[indexOf(firstOf(fresh))] = this.#clock.now;
    }
    this.#waiting = waiting;
  }

  /**
   * Records the line that is being acknowledged, or 0 for none. Its type may be known only later.
   */
  take(line: number): void {
    if (!this.isObserved) return;
    const requestedAt = this.#waiting & line ? this.#since[indexOf(line)] : undefined;
    this.#taken = { source: NAMES.get(line), requestedAt };
    this.#waiting &= ~line;
  }

  /** Notifies listeners of the line recorded by `take`, and returns `type`. */
  notify(type: number, way: IcuService['way']): number {
    if (!this.isObserved) return type;
    const { source, requestedAt } = this.#taken ?? {};
    this.#taken = undefined;
    this.#listeners.emit({ source, type, way, requestedAt });
    return type;
  }
}
