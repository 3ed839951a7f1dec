import type { BranchBatch } from '@am186/cpu-core';
import type { Routines } from './routines.js';

/** RET n is matched with its call only if it releases at most this many bytes. */
const MOST_RELEASED = 32;

/**
 * Most calls return within the same batch of branches, and then leave no trace in a call stack. This
 * drops such pairs, which is several times faster than following them.
 */
export class FinishedCalls {
  readonly #routines: Routines;
  /** The numbers of the branches that are kept so far. */
  #kept = new Int32Array(0);

  constructor(routines: Routines) {
    this.#routines = routines;
  }

  /** Reports the other branches of the batch, in order. */
  readonly skipIn = (batch: BranchBatch): void => {
    const { count } = batch;
    if (this.#kept.length < count) this.#kept = new Int32Array(2 * count);
    const kept = this.#kept;
    let size = 0;
    for (let n = 0; n < count; n++) {
      const kind = batch.kind(n);
      if (kind === 'jump') continue;
      const isReturn = kind === 'return' || kind === 'far-return';
      if (isReturn && size > 1 && this.#undoes(batch, n, kept[size - 1], kept[size - 2])) size--;
      else kept[size++] = n;
    }
    for (let n = 0; n < size; n++) batch.report(kept[n]);
  };

  /** Whether branch `n` is the plain return from `call`, which came after the branch `before`. */
  #undoes(batch: BranchBatch, n: number, call: number, before: number): boolean {
    const isFar = batch.kind(n) === 'far-return';
    const stack = batch.stack(call);
    const released = (batch.stack(n) - stack - (isFar ? 4 : 2)) | 0;
    // A call from higher up the stack is kept, because it shows that a longjmp has left some frames.
    const depth = (batch.stack(before) - stack) | 0;
    return (
      batch.kind(call) === (isFar ? 'far-call' : 'call') &&
      batch.to(n) === batch.from(call) + batch.length(call) &&
      (released === 0 || (batch.length(n) === 3 && released > 0 && released <= MOST_RELEASED)) &&
      depth > 0 &&
      depth < 0x8000 &&
      this.#routines.isKnownOrdinary(batch.to(call))
    );
  }
}
