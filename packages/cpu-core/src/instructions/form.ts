import type { Width } from '../model/backend.js';
import type { Operand } from '../model/operand.js';
import type { FormInfo, Processor } from '../model/processor.js';

/** The kinds of operand, and for each the bytes that it adds after any ModRM and displacement. */
const IMMEDIATE_BYTES = {
  /** The register or memory that ModRM names. */
  rm: 0,
  /** The register that ModRM's reg field names. */
  reg: 0,
  sreg: 0,
  /** The offset of a memory operand, which is not accessed. */
  address: 0,
  /** Two words in memory, which the semantics get as two operands. */
  pair: 0,
  /** The register in the opcode's low three bits. */
  opreg: 0,
  /** AL or AX. */
  acc: 0,
  cl: 0,
  dx: 0,
  es: 0,
  cs: 0,
  ss: 0,
  ds: 0,
  '1': 0,
  imm: 'width',
  imm8: 1,
  imm16: 2,
  /** A byte that is sign-extended to a word. */
  simm8: 1,
  /** Memory at an offset in the instruction. */
  direct: 2,
  rel8: 1,
  rel16: 2,
  /** An offset and a segment, which the semantics get as two operands. */
  far: 4,
} as const;

export type OperandKind = keyof typeof IMMEDIATE_BYTES;

/** What an instruction does. It is called during code generation, and emits IR. */
export type Semantics = (cpu: Processor, ...operands: Operand[]) => void;

/** One clock count, or one for a register operand and one for memory. */
export type Clocks = number | readonly [register: number, memory: number];

interface FormOptions {
  /** The whole count of a conditional instruction whose condition holds. */
  readonly taken?: number;
  /** With a REP prefix: the count to begin, and the count for each element. */
  readonly repeated?: readonly [base: number, each: number];
  /** The bulk operation that can replace many elements of a REP; see bulk-strings.ts. */
  readonly bulk?: 'copy' | 'fill' | 'compare' | 'scan';
  /** Whether REP also tests ZF. */
  readonly compares?: boolean;
  /** AMD prints one count for both chips, though the 188 runs one more bus cycle. */
  readonly isSameOn188?: boolean;
  readonly isPrefix?: boolean;
  /** No manual defines this encoding. Running it reports a diagnostic. */
  readonly isUndefined?: boolean;
}

/** An encoding of an instruction at one operand width. A row of the table gives one form or two. */
export interface Form extends FormOptions, FormInfo {
  readonly opcodes: readonly number[];
  /** The values of ModRM's reg field that select this form, if not all do. */
  readonly extensions: readonly number[] | undefined;
  readonly mnemonic: string;
  readonly operands: readonly OperandKind[];
  readonly semantics: Semantics;
  /** On a 16-bit bus with no wait states and a full queue. */
  readonly clocks: Clocks;
  readonly hasModRm: boolean;
  readonly needsMemory: boolean;
  readonly immediateBytes: number;
}

/** An opcode, or an opcode and the values of ModRM's reg field that go with it. */
type Encoding = number | readonly [opcode: number, ...extensions: number[]];

export type Row = [
  encoding: Encoding,
  syntax: string,
  semantics: Semantics,
  clocks: Clocks,
  options?: FormOptions,
];

export function immediateBytes(kind: OperandKind, width: Width): number {
  const bytes = IMMEDIATE_BYTES[kind];
  return bytes === 'width' ? width / 8 : bytes;
}

function form(width: Width, ...[encoding, syntax, semantics, clocks, options = {}]: Row): Form {
  const [opcode, ...extensions] = typeof encoding === 'number' ? [encoding] : encoding;
  const [mnemonic, ...operands] = syntax.split(/,? /) as [string, ...OperandKind[]];
  const needsMemory = operands.includes('address') || operands.includes('pair');
  return {
    ...options,
    opcodes: operands.includes('opreg')
      ? [0, 1, 2, 3, 4, 5, 6, 7].map((n) => opcode + n)
      : [opcode],
    extensions: extensions.length > 0 ? extensions : undefined,
    mnemonic,
    operands,
    width,
    semantics,
    clocks,
    takenClocks: options.taken && typeof clocks === 'number' ? options.taken - clocks : 0,
    hasModRm: needsMemory || operands.includes('rm'),
    needsMemory,
    immediateBytes: operands.reduce((sum, kind) => sum + immediateBytes(kind, width), 0),
  };
}

export function byte(...row: Row): Form {
  return form(8, ...row);
}

/** A form that works on words, or has no width at all. */
export function word(...row: Row): Form {
  return form(16, ...row);
}

/** The byte form at an opcode and the word form at the next. A `*` in a name becomes b or w. */
export function both(...[encoding, syntax, ...rest]: Row): Form[] {
  const [opcode, ...extensions] = typeof encoding === 'number' ? [encoding] : encoding;
  return [
    byte(encoding, syntax.replace('*', 'b'), ...rest),
    word([opcode + 1, ...extensions], syntax.replace('*', 'w'), ...rest),
  ];
}
