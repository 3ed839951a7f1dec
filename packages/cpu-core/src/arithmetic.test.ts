import fc from 'fast-check';
import { describe, expect } from 'vitest';
import {
  AF,
  CF,
  type CpuFixture,
  FIXED,
  itOnBothPaths,
  OF,
  PF,
  type Registers,
  SF,
  STACK_TOP,
  START,
  ZF,
} from './cpu.fixture.js';
import * as naive from './naive.fixture.js';

const STATUS = CF | PF | AF | ZF | SF | OF;
const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);
const BYTES = upTo(256);
const EDGE_BYTES = [0, 1, 2, 3, 0x10, 0x55, 0x7f, 0x80, 0x81, 0xaa, 0xfe, 0xff];
const WORDS = [
  ...[0, 1, 2, 0xff, 0x100, 0x4000, 0x7fff, 0x8000, 0x8001, 0xff00, 0xfffe, 0xffff],
  ...fc.sample(fc.nat(0xffff), { seed: 186, numRuns: 24, unbiased: true }),
];

/** Runs a fixture's first instructions again from new registers. */
function again(fixture: CpuFixture, regs: Registers, steps = 1): CpuFixture['regs'] {
  fixture.regs.cs = 0x1000;
  fixture.regs.ip = START;
  fixture.regs.sp = STACK_TOP;
  Object.assign(fixture.regs, regs);
  fixture.step(steps);
  return fixture.regs;
}

/** Like `expect`, but cheap enough for the hundreds of thousands of cases that pass. */
function check(actual: unknown[], expected: unknown[], ...inputs: number[]): void {
  if (actual.some((value, n) => value !== expected[n])) {
    expect(actual, `with ${inputs}`).toEqual(expected);
  }
}

describe.each([
  { name: 'ADD', opcode: 0x00, direction: 1, takesCarry: false },
  { name: 'ADC', opcode: 0x10, direction: 1, takesCarry: true },
  { name: 'SBB', opcode: 0x18, direction: -1, takesCarry: true },
  { name: 'SUB', opcode: 0x28, direction: -1, takesCarry: false },
])('$name', ({ opcode, direction, takesCarry }) => {
  for (const width of [8, 16]) {
    itOnBothPaths(
      `of ${width} bits sets CF, AF and OF if the exact answer does not fit`,
      (start) => {
        const fixture = start([opcode + +(width === 16), 0xc8]); // to AL or AX, with CL or CX
        const values = width === 8 ? EDGE_BYTES : WORDS;
        for (const [ax, cx] of values.flatMap((a) => values.map((b) => [a, b]))) {
          for (const flags of [0, STATUS]) {
            const expected = naive.sum(ax, cx, takesCarry ? flags & CF : 0, direction, width);
            const regs = again(fixture, { ax, cx, flags });
            check([regs.ax, regs.flags & STATUS], expected, ax, cx, flags);
          }
        }
      },
    );
  }
});

describe.each(Object.entries(naive.SHIFTS))('%s', (name, reg) => {
  for (const width of [8, 16]) {
    const isWord = +(width === 16);
    const compare = (fixture: CpuFixture, ax: number, cx: number, count: number) => {
      for (const flags of [0, STATUS]) {
        const shift = name as keyof typeof naive.SHIFTS;
        const [result, after, unknown] = naive.shift(shift, width, ax, count, flags);
        const regs = again(fixture, { ax, cx, flags });
        check([regs.ax, regs.flags | unknown], [result, FIXED | after | unknown], ax, count, flags);
      }
    };

    itOnBothPaths(
      `moves ${width} bits as single steps would, by five bits of the count`,
      (start) => {
        const once = start([0xd0 + isWord, 0xc0 + 8 * reg]);
        const byCl = start([0xd2 + isWord, 0xc0 + 8 * reg]);
        const values = isWord ? WORDS : BYTES;
        for (const value of values) compare(once, value, 0, 1);
        for (const count of [...upTo(34), 0x40, 0xff]) {
          const byImmediate = start([0xc0 + isWord, 0xc0 + 8 * reg, count]);
          for (const value of values) compare(byCl, value, 0x300 + count, count);
          for (const value of isWord ? WORDS : EDGE_BYTES) compare(byImmediate, value, 0, count);
        }
      },
    );
  }
});

describe.each([
  { sign: 'unsigned', isSigned: false },
  { sign: 'signed', isSigned: true },
])('$sign', ({ isSigned }) => {
  const [multiplyByCx, divideByCx] = isSigned ? [0xe9, 0xf9] : [0xe1, 0xf1];

  itOnBothPaths('multiplication gives the product, and CF and OF if it is wide', (start) => {
    const [byte, word] = [start([0xf6, multiplyByCx]), start([0xf7, multiplyByCx])];
    for (const a of BYTES) {
      for (const b of BYTES.slice(a)) {
        const { low, high, isWide } = naive.multiply(a, b, 8, isSigned);
        const { al, ah, flags } = again(byte, { ax: 0x5500 + a, cx: b });
        check([al, ah, flags & (CF | OF)], [low, high, isWide ? CF | OF : 0], a, b);
      }
    }
    for (const a of WORDS) {
      for (const b of WORDS) {
        const { low, high, isWide } = naive.multiply(a, b, 16, isSigned);
        const { ax, dx, flags } = again(word, { ax: a, cx: b });
        check([ax, dx, flags & (CF | OF)], [low, high, isWide ? CF | OF : 0], a, b);
      }
    }
  });

  for (const width of [8, 16]) {
    itOnBothPaths(`division by ${width} bits is exact, or type 0 if it does not fit`, (start) => {
      const fixture = start([width === 8 ? 0xf6 : 0xf7, divideByCx]);
      const half = 2 ** (width - 1);
      const quotients = [0, 1, 77, half - 1, half, half + 1, 2 * half - 1, 2 * half];
      for (const divisor of width === 8 ? BYTES : WORDS) {
        const size = Math.abs(isSigned ? naive.signed(divisor, width) : divisor);
        const magnitudes = quotients.flatMap((q) => [q * size - 1, q * size, q * size + 1]);
        for (const wanted of [...magnitudes, 2 * half * half].flatMap((n) => [n, -n])) {
          const dividend = naive.unsigned(wanted, 2 * width);
          const regs = again(fixture, { ax: dividend & 0xffff, dx: dividend >>> 16, cx: divisor });
          const halves = width === 8 ? [regs.al, regs.ah] : [regs.ax, regs.dx];
          const untouched = [dividend % (2 * half), Math.floor(dividend / (2 * half))];
          const result = naive.divide(dividend, divisor, width, isSigned);
          const expected = result ? [undefined, ...result] : [0, ...untouched];
          check([fixture.handler, ...halves], expected, dividend, divisor);
        }
      }
    });
  }
});

itOnBothPaths('IDIV allows a quotient of -128 or -32768, but not its opposite', (start) => {
  const [byte, word] = [start('F6 F9'), start('F7 F9')]; // idiv cl; idiv cx
  expect(again(byte, { ax: -257, cx: 2 })).toMatchObject({ al: 0x80, ah: 0xff, ip: START + 2 });
  expect(again(word, { dx: 0, ax: 0x8000, cx: -1 })).toMatchObject({ ax: 0x8000, ip: START + 2 });
  again(byte, { ax: -128, cx: -1 });
  again(word, { dx: -1, ax: 0x8000, cx: -1 });
  expect([byte.handler, word.handler]).toEqual([0, 0]);
});

itOnBothPaths(
  'IMUL by an immediate keeps the low word, and extends the sign of a byte',
  (start) => {
    const encodings = [
      ...WORDS.map((word) => ({ factor: word, code: [0x69, 0xc1, word & 0xff, word >> 8] })),
      ...EDGE_BYTES.map((b) => ({ factor: naive.signed(b, 8) & 0xffff, code: [0x6b, 0xc1, b] })),
    ];
    for (const { factor, code } of encodings) {
      const fixture = start(code); // imul ax, cx, factor
      for (const cx of WORDS) {
        const { low, isWide } = naive.multiply(cx, factor, 16, true);
        const { ax, dx, flags } = again(fixture, { cx });
        check([ax, dx, flags & (CF | OF)], [low, 0, isWide ? CF | OF : 0], cx, factor);
      }
    }
  },
);

describe.each([
  { unpacked: 'AAA', packed: 'DAA', codes: ['37', '27', '10 C8 27'], direction: 1 }, // adc al, cl
  { unpacked: 'AAS', packed: 'DAS', codes: ['3F', '2F', '18 C8 2F'], direction: -1 }, // sbb al, cl
])('decimal adjustment', ({ unpacked, packed, codes, direction }) => {
  const CARRIES = [0, AF, CF, AF | CF];

  itOnBothPaths(`${unpacked} adjusts AL and AH apart, with no carry between them`, (start) => {
    const fixture = start(codes[0]);
    for (const ax of [0, 0x7f00, 0xff00].flatMap((high) => BYTES.map((al) => high + al))) {
      for (const flags of CARRIES) {
        const regs = again(fixture, { ax, flags });
        const expected = naive.adjustUnpacked(ax, flags, direction);
        check([regs.ax, regs.flags & (AF | CF)], expected, ax, flags);
      }
    }
  });

  itOnBothPaths(`${packed} gives the decimal answer for every two pairs of digits`, (start) => {
    const fixture = start(codes[2]);
    const digits = (value: number) => Number.parseInt(`${value}`, 16);
    for (const n of upTo(20_000)) {
      const [a, b, carry] = [n % 100, Math.floor(n / 100) % 100, Math.floor(n / 10_000)];
      const answer = a + direction * (b + carry);
      const { al, flags } = again(fixture, { al: digits(a), cl: digits(b), flags: carry }, 2);
      check([al, flags & CF], [digits((answer + 100) % 100), +(answer < 0 || answer > 99)], n);
    }
  });

  itOnBothPaths(`${packed} treats any other byte as the 286 does`, (start) => {
    const fixture = start(codes[1]);
    for (const al of BYTES) {
      for (const flags of CARRIES) {
        const regs = again(fixture, { al, flags });
        const expected = naive.adjustPacked(al, flags, direction);
        check([regs.al, regs.flags & STATUS & ~OF], expected, al, flags);
      }
    }
  });
});

itOnBothPaths('AAM and AAD work in any base', (start) => {
  for (const base of [10, ...EDGE_BYTES.slice(1)]) {
    const [aam, aad] = [start([0xd4, base]), start([0xd5, base])];
    for (const value of BYTES) {
      const split = again(aam, { ax: 0x5500 + value });
      const digits = [Math.floor(value / base), value % base, naive.resultFlags(value % base, 8)];
      check([split.ah, split.al, split.flags & (SF | ZF | PF)], digits, value, base);
      const joined = again(aad, { ah: value, al: 7 });
      const sum = (value * base + 7) % 256;
      check([joined.ax, joined.flags & (SF | ZF | PF)], [sum, naive.resultFlags(sum, 8)], value);
    }
  }
});

itOnBothPaths('AAM 0 raises nothing, sets AH to FFh and leaves AL', (start) => {
  const fixture = start('D4 00');
  for (const al of EDGE_BYTES) {
    expect(again(fixture, { ax: al })).toMatchObject({ ah: 0xff, al, ip: START + 2 });
  }
});
