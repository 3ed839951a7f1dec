// The intermediate representation (IR) that both the interpreter and translated code are generated
// from. It has 32-bit integers, loads and stores, calls, and structured control flow. javascript.ts
// and webassembly.ts turn it into code that runs.
import type { Helper, Table, Variable } from './symbols.js';
import { type Input, NONE, type Origin, type Scope, Value } from './value.js';

/** Names a block or a loop, for `break` and `continue`. */
export interface Label {
  readonly name: string;
}

export type Block = readonly Statement[];

/**
 * A statement that defines no value. `inputs` are the values it reads, and `blocks` its nested
 * code.
 */
type Action = { readonly inputs: readonly Value[]; readonly blocks: readonly Block[] } & (
  | { readonly kind: 'assign'; readonly variable: Variable }
  | { readonly kind: 'store'; readonly table: Table }
  | { readonly kind: 'if' }
  | { readonly kind: 'switch'; readonly cases: readonly number[] }
  | { readonly kind: 'block' | 'loop' | 'break' | 'continue'; readonly label: Label }
  | { readonly kind: 'breakTable'; readonly labels: readonly Label[] }
  | { readonly kind: 'return' }
);

type AnyAction = Action &
  Partial<Record<'variable' | 'table' | 'cases' | 'label' | 'labels', never>>;

/** A `Value` is also the statement that computes it. */
export type Statement = Value | Action;

/** Builds the IR of one function. Each method appends to the block that is being written. */
export class Code {
  readonly parameters: Variable[] = [];
  readonly parameterValues: Value[] = [];
  readonly variables: Variable[] = [];
  #block: Statement[] = [];
  #scope: Scope = { isOpen: true };
  readonly #constants = new Map<number, Value>();
  #valueCount = 0;

  get body(): Block {
    return this.#block;
  }

  /** Every value's `id` is below this. */
  get valueCount(): number {
    return this.#valueCount;
  }

  /** Turns a number into a constant `Value`. */
  value(input: Input): Value {
    if (typeof input !== 'number') return input;
    const constant = input | 0;
    let value = this.#constants.get(constant);
    if (value === undefined) {
      value = new Value(
        this,
        this.#valueCount++,
        { kind: 'constant', constant },
        NONE,
        this.#scope,
        constant,
      );
      this.#constants.set(constant, value);
    }
    return value;
  }

  /**
   * A constant that the caller may still change, through `origin`, until the code is printed. It is
   * never folded.
   */
  patchableConstant(origin: Origin & { kind: 'constant' }): Value {
    return new Value(this, this.#valueCount++, origin, NONE, this.#scope);
  }

  define(origin: Origin, inputs: readonly Value[] = NONE): Value {
    const value = new Value(this, this.#valueCount++, origin, inputs, this.#scope);
    this.#block.push(value);
    return value;
  }

  parameter(name: string): Value {
    const variable = { name };
    this.parameters.push(variable);
    const value = this.get(variable);
    this.parameterValues.push(value);
    return value;
  }

  variable(name: string, initial: Input): Variable {
    const variable = { name };
    this.variables.push(variable);
    this.set(variable, initial);
    return variable;
  }

  get(variable: Variable): Value {
    return this.define({ kind: 'variable', variable });
  }

  set(variable: Variable, value: Input): void {
    this.#act({ kind: 'assign', variable, inputs: [this.value(value)], blocks: NONE });
  }

  load(table: Table, index: Input): Value {
    const loaded = this.define({ kind: 'load', table }, [this.#index(index)]);
    if (table === 'byte' || table === 'word') loaded.fitsIn(table === 'byte' ? 8 : 16);
    return loaded;
  }

  store(table: Table, index: Input, value: Input): void {
    this.#act({
      kind: 'store',
      table,
      inputs: [this.#index(index), this.value(value)],
      blocks: NONE,
    });
  }

  call(helper: Helper, inputs: readonly Input[]): Value {
    return this.define(
      { kind: 'call', helper },
      inputs.map((input) => this.value(input)),
    );
  }

  /** Emits an `if`. With a constant condition, emits only the arm that is taken. */
  when(condition: Value, then: () => void, otherwise?: () => void): void {
    if (condition.constant !== undefined) {
      (condition.constant ? then : otherwise)?.();
      return;
    }
    const blocks = [this.#nested(then), otherwise ? this.#nested(otherwise) : NONE];
    this.#act({ kind: 'if', inputs: [condition], blocks });
  }

  /** Runs the case that `selector` names, or else `otherwise`. Cases do not fall through. */
  switch(selector: Value, cases: ReadonlyMap<number, () => void>, otherwise: () => void): void {
    const blocks = [...cases.values(), otherwise].map((write) => this.#nested(write));
    this.#act({ kind: 'switch', cases: [...cases.keys()], inputs: [selector], blocks });
  }

  block(label: Label, write: () => void): void {
    this.#labelled('block', label, write);
  }

  /** Repeats its body until a `break` or a `return`. */
  loop(label: Label, write: () => void): void {
    this.#labelled('loop', label, write);
  }

  /** Jumps to the end of a block or a loop. */
  break(label: Label): void {
    this.#act({ kind: 'break', label, inputs: NONE, blocks: NONE });
  }

  /** Goes back to the start of a loop. */
  continue(label: Label): void {
    this.#act({ kind: 'continue', label, inputs: NONE, blocks: NONE });
  }

  /** A `break` to `labels[index]`, like WebAssembly's `br_table`. */
  breakTable(index: Value, labels: readonly Label[]): void {
    this.#act({ kind: 'breakTable', labels, inputs: [index], blocks: NONE });
  }

  /**
   * Returns the statements that `write` emits, for `append` to insert later. They must be inserted
   * where the values that they use are in scope.
   */
  detached(write: () => void): Block {
    return this.#nested(write);
  }

  /** Calls `write`. If that throws, its statements are removed, and its values must not be used. */
  undoOnError(write: () => void): void {
    const { length } = this.#block;
    try {
      write();
    } catch (error) {
      this.#block.length = length;
      throw error;
    }
  }

  append(block: Block): void {
    for (const statement of block) this.#block.push(statement);
  }

  return(value: Input): void {
    this.#act({ kind: 'return', inputs: [this.value(value)], blocks: NONE });
  }

  /** Repeats the addition of a constant at each access, where it is free: it becomes the offset. */
  #index(input: Input): Value {
    const index = this.value(input);
    return index.operator === 'add' && index.inputs[1].constant !== undefined
      ? this.define(index.origin, index.inputs)
      : index;
  }

  /** Gives every action the same properties, since V8 handles objects of one shape much faster. */
  #act(action: Action): void {
    const { kind, inputs, blocks, variable, table, cases, label, labels } = action as AnyAction;
    this.#block.push({ kind, inputs, blocks, variable, table, cases, label, labels } as Action);
  }

  #labelled(kind: 'block' | 'loop', label: Label, write: () => void): void {
    const blocks = [this.#nested(write)];
    this.#act({ kind, label, inputs: NONE, blocks });
  }

  #nested(write: () => void): Block {
    const outer = this.#block;
    const inner: Statement[] = [];
    this.#block = inner;
    const outerScope = this.#scope;
    this.#scope = { isOpen: true };
    try {
      write();
    } finally {
      this.#block = outer;
      this.#scope.isOpen = false;
      this.#scope = outerScope;
    }
    return inner;
  }
}
