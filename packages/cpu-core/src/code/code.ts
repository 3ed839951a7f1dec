import { type Input, NONE, type Scope, type Source, Value } from './value.js';

/** The arrays that generated code can reach. Memory, and the translator's marks on it, go by the byte. */
export type Table = 'slots' | 'entries' | 'byte' | 'word' | 'dword' | 'byteMark' | 'wordMark';

/** The methods of the execution unit that generated code can call. */
export type Helper =
  | 'readMemory'
  | 'writeMemory'
  | 'readPort'
  | 'writePort'
  | 'interrupt'
  | 'checkVector'
  | 'reportUndefined'
  | 'announceReturn'
  | 'emptyQueue'
  | 'skipTrace'
  | 'trapsEscape'
  | 'halt'
  | 'pause'
  /** In WebAssembly only: runs a block of a translated region. */
  | 'region';

/** A local of the generated code that can be assigned again. */
export interface Variable {
  readonly name: string;
}

/** A block that `leave` jumps to the end of, or a loop that it ends. */
export interface Label {
  readonly name: string;
}

export type Block = readonly Statement[];

/** Something that code does. It lists the values that it reads, and holds any blocks of its own. */
type Action = { readonly inputs: readonly Value[]; readonly blocks: readonly Block[] } & (
  | { readonly kind: 'assign'; readonly variable: Variable }
  | { readonly kind: 'store'; readonly table: Table }
  | { readonly kind: 'if' }
  | { readonly kind: 'switch'; readonly cases: readonly number[] }
  | { readonly kind: 'block' | 'loop' | 'leave' | 'again'; readonly label: Label }
  | { readonly kind: 'leaveBy'; readonly labels: readonly Label[] }
  | { readonly kind: 'return' }
);

/** A value stands for the statement that works it out. */
export type Statement = Value | Action;

/** Collects the statements of one generated function. */
export class Code {
  readonly parameters: Variable[] = [];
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

  /** A constant that may still be changed until the code is printed, so that nothing folds it. */
  late(source: Source & { kind: 'constant' }): Value {
    return new Value(this, this.#valueCount++, source, NONE, this.#scope);
  }

  define(source: Source, inputs: readonly Value[] = NONE): Value {
    const value = new Value(this, this.#valueCount++, source, inputs, this.#scope);
    this.#block.push(value);
    return value;
  }

  parameter(name: string): Value {
    const variable = { name };
    this.parameters.push(variable);
    return this.get(variable);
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
    this.#block.push({ kind: 'assign', variable, inputs: [this.value(value)], blocks: NONE });
  }

  load(table: Table, index: Input): Value {
    return this.define({ kind: 'load', table }, [this.value(index)]);
  }

  store(table: Table, index: Input, value: Input): void {
    this.#block.push({
      kind: 'store',
      table,
      inputs: [this.value(index), this.value(value)],
      blocks: NONE,
    });
  }

  call(helper: Helper, inputs: readonly Input[]): Value {
    return this.define(
      { kind: 'call', helper },
      inputs.map((input) => this.value(input)),
    );
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    if (condition.constant !== undefined) {
      (condition.constant ? then : otherwise)?.();
      return;
    }
    const blocks = [this.#nested(then), otherwise ? this.#nested(otherwise) : NONE];
    this.#block.push({ kind: 'if', inputs: [condition], blocks });
  }

  /** Runs the case that `selector` names, or else `otherwise`. Cases do not fall through. */
  switch(selector: Value, cases: ReadonlyMap<number, () => void>, otherwise: () => void): void {
    const blocks = [...cases.values(), otherwise].map((write) => this.#nested(write));
    this.#block.push({ kind: 'switch', cases: [...cases.keys()], inputs: [selector], blocks });
  }

  block(label: Label, write: () => void): void {
    this.#labelled('block', label, write);
  }

  /** Repeats its body until something leaves it. */
  loop(label: Label, write: () => void): void {
    this.#labelled('loop', label, write);
  }

  leave(label: Label): void {
    this.#block.push({ kind: 'leave', label, inputs: NONE, blocks: NONE });
  }

  /** Goes back to the start of a loop. */
  again(label: Label): void {
    this.#block.push({ kind: 'again', label, inputs: NONE, blocks: NONE });
  }

  /** Leaves the block that `index` picks from `labels`. */
  leaveBy(index: Value, labels: readonly Label[]): void {
    this.#block.push({ kind: 'leaveBy', labels, inputs: [index], blocks: NONE });
  }

  /** Writes statements that `append` puts in place later, where the values that they use are known. */
  detached(write: () => void): Block {
    return this.#nested(write);
  }

  append(block: Block): void {
    for (const statement of block) this.#block.push(statement);
  }

  return(value: Input): void {
    this.#block.push({ kind: 'return', inputs: [this.value(value)], blocks: NONE });
  }

  #labelled(kind: 'block' | 'loop', label: Label, write: () => void): void {
    const blocks = [this.#nested(write)];
    this.#block.push({ kind, label, inputs: NONE, blocks });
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
