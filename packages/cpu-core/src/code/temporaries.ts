import type { Block, Code, Statement } from './code.js';
import { valuesNeedingLocals } from './locals.js';
import type { Value } from './value.js';

/** Names that the printed function uses for something else. */
const RESERVED = ['unit', 'slots', 'memory', 'descriptors'];

type SlotName = (index: number) => string | undefined;

/**
 * Allocates and names the JavaScript locals that hold a function's values.
 *
 * V8 gives every declaration a stack slot of its own, so a function declares only as many locals as
 * it has values in scope at once, and sibling blocks share them. The most used names get a local to
 * themselves where possible. A local that holds values of different names is called `t0`, `t1` and
 * so on, and each use of it has a comment that names the value.
 */
export class Temporaries {
  readonly names: readonly string[];
  readonly #nameOf = new Map<Value, string | undefined>();
  readonly #localOf = new Map<Value, number>();
  /** For each local, the names of the values that it holds. */
  readonly #contents: Set<string | undefined>[];

  /** `mayAddLocals` gives every name a local of its own, for code that is read and not run. */
  constructor(code: Code, slotName: SlotName, mayAddLocals = false) {
    const needsLocal = valuesNeedingLocals(code);
    const variables = [...code.parameters, ...code.variables].map(({ name }) => name);
    const uses = new Map<string, number>();
    let count = 0;
    walk(code.body, needsLocal, [], (statement, inScope) => {
      for (const input of statement.inputs) {
        const name = this.#nameOf.get(input);
        if (name !== undefined) uses.set(name, (uses.get(name) ?? 0) + 1);
      }
      if (!hasLocal(statement, needsLocal)) return;
      const taken = [...RESERVED, ...variables, ...inScope.map((value) => this.#nameOf.get(value))];
      this.#nameOf.set(statement, unique(describe(statement, slotName), taken));
      count = Math.max(count, inScope.length + 1);
    });

    // Local n is kept for the nth most used name. Any other value takes the last local that is free.
    const ranking = [...uses].sort((a, b) => b[1] - a[1]).map(([name]) => name);
    if (mayAddLocals) count += ranking.length;
    this.#contents = Array.from({ length: count }, () => new Set());
    walk(code.body, needsLocal, [], (statement, inScope) => {
      if (!hasLocal(statement, needsLocal)) return;
      const name = this.#nameOf.get(statement);
      const busy = inScope.map((value) => this.#localOf.get(value));
      const free = [...this.#contents.keys()].filter((local) => !busy.includes(local));
      const own = free.find((local) => name !== undefined && ranking[local] === name);
      const local = own ?? free[free.length - 1];
      this.#localOf.set(statement, local);
      this.#contents[local].add(name);
    });

    const names: string[] = [];
    for (const [local, contents] of this.#contents.entries()) {
      const [name] = contents;
      const isOwn = contents.size === 1 && name !== undefined && !names.includes(name);
      names.push(isOwn ? name : `t${local}`);
    }
    this.names = names;
  }

  /** How to refer to a value's local. Undefined if it has none. */
  reference(value: Value): string | undefined {
    const local = this.#localOf.get(value);
    if (local === undefined) return undefined;
    const [localName, name] = [this.names[local], this.#nameOf.get(value)];
    return name === undefined || name === localName ? localName : `${localName} /* ${name} */`;
  }
}

function hasLocal(statement: Statement, needsLocal: Int32Array): statement is Value {
  return statement.kind === 'define' && needsLocal[statement.id] > 0;
}

/** Visits each statement in order, with the values that occupy a local at that point. */
function walk(
  block: Block,
  needsLocal: Int32Array,
  outer: readonly Value[],
  visit: (statement: Statement, inScope: readonly Value[]) => void,
): void {
  const inScope = [...outer];
  for (const statement of block) {
    visit(statement, inScope);
    if (hasLocal(statement, needsLocal)) inScope.push(statement);
    for (const inner of statement.blocks) walk(inner, needsLocal, inScope, visit);
  }
}

/** A value with no name of its own is named after the variable or the slot that it was read from. */
function describe({ name, origin, inputs }: Value, slotName: SlotName): string | undefined {
  if (name !== undefined) return name;
  if (origin.kind === 'variable') return `${origin.variable.name}Value`;
  if (origin.kind !== 'load' || origin.table !== 'slots') return undefined;
  const [index] = inputs;
  if (index.constant !== undefined) return slotName(index.constant);
  return index.name && `${index.name.replace(/Slot$/, '')}Value`;
}

function unique(stem: string | undefined, taken: readonly unknown[]): string | undefined {
  let name = stem;
  for (let n = 2; stem !== undefined && taken.includes(name); n++) name = `${stem}${n}`;
  return name;
}
