import type { TraceEvent } from './events.js';

/** The order of events that begin on one clock: causes come before their effects. */
const RANKS: Readonly<Record<TraceEvent['kind'], number>> = {
  instruction: 0,
  interrupt: 1,
  return: 1,
  dma: 2,
  bus: 3,
  register: 4,
};

/**
 * With more events queued than this, the oldest is emitted even if an earlier one may still come.
 */
const MAX_HELD = 1 << 13;

/**
 * Sorts events by time. They arrive nearly in order, but an instruction is reported only as it
 * ends.
 */
export class EventQueue {
  readonly #onEvent: (event: TraceEvent) => void;
  #events: TraceEvent[] = [];
  /** Events before this index have been emitted. */
  #first = 0;

  constructor(onEvent: (event: TraceEvent) => void) {
    this.#onEvent = onEvent;
  }

  add(event: TraceEvent): void {
    const events = this.#events;
    let index = events.length;
    for (; index > this.#first && comesBefore(event, events[index - 1]); index--) {
      events[index] = events[index - 1];
    }
    events[index] = event;
  }

  /** Emits the events that began before `clock`. */
  release(clock: number): void {
    const events = this.#events;
    while (this.#first < events.length) {
      const event = events[this.#first];
      if (event.clock >= clock && events.length - this.#first <= MAX_HELD) break;
      this.#first++;
      this.#onEvent(event);
    }
    if (this.#first < 64 || 2 * this.#first < events.length) return;
    this.#events = events.slice(this.#first);
    this.#first = 0;
  }
}

function comesBefore(a: TraceEvent, b: TraceEvent): boolean {
  return a.clock === b.clock ? RANKS[a.kind] < RANKS[b.kind] : a.clock < b.clock;
}
