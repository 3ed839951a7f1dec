import { describe, expect, it } from 'vitest';
import { Machine } from './index.js';
import { BOTH_CHIPS, codes, HLT, PORTS } from './machine.fixture.js';

describe.each(BOTH_CHIPS)('a remap under running code on the %s', (chip) => {
  it('lets the queued bytes run, with no diagnostic', () => {
    const machine = new Machine({ chip });
    const code = [
      [0xf6, 0x26, 0, 0], // mul byte [0], which takes long enough to fill the queue
      [0x93], // xchg ax, bx
      [0xef], // out dx, ax: UCS shrinks to 64 KB, and this code is under no select
      [0x46], // inc si
      [HLT],
    ];
    machine.load(Uint8Array.from(code.flat()), { address: 0x80000 });
    machine.start({ cs: 0x8000, ip: 0 });
    Object.assign(machine.cpu.regs, { bx: 0xf03c, dx: PORTS.UMCS });

    expect(machine.run({ clocks: 1000 })).toBe('halted');
    expect(machine.readMemory(0x80006, 1)).toEqual(Uint8Array.of(0xff));
    expect(machine.cpu.regs.si).toBe(1);
    expect(codes(machine)).toEqual([]);
  });
});
