import type { Value } from '../code/value.js';
import type { Width } from '../model/backend.js';
import type { DirectAccess } from '../model/fast-backend.js';
import { Slot } from '../model/slots.js';
import { ALL_WRITE_PAGES, findOffsetBeneath } from '../translator/tables.js';
import { LoopWriter } from './loop-writer.js';

/** Writes the loop for WebAssembly, where it can use the translator's tables and marks. */
export class WebAssemblyLoopWriter extends LoopWriter {
  override readonly writePages: number = ALL_WRITE_PAGES;
  readonly #marksOffset = this.get(Slot.marksOffset);

  /** More slots in locals would be slower, because the host runs out of registers for them. */
  constructor() {
    super(['IP', 'prefetched', 'budget']);
  }

  isMarked(offset: Value, width: Width): Value {
    return this.code.load(width === 8 ? 'byteMark' : 'wordMark', offset.plus(this.#marksOffset));
  }

  offsetBeneath(access: DirectAccess): Value {
    return findOffsetBeneath(this.code, access);
  }
}
