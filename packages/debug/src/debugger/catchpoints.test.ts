import { physicalAddress } from '@am186/device';
import { Machine } from '@am186/system';
import { expect, it } from 'vitest';
import { loaded, symbolsOf } from '../machine.fixture.js';
import { Debugger } from './debugger.js';

// biome-ignore format: one instruction or two on each line
const CODE = [
  0xb9, 0x10, 0x00, // 1000h: mov cx,10h
  0xa1, 0x00, 0x01, // 1003h: mov ax,[100h], which is the vector of type 40h
  0xe2, 0xfb, // 1006h: loop 1003h
  0xcd, 0x40, // 1008h: int 40h
  0xe4, 0x30, // 100Ah: in al,30h, where nothing responds
  0xf4, // 100Ch: hlt
  0x90, 0xcf, // 100Dh: nop; iret
];

function debugged(engine: 'interpreter' | 'translator') {
  const machine = new Machine({ engine });
  machine.start({ cs: 0, ip: 0x1000 });
  machine.writeMemory(0x1000, CODE);
  machine.writeMemory(0x100, [0x0d, 0x10, 0, 0]);
  const target = new Debugger(machine);
  const after = ({ why }: { why: string }) => [why, physicalAddress(machine.cpu.regs)];
  return { target, after };
}

it.each(['interpreter', 'translator'] as const)(
  'catchpoints stop after their events, and before them going backwards: %s',
  (engine) => {
    const { target, after } = debugged(engine);
    target.addCatchpoint({ on: 'interrupt', type: 0x40 });
    target.addCatchpoint({ on: 'diagnostic' });
    for (const _pass of ['live', 'replayed']) {
      expect(after(target.run())).toEqual(['interrupt', 0x100d]);
      expect(after(target.run())).toEqual(['diagnostic', 0x100c]);
      expect(target.run().why).toBe('halted');
      expect(after(target.runBack())).toEqual(['diagnostic', 0x100a]);
      expect(after(target.step())).toEqual(['diagnostic', 0x100c]);
      expect(after(target.stepBack())).toEqual(['diagnostic', 0x100a]);
      expect(after(target.runBack())).toEqual(['interrupt', 0x1008]);
      target.stepBack();
    }
  },
);

it("a catchpoint on a timer's interrupt stops at the first instruction of each handler", () => {
  const machine = loaded('tally');
  const target = new Debugger(machine);
  target.addCatchpoint({ on: 'interrupt', type: 0x13 });
  const state = () => [physicalAddress(machine.cpu.regs), machine.readWord(0x502)];
  const handler = symbolsOf('tally', 0xffe0).addressOf('on_tick');
  for (const ticks of [0, 1, 2]) {
    expect([target.run({ seconds: 0.01 }).why, ...state()]).toEqual(['interrupt', handler, ticks]);
  }
  for (const _ of [2, 1]) expect(target.runBack().why).toBe('interrupt');
  expect([target.step().why, ...state()]).toEqual(['interrupt', handler, 1]);
});

it('a catchpoint for another type or code, or one that is removed, does not stop the run', () => {
  const { target } = debugged('translator');
  target.addCatchpoint({ on: 'interrupt', type: 0x41 });
  target.addCatchpoint({ on: 'diagnostic', code: 'unset-vector' });
  target.addCatchpoint({ on: 'interrupt', type: 0x40 })();
  expect([target.run().why, target.runBack().why]).toEqual(['halted', 'start-of-history']);
  expect(() => target.addCatchpoint({ on: 'interrupt', type: 256 })).toThrow('no interrupt type');
});
