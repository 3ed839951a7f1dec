// Chooses the motion for each of GDB's requests to resume. GDB builds `step`, `next` and `finish`
// from single steps and breakpoints of its own. It places those by reading the code as 32-bit and by
// trusting the symbols, so some would never be reached, or be reached in the wrong frame. They are
// recognized here, and the call stack is used in their place.
import type { Debugger } from '../debugger/debugger.js';
import type { Stop } from '../debugger/stop.js';
import type { Breakpoints } from './breakpoints.js';
import { INTERRUPT_RETURN, isInterruption } from './frames.js';
import { isSamePosition, type Motion, Mover, type Position, positionOf } from './motion.js';
import { holds, type Outline } from './symbol-file/outline.js';

/** Why a request has ended. */
export type Outcome =
  | Stop
  /** The machine is where the user wants it, but not where GDB expects it. */
  | { readonly why: 'arrived' }
  /** GDB is to believe that its own breakpoint was hit. It resumes at once. */
  | { readonly why: 'stand-in'; readonly address: number };

export class Stepping {
  readonly mover: Mover;
  /** Set once GDB has read the symbol file. Until then, every request is taken literally. */
  outline: Outline | undefined;
  readonly #target: Debugger;
  readonly #breakpoints: Breakpoints;
  /** The last motion and where it began, unless GDB has since shown a stop to the user. */
  #last: { readonly kind: 'step' | 'step-back' | 'to-entry'; readonly from: Position } | undefined;
  /** Where `finish`, `until` or `advance` in a handler is to end, if GDB is running one. */
  #interrupted: Position | undefined;

  constructor(target: Debugger, breakpoints: Breakpoints) {
    this.#target = target;
    this.#breakpoints = breakpoints;
    this.mover = new Mover(target, (address) => breakpoints.kindAt(address) !== undefined);
  }

  /** Notes that GDB's command has ended. */
  endCommand(): void {
    this.#last = undefined;
    this.#interrupted = undefined;
  }

  /** GDB asks for a range only in `step`, `next` and `until`. */
  step(range?: readonly [number, number]): Motion<Outcome> {
    this.#begin('step');
    return range ? this.mover.stepRange(...range) : this.mover.step(this.#hasLine);
  }

  stepBack(): Motion<Outcome> {
    const { last } = this.#begin('step-back');
    return this.mover.stepBack(this.#hasLine || last?.kind === 'to-entry');
  }

  *run(): Motion<Outcome> {
    const { last, added } = this.#begin();
    const to = this.#interrupted;
    if (to !== undefined && isSamePosition(to, this.mover.position)) return { why: 'arrived' };
    if (last?.kind === 'step' && this.#hasLine) {
      // GDB has also put back any breakpoint that it has just stepped from.
      const own = added.find((address) => address !== last.from.address);
      const body = own === undefined ? undefined : this.#correctedBody(own);
      if (body === this.mover.position.address) return { why: 'arrived' };
      if (body !== undefined) {
        const remove = this.#target.addBreakpoint(body);
        try {
          const stop = yield* this.mover.run();
          const isOurs = stop.why === 'breakpoint' && !this.#breakpoints.kindAt(stop.address);
          return isOurs ? { why: 'arrived' } : stop;
        } finally {
          remove();
        }
      }
    }
    const stop = yield* this.mover.run(to);
    return stop.why === 'step' ? { why: 'arrived' } : stop;
  }

  *runBack(): Motion<Outcome> {
    const { last, added } = this.#begin('to-entry');
    if (this.outline === undefined || added.length === 0) return yield* this.mover.runBack();
    const [{ entry = -1 }, caller] = this.#target.callStack();
    // `reverse-next` has undone a return, and wants the start of the function.
    const isPassingCall =
      last?.kind === 'step-back' && caller && isSamePosition(positionOf(caller), last.from);
    // A user's `break` is past the prologue, so one before it is that of `reverse-finish`.
    const isFinishing = added.includes(entry) && this.#functionAt(entry)?.body !== undefined;
    if (!isPassingCall && !isFinishing) return yield* this.mover.runBack();
    const address = isFinishing ? entry : added[0];
    const stop = yield* this.mover.backToEntry(address);
    if (stop.why !== 'step') return stop;
    return { why: address === entry ? 'breakpoint' : 'stand-in', address };
  }

  #begin(kind?: 'step' | 'step-back' | 'to-entry') {
    const last = this.#last;
    this.#last = kind && { kind, from: this.mover.position };
    const added = this.#breakpoints.takeNew();
    if (!this.#breakpoints.kindAt(INTERRUPT_RETURN)) this.#interrupted = undefined;
    else if (this.#interrupted === undefined) {
      const frames = this.#target.callStack();
      const frame = frames.find((_, n) => n > 0 && isInterruption(frames[n - 1]));
      this.#interrupted = frame && positionOf(frame);
    }
    return { last, added };
  }

  /** Where `step` is to stop in a function that it has just entered, if not at GDB's breakpoint. */
  #correctedBody(breakpoint: number): number | undefined {
    const { address } = this.mover.position;
    const [{ entry }, caller] = this.#target.callStack();
    const callee = this.#functionAt(address);
    if (entry !== address || callee === undefined || !holds(callee, breakpoint)) return undefined;
    // In recursion, the return address that `next` runs to is in the same function.
    if (caller === undefined || positionOf(caller).address === breakpoint) return undefined;
    if (callee.address !== address) return address;
    return callee.body !== undefined && breakpoint > callee.body ? callee.body : undefined;
  }

  #functionAt(address: number) {
    return this.outline?.functions.find((one) => holds(one, address));
  }

  /** `stepi` cannot be told from the steps of `next`, so only code with no lines enters handlers. */
  get #hasLine(): boolean {
    return this.outline?.lines?.rangeAt(this.mover.position.address) !== undefined;
  }
}
