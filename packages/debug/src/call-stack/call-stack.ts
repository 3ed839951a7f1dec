import type { Unsubscribe } from '@am186/device';
import { type Machine, MachineError } from '@am186/system';
import type { Instrument } from '../instrument.js';
import { framesOf, innermostFrameOf } from './frames.js';
import type { StackFrame } from './stack-frame.js';
import { Tracker } from './tracker.js';

/** Follows calls, interrupts and returns as they happen, so it needs neither BP nor symbols. */
export class CallStack implements Instrument {
  readonly #machine: Machine;
  readonly #tracker: Tracker;
  #detach: Unsubscribe | undefined;

  /** Follows nothing until it is attached. */
  constructor(machine: Machine) {
    this.#machine = machine;
    this.#tracker = new Tracker(machine);
  }

  /** Starts following, and returns the function that detaches. Earlier calls are not known. */
  attach(): Unsubscribe {
    if (this.#detach !== undefined) throw new MachineError('the call stack is already attached');
    const detach = this.#tracker.attach();
    this.#detach = detach;
    return () => {
      if (this.#detach !== detach) return;
      this.#detach = undefined;
      detach();
    };
  }

  /** The frames now, innermost first. There is at least one. It may be called during a run. */
  frames(): StackFrame[] {
    return this.#detach ? framesOf(this.#tracker, this.#machine) : innermostFrameOf(this.#machine);
  }
}
