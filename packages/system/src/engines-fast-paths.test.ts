import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  forever,
  Lockstep,
  ORIGIN,
  type Polled,
  QUEUE,
  REGISTERS,
  STATUS,
  ticks,
  x86,
} from './engines.fixture.js';
import type { Machine } from './index.js';
import { BOTH_CHIPS, outw, word } from './machine.fixture.js';

const SEED = Number(process.env.AM186_SEED ?? 186);
const PROGRAMS = Number(process.env.AM186_PROGRAMS ?? 1);

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  describe('REP in bulk is the same as element by element', () => {
    const near = (...places: number[]) =>
      fc
        .tuple(fc.constantFrom(...places), fc.noBias(fc.integer({ min: -40, max: 40 })))
        .map(([place, distance]) => place + distance);
    /** Across internal RAM at 18000h, the end of SRAM and of its select, and for reads 1 MB. */
    const move = fc.record({
      opcode: fc.constantFrom(0xa4, 0xa5, 0xaa, 0xab),
      direction: fc.constantFrom(0xfc, 0xfd),
      ds: fc.constantFrom(0x1000, 0x1000, 0x1008, 0x3000, 0x7800, 0xffff),
      es: fc.constantFrom(0x1000, 0x1000, 0x1008, 0x3000),
      si: near(0, 0x4000, 0x8000, 0xff80),
      di: fc.option(near(0, 0x4000, 0x8000, 0xff80), { freq: 2 }),
      overlap: fc.integer({ min: -3, max: 3 }),
      cx: near(41, 300),
      ax: fc.constantFrom(0x5a5a, 0x1234),
    });

    it('under LOCK, which stops the prefetch, wherever the run is cut', () => {
      // mov di, 8000h; mov cx, 40; jmp $+2; lock rep stosb; mov word [7000h], 1
      const code = [forever(x86`BF 00 80 B9 28 00 EB 00 F0 F3 AA C7 06 00 70 01 00`)];
      const whole = new Lockstep(chip, { code }).run(3000, 1).reference;
      const cut = new Lockstep(chip, { code }).run(1000, 40);
      cut.each((machine) => machine.run({ clocks: whole.clocks - machine.clocks }));
      expect(cut.reference.cpu.save()).toEqual(whole.cpu.save());
    });

    it('in both directions, with overlap, at odd addresses and over every kind of edge', () => {
      const noise = Array.from({ length: 0x10000 }, (_, n) => (n * 37 + (n >> 8)) & 0xff);
      const moves = fc.array(fc.noBias(move), { minLength: 60, maxLength: 60 });
      const property = fc.property(moves, fc.nat(3), (moves, waits) => {
        const code = moves.map(({ opcode, direction, ds, es, si, di, overlap, cx, ax }) => [
          ...x86`68 ${word(ds)} 1F 68 ${word(es)} 07 BE ${word(si)} BF ${word(di ?? si + overlap)}`,
          ...x86`B9 ${word(cx)} B8 ${word(ax)} ${direction} F3 ${opcode}`,
        ]);
        const setUp = [outw(REGISTERS.IMCS, 0x1aff), outw(REGISTERS.LMCS, 0x7f3c + waits)];
        // Stores reach a mirror of the vectors, so alarms alone cut the moves short.
        const machines = new Lockstep(chip, {
          code: [...setUp, forever(...code)],
          memory: { 65536: noise },
          statusEvery: 1999,
        });
        expect(machines.run(200_000, 20).reference.cpu.instructions).toBeGreaterThan(300);
      });
      fc.assert(property, { seed: SEED, numRuns: PROGRAMS, endOnFailure: true });
    });

    it.each([
      ['up', 0xfc, ORIGIN - 100],
      ['down', 0xfd, ORIGIN + 120],
    ])('when it runs %s over its own queue', (_, direction, di) => {
      // Fills 200 bytes with INC BP, over a queue of DEC BP, and then comes to a HLT.
      const code = x86`BF ${word(di)} B9 C8 00 B0 45 ${direction} F3 AA ${Array(120).fill(0x4d)} F4`;
      const { cpu } = new Lockstep(chip, { code }).run(5000, 1).reference;
      expect([cpu.regs.cx, cpu.isHalted]).toEqual([0, true]);
    });
  });

  describe('a polling loop', () => {
    const READ = x86`E4 ${STATUS} 38 D8`; // in al, STATUS; cmp al, bl
    const SUBROUTINE = 0x2000;
    const reads = (machine: Machine) => (machine.device('polled') as Polled).reads;

    /** Repeats `body` while it sets ZF, and counts in DI how often that loop ends. */
    function poll(body: number[]): Lockstep {
      const loop = x86`${body} 74 ${-body.length - 2} 88 C3 47`;
      const machines = new Lockstep(chip, {
        code: [ticks(7000), forever(loop)],
        memory: { [SUBROUTINE]: x86`55 89 E5 ${READ} 5D C3` },
        statusEvery: 10_007,
        nmiEvery: 23_456,
      }).run(100_000);
      expect(machines.reference.cpu.regs.di).toBeGreaterThan(5);
      return machines;
    }

    it.each([
      ['only reads', READ],
      ['calls a subroutine', x86`BE ${word(SUBROUTINE)} FF D6`],
      ['stores what is there already', x86`C6 06 00 30 07 ${READ}`],
      ['holds interrupts off', x86`FA ${READ} FB 16 17`],
    ])('that %s is skipped, and the state is the same', (_, body) => {
      const { reference, engines } = poll(body);
      for (const machine of Object.values(engines))
        expect(reads(machine)).toBeLessThan(reads(reference) / 3);
    });

    it.each([
      ['counts in a register', x86`45 ${READ}`],
      ['counts in memory', x86`FF 06 00 30 ${READ}`],
      ['counts in a word across two pages', x86`FF 06 FF 30 ${READ}`],
      ['turns a byte of memory over', x86`F6 16 00 30 ${READ}`],
      ['writes to a port', x86`E6 ${STATUS} ${READ}`],
    ])('that %s runs every iteration', (_, body) => {
      const { reference, engines } = poll(body);
      for (const machine of Object.values(engines)) expect(reads(machine)).toBe(reads(reference));
    });

    it('is not skipped when the value read is stable only after the read that ends the wait', () => {
      for (let count = 3; count < 9; count++) {
        // Queues `count` bytes; in al, QUEUE; cmp al, 1; jz back; hlt
        const code = x86`B0 ${count} E6 ${QUEUE} E4 ${QUEUE} 3C 01 74 FA F4`;
        const { cpu } = new Lockstep(chip, { code }).run(5000, 1).reference;
        expect(cpu.instructions).toBe(2 + 3 * (count + 1) + 1);
      }
    });
  });
});

describe.each(BOTH_CHIPS)('REP CMPS and SCAS in bulk on the %s', (chip) => {
  it('stop at the same element, with the same flags, in each direction and width', () => {
    const [SAME, MARKED] = [0x4000, 0x5000];
    // Two like runs of 5Ah, but for one A5h in the middle of the second.
    const same = Array(0x400).fill(0x5a);
    const marked = same.with(0x201, 0xa5);
    const code = [0xa6, 0xa7, 0xae, 0xaf].flatMap((opcode) =>
      [0xf3, 0xf2].flatMap((prefix) =>
        [0x10, 0x11, 0x3f0, 0x3f1].map((start) => {
          const direction = start < 0x200 ? 0xfc : 0xfd;
          const ax = prefix === 0xf3 ? 0x5a5a : opcode === 0xae ? 0xa5 : 0xa55a;
          // mov si; mov di; mov cx, 600; mov ax; cld or std; the instruction; lahf; sum AX, CX and DI
          return x86`BE ${word(SAME + start)} BF ${word(MARKED + start)} B9 58 02 B8 ${word(ax)}
            ${direction} ${prefix} ${opcode} 9F 01 C5 01 CB 01 FA`;
        }),
      ),
    );
    const machines = new Lockstep(chip, {
      code: [forever(...code)],
      memory: { [SAME]: same, [MARKED]: marked },
    });
    machines.run(300_000, 60);
    expect(machines.reference.cpu.instructions).toBeGreaterThan(32 * 10);
  });
});

describe.each(BOTH_CHIPS)('code that was translated for the main RAM of the %s', (chip) => {
  it('is right, and is translated again, when it turns to odd words and to ROM', () => {
    const POINTER = 0x700;
    const code = [
      x86`C4 1E ${word(POINTER)}`, // les bx, [POINTER]
      x86`B9 32 00 26 03 2F 01 2F E2 F9`, // 50 times: add bp, [es:bx]; add [bx], bp
    ];
    const machines = new Lockstep(chip, {
      code: [forever(...code)],
      memory: { [POINTER]: word(0x3000) },
    });
    machines.warmUp().each((machine) => machine.writeMemory(POINTER, x86`01 30 00 F0`));
    const { cpu } = machines.engines.auto;
    const held = new Set<boolean>();
    for (let n = 0; n < 60; n++) {
      machines.run(5000, 1);
      held.add(cpu.translatedInstructions > 0);
    }
    expect([...held]).toEqual([true, false]);
    machines.warmUp().run(50_000);
  });
});
