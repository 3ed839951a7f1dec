import type { Block, Code, Statement } from './code.js';
import { valuesNeedingLocals } from './locals.js';
import type { Table } from './symbols.js';
import type { Operator, Value } from './value.js';

const COMPARISONS: Partial<Record<Operator, string>> = { equal: '===', unequal: '!==', less: '<' };

const OPERATIONS: Record<Operator, (a: string, b: string) => string> = {
  add: (a, b) => `(${a} + ${b} | 0)`,
  subtract: (a, b) => `(${a} - ${b} | 0)`,
  multiply: (a, b) => `Math.imul(${a}, ${b})`,
  divide: (a, b) => `(${a} / ${b} | 0)`,
  divideUnsigned: (a, b) => `((${a} >>> 0) / (${b} >>> 0) | 0)`,
  and: (a, b) => `(${a} & ${b})`,
  or: (a, b) => `(${a} | ${b})`,
  xor: (a, b) => `(${a} ^ ${b})`,
  shiftLeft: (a, b) => `(${a} << ${b})`,
  shiftRight: (a, b) => `(${a} >> ${b})`,
  equal: (a, b) => `(${a} === ${b} ? 1 : 0)`,
  unequal: (a, b) => `(${a} !== ${b} ? 1 : 0)`,
  less: (a, b) => `(${a} < ${b} ? 1 : 0)`,
};

const TRUNCATING = new Set<Operator>(['and', 'or', 'xor', 'shiftLeft', 'shiftRight']);

const MEMORY_TYPES: Partial<Record<Table, string>> = {
  byte: 'Uint8',
  word: 'Uint16',
  dword: 'Int32',
};

/** Prints a function whose first parameter is the execution unit, which holds the tables. */
export function printJavaScript(name: string, code: Code): string {
  const printer = new Printer(code);
  const body = printer.block(code.body, '  ');
  const parameters = ['unit', ...code.parameters.map((parameter) => parameter.name)];
  const locals = [...code.variables.map((variable) => variable.name), ...printer.temporaries];
  return [
    `function ${name}(${parameters.join(', ')}) {`,
    ...(printer.tables.size > 0 ? [`  const { ${[...printer.tables].join(', ')} } = unit;`] : []),
    ...(locals.length > 0 ? [`  let ${locals.join(' = 0, ')} = 0;`] : []),
    ...body,
    '}',
  ].join('\n');
}

class Printer {
  readonly tables: Set<string> = new Set();
  /** Blocks share these, because the host gives each declaration a stack slot of its own. */
  readonly temporaries: Set<string> = new Set();
  readonly #needsLocal: Uint8Array;
  readonly #names = new Map<Value, string>();
  #inUse = 0;

  constructor(code: Code) {
    this.#needsLocal = valuesNeedingLocals(code);
  }

  block(block: Block, indent: string): string[] {
    const inUse = this.#inUse;
    const lines = block.flatMap((statement) => this.#statement(statement));
    this.#inUse = inUse;
    return lines.map((line) => indent + line);
  }

  #statement(statement: Statement): string[] {
    const [first, second] = statement.inputs;
    const nested = (index: number) => this.block(statement.blocks[index], '  ');
    switch (statement.kind) {
      case 'define':
        return this.#define(statement);
      case 'assign':
        return [`${statement.variable.name} = ${this.#value(first)};`];
      case 'store':
        return [`${this.#access(statement.table, first, second)};`];
      case 'if': {
        const [test, then, otherwise] = [this.#condition(first), nested(0), nested(1)];
        const rest = otherwise.length > 0 ? ['} else {', ...otherwise] : [];
        return [`if (${test}) {`, ...then, ...rest, '}'];
      }
      case 'switch': {
        const labels = [...statement.cases.map((number) => `case ${number}`), 'default'];
        const cases = labels.flatMap((label, i) => [`${label}: {`, ...nested(i), '  break;', '}']);
        return [`switch (${this.#value(first)}) {`, ...cases, '}'];
      }
      case 'block':
        return [`${statement.label.name}: {`, ...nested(0), '}'];
      case 'loop':
        return [`${statement.label.name}: for (;;) {`, ...nested(0), '}'];
      case 'break':
        return [`break ${statement.label.name};`];
      case 'continue':
        return [`continue ${statement.label.name};`];
      case 'breakTable': {
        const cases = statement.labels.map(({ name }, index) => `case ${index}: break ${name};`);
        return [`switch (${this.#value(first)}) {`, ...cases, '}'];
      }
      case 'return':
        return [`return ${this.#value(first)};`];
    }
  }

  #define(value: Value): string[] {
    if (!this.#needsLocal[value.id]) {
      return value.origin.kind === 'call' ? [`${this.#value(value)};`] : [];
    }
    const name = `v${this.#inUse++}`;
    const line = `${name} = ${this.#value(value)};`;
    this.temporaries.add(name);
    this.#names.set(value, name);
    return [line];
  }

  /**
   * `isTruncated` says that the consumer truncates to 32 bits, so a sum needs no `| 0` of its own.
   */
  #value(value: Value, isTruncated = false): string {
    const name = this.#names.get(value);
    if (name !== undefined) return name;
    const { origin, inputs } = value;
    switch (origin.kind) {
      case 'constant':
        return String(origin.constant);
      case 'variable':
        return origin.variable.name;
      case 'operation': {
        const { operator } = origin;
        const isSum = operator === 'add' || operator === 'subtract';
        const [a, b] = inputs.map((input) => this.#value(input, isSum || TRUNCATING.has(operator)));
        return isSum && isTruncated
          ? `(${a} ${operator === 'add' ? '+' : '-'} ${b})`
          : OPERATIONS[operator](a, b);
      }
      case 'select':
        return `(${this.#condition(inputs[0])} ? ${this.#value(inputs[1])} : ${this.#value(inputs[2])})`;
      case 'load':
        return this.#access(origin.table, inputs[0]);
      case 'call':
        return `unit.${origin.helper}(${inputs.map((input) => this.#value(input)).join(', ')})`;
    }
  }

  #condition(value: Value): string {
    const { origin, inputs } = value;
    const comparison = origin.kind === 'operation' && COMPARISONS[origin.operator];
    if (!comparison || this.#names.has(value)) return `${this.#value(value)} !== 0`;
    return `${this.#value(inputs[0])} ${comparison} ${this.#value(inputs[1])}`;
  }

  #access(table: Table, index: Value, stored?: Value): string {
    const type = MEMORY_TYPES[table];
    const [at, value] = [this.#value(index, true), stored && this.#value(stored, true)];
    // The descriptors are the same for every unit, and are faster as a constant of the module.
    if (table !== 'descriptors') this.tables.add(type ? 'memory' : table);
    if (!type) return value ? `${table}[${at}] = ${value}` : `${table}[${at}]`;
    const order = table === 'byte' ? '' : ', true';
    return value
      ? `memory.set${type}(${at}, ${value}${order})`
      : `memory.get${type}(${at}${order})`;
  }
}
