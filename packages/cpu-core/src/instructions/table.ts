// The instruction table: the only source for decoding, clock counts, both engines and the
// disassembler. A row has an encoding, a syntax, the semantics and the clock count.
//
// Counts are the documented ones for the 186; a range is taken at its middle, rounded up. The 188's
// follow from them, since each word that an instruction moves costs it one more bus cycle.
import { Slot } from '../model/slots.js';
import * as arithmetic from './arithmetic.js';
import * as control from './control.js';
import * as decimal from './decimal.js';
import { both, byte, type Clocks, type Form, type Semantics, word } from './form.js';
import * as moves from './moves.js';
import * as shifts from './shifts.js';
import * as stack from './stack.js';
import * as strings from './strings.js';

const UNDEFINED = { isUndefined: true };
const PREFIX = { isPrefix: true };

/** The eight two-operand operations share their encodings; `n` is the operation's number. */
function alu(n: number, name: string, semantics: Semantics, immediate: Clocks = [4, 16]): Form[] {
  return [
    ...both(8 * n, `${name} rm, reg`, semantics, [3, 10]),
    ...both(8 * n + 2, `${name} reg, rm`, semantics, [3, 10]),
    byte(8 * n + 4, `${name} acc, imm`, semantics, 3),
    word(8 * n + 5, `${name} acc, imm`, semantics, 4),
    ...both([0x80, n], `${name} rm, imm`, semantics, immediate),
    byte([0x82, n], `${name} rm, imm`, semantics, immediate),
    word([0x83, n], `${name} rm, simm8`, semantics, immediate),
  ];
}

function shift(n: number, name: string, kind: shifts.Shift, options = {}): Form[] {
  return [
    ...both([0xd0, n], `${name} rm, 1`, shifts.shiftOnce(kind), [2, 15], options),
    ...both([0xd2, n], `${name} rm, cl`, shifts.shiftBy(kind), [5, 17], options),
    ...both([0xc0, n], `${name} rm, imm8`, shifts.shiftBy(kind), [5, 17], options),
  ];
}

/** A conditional jump, and its opposite at the next opcode. */
function jumps(opcode: number, name: string, other: string, when: control.Condition): Form[] {
  return [
    word(opcode, `${name} rel8`, control.jumpIf(when), 4, { taken: 13 }),
    word(opcode + 1, `${other} rel8`, control.jumpIf(control.opposite(when)), 4, { taken: 13 }),
  ];
}

const DATA_MOVEMENT = [
  both(0x88, 'mov rm, reg', moves.mov, [2, 12]),
  both(0x8a, 'mov reg, rm', moves.mov, [2, 9]),
  byte([0xc6, 0], 'mov rm, imm', moves.mov, 12),
  word([0xc7, 0], 'mov rm, imm', moves.mov, 13),
  byte(0xb0, 'mov opreg, imm', moves.mov, 3),
  word(0xb8, 'mov opreg, imm', moves.mov, 4),
  both(0xa0, 'mov acc, direct', moves.mov, 8),
  both(0xa2, 'mov direct, acc', moves.mov, 9),
  word([0x8e, 0, 2, 3], 'mov sreg, rm', moves.movSegment, [2, 9]),
  word([0x8c, 0, 1, 2, 3], 'mov rm, sreg', moves.mov, [2, 11]),
  both(0x86, 'xchg reg, rm', moves.xchg, [4, 17]),
  word(0x90, 'nop', control.nop, 3),
  word(0x90, 'xchg acc, opreg', moves.xchg, 3),
  both(0xe4, 'in acc, imm8', moves.input, 10),
  both(0xec, 'in acc, dx', moves.input, 8),
  both(0xe6, 'out imm8, acc', moves.output, 9),
  both(0xee, 'out dx, acc', moves.output, 7),
  byte(0xd7, 'xlatb', moves.xlat, 11),
  word(0x8d, 'lea reg, address', moves.mov, 6),
  word(0xc4, 'les reg, pair', moves.les, 18),
  word(0xc5, 'lds reg, pair', moves.lds, 18),
  word(0x9f, 'lahf', moves.lahf, 2),
  word(0x9e, 'sahf', moves.sahf, 3),
];

const STACK = [
  word(0x50, 'push opreg', stack.push, 10),
  word(0x06, 'push es', stack.push, 9),
  word(0x0e, 'push cs', stack.push, 9),
  word(0x16, 'push ss', stack.push, 9),
  word(0x1e, 'push ds', stack.push, 9),
  word([0xff, 6], 'push rm', stack.push, [10, 16]),
  word(0x68, 'push imm', stack.push, 10),
  word(0x6a, 'push simm8', stack.push, 10),
  word(0x9c, 'pushf', stack.pushf, 9),
  word(0x60, 'pusha', stack.pusha, 36),
  word(0x58, 'pop opreg', stack.pop, 10),
  word(0x07, 'pop es', stack.popSegment, 8),
  word(0x17, 'pop ss', stack.popSegment, 8),
  word(0x1f, 'pop ds', stack.popSegment, 8),
  word([0x8f, 0], 'pop rm', stack.pop, [10, 20]),
  word(0x9d, 'popf', stack.popf, 8),
  word(0x61, 'popa', stack.popa, 51),
  word(0xc8, 'enter imm16, imm8', stack.enter, 15),
  word(0xc9, 'leave', stack.leave, 8),
];

const ARITHMETIC = [
  alu(0, 'add', arithmetic.add),
  alu(1, 'or', arithmetic.or),
  alu(2, 'adc', arithmetic.adc),
  alu(3, 'sbb', arithmetic.sbb),
  alu(4, 'and', arithmetic.and),
  alu(5, 'sub', arithmetic.sub),
  alu(6, 'xor', arithmetic.xor),
  alu(7, 'cmp', arithmetic.cmp, [3, 10]),
  both(0x84, 'test rm, reg', arithmetic.test, [3, 10]),
  byte(0xa8, 'test acc, imm', arithmetic.test, 3),
  word(0xa9, 'test acc, imm', arithmetic.test, 4),
  both([0xf6, 0], 'test rm, imm', arithmetic.test, [4, 10]),
  word(0x40, 'inc opreg', arithmetic.inc, 3),
  word(0x48, 'dec opreg', arithmetic.dec, 3),
  both([0xfe, 0], 'inc rm', arithmetic.inc, [3, 15]),
  both([0xfe, 1], 'dec rm', arithmetic.dec, [3, 15]),
  both([0xf6, 2], 'not rm', arithmetic.not, [3, 10]),
  both([0xf6, 3], 'neg rm', arithmetic.neg, [3, 10]),
  byte([0xf6, 4], 'mul rm', arithmetic.mul, [27, 33]),
  word([0xf7, 4], 'mul rm', arithmetic.mul, [36, 42]),
  byte([0xf6, 5], 'imul rm', arithmetic.imul, [27, 33]),
  word([0xf7, 5], 'imul rm', arithmetic.imul, [36, 42]),
  word(0x6b, 'imul reg, rm, simm8', arithmetic.imulImmediate, 24, { isSameOn188: true }),
  word(0x69, 'imul reg, rm, imm', arithmetic.imulImmediate, 31, { isSameOn188: true }),
  byte([0xf6, 6], 'div rm', arithmetic.div, [29, 35]),
  word([0xf7, 6], 'div rm', arithmetic.div, [38, 44]),
  byte([0xf6, 7], 'idiv rm', arithmetic.idiv, [48, 54]),
  word([0xf7, 7], 'idiv rm', arithmetic.idiv, [57, 63]),
  word(0x98, 'cbw', arithmetic.cbw, 2),
  word(0x99, 'cwd', arithmetic.cwd, 4),
  word(0x37, 'aaa', decimal.aaa, 8),
  word(0x3f, 'aas', decimal.aas, 7),
  word(0x27, 'daa', decimal.daa, 4),
  word(0x2f, 'das', decimal.das, 4),
  word(0xd4, 'aam imm8', decimal.aam, 19),
  word(0xd5, 'aad imm8', decimal.aad, 15),
  shift(0, 'rol', shifts.rol),
  shift(1, 'ror', shifts.ror),
  shift(2, 'rcl', shifts.rcl),
  shift(3, 'rcr', shifts.rcr),
  shift(4, 'shl', shifts.shl),
  shift(5, 'shr', shifts.shr),
  shift(7, 'sar', shifts.sar),
];

const STRINGS = [
  both(0xa4, 'movs*', strings.movs, 14, { repeated: [8, 8], bulk: 'copy' }),
  both(0xa6, 'cmps*', strings.cmps, 22, { repeated: [5, 22], compares: true, bulk: 'compare' }),
  both(0xae, 'scas*', strings.scas, 15, { repeated: [5, 15], compares: true, bulk: 'scan' }),
  both(0xac, 'lods*', strings.lods, 12, { repeated: [6, 11] }),
  both(0xaa, 'stos*', strings.stos, 10, { repeated: [6, 9], bulk: 'fill' }),
  both(0x6c, 'ins*', strings.ins, 14, { repeated: [8, 8] }),
  both(0x6e, 'outs*', strings.outs, 14, { repeated: [8, 8] }),
];

const CONTROL_TRANSFER = [
  word(0xeb, 'jmp rel8', control.jmp, 14),
  word(0xe9, 'jmp rel16', control.jmp, 14),
  word(0xea, 'jmp far', control.jmp, 14),
  word([0xff, 4], 'jmp rm', control.jmp, [11, 17]),
  word([0xff, 5], 'jmp pair', control.jmp, 26),
  word(0xe8, 'call rel16', control.call, 15),
  word([0xff, 2], 'call rm', control.call, [13, 19]),
  word(0x9a, 'call far', control.callFar, 23),
  word([0xff, 3], 'call pair', control.callFar, 38),
  word(0xc3, 'ret', control.ret, 16),
  word(0xc2, 'ret imm16', control.ret, 18),
  word(0xcb, 'retf', control.retf, 22),
  word(0xca, 'retf imm16', control.retf, 25),
  jumps(0x70, 'jo', 'jno', control.overflow),
  jumps(0x72, 'jc', 'jnc', control.carry),
  jumps(0x74, 'jz', 'jnz', control.zero),
  jumps(0x76, 'jna', 'ja', control.notAbove),
  jumps(0x78, 'js', 'jns', control.sign),
  jumps(0x7a, 'jpe', 'jpo', control.parity),
  jumps(0x7c, 'jl', 'jnl', control.less),
  jumps(0x7e, 'jng', 'jg', control.notGreater),
  word(0xe3, 'jcxz rel8', control.jcxz, 5, { taken: 15 }),
  word(0xe2, 'loop rel8', control.loopWhile(), 6, { taken: 16 }),
  word(0xe1, 'loope rel8', control.loopWhile(control.zero), 6, { taken: 16 }),
  word(0xe0, 'loopne rel8', control.loopWhile(control.opposite(control.zero)), 6, { taken: 16 }),
  word(0xcc, 'int3', control.int3, 45),
  word(0xcd, 'int imm8', control.int, 47),
  word(0xce, 'into', control.into, 4, { taken: 48 }),
  word(0xcf, 'iret', control.iret, 28),
  word(0x62, 'bound reg, pair', control.bound, 34),
];

const PROCESSOR_CONTROL = [
  word(0x26, 'es', control.prefix(Slot.override, Slot.ES), 2, PREFIX),
  word(0x2e, 'cs', control.prefix(Slot.override, Slot.CS), 2, PREFIX),
  word(0x36, 'ss', control.prefix(Slot.override, Slot.SS), 2, PREFIX),
  word(0x3e, 'ds', control.prefix(Slot.override, Slot.DS), 2, PREFIX),
  word(0xf0, 'lock', control.prefix(Slot.locked, 1), 2, PREFIX),
  // The string instructions' repeated counts include these two.
  word(strings.REPNE, 'repne', control.prefix(Slot.repeat, strings.REPNE), 0, PREFIX),
  word(strings.REP, 'rep', control.prefix(Slot.repeat, strings.REP), 0, PREFIX),
  word(0xf8, 'clc', control.setFlag('CF', 0), 2),
  word(0xf9, 'stc', control.setFlag('CF', 1), 2),
  word(0xf5, 'cmc', control.cmc, 2),
  word(0xfc, 'cld', control.setFlag('DF', 0), 2),
  word(0xfd, 'std', control.setFlag('DF', 1), 2),
  word(0xfa, 'cli', control.setFlag('IF', 0), 2),
  word(0xfb, 'sti', control.sti, 2),
  word(0xf4, 'hlt', control.hlt, 2),
  word(0x9b, 'wait', control.wait, 6),
  // ESC takes 42 clocks if it traps and 6 if not. The two cases have no idle clocks in common, so
  // the row has only the clocks of the memory read, and the semantics spend the rest.
  [0, 1, 2, 3, 4, 5, 6, 7].map((n) => word(0xd8 + n, 'esc rm', control.esc, [0, 4])),
];

/** Undefined encodings that have an obvious interpretation run as that instruction. */
const ALIASES = [
  word(0xd6, 'salc', moves.salc, 3, UNDEFINED),
  both([0xf6, 1], 'test rm, imm', arithmetic.test, [4, 10], UNDEFINED),
  shift(6, 'shl', shifts.shl, UNDEFINED),
  word([0x8c, 4, 5, 6, 7], 'mov rm, sreg', moves.mov, [2, 11], UNDEFINED),
  word([0x8e, 4, 6, 7], 'mov sreg, rm', moves.movSegment, [2, 9], UNDEFINED),
  byte(0xc6, 'mov rm, imm', moves.mov, 12, UNDEFINED),
  word(0xc7, 'mov rm, imm', moves.mov, 13, UNDEFINED),
];

/** Where two rows match, the earlier one is used. */
export const FORMS: readonly Form[] = [
  DATA_MOVEMENT,
  STACK,
  ARITHMETIC,
  STRINGS,
  CONTROL_TRANSFER,
  PROCESSOR_CONTROL,
  ALIASES,
].flat(2);

/** Every encoding that no row matches. */
export const UNUSED_OPCODE: Form = word(0x0f, 'db', control.unusedOpcode, 42, UNDEFINED);
