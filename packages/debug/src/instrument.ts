import type { Unsubscribe } from '@am186/device';

/** A tool that observes a machine without changing its run. It costs nothing until attached. */
export interface Instrument {
  /**
   * Starts observing, and returns the function that detaches and flushes any buffered output. Call
   * both between runs. An instrument may be attached again, even after the machine has gone back in
   * time.
   */
  attach(): Unsubscribe;
}
