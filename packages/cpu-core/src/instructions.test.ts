import { WHOLE_AX } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  CODE,
  DATA,
  EXTRA,
  FIXED,
  itBothWays,
  Rig,
  STACK,
  STACK_TOP,
  START,
} from './rig.fixture.js';

describe('the stack', () => {
  itBothWays('PUSH SP stores the new SP, in both of its encodings', (start) => {
    for (const code of ['54', 'FF F4']) {
      const rig = start(code);
      rig.step();
      expect(rig.stack(1)).toEqual([STACK_TOP - 2]);
    }
  });

  itBothWays('POP SP leaves the word that it read, in both of its encodings', (start) => {
    for (const code of ['5C', '8F C4']) {
      const rig = start(code);
      rig.setWords(STACK + STACK_TOP, 0x1234);
      rig.step();
      expect(rig.regs.sp).toBe(0x1234);
    }
  });

  itBothWays('PUSHA stores the old SP, and POPA discards it', (start) => {
    const regs = { ax: 1, cx: 2, dx: 3, bx: 4, bp: 6, si: 7, di: 8 };
    const rig = start('60 61', { regs });
    rig.step();
    expect(rig.stack(8)).toEqual([8, 7, 6, STACK_TOP, 4, 3, 2, 1]);
    rig.setWords(STACK + STACK_TOP - 16, 1, 2, 3, 4, 5, 6, 7, 8);
    rig.step();
    expect(rig.regs).toMatchObject({
      di: 1,
      si: 2,
      bp: 3,
      sp: STACK_TOP,
      bx: 5,
      dx: 6,
      cx: 7,
      ax: 8,
    });
  });

  for (const level of [0, 1, 2, 31, 32, 33, 255]) {
    itBothWays(`ENTER builds a frame at level ${level}, and LEAVE takes it down`, (start) => {
      // enter 106h, level; leave. The prefix must not move the outer frame out of SS.
      const rig = start([0x26, 0xc8, 0x06, 0x01, level, 0xc9], { regs: { bp: 0x2000 } });
      for (let n = 1; n < 256; n++) rig.setWords(STACK + 0x2000 - 2 * n, 0xa000 + n);
      rig.step();
      const frame = STACK_TOP - 2;
      const copies = Array.from({ length: Math.max(level - 1, 0) }, (_, n) => 0xa001 + n);
      const pushed = [0x2000, ...copies, ...(level > 0 ? [frame] : [])];
      const bottom = STACK_TOP - 2 * pushed.length;
      expect(rig.words(STACK + bottom - 2, pushed.length + 1).reverse()).toEqual([...pushed, 0]);
      expect(rig.regs).toMatchObject({ bp: frame, sp: bottom - 0x106, flags: FIXED });
      rig.step();
      expect(rig.regs).toMatchObject({ bp: 0x2000, sp: STACK_TOP });
    });
  }

  itBothWays('ENTER wraps SP and the outer frame within SS', (start) => {
    const rig = start('C8 10 00 02', { regs: { bp: 0, sp: 8 } }); // enter 10h, 2
    rig.setWords(STACK + 0xfffe, 0xbeef);
    rig.step();
    expect(rig.words(STACK + 2, 3)).toEqual([6, 0xbeef, 0]);
    expect(rig.regs).toMatchObject({ bp: 6, sp: 0xfff2 });
  });
});

describe('FLAGS', () => {
  itBothWays('keeps bits 15-12 and 1 set, and 5 and 3 clear, through POPF and IRET', (start) => {
    for (const [popped, expected] of [
      [0, 0xf002],
      [0xffff, 0xffd7],
    ]) {
      for (const code of ['9D', 'CF']) {
        const rig = start(code);
        rig.setWords(STACK + STACK_TOP, popped, popped, popped);
        rig.step();
        expect(rig.regs.flags).toBe(expected);
      }
    }
  });

  itBothWays('holds any mix of the status flags from SAHF to LAHF and PUSHF', (start) => {
    for (let ah = 0; ah < 256; ah++) {
      const rig = start('9E 9F 9C', { regs: { ah } });
      rig.step(3);
      const low = (ah & 0xd5) | 2;
      expect([rig.regs.ah, ...rig.stack(1)]).toEqual([low, 0xf000 | low]);
    }
  });
});

describe('addresses', () => {
  itBothWays('a word at offset FFFFh ends in the next physical byte', (start) => {
    // The second segment keeps the word within one page.
    for (const ds of [0x3000, 0x3001]) {
      const rig = start('89 07  8B 0F', { regs: { ds, bx: 0xffff, ax: 0x1234 } }); // to and from [bx]
      rig.step(2);
      expect([...rig.words(16 * ds + 0xffff, 1), rig.memory[16 * ds]]).toEqual([0x1234, 0]);
      expect(rig.regs.cx).toBe(0x1234);
    }
  });

  itBothWays('a PUSH with SP at 1 leaves the segment', (start) => {
    const rig = start('50 59', { regs: { sp: 1, ax: 0x1234 } }); // push ax; pop cx
    rig.step();
    expect([rig.regs.sp, ...rig.stack(1), rig.memory[STACK]]).toEqual([0xffff, 0x1234, 0]);
    rig.step();
    expect(rig.regs).toMatchObject({ sp: 1, cx: 0x1234 });
  });

  itBothWays('a string word at FFFFh leaves the segment, and the next is back in it', (start) => {
    const rig = start('F3 AB', { regs: { di: 0xfffd, cx: 3, ax: 0x1234 } }); // rep stosw
    rig.step();
    expect(rig.words(EXTRA + 0xfffd, 3)).toEqual([0x1234, 0x1234, 0]);
    expect([...rig.memory.subarray(EXTRA, EXTRA + 3)]).toEqual([0, 0x34, 0x12]);
  });

  itBothWays('an offset wraps to 16 bits, and so does the second word of a pointer', (start) => {
    const rig = start('C4 40 FE', { regs: { bx: 0x8000, si: 0x8000 } }); // les ax, [bx+si-2]
    rig.setWords(DATA + 0xfffe, 0x1111, 0x3333);
    rig.setWords(DATA, 0x2222);
    rig.step();
    expect(rig.regs).toMatchObject({ ax: 0x1111, es: 0x2222 });
  });

  itBothWays('an address wraps to 20 bits, even between the halves of a word', (start) => {
    // mov [0810h], ax; mov [000Fh], ax; mov cx, [000Fh]
    const rig = start('A3 10 08  A3 0F 00  8B 0E 0F 00', { regs: { ds: 0xffff, ax: 0x1234 } });
    rig.step(3);
    expect([...rig.words(0x800, 1), rig.memory[0xfffff], rig.memory[0]]).toEqual([
      0x1234, 0x34, 0x12,
    ]);
    expect(rig.regs.cx).toBe(0x1234);
  });

  itBothWays('an instruction is whole across the end of CS, of memory or of a page', (start) => {
    for (const [cs, end] of [
      [0x1000, 0x10000],
      [0x1008, 0x10000],
      [0xffff, 0x10],
      [0x1000, 0x200],
    ]) {
      for (let before = 1; before <= 7; before++) {
        for (const prefix of ['', '3E']) {
          // mov word [1234h], 5678h
          const rig = start(`${prefix} C7 06 34 12 78 56`, { regs: { cs, ip: end - before } });
          rig.step();
          expect(rig.words(DATA + 0x1234, 1)).toEqual([0x5678]);
          expect(rig.regs).toMatchObject({ cs, ip: (end - before + (prefix ? 7 : 6)) & 0xffff });
        }
      }
    }
  });

  itBothWays('a near jump wraps within CS', (start) => {
    const rig = start('EB F0', { regs: { ip: 4 } }); // jmp $-14
    rig.step();
    expect(rig.regs).toMatchObject({ cs: CODE >> 4, ip: 0xfff6 });
  });
});

describe('prefixes', () => {
  itBothWays(
    'may be any number, and the last segment counts for that instruction only',
    (start) => {
      const rig = start(`${'2E 36 '.repeat(50)} 26 8A 07  8A 27`); // mov al, [es:bx]; mov ah, [bx]
      rig.memory[EXTRA] = 0x11;
      rig.memory[DATA] = 0x22;
      rig.cpu.run(250);
      expect(rig.regs.ax).toBe(0x2211);
    },
  );

  itBothWays('REP neither repeats IDIV nor negates its quotient', (start) => {
    const rig = start('F3 F6 F9', { regs: { ax: 21, cx: 3 } }); // rep idiv cl
    rig.step();
    expect(rig.regs).toMatchObject({ ax: 7, cx: 3, ip: START + 3 });
  });

  it.each([0x26, 0xf0, 0xf3])('that fill a whole segment (%i) still let a run end', (prefix) => {
    const rig = new Rig('');
    rig.memory.fill(prefix, CODE, CODE + 0x10000);
    const { instructions } = rig.cpu;
    // Each byte takes 2 clocks, less the few that were in the queue.
    expect(rig.step() / 0x10000).toBeCloseTo(2);
    expect([rig.regs.ip, rig.cpu.instructions]).toEqual([START, instructions]);
  });
});

itBothWays('WAIT falls through', (start) => {
  const rig = start('9B');
  const before = { ...rig.regs };
  rig.step();
  expect({ ...rig.regs }).toEqual({ ...before, ip: START + 1 });
});

describe('ports', () => {
  itBothWays('get the port, the size and the value of IN, OUT, INS and OUTS', (start) => {
    const written: number[][] = [];
    const ports = {
      read: (port: number, size: number) => 0xab00 + port + size,
      write: (...access: number[]) => written.push(access),
    };
    // in ax, 10h; out 20h, al; out dx, ax; insb; outsw
    const rig = start('E5 10  E6 20  EF  6C  6F', { ports, regs: { dx: 0x30 } });
    rig.setWords(DATA, 0x5678);
    rig.step(5);
    expect(written).toEqual([
      [0x20, 1, 0x12],
      [0x30, 2, 0xab12],
      [0x30, 2, 0x5678],
    ]);
    expect(rig.words(EXTRA, 1)).toEqual([0x31]);
  });

  it('on a bus get all of AX from OUT DX, AL, for the control block', () => {
    const { cpu, bus } = new Rig('EE', { isWatched: true, regs: { dx: 0xffa0, ax: 0x1234 } });
    cpu.step();
    expect(bus.accesses).toContainEqual({ kind: 'out', address: 0xffa0, value: WHOLE_AX | 0x1234 });
  });
});
