// The documented clock counts, typed apart from the instruction table so that they can check it.
import { CF, OF, PF, type Registers, SF, ZF } from './cpu.fixture.js';

/** Memory operands are at [bx], and register operands are CL or CX. */
export type Count = readonly [
  assembly: string,
  code: string,
  on186: number,
  on188: number,
  regs?: Registers,
];

type Pair = readonly [number, number];

const hex = (...bytes: number[]) => bytes.map((byte) => byte.toString(16)).join(' ');
const middle = (low: number, high: number) => Math.ceil((low + high) / 2);
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];

function same(assembly: string, code: string, clocks: number, regs?: Registers): Count {
  return [assembly, code, clocks, clocks, regs];
}

/** A form whose ModRM byte has `reg` in its reg field. Counts are for a register, then memory. */
function rm(
  name: string,
  opcode: number,
  reg: number,
  on186: Pair,
  on188: Pair,
  tail = '',
): Count[] {
  return [
    [`${name} (register)`, `${hex(opcode, 0xc1 + 8 * reg)} ${tail}`, on186[0], on188[0]],
    [`${name} (memory)`, `${hex(opcode, 0x07 + 8 * reg)} ${tail}`, on186[1], on188[1]],
  ];
}

/** The byte form, which costs the same on both chips, and the word form at the next opcode. */
function sized(
  name: string,
  opcode: number,
  reg: number,
  on186: Pair,
  wordOn188: Pair,
  [byteTail, wordTail] = ['', ''],
): Count[] {
  return [
    ...rm(`${name} byte`, opcode, reg, on186, on186, byteTail),
    ...rm(`${name} word`, opcode + 1, reg, on186, wordOn188, wordTail),
  ];
}

const IMMEDIATE: [string, string] = ['01', '01 00'];

const MOVES: Count[] = [
  ...sized('mov r/m, reg', 0x88, 0, [2, 12], [2, 16]),
  ...sized('mov reg, r/m', 0x8a, 0, [2, 9], [2, 13]),
  ...EIGHT.flatMap((reg) => [
    ...rm(`mov r/m, imm8 /${reg}`, 0xc6, reg, [12, 12], [12, 12], '01'),
    ...rm(`mov r/m, imm16 /${reg}`, 0xc7, reg, [13, 13], [13, 17], '01 00'),
    ...rm(`mov r/m, sreg /${reg}`, 0x8c, reg, [2, 11], [2, 15]),
    same(`mov reg8 ${reg}, 1`, hex(0xb0 + reg, 1), 3),
    same(`mov reg16 ${reg}, 1`, hex(0xb8 + reg, 1, 0), 4),
    same(`xchg ax, reg ${reg}`, hex(0x90 + reg), 3),
    [`push reg ${reg}`, hex(0x50 + reg), 10, 14] as const,
    [`pop reg ${reg}`, hex(0x58 + reg), 10, 14] as const,
  ]),
  ...[0, 2, 3, 4, 6, 7].flatMap((reg) => rm(`mov sreg, r/m /${reg}`, 0x8e, reg, [2, 9], [2, 13])),
  ['mov al, [0]', 'A0 00 00', 8, 8],
  ['mov ax, [0]', 'A1 00 00', 8, 12],
  ['mov [0], al', 'A2 00 00', 9, 9],
  ['mov [0], ax', 'A3 00 00', 9, 13],
  ...['06', '0E', '16', '1E'].map((code): Count => ['push sreg', code, 9, 13]),
  ...['07', '17', '1F'].map((code): Count => ['pop sreg', code, 8, 12]),
  ...rm('push r/m', 0xff, 6, [10, 16], [14, 24]),
  ...rm('pop r/m', 0x8f, 0, [10, 20], [14, 28]),
  ['push word 1', '68 01 00', 10, 14],
  ['push byte 1', '6A 01', 10, 14],
  ['pushf', '9C', 9, 13],
  ['pusha', '60', 36, 68],
  ['popf', '9D', 8, 12],
  ['popa', '61', 51, 83],
  ...sized('xchg r/m, reg', 0x86, 0, [4, 17], [4, 25]),
  ['in al, 2', 'E4 02', 10, 10],
  ['in ax, 2', 'E5 02', 10, 14],
  ['in al, dx', 'EC', 8, 8],
  ['in ax, dx', 'ED', 8, 12],
  ['out 2, al', 'E6 02', 9, 9],
  ['out 2, ax', 'E7 02', 9, 13],
  ['out dx, al', 'EE', 7, 7],
  ['out dx, ax', 'EF', 7, 11],
  same('xlatb', 'D7', 11),
  same('lea ax, [bx]', '8D 07', 6),
  ['les ax, [bx]', 'C4 07', 18, 26],
  ['lds ax, [bx]', 'C5 07', 18, 26],
  same('lahf', '9F', 2),
  same('sahf', '9E', 3),
  same('salc', 'D6', 3),
];

function alu(name: string, n: number): Count[] {
  const isCmp = name === 'cmp';
  const on186: Pair = isCmp ? [3, 10] : [4, 16];
  const on188: Pair = isCmp ? [3, 14] : [4, 24];
  return [
    ...sized(`${name} r/m, reg`, 8 * n, 0, [3, 10], [3, isCmp ? 14 : 18]),
    ...sized(`${name} reg, r/m`, 8 * n + 2, 0, [3, 10], [3, 14]),
    same(`${name} al, 1`, hex(8 * n + 4, 1), 3),
    same(`${name} ax, 1`, hex(8 * n + 5, 1, 0), 4),
    ...sized(`${name} r/m, imm`, 0x80, n, on186, on188, IMMEDIATE),
    ...sized(`${name} r/m, imm8`, 0x82, n, on186, on188, ['01', '01']),
  ];
}

function shifts(reg: number): Count[] {
  const by = (opcode: number, count: number, n: number, tail: string) =>
    sized(`shift /${reg} by ${count}`, opcode, reg, [5 + n, 17 + n], [5 + n, 25 + n], [tail, tail]);
  return [
    ...sized(`shift /${reg} once`, 0xd0, reg, [2, 15], [2, 23]),
    ...[0, 1, 31, 32, 0xe5].flatMap((count) => [
      ...by(0xc0, count, count % 32, hex(count)),
      ...by(0xd2, count, count % 32, '').map(
        ([name, code, on186, on188]): Count => [name, code, on186, on188, { cx: count }],
      ),
    ]),
  ];
}

/** A multiplication or division. Its word form reads one word. */
function long(name: string, reg: number, byte: Pair, word: Pair, memoryOn188: number): Count[] {
  return [
    ...rm(`${name} byte`, 0xf6, reg, byte, byte),
    ...rm(`${name} word`, 0xf7, reg, word, [word[0], memoryOn188]),
  ];
}

const BY_IMM8: Pair = [middle(22, 25), middle(22, 25)];
const BY_IMM16: Pair = [middle(29, 32), middle(29, 32)];

const ARITHMETIC: Count[] = [
  ...['add', 'or', 'adc', 'sbb', 'and', 'sub', 'xor', 'cmp'].flatMap(alu),
  ...sized('test r/m, reg', 0x84, 0, [3, 10], [3, 14]),
  ...[0, 1].flatMap((reg) => sized('test r/m, imm', 0xf6, reg, [4, 10], [4, 14], IMMEDIATE)),
  same('test al, 1', 'A8 01', 3),
  same('test ax, 1', 'A9 01 00', 4),
  ...EIGHT.map((reg) => same(`inc reg ${reg}`, hex(0x40 + reg), 3)),
  ...EIGHT.map((reg) => same(`dec reg ${reg}`, hex(0x48 + reg), 3)),
  ...sized('inc', 0xfe, 0, [3, 15], [3, 23]),
  ...sized('dec', 0xfe, 1, [3, 15], [3, 23]),
  ...sized('not', 0xf6, 2, [3, 10], [3, 18]),
  ...sized('neg', 0xf6, 3, [3, 10], [3, 18]),
  ...long(
    'mul',
    4,
    [middle(26, 28), middle(32, 34)],
    [middle(35, 37), middle(41, 43)],
    middle(45, 47),
  ),
  ...long(
    'imul',
    5,
    [middle(25, 28), middle(31, 34)],
    [middle(34, 37), middle(40, 43)],
    middle(44, 47),
  ),
  ...long('div', 6, [29, 35], [38, 44], 48),
  ...long(
    'idiv',
    7,
    [middle(44, 52), middle(50, 58)],
    [middle(53, 61), middle(59, 67)],
    middle(63, 71),
  ),
  ...rm('imul reg, r/m, imm8', 0x6b, 0, BY_IMM8, BY_IMM8, '01'),
  ...rm('imul reg, r/m, imm16', 0x69, 0, BY_IMM16, BY_IMM16, '01 00'),
  same('aaa', '37', 8),
  same('aas', '3F', 7),
  same('daa', '27', 4),
  same('das', '2F', 4),
  same('aam', 'D4 0A', 19),
  same('aad', 'D5 0A', 15),
  same('cbw', '98', 2),
  same('cwd', '99', 4),
  ...EIGHT.flatMap(shifts),
];

/** `once` and `each` are for the 186 and for words on the 188. The strings hold zeros. */
function string(name: string, opcode: number, base: number, once: Pair, each: Pair): Count[] {
  return [
    same(`${name}b`, hex(opcode), once[0]),
    [`${name}w`, hex(opcode + 1), ...once],
    ...[0, 1, 5].flatMap((cx): Count[] => {
      const [on186, on188] = each.map((clocks) => base + clocks * cx);
      return [
        same(`rep ${name}b`, hex(0xf3, opcode), on186, { cx }),
        [`rep ${name}w`, hex(0xf3, opcode + 1), on186, on188, { cx }],
        [`rep es ${name}w`, hex(0xf3, 0x26, opcode + 1), on186 + 2, on188 + 2, { cx }],
      ];
    }),
  ];
}

const STRINGS: Count[] = [
  ...string('movs', 0xa4, 8, [14, 22], [8, 16]),
  ...string('cmps', 0xa6, 5, [22, 30], [22, 30]),
  ...string('scas', 0xae, 5, [15, 19], [15, 19]),
  ...string('lods', 0xac, 6, [12, 16], [11, 15]),
  ...string('stos', 0xaa, 6, [10, 14], [9, 13]),
  ...string('ins', 0x6c, 8, [14, 22], [8, 16]),
  ...string('outs', 0x6e, 8, [14, 22], [8, 16]),
  same('repne scasb, which matches at once', 'F2 AE', 5 + 15, { cx: 5 }),
  same('repne movsb', 'F2 A4', 8 + 8 * 5, { cx: 5 }),
];

/** Flags that make jo, jc, jz, jna, js, jpe, jl and jng jump. With none, their opposites do. */
const CONDITIONS = [OF, CF, ZF, CF, SF, PF, SF, ZF];

/** Five bytes do not fit in the 188's queue, so it waits for the last. */
const FIFTH_BYTE = 4;

const TRANSFERS: Count[] = [
  same('jmp short', 'EB 10', 14),
  same('jmp near', 'E9 10 00', 14),
  ['jmp far', 'EA 00 00 00 60', 14, 14 + FIFTH_BYTE],
  ...rm('jmp r/m', 0xff, 4, [11, 17], [11, 21]),
  ['jmp far [bx]', 'FF 2F', 26, 34],
  ['call near', 'E8 10 00', 15, 19],
  ...rm('call r/m', 0xff, 2, [13, 19], [17, 27]),
  ['call far', '9A 00 00 00 60', 23, 31 + FIFTH_BYTE],
  ['call far [bx]', 'FF 1F', 38, 54],
  ['ret', 'C3', 16, 20],
  ['ret 2', 'C2 02 00', 18, 22],
  ['retf', 'CB', 22, 30],
  ['retf 2', 'CA 02 00', 25, 33],
  ...CONDITIONS.flatMap((flags, n) => [
    same('jcc, taken', hex(0x70 + 2 * n, 0x10), 13, { flags }),
    same('jcc, not taken', hex(0x70 + 2 * n, 0x10), 4),
    same('jncc, taken', hex(0x71 + 2 * n, 0x10), 13),
    same('jncc, not taken', hex(0x71 + 2 * n, 0x10), 4, { flags }),
  ]),
  same('jcxz, taken', 'E3 10', 15, { cx: 0 }),
  same('jcxz, not taken', 'E3 10', 5, { cx: 1 }),
  same('loop, taken', 'E2 10', 16, { cx: 2 }),
  same('loop, not taken', 'E2 10', 6, { cx: 1 }),
  same('loope, taken', 'E1 10', 16, { cx: 2, flags: ZF }),
  same('loope, not taken', 'E1 10', 6, { cx: 2 }),
  same('loopne, taken', 'E0 10', 16, { cx: 2 }),
  same('loopne, not taken', 'E0 10', 6, { cx: 2, flags: ZF }),
  ['enter 4, 0', 'C8 04 00 00', 15, 19],
  ['enter 4, 1', 'C8 04 00 01', 25, 29],
  ...[2, 3, 31, 32, 255].map((level): Count => {
    const code = hex(0xc8, 4, 0, level);
    return [`enter 4, ${level}`, code, 22 + 16 * (level - 1), 26 + 20 * (level - 1)];
  }),
  ['leave', 'C9', 8, 12],
  ['int3', 'CC', 45, 65],
  ['int 21h', 'CD 21', 47, 67],
  ['into, taken', 'CE', 48, 68, { flags: OF }],
  same('into, not taken', 'CE', 4),
  ['iret', 'CF', 28, 40],
  ['bound ax, [bx]', '62 07', middle(33, 35), middle(41, 43), { ax: 1 }],
];

const CONTROL: Count[] = [
  ...['26', '2E', '36', '3E', 'F0'].map((prefix) => same('prefixed nop', `${prefix} 90`, 2 + 3)),
  ['lock es inc word [bx]', 'F0 26 FF 07', 2 + 2 + 15, 2 + 2 + 23],
  ...['F8', 'F9', 'F5', 'FC', 'FD', 'FA', 'FB'].map((code) => same('set or clear a flag', code, 2)),
  same('hlt', 'F4', 2),
  same('wait', '9B', 6),
];

/** An exception takes its instruction's count, which is 0 for types 6 and 7, and then an entry. */
const EXCEPTIONS: Count[] = [
  ['div cl, by 0', 'F6 F1', 29 + 42, 29 + 62, { cx: 0 }],
  ['div word [bx], by 0', 'F7 37', 44 + 42, 48 + 62, { bx: 0x200 }],
  ['idiv cx, by 0', 'F7 F9', middle(53, 61) + 42, middle(53, 61) + 62, { cx: 0 }],
  ['bound ax, [bx], outside', '62 07', middle(33, 35) + 42, middle(41, 43) + 62, { ax: 2 }],
  ['unused opcode', '0F', 42, 62],
  ...EIGHT.flatMap((n) => rm(`esc ${n}`, 0xd8 + n, 0, [42, 42], [62, 62])),
];

/** Unless a row says otherwise, CX and both words at [bx] are 1. */
export const COUNTS: Readonly<Record<string, readonly Count[]>> = {
  'data movement': MOVES,
  'arithmetic, logic and shifts': ARITHMETIC,
  strings: STRINGS,
  'control transfer': TRANSFERS,
  'prefixes and processor control': CONTROL,
  exceptions: EXCEPTIONS,
};
