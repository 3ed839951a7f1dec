import { describe, expect, it } from 'vitest';
import { COUNTS } from './counts.fixture.js';
import { bytes, DATA, IF, INTR_TYPE, itOnBothPaths, STACK_TOP, START, TF } from './cpu.fixture.js';
import { decode, VARIANTS } from './instructions/decode.js';
import { CASCADE_TYPE } from './observed-bus.fixture.js';

describe.each([
  { chip: 186, width: 16 },
  { chip: 188, width: 8 },
] as const)('with a full queue, the $chip', ({ chip, width }) => {
  const entryClocks = chip === 186 ? 42 : 62;

  for (const [group, counts] of Object.entries(COUNTS)) {
    itOnBothPaths(`takes the documented counts for ${group}`, (start) => {
      for (const [assembly, code, on186, on188, regs] of counts) {
        const fixture = start(code, { width, regs: { cx: 1, bx: 0x100, ...regs } });
        fixture.setWords(DATA + 0x100, 1, 1);
        expect(fixture.step(), `${assembly}: ${code}`).toBe(chip === 186 ? on186 : on188);
      }
    });
  }

  itOnBothPaths('adds nothing for any way of forming an address', (start) => {
    for (let modRm = 0; modRm < 0xc0; modRm += modRm % 8 === 7 ? 0x39 : 1) {
      expect(start([0x8a, modRm, 2, 0], { width }).step()).toBe(9); // mov al, [...]
    }
  });

  itOnBothPaths(`enters the handler of NMI, INTR or a trace in ${entryClocks} clocks`, (start) => {
    for (const [pin, type] of [
      ['NMI', 2],
      ['INTR', INTR_TYPE],
    ] as const) {
      const fixture = start('90', { width, regs: { flags: IF } });
      fixture.cpu.pins[pin].set(true);
      expect([fixture.step(), fixture.handler]).toEqual([entryClocks, type]);
    }
    const traced = start('90', { width, regs: { flags: TF } });
    expect([traced.step(), traced.step(), traced.handler]).toEqual([3, entryClocks, 1]);
  });

  itOnBothPaths('takes 13 more for an entry with acknowledge cycles, and their waits', (start) => {
    for (const waitStates of [0, 3]) {
      const regs = { flags: IF };
      const fixture = start('90', { width, waitStates, regs, interruptController: undefined });
      fixture.cpu.pins.INTR.set(true);
      const cycles = 2 + (chip === 186 ? 5 : 10);
      expect(fixture.step()).toBe(entryClocks + 13 + cycles * waitStates);
      expect([CASCADE_TYPE, 0xff]).toContain(fixture.handler);
    }
  });
});

it('has a documented count for every row of the instruction table, with each kind of operand', () => {
  const untested = new Set(VARIANTS);
  for (const [, code] of Object.values(COUNTS).flat()) {
    const row = bytes(code);
    for (let at = 0; ; at++) {
      const { variant } = decode(row[at], row[at + 1] ?? 0x90);
      untested.delete(variant);
      if (!variant.form.isPrefix) break;
    }
  }
  expect([...untested].map(({ form }) => `${form.mnemonic} ${form.operands}`)).toEqual([]);
});

describe('data cycles', () => {
  const TRANSFERS = [
    // Assembly, code, the count on the 186, byte transfers and word transfers.
    ['mov al, [bx]', '8A 07', 9, 1, 0],
    ['mov [bx], ax', '89 07', 12, 0, 1],
    ['add [bx], al', '00 07', 10, 2, 0],
    ['add [bx], ax', '01 07', 10, 0, 2],
    ['push word [bx]', 'FF 37', 16, 0, 2],
    ['pusha', '60', 36, 0, 8],
    ['les ax, [bx]', 'C4 07', 18, 0, 2],
    ['in al, dx', 'EC', 8, 1, 0],
    ['out dx, ax', 'EF', 7, 0, 1],
    ['rep movsw', 'F3 A5', 8 + 8 * 3, 0, 2 * 3],
    ['ret', 'C3', 16, 0, 1],
    ['lea ax, [bx]', '8D 07', 6, 0, 0],
  ] as const;
  const pointers = (at: number) => ({ bx: at, dx: at, si: at, di: at, sp: at, cx: 3 });

  itOnBothPaths('each add their wait states', (start) => {
    for (const [assembly, code, count, byteCount, words] of TRANSFERS) {
      const options = { waitStates: 3, regs: pointers(0x220) };
      expect(start(code, options).step(), assembly).toBe(count + 3 * (byteCount + words));
      expect(start(code, { ...options, width: 8 }).step(), assembly).toBe(
        count + 4 * words + 3 * (byteCount + 2 * words),
      );
    }
  });

  itOnBothPaths('are two for an odd word on the 186, as for any word on the 188', (start) => {
    for (const [assembly, code, count, byteCount, words] of TRANSFERS) {
      for (const width of [16, 8] as const) {
        for (const at of [0x221, 0x2ff]) {
          const clocks = start(code, { width, waitStates: 1, regs: pointers(at) }).step();
          expect(clocks, assembly).toBe(count + 4 * words + (byteCount + 2 * words));
        }
      }
    }
  });

  itOnBothPaths(
    'of an entry are split by an odd stack, but those of its vector are not',
    (start) => {
      expect(start('CC', { regs: { sp: STACK_TOP + 1 } }).step()).toBe(45 + 3 * 4); // int3
    },
  );
});

describe('fetching', () => {
  for (const [width, waitStates, each] of [
    [16, 0, 6],
    [8, 0, 12],
    [16, 3, 10.5],
  ] as const) {
    const title = `holds a run of mov ax, 1 to ${each} clocks each, ${width} bits wide with ${waitStates} waits`;
    itOnBothPaths(title, (start) => {
      const fixture = start('B8 01 00 '.repeat(220), { width, waitStates });
      fixture.step(20);
      expect(fixture.step(100)).toBe(100 * each);
      const before = fixture.cpu.instructions;
      fixture.cpu.run(100 * each);
      expect(fixture.cpu.instructions - before).toBe(100);
    });
  }

  itOnBothPaths('holds a run of mov reg, reg to 4 clocks each, or 8 on the 188', (start) => {
    for (const [width, each] of [
      [16, 4],
      [8, 8],
    ] as const) {
      const fixture = start('89 C8 '.repeat(30), { width });
      fixture.step(10);
      expect(fixture.step(10)).toBe(10 * each);
    }
  });

  itOnBothPaths(
    'at the target is in the count of a jump, for one cycle less its waits',
    (start) => {
      const LOOPS = [
        [16, 0, 16],
        [16, 3, 16 + 3],
        [8, 0, 16 + 4],
        [8, 3, 16 + 3 + 7],
      ] as const;
      for (const [width, waitStates, each] of LOOPS) {
        const fixture = start('E2 FE', { width, waitStates, regs: { cx: 100 } }); // loop $
        fixture.step();
        expect(fixture.step(10)).toBe(10 * each);
      }
    },
  );

  itOnBothPaths('starts again after a jump, even one to the next instruction', (start) => {
    const fixture = start('EB 00  C7 06 00 00 01 00'); // jmp $+2; mov word [0], 1
    expect([fixture.step(), fixture.step()]).toEqual([14, 13 + 2 * 4]);
  });

  itOnBothPaths('starts from nothing when IP is set from outside', (start) => {
    const fixture = start('90 90  89 C8'); // nop; nop; mov ax, cx
    fixture.regs.ip = START + 2;
    expect(fixture.step()).toBe(4 + 2);
  });

  itOnBothPaths('stands still while data cycles fill the bus', (start) => {
    // jmp $+2; rep movsb; mov word [0], 1. Only the REP's 8 clocks to begin are free: four bytes.
    const fixture = start('EB 00  F3 A4  C7 06 00 00 01 00', { regs: { cx: 20 } });
    fixture.step(2);
    expect(fixture.step()).toBe(13 + 4);
  });

  itOnBothPaths('of a REP that repeats nothing costs 2 clocks, like other prefixes', (start) => {
    expect(start('F3 90').step()).toBe(2 + 3);
  });
});
