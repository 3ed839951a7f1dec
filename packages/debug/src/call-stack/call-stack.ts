import type { Unsubscribe } from '@am186/device';
import { type Machine, MachineError } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { framesOf, innermostFrameOf } from './frames.js';
import type { StackFrame } from './stack-frame.js';
import { Tracker } from './tracker.js';

/** Follows calls, interrupts and returns as they happen, so it needs neither BP nor symbols. */
export class CallStack implements Instrument {
  readonly #machine: Machine;
  #tracker: Tracker | undefined;

  /** Follows nothing until it is attached. */
  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** Starts following, and returns the function that detaches. Earlier calls are not known. */
  attach(): Unsubscribe {
    if (this.#tracker !== undefined) throw new MachineError('the call stack is already attached');
    const tracker = new Tracker(this.#machine);
    const detach = tracker.attach();
    this.#tracker = tracker;
    return () => {
      if (this.#tracker !== tracker) return;
      this.#tracker = undefined;
      detach();
    };
  }

  /** The frames now, innermost first. There is at least one. It may be called during a run. */
  frames(): StackFrame[] {
    return this.#tracker ? framesOf(this.#tracker, this.#machine) : innermostFrameOf(this.#machine);
  }
}
