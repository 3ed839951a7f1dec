import { describe, expect, it, vi } from 'vitest';
import { Machine, MachineError } from './index.js';
import {
  BOTH_CHIPS,
  boardWith,
  codes,
  firmware,
  HLT,
  KB,
  loaded,
  NOP,
  outw,
  PORTS,
  rom,
  SPIN,
  STI,
} from './machine.fixture.js';

/** A jump, and its first fetch's three wait states. */
const SPIN_CLOCKS = 14 + 3;

describe.each(BOTH_CHIPS)('a run on the %s', (chip) => {
  const hello = () => loaded(firmware('hello'), { chip });

  it.each([
    { clocks: 40_000 },
    { seconds: 0.001 },
    { clocks: 40_000, seconds: 1 },
    { clocks: 1e9, seconds: 0.001 },
  ])('meets the limit %o at the next instruction boundary, counting from now', (limits) => {
    const machine = loaded(rom(SPIN), { chip });
    for (let round = 0; round < 2; round++) {
      const before = machine.clocks;
      expect(machine.run(limits)).toBe('limit');
      expect(machine.clocks - before).toBeGreaterThanOrEqual(40_000);
      expect(machine.clocks - before).toBeLessThan(40_000 + 2 * SPIN_CLOCKS);
    }
    expect(machine.seconds).toBe(machine.clocks / 40e6);
  });

  it.each([{ clocks: 0 }, { seconds: 0 }])('does nothing in %o', (limits) => {
    const machine = hello();
    expect(machine.run(limits)).toBe('limit');
    expect([machine.clocks, machine.cpu.instructions]).toEqual([0, 0]);
  });

  it('is halted by HLT with interrupts off, and no more time passes', () => {
    const machine = loaded(rom(HLT), { chip });
    expect(machine.run({ seconds: 1 })).toBe('halted');
    const { clocks } = machine;
    expect(clocks).toBeLessThan(100);
    expect(machine.run({ seconds: 1 })).toBe('halted');
    expect(machine.clocks).toBe(clocks);
  });

  it('is idle in HLT with interrupts on, unless it has a time limit to wait for', () => {
    const machine = loaded(rom(STI, HLT), { chip });
    expect(machine.isIdle).toBe(false);
    expect(machine.run()).toBe('idle');
    expect(machine.isIdle).toBe(true);
    const { clocks } = machine;
    expect(machine.run({ seconds: 3600 })).toBe('limit');
    expect(machine.run({ clocks: 5 })).toBe('limit');
    expect(machine.clocks).toBe(clocks + 3600 * 40e6 + 5);
  });

  it.each([{ clocks: 8e15 }, { clocks: Infinity }, { seconds: 1e9 }])(
    'takes %o, which time cannot count up to, as no limit',
    (limits) => {
      expect(loaded(rom(STI, HLT), { chip }).run(limits)).toBe('idle');
    },
  );

  it('searches for each text from where the last match ended', () => {
    const machine = hello();
    expect(machine.run({ until: 'one' })).toBe('matched');
    expect(machine.console.text).toBe('one');
    expect(machine.run({ until: Buffer.from('one') })).toBe('matched');
    expect(machine.console.text).toBe('one two one');
    expect(machine.run({ until: 'two' })).toBe('halted');
  });

  it('finds text that was printed over many runs', () => {
    const machine = hello();
    while (machine.run({ until: 'two', clocks: 500 }) === 'limit');
    expect(machine.console.text).toBe('one two');
  });

  it('finds text that was printed before it began, unless the console was cleared', () => {
    const machine = hello();
    machine.run();
    expect(machine.run({ until: 'two' })).toBe('matched');
    machine.console.clear();
    expect(machine.console.text).toBe('');
    expect(machine.run({ until: 'one' })).toBe('halted');
  });

  it('matches the last byte that leaves a halted chip', () => {
    expect(hello().run({ until: '.' })).toBe('matched');
  });

  it('is stopped by a listener, and goes on afterwards', () => {
    const machine = hello();
    const unsubscribe = machine.console.onOutput(() => machine.stop());
    expect(machine.run()).toBe('stopped');
    expect(machine.console.text).toBe('o');
    unsubscribe();
    machine.stop();
    expect(machine.run()).toBe('halted');
    expect(machine.console.text).toBe('one two one.');
  });

  it('can be stopped at the instruction that causes a diagnostic', () => {
    // nop; mov al, [0]
    const machine = loaded(rom(NOP, [0xa0, 0, 0], NOP, SPIN), { chip });
    machine.onDiagnostic(() => machine.stop());
    expect(machine.run({ clocks: 1000 })).toBe('stopped');
    expect(machine.diagnostics).toMatchObject([{ location: { cs: 0xffc0, ip: 1 } }]);
    expect(machine.cpu.regs.ip).toBe(4);
  });

  it.each(['run', 'step', 'reset'] as const)('refuses %s from a listener', (method) => {
    const machine = hello();
    const unsubscribe = machine.console.onOutput(() => machine[method]());
    expect(() => machine.run()).toThrow(MachineError);
    unsubscribe();
    expect(machine.run()).toBe('halted');
    expect(machine.console.text).toBe('one two one.');
  });

  it('steps one instruction at a time', () => {
    const machine = loaded(rom(NOP, NOP, HLT), { chip });
    const places = [0, 1, 2].map(() => {
      machine.step();
      return machine.cpu.location;
    });
    expect(places).toEqual([0, 1, 2].map((ip) => ({ cs: 0xffc0, ip })));
  });

  it('starts again after a reset, which keeps memory, time and the transcript', () => {
    const machine = hello();
    machine.run();
    machine.writeMemory(0x400, [0x55, 0xaa]);
    const { clocks } = machine;
    machine.reset();
    expect(machine.clocks).toBe(clocks);
    expect(['UMCS', 'SPCT', 'PDIR1'].map((name) => machine.register(name))).toEqual([
      0xf03b, 0, 0xffff,
    ]);
    expect(machine.run()).toBe('halted');
    expect(machine.clocks).toBe(2 * clocks);
    expect(machine.console.text).toBe('one two one.one two one.');
    expect(machine.readWord(0x400)).toBe(0xaa55);
    expect(codes(machine)).toEqual([]);
  });

  it('leaves another machine untouched', () => {
    const [machine, other] = [hello(), hello()];
    const listener = vi.fn();
    other.pin('TXD').onChange(listener);
    machine.run();
    machine.writeMemory(0xfff00, [HLT]);
    expect([other.clocks, other.console.text, other.register('SPCT')]).toEqual([0, '', 0]);
    expect(listener).not.toHaveBeenCalled();
    other.run();
    expect([other.clocks, other.console.text]).toEqual([machine.clocks, 'one two one.']);
  });
});

describe('looking at a machine', () => {
  it('reads and writes memory, ROM too, with no time and no diagnostic', () => {
    const machine = new Machine();
    machine.writeMemory(0xffffe, [0x34, 0x12]);
    expect(machine.readWord(0xffffe)).toBe(0x1234);
    expect([...machine.readMemory(0, 2)]).toEqual([0xff, 0xff]);
    expect([machine.clocks, codes(machine)]).toEqual([0, []]);
  });

  it('names registers in any case, with or without their device', () => {
    const machine = new Machine();
    expect(['RELREG', 'relreg', 'bus.RELREG'].map((name) => machine.register(name))).toEqual([
      0x20ff, 0x20ff, 0x20ff,
    ]);
    expect(machine.register('CS')).toBe(0xffff);
    expect(machine.fields('UMCS')).toEqual({ LB: 7, DA: 0, R2: 0, R: 3 });
  });

  it('refuses to write memory over the control block', () => {
    const machine = loaded(rom(outw(0xfffe, 0x1900), SPIN));
    machine.run({ clocks: 200 });
    expect(() => machine.writeMemory(0x90052, [0])).toThrow('90052h, where the control block is');
  });

  it('reads a register without its side effect', () => {
    const { SPBAUD, PDIR1, SPCT } = PORTS;
    const machine = loaded(rom(outw(SPBAUD, 0), outw(PDIR1, 0xe7ff), outw(SPCT, 0x11), SPIN));
    machine.console.send('A');
    machine.run({ clocks: 1000 });
    expect(machine.register('SPRD')).toBe(0x41);
    expect(machine.fields('SPSTS').RDR).toBe(1);
  });

  it('knows a shared pin by both its names', () => {
    const machine = new Machine();
    expect(machine.pin('txd')).toBe(machine.pin('PIO27'));
  });

  it('drives a pin from outside, and lets it go', () => {
    const machine = new Machine();
    const look = () => [machine.pin('PIO0').level, machine.register('PDATA0') & 1];
    machine.setPin('PIO0', 'low');
    expect(look()).toEqual(['low', 0]);
    machine.setPin('TMRIN1', 'floating');
    expect(look()).toEqual(['pulled-high', 1]);
  });
});

describe('an invalid call', () => {
  const machine = loaded(rom(SPIN), { board: boardWith(KB, KB) });

  it.each<[string, () => unknown]>([
    ['no chip named "z80"; choose from am186er, am188er', () => new Machine({ chip: 'z80' })],
    ['no board named "mine"; choose from generic', () => new Machine({ board: 'mine' })],
    ['no pin named "PIO32"', () => machine.setPin('PIO32', 'low')],
    ['no pin named "constructor"', () => machine.pin('constructor')],
    ['no device named "vga"', () => machine.register('vga.SPCT')],
    ['no register named "UMCS"; choose from SPCT', () => machine.fields('uart.UMCS')],
    ['a run cannot last -1 clocks', () => machine.run({ clocks: -1 })],
    ['a run cannot last NaN seconds', () => machine.run({ seconds: Number.NaN })],
    ['do not lie within 00000h-FFFFFh', () => machine.readWord(0xfffff)],
    ['do not lie within', () => machine.writeMemory(-1, [0])],
    ['do not lie within', () => machine.readMemory(0.5, 1)],
    ['no memory is mapped at 00400h', () => machine.writeMemory(0x400, [0])],
  ])('gets a clear error: %s', (message, call) => {
    expect(call).toThrow(MachineError);
    expect(call).toThrow(message);
  });
});

it('a listener cannot move the start of a run that is under way', () => {
  const machine = loaded(firmware('hello'));
  machine.console.onOutput(() => machine.start({ cs: 0, ip: 0 }));
  expect(() => machine.run({ seconds: 1 })).toThrow('stop the run before starting the machine');
});

it('an argument of the wrong type from plain JavaScript is refused', () => {
  expect(() => new Machine('am188er' as never)).toThrow("{ chip: 'am188er' }");
  expect(() => new Machine().console.send(65 as never)).toThrow('text or bytes, not 65');
  expect(() => new Machine().load(undefined as never)).toThrow('or text, not undefined');
});
