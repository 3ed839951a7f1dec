import { Code, type Label } from '../code/code.js';
import type { Variable } from '../code/symbols.js';
import type { Input, Value } from '../code/value.js';
import {
  type DirectAccess,
  FastBackend,
  type FastPathWriter,
  UNDOABLE_SLOTS,
} from '../model/fast-backend.js';
import { Slot, WRITE_PAGES } from '../model/slots.js';
import { queueSize } from '../model/timing.js';

/**
 * Writes a fast-path loop of the interpreter, with some slots in locals. Each of `UNDOABLE_SLOTS`
 * has a second, working local, such as `IPNow`. It is copied back only when an instruction
 * completes, so bailing out is just a `break`.
 */
export class LoopWriter implements FastPathWriter {
  readonly code: Code = new Code();
  readonly writePages: number = WRITE_PAGES;
  onNewCodeSegment: () => void = () => {};
  jumped: () => void = () => {};
  readonly #locals = new Map<number, Variable>();
  readonly #working = new Map<number, Variable>();
  readonly #unsaved = new Map<number, Variable>();
  readonly #running: Label = { name: 'running' };

  constructor(inLocals: readonly (keyof typeof Slot)[]) {
    const { code } = this;
    for (const name of inLocals) {
      const slot = Slot[name];
      this.#locals.set(slot, code.variable(name, code.load('slots', slot)));
      if (UNDOABLE_SLOTS.includes(slot)) this.#working.set(slot, code.variable(`${name}Now`, 0));
    }
  }

  /** For a slot that is 0 between instructions, and so is neither loaded nor stored. */
  keepInLocal(name: keyof typeof Slot): void {
    this.#unsaved.set(Slot[name], this.code.variable(name, 0));
  }

  /** Emits a loop that repeats `body` until the budget is spent or an instruction bails out. */
  loop(body: () => void, between: () => void = () => {}): Code {
    const { code } = this;
    const local = (slot: number) => this.#locals.get(slot) as Variable;
    code.loop(this.#running, () => {
      for (const [slot, working] of this.#working) code.set(working, code.get(local(slot)));
      body();
      for (const [slot, working] of this.#working) code.set(local(slot), code.get(working));
      code.when(this.get(Slot.budget).isBelow(1), () => this.bailOut());
      between();
    });
    for (const [slot, variable] of this.#locals) code.store('slots', slot, code.get(variable));
    return code;
  }

  get(slot: Input): Value {
    if (this.code.value(slot).constant === Slot.zero) return this.code.value(0);
    const variable = this.#variable(slot);
    return variable ? this.code.get(variable) : this.code.load('slots', slot);
  }

  set(slot: Input, value: Input): void {
    if (slot === Slot.CS) this.onNewCodeSegment();
    const variable = this.#variable(slot);
    if (variable) this.code.set(variable, value);
    else this.code.store('slots', slot, value);
  }

  bailOut(): void {
    this.code.break(this.#running);
  }

  /**
   * Whether a write may hit the prefetch queue. Only 16 bits are compared, because the queue wraps
   * with IP. The range is 4 bytes longer than the queue, because IP may not yet have passed the
   * instruction's opcode, ModRM byte and immediate word.
   */
  mayHitQueue(address: Value): Value {
    const distance = address.minus(this.get(Slot.CS).plus(this.get(Slot.IP)));
    return distance
      .plus(1)
      .unsigned(16)
      .isBelow(1 + 4 + queueSize(false));
  }

  chargeAccess(clocks: Value): void {
    this.set(Slot.budget, this.get(Slot.budget).minus(clocks));
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    this.code.when(condition, then, otherwise);
  }

  bailOutIf(condition: Value): void {
    this.code.when(condition, () => this.bailOut());
  }

  /** Emits one instruction, or one element of a REP. */
  write(instruction: (backend: FastBackend) => void, shared?: DirectAccess): void {
    const backend = new FastBackend(this, shared);
    instruction(backend);
    backend.finish();
  }

  #variable(slot: Input): Variable | undefined {
    const index = this.code.value(slot).constant ?? -1;
    return this.#working.get(index) ?? this.#locals.get(index) ?? this.#unsaved.get(index);
  }
}
