import { WHOLE_AX } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  CODE,
  CpuFixture,
  DATA,
  EXTRA,
  FIXED,
  itOnBothPaths,
  STACK,
  STACK_TOP,
  START,
} from './cpu.fixture.js';

describe('the stack', () => {
  itOnBothPaths('PUSH SP stores the new SP, in both of its encodings', (start) => {
    for (const code of ['54', 'FF F4']) {
      const fixture = start(code);
      fixture.step();
      expect(fixture.stack(1)).toEqual([STACK_TOP - 2]);
    }
  });

  itOnBothPaths('POP SP leaves the word that it read, in both of its encodings', (start) => {
    for (const code of ['5C', '8F C4']) {
      const fixture = start(code);
      fixture.setWords(STACK + STACK_TOP, 0x1234);
      fixture.step();
      expect(fixture.regs.sp).toBe(0x1234);
    }
  });

  itOnBothPaths('PUSHA stores the old SP, and POPA discards it', (start) => {
    const regs = { ax: 1, cx: 2, dx: 3, bx: 4, bp: 6, si: 7, di: 8 };
    const fixture = start('60 61', { regs });
    fixture.step();
    expect(fixture.stack(8)).toEqual([8, 7, 6, STACK_TOP, 4, 3, 2, 1]);
    fixture.setWords(STACK + STACK_TOP - 16, 1, 2, 3, 4, 5, 6, 7, 8);
    fixture.step();
    expect(fixture.regs).toMatchObject({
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
    itOnBothPaths(`ENTER builds a frame at level ${level}, and LEAVE takes it down`, (start) => {
      // enter 106h, level; leave. The prefix must not move the outer frame out of SS.
      const fixture = start([0x26, 0xc8, 0x06, 0x01, level, 0xc9], { regs: { bp: 0x2000 } });
      for (let n = 1; n < 256; n++) fixture.setWords(STACK + 0x2000 - 2 * n, 0xa000 + n);
      fixture.step();
      const frame = STACK_TOP - 2;
      const copies = Array.from({ length: Math.max(level - 1, 0) }, (_, n) => 0xa001 + n);
      const pushed = [0x2000, ...copies, ...(level > 0 ? [frame] : [])];
      const bottom = STACK_TOP - 2 * pushed.length;
      expect(fixture.words(STACK + bottom - 2, pushed.length + 1).reverse()).toEqual([
        ...pushed,
        0,
      ]);
      expect(fixture.regs).toMatchObject({ bp: frame, sp: bottom - 0x106, flags: FIXED });
      fixture.step();
      expect(fixture.regs).toMatchObject({ bp: 0x2000, sp: STACK_TOP });
    });
  }

  itOnBothPaths('ENTER wraps SP and the outer frame within SS', (start) => {
    const fixture = start('C8 10 00 02', { regs: { bp: 0, sp: 8 } }); // enter 10h, 2
    fixture.setWords(STACK + 0xfffe, 0xbeef);
    fixture.step();
    expect(fixture.words(STACK + 2, 3)).toEqual([6, 0xbeef, 0]);
    expect(fixture.regs).toMatchObject({ bp: 6, sp: 0xfff2 });
  });
});

describe('FLAGS', () => {
  itOnBothPaths('keeps bits 15-12 and 1 set, and 5 and 3 clear, through POPF and IRET', (start) => {
    for (const [popped, expected] of [
      [0, 0xf002],
      [0xffff, 0xffd7],
    ]) {
      for (const code of ['9D', 'CF']) {
        const fixture = start(code);
        fixture.setWords(STACK + STACK_TOP, popped, popped, popped);
        fixture.step();
        expect(fixture.regs.flags).toBe(expected);
      }
    }
  });

  itOnBothPaths('holds any mix of the status flags from SAHF to LAHF and PUSHF', (start) => {
    for (let ah = 0; ah < 256; ah++) {
      const fixture = start('9E 9F 9C', { regs: { ah } });
      fixture.step(3);
      const low = (ah & 0xd5) | 2;
      expect([fixture.regs.ah, ...fixture.stack(1)]).toEqual([low, 0xf000 | low]);
    }
  });
});

describe('addresses', () => {
  itOnBothPaths('a word at offset FFFFh ends in the next physical byte', (start) => {
    // The second segment keeps the word within one page.
    for (const ds of [0x3000, 0x3001]) {
      const fixture = start('89 07  8B 0F', { regs: { ds, bx: 0xffff, ax: 0x1234 } }); // to and from [bx]
      fixture.step(2);
      expect([...fixture.words(16 * ds + 0xffff, 1), fixture.memory[16 * ds]]).toEqual([0x1234, 0]);
      expect(fixture.regs.cx).toBe(0x1234);
    }
  });

  itOnBothPaths('a PUSH with SP at 1 leaves the segment', (start) => {
    const fixture = start('50 59', { regs: { sp: 1, ax: 0x1234 } }); // push ax; pop cx
    fixture.step();
    expect([fixture.regs.sp, ...fixture.stack(1), fixture.memory[STACK]]).toEqual([
      0xffff, 0x1234, 0,
    ]);
    fixture.step();
    expect(fixture.regs).toMatchObject({ sp: 1, cx: 0x1234 });
  });

  itOnBothPaths(
    'a string word at FFFFh leaves the segment, and the next is back in it',
    (start) => {
      const fixture = start('F3 AB', { regs: { di: 0xfffd, cx: 3, ax: 0x1234 } }); // rep stosw
      fixture.step();
      expect(fixture.words(EXTRA + 0xfffd, 3)).toEqual([0x1234, 0x1234, 0]);
      expect([...fixture.memory.subarray(EXTRA, EXTRA + 3)]).toEqual([0, 0x34, 0x12]);
    },
  );

  itOnBothPaths('an offset wraps to 16 bits, and so does the second word of a pointer', (start) => {
    const fixture = start('C4 40 FE', { regs: { bx: 0x8000, si: 0x8000 } }); // les ax, [bx+si-2]
    fixture.setWords(DATA + 0xfffe, 0x1111, 0x3333);
    fixture.setWords(DATA, 0x2222);
    fixture.step();
    expect(fixture.regs).toMatchObject({ ax: 0x1111, es: 0x2222 });
  });

  itOnBothPaths('an address wraps to 20 bits, even between the halves of a word', (start) => {
    // mov [0810h], ax; mov [000Fh], ax; mov cx, [000Fh]
    const fixture = start('A3 10 08  A3 0F 00  8B 0E 0F 00', { regs: { ds: 0xffff, ax: 0x1234 } });
    fixture.step(3);
    expect([...fixture.words(0x800, 1), fixture.memory[0xfffff], fixture.memory[0]]).toEqual([
      0x1234, 0x34, 0x12,
    ]);
    expect(fixture.regs.cx).toBe(0x1234);
  });

  itOnBothPaths('an instruction is whole across the end of CS, of memory or of a page', (start) => {
    for (const [cs, end] of [
      [0x1000, 0x10000],
      [0x1008, 0x10000],
      [0xffff, 0x10],
      [0x1000, 0x200],
    ]) {
      for (let before = 1; before <= 7; before++) {
        for (const prefix of ['', '3E']) {
          // mov word [1234h], 5678h
          const fixture = start(`${prefix} C7 06 34 12 78 56`, { regs: { cs, ip: end - before } });
          fixture.step();
          expect(fixture.words(DATA + 0x1234, 1)).toEqual([0x5678]);
          expect(fixture.regs).toMatchObject({
            cs,
            ip: (end - before + (prefix ? 7 : 6)) & 0xffff,
          });
        }
      }
    }
  });

  itOnBothPaths('a near jump wraps within CS', (start) => {
    const fixture = start('EB F0', { regs: { ip: 4 } }); // jmp $-14
    fixture.step();
    expect(fixture.regs).toMatchObject({ cs: CODE >> 4, ip: 0xfff6 });
  });
});

describe('prefixes', () => {
  itOnBothPaths(
    'may be any number, and the last segment counts for that instruction only',
    (start) => {
      const fixture = start(`${'2E 36 '.repeat(50)} 26 8A 07  8A 27`); // mov al, [es:bx]; mov ah, [bx]
      fixture.memory[EXTRA] = 0x11;
      fixture.memory[DATA] = 0x22;
      fixture.cpu.run(250);
      expect(fixture.regs.ax).toBe(0x2211);
    },
  );

  itOnBothPaths('REP neither repeats IDIV nor negates its quotient', (start) => {
    const fixture = start('F3 F6 F9', { regs: { ax: 21, cx: 3 } }); // rep idiv cl
    fixture.step();
    expect(fixture.regs).toMatchObject({ ax: 7, cx: 3, ip: START + 3 });
  });

  it.each([0x26, 0xf0, 0xf3])('that fill a whole segment (%i) still let a run end', (prefix) => {
    const fixture = new CpuFixture('');
    fixture.memory.fill(prefix, CODE, CODE + 0x10000);
    const { instructions } = fixture.cpu;
    // Each byte takes 2 clocks, less the few that were in the queue.
    expect(fixture.step() / 0x10000).toBeCloseTo(2);
    expect([fixture.regs.ip, fixture.cpu.instructions]).toEqual([START, instructions]);
  });
});

itOnBothPaths('WAIT falls through', (start) => {
  const fixture = start('9B');
  const before = { ...fixture.regs };
  fixture.step();
  expect({ ...fixture.regs }).toEqual({ ...before, ip: START + 1 });
});

describe('ports', () => {
  itOnBothPaths('get the port, the size and the value of IN, OUT, INS and OUTS', (start) => {
    const written: number[][] = [];
    const ports = {
      read: (port: number, size: number) => 0xab00 + port + size,
      write: (...access: number[]) => written.push(access),
    };
    // in ax, 10h; out 20h, al; out dx, ax; insb; outsw
    const fixture = start('E5 10  E6 20  EF  6C  6F', { ports, regs: { dx: 0x30 } });
    fixture.setWords(DATA, 0x5678);
    fixture.step(5);
    expect(written).toEqual([
      [0x20, 1, 0x12],
      [0x30, 2, 0xab12],
      [0x30, 2, 0x5678],
    ]);
    expect(fixture.words(EXTRA, 1)).toEqual([0x31]);
  });

  it('on a bus get all of AX from OUT DX, AL, for the control block', () => {
    const { cpu, bus } = new CpuFixture('EE', {
      isObserved: true,
      regs: { dx: 0xffa0, ax: 0x1234 },
    });
    cpu.step();
    expect(bus.accesses).toContainEqual({ kind: 'out', address: 0xffa0, value: WHOLE_AX | 0x1234 });
  });
});
