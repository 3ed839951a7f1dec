// Encodes the IR in WebAssembly's binary format, version 1.
import { ByteWriter } from './byte-writer.js';
import type { Block, Code, Label, Statement } from './code.js';
import { valuesNeedingLocals } from './locals.js';
import type { Helper, Table, Variable } from './symbols.js';
import type { Operator, Value } from './value.js';

/** Where each table starts in the module's memory. */
export type Layout = Readonly<Partial<Record<Table, number>>>;

const Op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  const: 0x41,
  isZero: 0x45,
} as const;

const OPERATIONS: Record<Operator, number> = {
  equal: 0x46,
  unequal: 0x47,
  less: 0x48,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  divide: 0x6d,
  divideUnsigned: 0x6e,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shiftLeft: 0x74,
  shiftRight: 0x75,
};

const BYTE = { load: 0x2d, store: 0x3a, scale: 0 };
const WORD = { load: 0x2f, store: 0x3b, scale: 0 };
const DWORD = { load: 0x28, store: 0x36, scale: 0 };
const ACCESSES: Record<Table, typeof BYTE> = {
  slots: { ...DWORD, scale: 2 },
  descriptors: { ...DWORD, scale: 2 },
  byte: BYTE,
  word: WORD,
  dword: DWORD,
  byteMark: BYTE,
  wordMark: WORD,
};

const I32 = 0x7f;
const NO_RESULT = 0x40;

/** The module's two function types, by index. */
const RUN_TYPE = 0;
const HELPER_TYPE = 1;
const HELPER_INPUTS = 3;

/**
 * Encodes a module that imports `host.memory` and exports `code` as `run`, of type i32 -> i32. It
 * imports each helper that it calls from `host`, as a function of three i32s. To call regions it
 * imports `host.regions`, a table of functions like `run`.
 */
export function encodeModule(code: Code, layout: Layout): Uint8Array {
  const encoder = new Encoder(code, layout);
  const body = encoder.body();
  const name = (text: string) => [text.length, ...[...text].map((letter) => letter.charCodeAt(0))];
  const imported = (field: string, ...kind: number[]) => [...name('host'), ...name(field), ...kind];
  const imports = encoder.helpers.map((helper) => imported(helper, 0x00, HELPER_TYPE));
  imports.push(imported('memory', 0x02, 0x00, 0));
  // V8 never frees an instance that imports a live table, and updates them all on each `set`.
  if (encoder.callsRegions) imports.push(imported('regions', 0x01, 0x70, 0x00, 0));
  const functions = new ByteWriter();
  functions.byte(1);
  functions.sized(body);

  // The type, import, function, export and code sections.
  const sections: [id: number, content: ArrayLike<number>][] = [
    [1, [2, 0x60, 1, I32, 1, I32, 0x60, HELPER_INPUTS, I32, I32, I32, 1, I32]],
    [2, [imports.length, ...imports.flat()]],
    [3, [1, RUN_TYPE]],
    [7, [1, ...name('run'), 0x00, encoder.helpers.length]],
    [10, functions.bytes],
  ];
  const module = new ByteWriter();
  module.append([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  for (const [id, content] of sections) {
    module.byte(id);
    module.sized(content);
  }
  return module.bytes;
}

class Encoder {
  callsRegions = false;
  /** The helpers that the code calls, in the order of their function indices. */
  readonly helpers: Helper[] = [];
  readonly #bytes = new ByteWriter();
  readonly #code: Code;
  readonly #layout: Layout;
  /** For each value that needs a local, how many of its uses have yet to be encoded. */
  readonly #usesLeft: Int32Array;
  readonly #variables = new Map<Variable, number>();
  /** The local of each value that has one, by its `id`. Local 0 is the parameter. */
  readonly #locals: Int32Array;
  /**
   * The open blocks, outermost first. A loop opens two: one for `break`, and one for `continue`.
   */
  readonly #open: (Label | undefined)[] = [];
  /** For each local, the `#loopDepth` at which its present value was computed. */
  readonly #depths: number[] = [];
  readonly #freeLocals: number[] = [];
  /** The locals that are free once the present loop ends, because each pass may still read them. */
  #freeAfterLoop: number[] = [];
  #loopDepth = 0;
  #localCount: number;
  /** The last `local.set`: its local, and where it starts and ends in the bytes. */
  readonly #lastSet = { local: 0, start: 0, end: 0 };

  constructor(code: Code, layout: Layout) {
    this.#code = code;
    this.#layout = layout;
    this.#usesLeft = valuesNeedingLocals(code);
    this.#locals = new Int32Array(code.valueCount);
    const variables = [...code.parameters, ...code.variables];
    for (const [index, variable] of variables.entries()) this.#variables.set(variable, index);
    this.#localCount = Math.max(1, variables.length);
  }

  body(): Uint8Array {
    this.#block(this.#code.body);
    const body = new ByteWriter();
    body.byte(1);
    body.unsigned(this.#localCount);
    body.byte(I32);
    body.append(this.#bytes.bytes);
    body.append([Op.const, 0, Op.end]);
    return body.bytes;
  }

  #emit(op: number, operand?: number): void {
    this.#bytes.byte(op);
    if (operand !== undefined) this.#bytes.unsigned(operand);
  }

  #block(block: Block): void {
    for (let n = 0; n < block.length; n++) this.#statement(block[n]);
  }

  #loopBody(block: Block): void {
    const outer = this.#freeAfterLoop;
    const inner: number[] = [];
    this.#freeAfterLoop = inner;
    this.#loopDepth++;
    this.#block(block);
    this.#loopDepth--;
    this.#freeAfterLoop = outer;
    for (const local of inner) this.#free(local);
  }

  #free(local: number): void {
    (this.#depths[local] < this.#loopDepth ? this.#freeAfterLoop : this.#freeLocals).push(local);
  }

  #begin(op: number, label?: Label): void {
    this.#emit(op, NO_RESULT);
    this.#open.push(label);
  }

  #end(): void {
    this.#emit(Op.end);
    this.#open.pop();
  }

  #depthOf(label: Label): number {
    return this.#open.length - 1 - this.#open.lastIndexOf(label);
  }

  #statement(statement: Statement): void {
    const { inputs, blocks } = statement;
    if (statement.kind === 'define') {
      if (this.#usesLeft[statement.id] > 0) this.#assignLocal(statement);
      else if (statement.origin.kind === 'call') {
        this.#value(statement);
        this.#emit(Op.drop);
      }
      return;
    }
    if (statement.kind === 'store') {
      this.#access('store', statement.table, inputs[0], inputs[1]);
      return;
    }
    if (statement.kind === 'switch') {
      this.#switch(inputs[0], statement.cases, blocks);
      return;
    }
    if (inputs.length > 0) this.#value(inputs[0]);
    switch (statement.kind) {
      case 'assign':
        this.#emit(Op.localSet, this.#variables.get(statement.variable));
        break;
      case 'if':
        if (blocks[1].length === 0 && blocks[0].length === 1 && blocks[0][0].kind === 'break') {
          this.#emit(Op.brIf, this.#depthOf(blocks[0][0].label));
          break;
        }
        this.#begin(Op.if);
        this.#block(blocks[0]);
        if (blocks[1].length > 0) this.#emit(Op.else);
        this.#block(blocks[1]);
        this.#end();
        break;
      case 'block':
        this.#begin(Op.block, statement.label);
        this.#block(blocks[0]);
        this.#end();
        break;
      case 'loop':
        this.#begin(Op.block, statement.label);
        this.#begin(Op.loop);
        this.#loopBody(blocks[0]);
        this.#emit(Op.br, 0);
        this.#end();
        this.#end();
        break;
      case 'break':
        this.#emit(Op.br, this.#depthOf(statement.label));
        break;
      case 'continue':
        this.#emit(Op.br, this.#depthOf(statement.label) - 1);
        break;
      case 'breakTable':
        // The last label is also the format's default.
        this.#emit(Op.brTable, statement.labels.length - 1);
        for (const label of statement.labels) this.#bytes.unsigned(this.#depthOf(label));
        break;
      case 'return':
        this.#emit(Op.return);
        break;
    }
  }

  /** A block for each case, innermost first, around a `br_table`. The last block is the default. */
  #switch(selector: Value, cases: readonly number[], blocks: readonly Block[]): void {
    const after = { name: 'afterSwitch' };
    this.#begin(Op.block, after);
    for (let n = 0; n < blocks.length; n++) this.#begin(Op.block);
    const depths = new Array<number>(Math.max(...cases) + 1).fill(cases.length);
    for (const [depth, number] of cases.entries()) depths[number] = depth;
    this.#value(selector);
    this.#emit(Op.brTable, depths.length);
    for (const depth of [...depths, cases.length]) this.#bytes.unsigned(depth);
    for (const block of blocks) {
      this.#end();
      this.#block(block);
      this.#emit(Op.br, this.#depthOf(after));
    }
    this.#end();
  }

  #assignLocal(value: Value): void {
    this.#value(value);
    const local = this.#freeLocals.pop() ?? this.#localCount++;
    this.#locals[value.id] = local;
    this.#depths[local] = this.#loopDepth;
    this.#lastSet.local = local;
    this.#lastSet.start = this.#bytes.length;
    this.#emit(Op.localSet, local);
    this.#lastSet.end = this.#bytes.length;
  }

  #value(value: Value): void {
    const { origin, inputs } = value;
    if (origin.kind === 'constant') {
      this.#constant(origin.constant);
      return;
    }
    const local = this.#locals[value.id];
    if (local !== 0) {
      this.#getLocal(local);
      if (--this.#usesLeft[value.id] === 0) this.#free(local);
    } else if (origin.kind === 'variable') {
      this.#emit(Op.localGet, this.#variables.get(origin.variable));
    } else if (origin.kind === 'load') {
      this.#access('load', origin.table, inputs[0]);
    } else if (value.operator === 'equal' && inputs[1].constant === 0) {
      this.#value(inputs[0]);
      this.#emit(Op.isZero);
    } else if (origin.kind === 'select') {
      this.#value(inputs[1]);
      this.#value(inputs[2]);
      this.#value(inputs[0]);
      this.#emit(Op.select);
    } else {
      for (let n = 0; n < inputs.length; n++) this.#value(inputs[n]);
      if (origin.kind === 'operation') this.#emit(OPERATIONS[origin.operator]);
      else this.#call(origin.helper, inputs.length);
    }
  }

  /** A `local.set` and then a `local.get` of the same local make one `local.tee`. */
  #getLocal(local: number): void {
    const last = this.#lastSet;
    if (last.local === local && last.end === this.#bytes.length) {
      this.#bytes.replace(last.start, Op.localTee);
      last.local = 0;
    } else this.#emit(Op.localGet, local);
  }

  #call(helper: Helper, inputs: number): void {
    if (helper === 'region') {
      this.#bytes.append([Op.callIndirect, RUN_TYPE, 0]);
      this.callsRegions = true;
      return;
    }
    for (let n = inputs; n < HELPER_INPUTS; n++) this.#constant(0);
    if (!this.helpers.includes(helper)) this.helpers.push(helper);
    this.#emit(Op.call, this.helpers.indexOf(helper));
  }

  #constant(constant: number): void {
    this.#emit(Op.const);
    this.#bytes.signed(constant);
  }

  #access(kind: 'load' | 'store', table: Table, index: Value, stored?: Value): void {
    const { scale, [kind]: op } = ACCESSES[table];
    // No index is negative, so a constant part of it can go in the instruction's own offset.
    const isSum = index.operator === 'add';
    const added = isSum && this.#locals[index.id] === 0 ? (index.inputs[1].constant ?? 0) : 0;
    if (index.constant !== undefined) {
      this.#constant(0);
    } else {
      this.#value(added > 0 ? index.inputs[0] : index);
      if (scale > 0) {
        this.#constant(scale);
        this.#emit(OPERATIONS.shiftLeft);
      }
    }
    if (stored !== undefined) this.#value(stored);
    this.#emit(op, 0);
    const start = this.#layout[table] ?? 0;
    this.#bytes.unsigned(start + ((index.constant ?? Math.max(added, 0)) << scale));
  }
}
