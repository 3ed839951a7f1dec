import { describe, expect, it } from 'vitest';
import { CODE, itBothWays, Rig, START } from './rig.fixture.js';

const INC_DX = 0x42;
const IN_CODE = { ds: CODE >> 4, es: CODE >> 4, ax: 0x101 * INC_DX };

/** Runs the ten NOPs that follow, and gives how many of them had become INC DX. */
function changed(rig: Rig): number {
  rig.step(10);
  return rig.regs.dx;
}

itBothWays('nothing is prefetched between the elements of a locked REP', (start) => {
  const clocksOfMovAfter = (prefix: string) => {
    // jmp $+2; PREFIX rep stosb; mov ax, 1
    const rig = start(`EB 00 ${prefix} F3 AA B8 01 00`, { width: 8, regs: { cx: 10 } });
    rig.step(2);
    return rig.step();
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

  itBothWays('run unchanged after a MOV to one, wherever in CS they lie', (start) => {
    for (const ip of [START, 0x1fc, 0xfffa, 0xfffc]) {
      for (const position of POSITIONS) {
        const bx = (ip + 2 + position) & 0xffff;
        const rig = start('88 07', { width, regs: { ...IN_CODE, ip, bx } }); // mov [bx], al
        rig.step();
        expect(rig.memory[CODE + bx]).toBe(INC_DX);
        expect(changed(rig), `byte ${position} after ${ip}`).toBe(position < size ? 0 : 1);
      }
    }
  });

  itBothWays('run unchanged after a word that overlaps either end', (start) => {
    for (const [position, expected] of [
      [-1, 0],
      [size - 1, 1],
    ]) {
      const rig = start('89 07', { width, regs: { ...IN_CODE, bx: START + 2 + position } });
      rig.step(); // mov [bx], ax
      expect(changed(rig)).toBe(expected);
    }
  });

  itBothWays('run unchanged after a REP STOS over itself and them', (start) => {
    const rig = start('F3 AA', { width, regs: { ...IN_CODE, di: START - 20, cx: 32 } });
    rig.step();
    expect([rig.regs.cx, changed(rig)]).toEqual([0, 10 - size]);
  });

  itBothWays('are fetched again after a jump', (start) => {
    const rig = start('88 07  EB 00', { width, regs: { ...IN_CODE, bx: START + 4 } });
    rig.step(2); // mov [bx], al; jmp $+2
    expect(changed(rig)).toBe(1);
  });

  itBothWays('are fetched again after an interrupt', (start) => {
    const rig = start('88 07', { width, regs: { ...IN_CODE, bx: START + 2 } }); // mov [bx], al
    rig.step();
    rig.cpu.pins.NMI.pulse();
    rig.step(2);
    expect(changed(rig)).toBe(1);
  });

  itBothWays('are part of the saved state', (start) => {
    const rig = start('88 07', { width, regs: { ...IN_CODE, bx: START + 3 } }); // mov [bx], al
    rig.step();
    const twin = start('', { width });
    twin.memory.set(rig.memory);
    twin.cpu.restore(rig.cpu.save());
    expect(changed(twin)).toBe(0);
  });

  it('run unchanged after another master writes to one', () => {
    for (const position of POSITIONS) {
      const rig = new Rig('', { width, isWatched: true });
      rig.bus.poke(CODE + START + position, INC_DX);
      expect(changed(rig)).toBe(position < size ? 0 : 1);
    }
  });

  it('run unchanged after a remap', () => {
    const rig = new Rig('', { width, isWatched: true });
    rig.bus.beforeChange();
    rig.memory.fill(INC_DX, CODE + START, CODE + START + 10);
    expect(changed(rig)).toBe(10 - size);
  });
});

itBothWays('a byte that an emptied queue has not reached yet runs as changed', (start) => {
  // jmp $+2; stosb. The jump brings two bytes, and the 6 free clocks of STOSB three more.
  for (const [position, expected] of [
    [3, 0],
    [4, 1],
  ]) {
    const rig = start('EB 00  AA', { regs: { ...IN_CODE, di: START + 3 + position } });
    rig.step(2);
    expect(changed(rig)).toBe(expected);
  }
});

it('an observer sees one byte fetched at an odd target, and words after it', () => {
  const { cpu, bus } = new Rig('EB 0F', { isWatched: true }); // jmp $+11h
  bus.accesses.length = 0;
  cpu.step();
  cpu.step();
  const offsets = bus.addresses('fetch').map((address) => address - CODE - START);
  expect(offsets).toEqual([0x11, 0x12]);
});

it("an observer sees a handler's first fetch as the last cycle of its entry", () => {
  const { cpu, bus, regs } = new Rig('', { isWatched: true });
  cpu.pins.NMI.pulse();
  cpu.step();
  expect(bus.accesses.at(-1)).toEqual({ kind: 'fetch', address: 16 * regs.cs + regs.ip });
});
