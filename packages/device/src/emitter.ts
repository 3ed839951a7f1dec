import { checkFunction } from './checks.js';

/** Ends a subscription or a connection. Calling it again does nothing. */
export type Unsubscribe = () => void;

/** A list of listeners, called in the order in which they subscribed. */
export class Emitter<Event = void> {
  // Replaced, never changed in place, so a listener may unsubscribe while it is being called.
  #entries: readonly { readonly listener: (event: Event) => void }[] = [];

  /** Whether there is a listener, so that a sender can skip building an event when there is none. */
  get hasListeners(): boolean {
    return this.#entries.length > 0;
  }

  /** Adds a listener. One that is added twice is called twice. */
  on(listener: (event: Event) => void): Unsubscribe {
    checkFunction('A listener', listener);
    const entry = { listener };
    this.#entries = [...this.#entries, entry];
    return () => {
      this.#entries = this.#entries.filter((other) => other !== entry);
    };
  }

  /** Calls the listeners that were subscribed when this call began. */
  emit(event: Event): void {
    for (const { listener } of this.#entries) listener(event);
  }
}
