import type { Part } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  dma,
  forever,
  Lockstep,
  ORIGIN,
  RAM_SIZE,
  REGISTERS,
  ticks,
  x86,
} from './engines.fixture.js';
import type { Machine } from './index.js';
import { BOTH_CHIPS, outw, word } from './machine.fixture.js';

/** Only the queue's size makes the 188 differ here, and the random programs run on both. */
const CHIP = 'am186er';
const ROUTINE = 0x2000;
const COPY = 0x3100;
/** mov bx, 1; ret */
const GIVES_ONE = x86`BB 01 00 C3`;
/** mov si, ROUTINE; call si; add bp, bx */
const CALL = x86`BE ${word(ROUTINE)} FF D6 01 DD`;
/** mov cx, 100; adc bp, cx; loop. It makes code hot quickly. */
const BUSY = x86`B9 64 00 11 CD E2 FC`;
/** mov ax, SEGMENT; mov es, ax */
const setEs = (segment: number) => x86`B8 ${word(segment)} 8E C0`;
/** What DI counts by. It is 0 until the code is hot, so that nothing really changes before then. */
const STEP = 0x700;
/** add di, [STEP]; test di, 15; jnz past `code` */
const seldom = (...code: number[][]) =>
  x86`03 3E ${word(STEP)} F7 C7 0F 00 75 ${code.flat().length} ${code.flat()}`;

const hot = (machines: Lockstep) =>
  machines.warmUp().each((machine) => machine.writeMemory(STEP, [1]));

describe('every engine agrees with an observed run', () => {
  /** A loop that calls ROUTINE and then runs `code`, once it has been translated. */
  const calling = (code: number[], memory = {}, chip = CHIP) =>
    hot(
      new Lockstep(chip, {
        code: [forever(BUSY, CALL, code)],
        memory: { [ROUTINE]: GIVES_ONE, ...memory },
      }),
    );

  describe('when code is rewritten', () => {
    it.each(BOTH_CHIPS)(
      'by a store at each distance ahead, in and past the queue of the %s',
      (chip) => {
        // aam, to fill the queue; xor [next+distance], bl, which turns INC SI into INC DI
        const stores = Array.from({ length: 9 }, (_, distance) => {
          const next = ROUTINE + 4 + 15 * distance + 6;
          return x86`D4 0A 30 1E ${word(next + distance)} ${Array(9).fill(0x46)}`;
        });
        calling([], { [ROUTINE]: x86`8A 1E ${word(STEP)} ${stores.flat()} C3` }, chip).run(10_000);
      },
    );

    const target = word(ROUTINE + 1);
    it.each([
      ['by translated code', x86`89 3E ${target}`], // mov [target], di
      ['by a slow-path handler', x86`89 F8 F0 87 06 ${target}`], // mov ax, di; lock xchg [target], ax
      ['by a push', x86`89 E2 BC ${word(ROUTINE + 3)} 57 89 D4`], // push di, with SP in the code
      ['through a mirror', x86`${setEs(RAM_SIZE / 16)} 26 89 3E ${target}`],
      // mov [600h], di; then two bytes from there
      ['by DMA', x86`89 3E 00 06 ${dma(0x600, ROUTINE + 1, 2, 0xb606)}`],
      // mov [3101h], di; push di; then 200 words, of which the routine is the 129th and 130th
      ['by REP MOVS', x86`89 3E 01 31 57 BE 00 30 BF 00 1F B9 C8 00 F3 A5 5F`],
    ])('%s', (_, store) => {
      const machines = calling(seldom(store), { [COPY]: GIVES_ONE });
      const seen = new Set<number>();
      for (let n = 0; n < 10; n++) seen.add(machines.run(15_000, 1).reference.cpu.regs.bx);
      expect(seen.size).toBeGreaterThan(2);
    });

    it('by REP STOS', () => {
      // push di; mov ax, di; mov ah, al; mov al, 0B3h; then 20 of that `mov bl, N` over the routine
      const fill = x86`57 89 F8 88 C4 B0 B3 BF ${word(ROUTINE)} B9 14 00 F3 AB 5F`;
      const routine = x86`${Array(20).fill([0xb3, 0]).flat()} C3`;
      const { regs } = calling(seldom(fill), { [ROUTINE]: routine }).run(100_000).reference.cpu;
      expect(regs.bl).toBeGreaterThanOrEqual(16);
    });

    it.each<[string, (machine: Machine, byte: number) => void]>([
      ['writeMemory', (machine, byte) => machine.writeMemory(ROUTINE + 1, [byte])],
      ['load', (machine, byte) => machine.load(Uint8Array.of(byte), { address: ROUTINE + 1 })],
      [
        'restore',
        (machine, byte) => {
          const snapshot = machine.save();
          const bytes = snapshot.parts?.ram.bytes as Uint8Array;
          bytes[ROUTINE + 1] = byte;
          machine.restore(snapshot);
        },
      ],
      [
        'a store straight into the array',
        (machine, byte) => {
          const { memory } = machine.device('ram') as Part;
          memory?.bytes.set([byte], ROUTINE + 1);
        },
      ],
    ])('between runs, by %s', (_, change) => {
      const machines = calling([]);
      for (const byte of [2, 3]) {
        machines.each((machine) => change(machine, byte)).run(10_000);
        expect(machines.reference.cpu.regs.bx).toBe(byte);
      }
    });

    it('during a run, by writeMemory in a listener', () => {
      const machines = calling([]).each((machine) => {
        const { clock } = machine.cpu;
        clock.alarm(() => machine.writeMemory(ROUTINE + 1, [2])).set(clock.now + 5000);
      });
      expect(machines.run(20_000, 1).reference.cpu.regs.bx).toBe(2);
    });

    it('or only the data on either side of it, which leaves it translated', () => {
      // inc word [ROUTINE-2]; inc word [ROUTINE+4]
      const machines = calling(x86`FF 06 ${word(ROUTINE - 2)} FF 06 ${word(ROUTINE + 4)}`);
      expect(machines.run(50_000).engines.auto.cpu.translatedInstructions).toBeGreaterThan(0);
    });
  });

  describe('when the map changes under running code', () => {
    /** mov ax, di; shr ax, 4; and ax, MASK; shl ax, SHIFT; or ax, BASE; mov dx, PORT; out dx, ax */
    const vary = (port: number, base: number, mask: number, shift = 0) =>
      seldom(
        x86`89 F8 C1 E8 04 25 ${word(mask)} C1 E0 ${shift} 0D ${word(base)} BA ${word(port)} EF`,
      );

    it("with the wait states of the code's own memory", () => {
      calling(vary(REGISTERS.LMCS, 0x7f3c, 3)).run(150_000);
    });

    it('with the wait states of the memory that it reads', () => {
      const reads = x86`${setEs(0xffc0)} ${Array(6).fill(x86`26 03 2E 01 00`).flat()}`;
      const machines = new Lockstep(CHIP, {
        code: [ticks(404), forever(BUSY, reads, vary(REGISTERS.UMCS, 0xf03c, 3))],
      });
      hot(machines).run(150_000);
    });

    it('with a select that stops reaching a mirror of the code', () => {
      // call 2000h:ROUTINE, but only while LCS reaches it; then mov ax, [es:0] from there
      const call = x86`${outw(REGISTERS.LMCS, 0x7f3c)} 9A ${word(ROUTINE + 8)} 00 20`;
      const shrink = x86`${outw(REGISTERS.LMCS, 0x1f3c)} ${setEs(0x2000)} 26 A1 00 00`;
      const machines = calling(x86`${call} ${seldom(shrink)}`, { [ROUTINE + 8]: x86`45 CB` });
      expect(machines.run(100_000).reference.diagnostics).toMatchObject([{ code: 'no-answer' }]);
    });

    it('with internal RAM that is laid over SRAM, moved and taken away', () => {
      const { IMCS } = REGISTERS;
      // The routine is at 8000h. Internal RAM holds one that gives 2, and SRAM one that gives 1.
      const machines = new Lockstep(CHIP, {
        code: [
          outw(IMCS, 0x0aff),
          x86`C7 06 00 80 BB 02 C7 06 02 80 00 C3`,
          outw(IMCS, 0x00ff),
          x86`C6 06 01 80 01 BC 00 70`,
          forever(BUSY, x86`BE 00 80 FF D6 01 DD`, vary(IMCS, 0x08ff, 0x9, 9)),
        ],
      });
      hot(machines);
      const seen = new Set<number>();
      for (let n = 0; n < 12; n++) seen.add(machines.run(25_000, 1).reference.cpu.regs.bx);
      expect(seen).toEqual(new Set([1, 2]));
    });
  });

  it('when the same bytes run under several values of CS', () => {
    // call $+3; pop bx; mov ax, cs; add bp, ax; xor bp, bx; add bp, [cs:100h]; retf
    const routine = x86`E8 00 00 5B 8C C8 01 C5 31 DD 2E 03 2E 00 01 CB`;
    const calls = [0, 1, 0x100, 0x200].map(
      (cs) => x86`9A ${word(ROUTINE + 0x10 - 16 * cs)} ${word(cs)}`,
    );
    calling(calls.flat(), { [ROUTINE + 0x10]: routine }).run(50_000);
  });

  it('when IP wraps in the middle of a loop', () => {
    // At 1000h:FFFCh: inc bp; mov ax, 1234h; and at 1000h:0: add bp, ax; retf
    const memory = { [RAM_SIZE - 4]: x86`45 B8 34 12`, [RAM_SIZE / 2]: x86`01 C5 CB` };
    calling(x86`9A FC FF 00 10`, memory).run(50_000);
  });

  it('when the trace flag is set over translated code', () => {
    // pushf; pop ax; xor ah, 1; push ax; popf
    const turnOver = x86`9C 58 80 F4 01 50 9D`;
    // test di, di; jz past the rest
    const traced = x86`${turnOver} ${CALL} ${turnOver}`;
    const machines = calling(seldom(x86`85 FF 74 ${traced.length}`, traced)).run(50_000);
    expect(machines.returns).toEqual(expect.arrayContaining([ROUTINE, ROUTINE + 3]));
  });

  it.each([
    ['MOV SS', x86`8E D2`],
    ['POP DS', x86`52 1F`],
    ['STI', x86`FA 90 FB`],
  ])('when interrupts come in the shadow of %s, wherever a block ends', (_, shadowing) => {
    // Blocks end at a length limit, at a jump, and before IN, which only the slow path runs.
    const followers = [...Array(45).fill(x86`45`), x86`EB 00`, x86`E4 40`];
    const pieces = followers.map((follower) => [...shadowing, ...follower]);
    const setUp = x86`${ticks(1004)} 31 D2`;
    const machines = new Lockstep(CHIP, { code: [setUp, forever(...pieces, BUSY)] });
    const { returns } = machines.warmUp().run(300_000);
    const first = ORIGIN + setUp.length;
    const ends = pieces.map((_, n) => first + pieces.slice(0, n).flat().length + shadowing.length);
    expect(returns.filter((ip) => ip > first && ip < Math.max(...ends)).length).toBeGreaterThan(20);
    expect(returns.filter((ip) => ends.includes(ip))).toEqual([]);
  });
});
