import { describe, expect, it } from 'vitest';
import {
  CF,
  CODE,
  CpuFixture,
  DATA,
  DF,
  FIXED,
  IF,
  itOnBothPaths,
  OF,
  STACK,
  STACK_TOP,
  START,
  TF,
} from './cpu.fixture.js';

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];

/** ModRM bytes with these reg fields, for CX and for [bx]. */
const withRegister = (opcode: number, regs: number[]) => regs.map((n) => [opcode, 0xc1 + 8 * n]);
const withMemory = (opcode: number, regs: number[]) => regs.map((n) => [opcode, 0x07 + 8 * n]);
const withEither = (opcode: number, regs: number[]) => [
  ...withRegister(opcode, regs),
  ...withMemory(opcode, regs),
];

describe('entering a handler', () => {
  itOnBothPaths('pushes FLAGS, CS and IP, and clears only IF and TF', (start) => {
    const flags = FIXED | IF | TF | DF | CF;
    const fixture = start('CD 21', { regs: { flags } }); // int 21h
    fixture.step();
    expect(fixture.handler).toBe(0x21);
    expect(fixture.stack(3)).toEqual([START + 2, CODE >> 4, flags]);
    expect(fixture.regs).toMatchObject({ sp: STACK_TOP - 6, flags: FIXED | DF | CF });
  });

  it('reads IP and then CS from the vector before it pushes anything', () => {
    const { bus, cpu } = new CpuFixture('CC', { isObserved: true }); // int3
    cpu.step();
    const top = STACK + STACK_TOP;
    expect(bus.accesses.filter(({ kind }) => kind !== 'fetch')).toMatchObject([
      { kind: 'read', address: 12 },
      { kind: 'read', address: 14 },
      ...[2, 4, 6].map((depth) => ({ kind: 'write', address: top - depth })),
    ]);
  });
});

describe('the return address is the next instruction', () => {
  for (const [assembly, code, length, type, regs] of [
    ['div cl by 0', 'F6 F1', 2, 0, {}],
    ['div cx that overflows', 'F7 F1', 2, 0, { dx: 5, cx: 5 }],
    ['idiv word [es:1234h] by 0', '26 F7 3E 34 12', 5, 0, {}],
    ['int3', 'CC', 1, 3, {}],
    ['into with OF set', 'CE', 1, 4, { flags: OF }],
    ['bound ax, [es:bx] outside', '26 62 07', 3, 5, { ax: 1 }],
    ['int 0FFh', 'CD FF', 2, 0xff, {}],
  ] as const) {
    itOnBothPaths(`after ${assembly}, which is type ${type}`, (start) => {
      const fixture = start(code, { regs });
      const { ax, dx } = fixture.regs;
      fixture.step();
      expect(fixture.entry).toEqual([type, START + length]);
      expect(fixture.regs).toMatchObject({ ax, dx });
      expect(fixture.codes).toEqual([]);
    });
  }
});

itOnBothPaths('BOUND compares signed numbers and allows both limits', (start) => {
  const traps = [-32768, -6, -5, 0, 7, 8, 32767].map((ax) => {
    const fixture = start('62 07', { regs: { ax } }); // bound ax, [bx]
    fixture.setWords(DATA, -5, 7);
    fixture.step();
    return fixture.handler;
  });
  expect(traps).toEqual([5, 5, undefined, undefined, undefined, 5, 5]);
});

it('with ESC_TRAP low, ESC reads its memory operand and goes on after 6 clocks', () => {
  const fixture = new CpuFixture('D9 07', { regs: { bx: 0x20 }, isObserved: true }); // esc [bx]
  fixture.cpu.pins.ESC_TRAP.set(false);
  expect([fixture.step(), fixture.regs.ip]).toEqual([6, START + 2]);
  expect(fixture.bus.addresses('read')).toEqual([DATA + 0x20]);
});

itOnBothPaths('ESC is always type 7, reads nothing, and returns to its first prefix', (start) => {
  for (const escapeCode of EIGHT.flatMap((n) => withEither(0xd8 + n, [n]))) {
    for (const prefixes of [[], [0x26], [0xf0, 0x2e, 0x36]]) {
      const fixture = start([...prefixes, ...escapeCode]);
      fixture.step();
      expect(fixture.entry).toEqual([7, START]);
      expect(fixture.bus.addresses('read').filter((address) => address >= 0x400)).toEqual([]);
      expect(fixture.codes).toEqual([]);
    }
  }
});

describe('undefined encodings', () => {
  const TRAPS = [
    ...[0x0f, 0x63, 0x64, 0x65, 0x66, 0x67, 0xf1].flatMap((opcode) => withEither(opcode, EIGHT)),
    ...withEither(0xfe, [2, 3, 4, 5, 6, 7]),
    ...withEither(0xff, [7]),
    ...withEither(0x8e, [1, 5]),
    ...withEither(0x8f, [1, 2, 3, 4, 5, 6, 7]),
    ...[0x8d, 0xc4, 0xc5, 0x62].flatMap((opcode) => withRegister(opcode, EIGHT)),
    ...withRegister(0xff, [3, 5]),
  ];

  /** An opcode and a reg field, and those of the instruction that they run as. */
  const ALIASES = [
    ...[0xf6, 0xf7].map((opcode) => [opcode, 1, opcode, 0]),
    ...[0xd0, 0xd1, 0xd2, 0xd3, 0xc0, 0xc1].map((opcode) => [opcode, 6, opcode, 4]),
    ...[4, 5, 6, 7].map((reg) => [0x8c, reg, 0x8c, reg - 4]),
    ...[4, 6, 7].map((reg) => [0x8e, reg, 0x8e, reg - 4]),
    ...[0xc6, 0xc7].flatMap((opcode) => EIGHT.slice(1).map((reg) => [opcode, reg, opcode, 0])),
  ];

  itOnBothPaths(
    'with no obvious interpretation are type 6, which returns to the first prefix',
    (start) => {
      for (const code of TRAPS.flatMap((trap) => [trap, [0xf3, 0x26, ...trap]])) {
        const fixture = start(code);
        const before = { ...fixture.regs, cs: 0, ip: 0, sp: 0 };
        fixture.step();
        expect(fixture.entry, `${code}`).toEqual([6, START]);
        expect({ ...fixture.regs, cs: 0, ip: 0, sp: 0 }).toEqual(before);
        expect(fixture.codes).toEqual(['undefined-instruction']);
      }
    },
  );

  type Start = Parameters<Parameters<typeof itOnBothPaths>[1]>[0];
  const outcomeOn = (start: Start) => (code: number[]) => {
    const fixture = start([...code, 0x83, 0x42], { regs: { cx: 0x9c03, flags: CF } });
    fixture.setWords(DATA, 0x6ab5);
    fixture.step();
    return { regs: { ...fixture.regs }, operand: fixture.words(DATA, 1), codes: fixture.codes };
  };

  itOnBothPaths('do not include 82h, which Intel defines to act as 80h', (start) => {
    const outcome = outcomeOn(start);
    const quiet = withEither(0x80, EIGHT).map((code) => ({ ...outcome(code), codes: [] }));
    expect(withEither(0x82, EIGHT).map(outcome)).toEqual(quiet);
  });

  itOnBothPaths('with an obvious interpretation run as that, and are reported', (start) => {
    const outcome = outcomeOn(start);
    for (const [opcode, reg, definedOpcode, definedReg] of ALIASES) {
      const defined = withEither(definedOpcode, [definedReg]).map(outcome);
      expect(withEither(opcode, [reg]).map(outcome)).toEqual(
        defined.map((expected) => ({ ...expected, codes: ['undefined-instruction'] })),
      );
    }
  });

  itOnBothPaths('include D6h, which fills AL with CF and leaves the flags', (start) => {
    for (const [flags, ax] of [
      [FIXED | CF, 0x12ff],
      [FIXED | OF, 0x1200],
    ]) {
      const fixture = start('D6', { regs: { ax: 0x1234, flags } });
      fixture.step();
      expect(fixture.regs).toMatchObject({ ax, flags, ip: START + 1 });
      expect(fixture.codes).toEqual(['undefined-instruction']);
    }
  });

  it('are those alone: no other opcode or reg field is type 6 or reported', () => {
    const traps = new Set(TRAPS.map(String));
    const aliases = new Set(ALIASES.flatMap(([op, reg]) => withEither(op, [reg]).map(String)));
    const prefixes = [0x26, 0x2e, 0x36, 0x3e, 0xf0, 0xf2, 0xf3];
    const wrong: string[] = [];
    for (let opcode = 0; opcode < 256; opcode++) {
      if (prefixes.includes(opcode) || opcode === 0xd6) continue;
      for (const code of withEither(opcode, EIGHT)) {
        if (traps.has(`${code}`) || aliases.has(`${code}`)) continue;
        const fixture = new CpuFixture(code, { isObserved: true });
        fixture.step();
        if (fixture.handler === 6 || fixture.codes.length > 0) wrong.push(`${code}`);
      }
    }
    expect(wrong).toEqual([]);
  });
});

describe('diagnostics', () => {
  itOnBothPaths('name the bytes and the place of an undefined instruction, once', (start) => {
    const fixture = start('90  26 0F 84'); // nop, then a jz of the 386
    fixture.cpu.run(1000);
    expect(fixture.log.entries).toMatchObject([
      {
        code: 'undefined-instruction',
        kind: 'firmware',
        message: expect.stringContaining('0Fh 84h'),
        location: { cs: CODE >> 4, ip: START + 1 },
      },
    ]);
  });

  itOnBothPaths('name a vector of all zeros or all ones, which is followed anyway', (start) => {
    for (const blank of [0, 0xffff]) {
      const fixture = start('CD 21'); // int 21h
      fixture.setWords(0x84, blank, blank);
      fixture.step();
      expect(fixture.regs).toMatchObject({ cs: blank, ip: blank });
      expect(fixture.log.entries).toMatchObject([
        {
          code: 'unset-vector',
          message: expect.stringContaining('type 21h'),
          address: 0x84,
          location: { cs: CODE >> 4, ip: START },
        },
      ]);
    }
  });

  itOnBothPaths('accept a vector with only one blank word, or two equal ones', (start) => {
    for (const vector of [
      [0, 0xffff],
      [0x500, 0],
      [0x1000, 0x1000],
    ]) {
      const fixture = start('CD 21'); // int 21h
      fixture.setWords(0x84, ...vector);
      fixture.step();
      expect(fixture.codes).toEqual([]);
    }
  });
});
