import type { Unsubscribe } from '@am186/device';

/** A pin listener that is attached only while it is needed, so that a lazy driver stays lazy. */
export class PinWatch {
  readonly #isNeeded: () => boolean;
  readonly #subscribe: () => Unsubscribe;
  #stop: Unsubscribe | undefined;
  #isChanging = false;

  constructor(isNeeded: () => boolean, subscribe: () => Unsubscribe) {
    this.#isNeeded = isNeeded;
    this.#subscribe = subscribe;
  }

  /** Adds or removes the listener. Doing either can re-enter the port, hence the loop. */
  update(): void {
    if (this.#isChanging) return;
    this.#isChanging = true;
    try {
      while (this.#isNeeded() !== (this.#stop !== undefined)) {
        const stop = this.#stop;
        this.#stop = stop ? undefined : this.#subscribe();
        stop?.();
      }
    } finally {
      this.#isChanging = false;
    }
  }
}
