import type { Helper, Table, Variable } from './symbols.js';

/**
 * The operators, as used to fold constants. All work on 32-bit integers, and a comparison gives 1
 * or 0.
 */
const OPERATORS = {
  add: (a: number, b: number): number => (a + b) | 0,
  subtract: (a: number, b: number): number => (a - b) | 0,
  multiply: (a: number, b: number): number => Math.imul(a, b),
  divide: (a: number, b: number): number => (a / b) | 0,
  divideUnsigned: (a: number, b: number): number => ((a >>> 0) / b) | 0,
  and: (a: number, b: number): number => a & b,
  or: (a: number, b: number): number => a | b,
  xor: (a: number, b: number): number => a ^ b,
  shiftLeft: (a: number, b: number): number => a << b,
  shiftRight: (a: number, b: number): number => a >> b,
  equal: (a: number, b: number): number => +(a === b),
  unequal: (a: number, b: number): number => +(a !== b),
  less: (a: number, b: number): number => +(a < b),
};

export type Operator = keyof typeof OPERATORS;

/** The right-hand operand that leaves the left one as it is. */
const IDENTITY: Partial<Record<Operator, number>> = {
  add: 0,
  subtract: 0,
  multiply: 1,
  and: -1,
  or: 0,
  xor: 0,
  shiftLeft: 0,
  shiftRight: 0,
};

/** How a value is computed from its `inputs`. */
export type Origin =
  | { readonly kind: 'constant'; readonly constant: number }
  | { readonly kind: 'operation'; readonly operator: Operator }
  | { readonly kind: 'select' }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'load'; readonly table: Table }
  | { readonly kind: 'call'; readonly helper: Helper };

/** One shared `Origin` for each operator, since most values are operations. */
const OPERATIONS = Object.fromEntries(
  Object.keys(OPERATORS).map((operator) => [operator, { kind: 'operation', operator }]),
) as Record<Operator, Origin>;

/** The bits that may be 1 in a result, from those of its operands. */
function possibleBitsOf(operator: Operator, a: number, b: number, constantB?: number): number {
  switch (operator) {
    case 'and':
      return a & b;
    case 'or':
    case 'xor':
      return a | b;
    case 'shiftLeft':
    case 'shiftRight':
      return constantB === undefined ? -1 : OPERATORS[operator](a, constantB);
    case 'equal':
    case 'unequal':
    case 'less':
      return 1;
    default:
      return -1;
  }
}

export const NONE: readonly never[] = [];

/** A block of code. The values made in it can be used until it is closed. */
export interface Scope {
  isOpen: boolean;
}

export type Input = Value | number;

/** The part of `Code` that a value needs to emit its operations. */
interface ValueBuilder {
  value(input: Input): Value;
  define(origin: Origin, inputs: readonly Value[]): Value;
}

/**
 * A 32-bit integer in generated code, assigned once. Its methods do not compute a result: they emit
 * the operation and return a new `Value`. Constants are folded, and a repeated operation reuses the
 * earlier result.
 */
export class Value {
  readonly kind = 'define';
  readonly blocks: readonly never[] = NONE;
  readonly id: number;
  readonly origin: Origin;
  readonly inputs: readonly Value[];
  /** The number itself, if it is known now. */
  readonly constant: number | undefined;
  /** What to call it in printed JavaScript. */
  name: string | undefined;
  /** A mask of the bits that may be 1. */
  #possibleBits: number;
  readonly #code: ValueBuilder;
  readonly #scope: Scope;
  /**
   * A linked list of the operations with this value as their left operand, newest first, for common
   * subexpression elimination. `#lastResult` is its head, and each result's `#earlierResult` the
   * link.
   */
  #lastResult: Value | undefined;
  #earlierResult: Value | undefined;

  constructor(
    code: ValueBuilder,
    id: number,
    origin: Origin,
    inputs: readonly Value[],
    scope: Scope,
    constant?: number,
  ) {
    this.#code = code;
    this.#scope = scope;
    this.id = id;
    this.origin = origin;
    this.inputs = inputs;
    this.constant = constant;
    this.#possibleBits = constant ?? -1;
  }

  /** Set if the value is the result of an operation. */
  get operator(): Operator | undefined {
    return this.origin.kind === 'operation' ? this.origin.operator : undefined;
  }

  /** Declares that only the low `width` bits can be 1, so that needless masks are left out. */
  fitsIn(width: number): Value {
    this.#possibleBits &= (1 << width) - 1;
    return this;
  }

  /** Names the value in printed JavaScript, unless it has a name. The generated code is the same. */
  named(name: string): Value {
    this.name ??= name;
    return this;
  }

  plus(other: Input): Value {
    return this.#apply('add', other);
  }

  minus(other: Input): Value {
    return this.#apply('subtract', other);
  }

  times(other: Input): Value {
    return this.#apply('multiply', other);
  }

  /** Rounds toward zero. The divisor must not be 0, nor the quotient overflow. */
  dividedBy(divisor: Input): Value {
    return this.#apply('divide', divisor);
  }

  dividedByUnsigned(divisor: Input): Value {
    return this.#apply('divideUnsigned', divisor);
  }

  and(other: Input): Value {
    return this.#apply('and', other);
  }

  or(other: Input): Value {
    return this.#apply('or', other);
  }

  xor(other: Input): Value {
    return this.#apply('xor', other);
  }

  shiftLeft(count: Input): Value {
    return this.#apply('shiftLeft', count);
  }

  /** An arithmetic shift, which keeps the sign. */
  shiftRight(count: Input): Value {
    return this.#apply('shiftRight', count);
  }

  is(other: Input): Value {
    return this.#apply('equal', other);
  }

  isNot(other: Input): Value {
    return this.#apply('unequal', other);
  }

  /** A signed comparison, as is `isAbove`. */
  isBelow(other: Input): Value {
    return this.#apply('less', other);
  }

  isAbove(other: Input): Value {
    return this.#code.value(other).isBelow(this);
  }

  /** 1 for 0, and 0 for anything else. */
  not(): Value {
    return this.is(0);
  }

  negated(): Value {
    return this.#code.value(0).minus(this);
  }

  /** `count` bits, from bit `low` up. */
  bits(low: Input, count: number): Value {
    return this.shiftRight(low).and((1 << count) - 1);
  }

  bit(position: Input): Value {
    return this.bits(position, 1);
  }

  /** The low `width` bits as a number from 0 up. */
  unsigned(width: number): Value {
    return this.bits(0, width);
  }

  /** The low `width` bits as a two's complement number. */
  signed(width: number): Value {
    return this.shiftLeft(32 - width).shiftRight(32 - width);
  }

  /** `ifSet` where this is not 0, else `ifClear`. */
  select(ifSet: Input, ifClear: Input): Value {
    const code = this.#code;
    if (this.constant !== undefined) return code.value(this.constant ? ifSet : ifClear);
    return code.define({ kind: 'select' }, [this, code.value(ifSet), code.value(ifClear)]);
  }

  atMost(limit: Input): Value {
    return this.isAbove(limit).select(limit, this);
  }

  #apply(operator: Operator, input: Input): Value {
    const code = this.#code;
    const other = code.value(input);
    if (other.constant !== undefined) {
      if (this.constant !== undefined) {
        return code.value(OPERATORS[operator](this.constant, other.constant));
      }
      if (other.constant === IDENTITY[operator]) return this;
      if (operator === 'and' && (this.#possibleBits & ~other.constant) === 0) return this;
    } else if (
      this.constant === 0 &&
      (operator === 'add' || operator === 'or' || operator === 'xor')
    ) {
      return other;
    }
    const origin = OPERATIONS[operator];
    if (this.constant !== undefined) return code.define(origin, [this, other]);
    for (let done = this.#lastResult; done !== undefined; done = done.#earlierResult) {
      if (done.origin === origin && done.inputs[1] === other && done.#scope.isOpen) return done;
    }
    const result = code.define(origin, [this, other]);
    result.#possibleBits = possibleBitsOf(
      operator,
      this.#possibleBits,
      other.#possibleBits,
      other.constant,
    );
    result.#earlierResult = this.#lastResult;
    this.#lastResult = result;
    return result;
  }
}
