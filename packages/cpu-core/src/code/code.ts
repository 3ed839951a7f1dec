import { type Input, type Operator, type Source, Value } from './value.js';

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

/** Every statement lists the values that it reads in `inputs`, and holds its blocks in `blocks`. */
export type Statement = { readonly inputs: readonly Value[]; readonly blocks: readonly Block[] } & (
  | { readonly kind: 'define'; readonly value: Value }
  | { readonly kind: 'assign'; readonly variable: Variable }
  | { readonly kind: 'store'; readonly table: Table }
  | { readonly kind: 'if' }
  | { readonly kind: 'switch'; readonly cases: readonly number[] }
  | { readonly kind: 'block' | 'loop' | 'leave' | 'again'; readonly label: Label }
  | { readonly kind: 'leaveBy'; readonly labels: readonly Label[] }
  | { readonly kind: 'return' }
);

/** Collects the statements of one generated function. */
export class Code {
  readonly parameters: Variable[] = [];
  readonly variables: Variable[] = [];
  #block: Statement[] = [];
  /** The operations done so far in this block and those around it, so that none is done twice. */
  readonly #known: Map<string, Value>[] = [new Map()];
  #valuesMade = 0;

  get body(): Block {
    return this.#block;
  }

  value(input: Input): Value {
    if (typeof input !== 'number') return input;
    return new Value(this, `#${input | 0}`, { kind: 'constant', constant: input | 0 });
  }

  /** A constant that may still be changed until the code is printed, so that nothing folds it. */
  late(source: Source & { kind: 'constant' }): Value {
    return new Value(this, `v${this.#valuesMade++}`, source, [], false);
  }

  define(source: Source, inputs: readonly Input[] = []): Value {
    const value = new Value(this, `v${this.#valuesMade++}`, source, this.#values(inputs));
    this.#block.push({ kind: 'define', value, inputs: value.inputs, blocks: [] });
    return value;
  }

  operation(operator: Operator, left: Value, right: Value): Value {
    const key = `${operator} ${left.key} ${right.key}`;
    const known = this.#known.findLast((scope) => scope.has(key))?.get(key);
    if (known !== undefined) return known;
    const value = this.define({ kind: 'operation', operator }, [left, right]);
    this.#known[this.#known.length - 1].set(key, value);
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
    this.#block.push({ kind: 'assign', variable, inputs: this.#values([value]), blocks: [] });
  }

  load(table: Table, index: Input): Value {
    return this.define({ kind: 'load', table }, [index]);
  }

  store(table: Table, index: Input, value: Input): void {
    this.#block.push({ kind: 'store', table, inputs: this.#values([index, value]), blocks: [] });
  }

  call(helper: Helper, inputs: readonly Input[]): Value {
    return this.define({ kind: 'call', helper }, inputs);
  }

  when(condition: Value, then: () => void, otherwise: () => void = () => {}): void {
    if (condition.constant !== undefined) {
      (condition.constant ? then : otherwise)();
      return;
    }
    const blocks = [this.#nested(then), this.#nested(otherwise)];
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
    this.#block.push({ kind: 'leave', label, inputs: [], blocks: [] });
  }

  /** Goes back to the start of a loop. */
  again(label: Label): void {
    this.#block.push({ kind: 'again', label, inputs: [], blocks: [] });
  }

  /** Leaves the block that `index` picks from `labels`. */
  leaveBy(index: Value, labels: readonly Label[]): void {
    this.#block.push({ kind: 'leaveBy', labels, inputs: [index], blocks: [] });
  }

  /** Writes statements that `append` puts in place later. They use no value from outside. */
  detached(write: () => void): Block {
    return this.#nested(write);
  }

  append(block: Block): void {
    for (const statement of block) this.#block.push(statement);
  }

  return(value: Input): void {
    this.#block.push({ kind: 'return', inputs: this.#values([value]), blocks: [] });
  }

  #labelled(kind: 'block' | 'loop', label: Label, write: () => void): void {
    const blocks = [this.#nested(write)];
    this.#block.push({ kind, label, inputs: [], blocks });
  }

  #nested(write: () => void): Block {
    const outer = this.#block;
    const inner: Statement[] = [];
    this.#block = inner;
    this.#known.push(new Map());
    try {
      write();
    } finally {
      this.#block = outer;
      this.#known.pop();
    }
    return inner;
  }

  #values(inputs: readonly Input[]): Value[] {
    return inputs.map((input) => this.value(input));
  }
}
