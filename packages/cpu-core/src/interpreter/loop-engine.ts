import { Code, type Label, type Variable } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import {
  type Place,
  QuickBackend,
  type QuickEngine,
  UNDOABLE_SLOTS,
} from '../model/quick-backend.js';
import { Slot, WRITE_PAGES } from '../model/slots.js';
import { queueSize } from '../model/timing.js';

/** Keeps some slots in locals, and the state before the instruction under way beside them. */
export class LoopEngine implements QuickEngine {
  readonly code: Code = new Code();
  readonly writePages: number = WRITE_PAGES;
  onNewCodeSegment: () => void = () => {};
  jumped: () => void = () => {};
  readonly #locals = new Map<number, Variable>();
  readonly #working = new Map<number, Variable>();
  readonly #known: ReadonlyMap<number, number>;
  readonly #running: Label = { name: 'running' };

  constructor(inLocals: readonly (keyof typeof Slot)[], known: [number, number][] = []) {
    const { code } = this;
    this.#known = new Map([[Slot.zero, 0], ...known]);
    for (const name of inLocals) {
      const slot = Slot[name];
      this.#locals.set(slot, code.variable(name, code.load('slots', slot)));
      if (UNDOABLE_SLOTS.includes(slot)) this.#working.set(slot, code.variable(`${name}Now`, 0));
    }
  }

  /** Runs `body` again and again while the budget lasts and it is not abandoned. */
  loop(body: () => void, between: () => void = () => {}): Code {
    const { code } = this;
    const local = (slot: number) => this.#locals.get(slot) as Variable;
    code.loop(this.#running, () => {
      for (const [slot, working] of this.#working) code.set(working, code.get(local(slot)));
      body();
      for (const [slot, working] of this.#working) code.set(local(slot), code.get(working));
      code.when(this.get(Slot.budget).isBelow(1), () => this.abandon());
      between();
    });
    for (const [slot, variable] of this.#locals) code.store('slots', slot, code.get(variable));
    return code;
  }

  get(slot: Input): Value {
    const known = this.#known.get(this.code.value(slot).constant ?? -1);
    if (known !== undefined) return this.code.value(known);
    const variable = this.#variable(slot);
    return variable ? this.code.get(variable) : this.code.load('slots', slot);
  }

  set(slot: Input, value: Input): void {
    if (slot === Slot.CS) this.onNewCodeSegment();
    const variable = this.#variable(slot);
    if (variable) this.code.set(variable, value);
    else this.code.store('slots', slot, value);
  }

  abandon(): void {
    this.code.leave(this.#running);
  }

  /**
   * Offsets are compared, not addresses, because the queue wraps with IP. That may still be short of
   * the instruction's end by its opcode, its ModRM byte and an immediate word.
   */
  mayHitCode(address: Value): Value {
    const distance = address.minus(this.get(Slot.CS).plus(this.get(Slot.IP)));
    return distance
      .plus(1)
      .unsigned(16)
      .isBelow(1 + 4 + queueSize(false));
  }

  payForAccess(clocks: Value): void {
    this.set(Slot.budget, this.get(Slot.budget).minus(clocks));
  }

  branch(write: () => void): void {
    write();
  }

  abandonIf(condition: Value): void {
    this.code.when(condition, () => this.abandon());
  }

  /** Writes one instruction, or its part of one. */
  write(instruction: (backend: QuickBackend) => void, shared?: Place): void {
    const backend = new QuickBackend(this, shared);
    instruction(backend);
    backend.finish();
  }

  #variable(slot: Input): Variable | undefined {
    const index = this.code.value(slot).constant ?? -1;
    return this.#working.get(index) ?? this.#locals.get(index);
  }
}
