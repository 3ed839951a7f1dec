import { describe, expect, it } from 'vitest';
import { CODE, CpuFixture, itOnBothPaths, START } from './cpu.fixture.js';

const INC_DX = 0x42;
const IN_CODE = { ds: CODE >> 4, es: CODE >> 4, ax: 0x101 * INC_DX };

/** Runs the ten NOPs that follow, and gives how many of them had become INC DX. */
function changed(fixture: CpuFixture): number {
  fixture.step(10);
  return fixture.regs.dx;
}

itOnBothPaths('nothing is prefetched between the elements of a locked REP', (start) => {
  const clocksOfMovAfter = (prefix: string) => {
    // jmp $+2; PREFIX rep stosb; mov ax, 1
    const fixture = start(`EB 00 ${prefix} F3 AA B8 01 00`, { width: 8, regs: { cx: 10 } });
    fixture.step(2);
    return fixture.step();
  };
  expect(clocksOfMovAfter('26')).toBe(4);
  // The 6 clocks before the first element fetch 1.5 of MOV's 3 bytes, at 4 clocks a byte.
  expect(clocksOfMovAfter('F0')).toBe(6 + 4);
});

describe.each([
  { chip: 186, width: 16, size: 6 },
  { chip: 188, width: 8, size: 4 },
] as const)('the $size bytes in the queue of the $chip', ({ width, size }) => {
  const POSITIONS = [0, 1, 2, 3, 4, 5, 6, 7];

  itOnBothPaths('run unchanged after a MOV to one, wherever in CS they lie', (start) => {
    for (const ip of [START, 0x1fc, 0xfffa, 0xfffc]) {
      for (const position of POSITIONS) {
        const bx = (ip + 2 + position) & 0xffff;
        const fixture = start('88 07', { width, regs: { ...IN_CODE, ip, bx } }); // mov [bx], al
        fixture.step();
        expect(fixture.memory[CODE + bx]).toBe(INC_DX);
        expect(changed(fixture), `byte ${position} after ${ip}`).toBe(position < size ? 0 : 1);
      }
    }
  });

  itOnBothPaths('run unchanged after a word that overlaps either end', (start) => {
    for (const [position, expected] of [
      [-1, 0],
      [size - 1, 1],
    ]) {
      const fixture = start('89 07', { width, regs: { ...IN_CODE, bx: START + 2 + position } });
      fixture.step(); // mov [bx], ax
      expect(changed(fixture)).toBe(expected);
    }
  });

  itOnBothPaths('run unchanged after a REP STOS over itself and them', (start) => {
    const fixture = start('F3 AA', { width, regs: { ...IN_CODE, di: START - 20, cx: 32 } });
    fixture.step();
    expect([fixture.regs.cx, changed(fixture)]).toEqual([0, 10 - size]);
  });

  itOnBothPaths('are fetched again after a jump', (start) => {
    const fixture = start('88 07  EB 00', { width, regs: { ...IN_CODE, bx: START + 4 } });
    fixture.step(2); // mov [bx], al; jmp $+2
    expect(changed(fixture)).toBe(1);
  });

  itOnBothPaths('are fetched again after an interrupt', (start) => {
    const fixture = start('88 07', { width, regs: { ...IN_CODE, bx: START + 2 } }); // mov [bx], al
    fixture.step();
    fixture.cpu.pins.NMI.pulse();
    fixture.step(2);
    expect(changed(fixture)).toBe(1);
  });

  itOnBothPaths('are part of the saved state', (start) => {
    const fixture = start('88 07', { width, regs: { ...IN_CODE, bx: START + 3 } }); // mov [bx], al
    fixture.step();
    const twin = start('', { width });
    twin.memory.set(fixture.memory);
    twin.cpu.restore(fixture.cpu.save());
    expect(changed(twin)).toBe(0);
  });

  it('run unchanged after another master writes to one', () => {
    for (const position of POSITIONS) {
      const fixture = new CpuFixture('', { width, isObserved: true });
      fixture.bus.poke(CODE + START + position, INC_DX);
      expect(changed(fixture)).toBe(position < size ? 0 : 1);
    }
  });

  it('run unchanged after a remap', () => {
    const fixture = new CpuFixture('', { width, isObserved: true });
    fixture.bus.beforeChange();
    fixture.memory.fill(INC_DX, CODE + START, CODE + START + 10);
    expect(changed(fixture)).toBe(10 - size);
  });
});

itOnBothPaths('a byte that an emptied queue has not reached yet runs as changed', (start) => {
  // jmp $+2; stosb. The jump brings two bytes, and the 6 free clocks of STOSB three more.
  for (const [position, expected] of [
    [3, 0],
    [4, 1],
  ]) {
    const fixture = start('EB 00  AA', { regs: { ...IN_CODE, di: START + 3 + position } });
    fixture.step(2);
    expect(changed(fixture)).toBe(expected);
  }
});

it('an observer sees one byte fetched at an odd target, and words after it', () => {
  const { cpu, bus } = new CpuFixture('EB 0F', { isObserved: true }); // jmp $+11h
  bus.accesses.length = 0;
  cpu.step();
  cpu.step();
  const offsets = bus.addresses('fetch').map((address) => address - CODE - START);
  expect(offsets).toEqual([0x11, 0x12]);
});

it("an observer sees a handler's first fetch as the last cycle of its entry", () => {
  const { cpu, bus, regs } = new CpuFixture('', { isObserved: true });
  cpu.pins.NMI.pulse();
  cpu.step();
  expect(bus.accesses.at(-1)).toEqual({ kind: 'fetch', address: 16 * regs.cs + regs.ip });
});
