import { NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  CODE,
  EXTRA,
  FIXED,
  IF,
  INTR_TYPE,
  itBothWays,
  Rig,
  STACK,
  STACK_TOP,
  START,
  TF,
} from './rig.fixture.js';
import { CASCADE_TYPE } from './watched-bus.fixture.js';

const SOURCES = [
  ['NMI', 2],
  ['INTR', INTR_TYPE],
] as const;
const ENABLED = { regs: { flags: IF } };
const TRACED = { regs: { flags: TF } };

/** mov es, ax; mov ss, ax; mov ds, ax; mov ss, [bx]; pop es; pop ss; pop ds. */
const SEGMENT_LOADS = [
  [0x8e, 0xc0],
  [0x8e, 0xd0],
  [0x8e, 0xd8],
  [0x8e, 0x17],
  [0x07],
  [0x17],
  [0x1f],
];

/** Runs freely, not step by step, until a handler has been entered for an interrupt. */
function runToHandler(rig: Rig): Rig['entry'] {
  const stopListening = rig.cpu.pins.INT_TAKEN.onRise(() => rig.cpu.stop());
  rig.cpu.run(2000);
  stopListening();
  return rig.entry;
}

describe('INTR', () => {
  itBothWays('waits for IF, and is forgotten if it falls first', (start) => {
    const rig = start('90 FB'); // nop; sti
    rig.cpu.pins.INTR.set(true);
    rig.step(2);
    rig.cpu.pins.INTR.set(false);
    rig.step(2);
    expect(rig.regs).toMatchObject({ ip: START + 4, sp: STACK_TOP });
  });

  itBothWays('is taken again straight after IRET while it stays high', (start) => {
    const rig = start('90', ENABLED);
    rig.cpu.pins.INTR.set(true);
    expect([runToHandler(rig), runToHandler(rig)]).toEqual(Array(2).fill([INTR_TYPE, START]));
  });

  itBothWays('is taken at the first boundary on or after its clock', (start) => {
    for (const [clocks, nops] of [
      [6, 2],
      [7, 3],
    ]) {
      const rig = start('90', ENABLED);
      rig.after(clocks, () => rig.cpu.pins.INTR.set(true));
      expect(runToHandler(rig)).toEqual([INTR_TYPE, START + nops]);
    }
  });

  itBothWays('is taken straight after the OUT that raises it', (start) => {
    const ports = { read: () => 0, write: () => rig.cpu.pins.INTR.set(true) };
    const rig: Rig = start('90 EE', { ...ENABLED, ports }); // nop; out dx, al
    expect(runToHandler(rig)).toEqual([INTR_TYPE, START + 2]);
  });

  it('reads its type in the second of two acknowledge cycles, if there is no controller', () => {
    const rig = new Rig('90', { ...ENABLED, isWatched: true, interruptController: undefined });
    rig.cpu.pins.INTR.set(true);
    rig.step();
    expect([rig.handler, rig.bus.addresses('acknowledge').length]).toEqual([CASCADE_TYPE, 2]);
  });
});

describe('NMI', () => {
  itBothWays('is latched on a rising edge and ignores IF', (start) => {
    const rig = start('90');
    rig.cpu.pins.NMI.pulse();
    expect(runToHandler(rig)).toEqual([2, START]);
  });

  itBothWays('is taken once while it stays high, and not when it falls', (start) => {
    const rig = start('90');
    rig.cpu.pins.NMI.set(true);
    rig.step(3);
    rig.cpu.pins.NMI.set(false);
    rig.step();
    expect(rig.regs).toMatchObject({ ip: START + 2, sp: STACK_TOP });
  });

  itBothWays('interrupts its own handler', (start) => {
    const rig = start('90');
    for (const depth of [6, 12]) {
      rig.cpu.pins.NMI.pulse();
      rig.step();
      expect([rig.handler, rig.regs.sp]).toEqual([2, STACK_TOP - depth]);
    }
  });
});

itBothWays('INT_TAKEN, NMI_TAKEN and IRET pulse for what they name, and no more', (start) => {
  const rig = start('CD 21', ENABLED); // int 21h
  const { pins } = rig.cpu;
  const pulses: string[] = [];
  for (const name of ['INT_TAKEN', 'NMI_TAKEN', 'IRET']) pins[name].onRise(() => pulses.push(name));
  rig.step(2);
  expect(pulses.splice(0)).toEqual(['IRET']);
  pins.NMI.pulse();
  rig.step(2);
  expect(pulses.splice(0)).toEqual(['INT_TAKEN', 'NMI_TAKEN', 'IRET']);
  pins.INTR.set(true);
  rig.step();
  expect(pulses).toEqual(['INT_TAKEN']);
});

itBothWays('NMI_PENDING is high from the rise of NMI until it is taken', (start) => {
  const rig = start('90');
  const { NMI, NMI_PENDING } = rig.cpu.pins;
  NMI.pulse();
  const saved = rig.cpu.save();
  expect(NMI_PENDING.level).toBe('high');
  rig.step();
  expect(NMI_PENDING.level).toBe('low');
  rig.cpu.restore(saved);
  expect(NMI_PENDING.level).toBe('high');
  rig.cpu.reset();
  expect(NMI_PENDING.level).toBe('low');
});

describe.each(SOURCES)('%s', (pin, type) => {
  const raiseAfter = (rig: Rig, clocks: number) => {
    rig.after(clocks, () => rig.cpu.pins[pin].set(true));
    return runToHandler(rig);
  };

  itBothWays('never comes between a prefix and its instruction', (start) => {
    expect(raiseAfter(start('26 F0 2E 90', ENABLED), 1)).toEqual([type, START + 4]);
  });

  itBothWays('waits one instruction after a MOV or POP to any segment register', (start) => {
    for (const load of SEGMENT_LOADS) {
      expect(raiseAfter(start(load, ENABLED), 1)).toEqual([type, START + load.length + 1]);
    }
  });

  itBothWays('waits out a row of segment loads', (start) => {
    expect(raiseAfter(start('07 1F 07', ENABLED), 1)).toEqual([type, START + 4]);
  });

  itBothWays('does not wait after LES, LDS or a store of a segment register', (start) => {
    for (const code of ['C4 07', 'C5 07', '8C D0']) {
      expect(raiseAfter(start(code, ENABLED), 1)).toEqual([type, START + 2]);
    }
  });

  itBothWays('cuts in between elements, and the REP goes on from its first prefix', (start) => {
    // rep cs movsb, in both orders, and with a prefix twice.
    for (const [code, prefixClocks] of [
      ['F3 2E A4', 2],
      ['2E F3 A4', 2],
      ['26 F3 2E A4', 4],
    ] as const) {
      const rig = start(code, { regs: { flags: IF, cx: 8, si: 0x800 } });
      rig.setWords(CODE + 0x800, 0x0201, 0x0403, 0x0605, 0x0807, 0x0a09);
      expect(raiseAfter(rig, prefixClocks + 8 + 8 * 3)).toEqual([type, START]);
      expect(rig.regs).toMatchObject({ cx: 5, si: 0x803, di: 3 });
      rig.cpu.pins[pin].set(false);
      rig.step(2);
      expect(rig.words(EXTRA, 5)).toEqual([0x0201, 0x0403, 0x0605, 0x0807, 0]);
    }
  });

  itBothWays('returns past a REP if it came in the last element', (start) => {
    const rig = start('F3 AA', { regs: { flags: IF, cx: 3 } }); // rep stosb
    expect(raiseAfter(rig, 6 + 9 * 2 + 1)).toEqual([type, START + 2]);
  });

  itBothWays('ends a halt on its own clock, and returns past the HLT', (start) => {
    const rig = start('F4', ENABLED);
    const began = rig.clock.now;
    expect(raiseAfter(rig, 1000)).toEqual([type, START + 1]);
    expect([rig.clock.now - began, rig.cpu.isHalted]).toEqual([1000 + 42, false]);
  });

  itBothWays('is vectored before a trace, whose handler sees its first address', (start) => {
    const rig = start('90', { regs: { flags: IF | TF } });
    expect(raiseAfter(rig, 1)).toEqual([type, START + 1]);
    rig.step();
    expect(rig.handler).toBe(1);
    expect(rig.stack(6)).toEqual([16 * type, 0x2000, FIXED, START + 1, CODE >> 4, FIXED | IF | TF]);
  });
});

describe('enabling interrupts', () => {
  const pending = (rig: Rig) => {
    rig.cpu.pins.INTR.set(true);
    return runToHandler(rig);
  };

  itBothWays('with STI lets one more instruction run first', (start) => {
    expect(pending(start('90 FB'))).toEqual([INTR_TYPE, START + 3]);
  });

  itBothWays('with STI holds off a request that comes during it, but not NMI', (start) => {
    for (const [pin, entry] of [
      ['INTR', [INTR_TYPE, START + 2]],
      ['NMI', [2, START + 1]],
    ] as const) {
      const rig = start('FB');
      rig.after(1, () => rig.cpu.pins[pin].set(true));
      expect(runToHandler(rig)).toEqual(entry);
    }
  });

  itBothWays('with STI before HLT loses no request', (start) => {
    expect(pending(start('FB F4'))).toEqual([INTR_TYPE, START + 2]);
  });

  itBothWays('with STI before CLI lets nothing in', (start) => {
    const rig = start('FB FA F4');
    expect([pending(rig)[0], rig.cpu.isHalted]).toEqual([undefined, true]);
  });

  itBothWays('with POPF adds no delay', (start) => {
    expect(pending(start('68 00 02  9D'))).toEqual([INTR_TYPE, START + 4]); // push 200h; popf
  });
});

describe('at one boundary', () => {
  itBothWays('the order is exception, NMI, trace, and INTR waits for IF again', (start) => {
    const rig = start('F6 F1', { regs: { flags: IF | TF } }); // div cl, by 0
    rig.after(1, () => {
      rig.cpu.pins.INTR.set(true);
      rig.cpu.pins.NMI.set(true);
    });
    const handlers = Array.from({ length: 7 }, () => rig.step() && rig.handler);
    expect(handlers).toEqual([0, 2, 1, 2, 0, undefined, INTR_TYPE]);
  });

  itBothWays('NMI goes before INTR', (start) => {
    const rig = start('90', ENABLED);
    rig.cpu.pins.INTR.set(true);
    rig.cpu.pins.NMI.set(true);
    expect([runToHandler(rig), runToHandler(rig)]).toEqual([
      [2, START],
      [INTR_TYPE, START],
    ]);
  });
});

describe('tracing', () => {
  /** Runs freely with a trace handler that logs: the offsets that its first few calls return to. */
  const traces = (rig: Rig, count: number) => {
    const offsets: number[] = [];
    rig.cpu.pins.IRET.onRise(() => {
      if (rig.cpu.location.ip === 16) offsets.push(rig.stack(1)[0] - START);
    });
    rig.cpu.run(1000);
    return offsets.slice(0, count);
  };

  itBothWays('follows each instruction, but no prefix and nothing in its handler', (start) => {
    expect(traces(start('90  26 F0 90  EB 01', TRACED), 4)).toEqual([1, 4, 7, 8]);
  });

  itBothWays('starts after the instruction that follows POPF', (start) => {
    expect(traces(start('68 00 01  9D'), 2)).toEqual([5, 6]); // push 100h; popf
  });

  itBothWays('starts after the instruction that follows IRET', (start) => {
    const rig = start('CF');
    rig.setWords(STACK + STACK_TOP, START + 4, CODE >> 4, TF);
    expect(traces(rig, 2)).toEqual([5, 6]);
  });

  itBothWays('still follows the POPF that clears TF', (start) => {
    expect(traces(start('9D 90 90 F4', TRACED), 2)).toEqual([1]);
  });

  itBothWays('skips a MOV or POP to any segment register', (start) => {
    for (const load of SEGMENT_LOADS) {
      expect(traces(start(load, TRACED), 1)).toEqual([load.length + 1]);
    }
  });

  itBothWays('skips WAIT, but not STI or LDS', (start) => {
    expect(traces(start('9B 90  FB  C5 07', TRACED), 3)).toEqual([2, 3, 5]);
  });

  itBothWays('follows each element of a REP, or once if there is none', (start) => {
    const rig = start('F3 26 AC  F3 AC', { regs: { flags: TF, cx: 3 } }); // rep es lodsb; rep lodsb
    expect(traces(rig, 5)).toEqual([0, 0, 3, 5, 6]);
    expect(rig.regs.si).toBe(3);
  });

  itBothWays('sees the first address of the handler of an INT, and no more of it', (start) => {
    expect(traces(start('CD 21', TRACED), 2)).toEqual([0x210 - START, 3]);
  });

  itBothWays('does not end a halt', (start) => {
    const rig = start('F4', TRACED);
    expect([traces(rig, 1), rig.cpu.isHalted]).toEqual([[], true]);
  });
});

describe('HLT', () => {
  it('shows one halt cycle and then leaves the bus alone', () => {
    const { cpu, bus } = new Rig('F4', { isWatched: true });
    cpu.run(1000);
    expect(bus.addresses('halt')).toHaveLength(1);
    expect([bus.accesses.at(-1)?.kind, bus.isHeld]).toEqual(['halt', false]);
  });

  itBothWays('outlasts a masked request, and ends at a reset', (start) => {
    const rig = start('F4');
    const end = rig.clock.now + 1e12;
    rig.cpu.pins.INTR.set(true);
    rig.cpu.runTo(end);
    expect([rig.cpu.isHalted, rig.clock.now, rig.regs.ip]).toEqual([true, end, START + 1]);
    rig.cpu.reset();
    expect(rig.cpu.isHalted).toBe(false);
  });
});

describe('LOCK', () => {
  /** The clocks after the start at which the bus was released, while another master wants it. */
  const releases = (code: string, clocks: number) => {
    const rig = new Rig(code, { isWatched: true, regs: { cx: 3 } });
    const began = rig.clock.now;
    rig.bus.isWanted = true;
    while (rig.clock.now < began + clocks) rig.cpu.run(1);
    return rig.bus.releases.map((at) => at - began).filter((at) => at > 0);
  };

  it('is needed to keep the bus between the elements of a REP', () => {
    expect(releases('F3 A4', 32)).toEqual([16, 24, 32]); // rep movsb
  });

  it('keeps the bus for the whole of a REP, and no longer', () => {
    expect(releases('F0 F3 A4', 37)).toEqual([34, 37]); // lock rep movsb; nop
    expect(releases('F3 F0 A4', 37)).toEqual([34, 37]);
  });

  it('lets go of the bus for an element that waits for ready, so that the wait can end', () => {
    const read = () => {
      Object.assign(rig.bus, { isWanted: true, freeAt: NEVER });
      return 0;
    };
    const ports = { read, write() {} };
    const rig = new Rig('F0 F3 6C', { isWatched: true, ports, regs: { cx: 3 } }); // lock rep insb
    const began = rig.clock.now;
    rig.cpu.run(100);
    expect(rig.bus.releases.at(-1)).toBe(began + 2 + 8 + 8);
  });

  it('still holds the bus when an alarm from inside its instruction rings', () => {
    const rig = new Rig('F0 87 07', { isWatched: true }); // lock xchg [bx], ax
    const held: boolean[] = [];
    rig.after(10, () => held.push(rig.bus.isHeld));
    rig.step();
    expect([...held, rig.bus.isHeld]).toEqual([true, false]);
  });

  it('lets an interrupt into a REP, which frees the bus', () => {
    const rig = new Rig('F0 F3 A4', { isWatched: true, regs: { cx: 9 } });
    rig.after(20, () => rig.cpu.pins.NMI.set(true));
    expect([runToHandler(rig), rig.bus.isHeld]).toEqual([[2, START], false]);
  });
});

it('IRET is announced at the end of its three reads, however long the slice', () => {
  const rig = new Rig('90 90 CF'); // nop; nop; iret
  const began = rig.clock.now;
  const times: number[] = [];
  rig.cpu.pins.IRET.onRise(() => times.push(rig.clock.now - began));
  rig.cpu.run(30);
  expect(times).toEqual([3 + 3 + 28]);
});

describe('an interrupt controller', () => {
  it('gives a type of eight bits', () => {
    const rig = new Rig('90', { ...ENABLED, interruptController: { acknowledge: () => 0x121 } });
    rig.cpu.pins.INTR.set(true);
    rig.step();
    expect(rig.handler).toBe(0x21);
  });

  it('is told the same top of the stack at an entry and at its IRET', () => {
    const tops: number[] = [];
    const interruptController = {
      acknowledge: (_runCycle: unknown, top: number) => tops.push(top) && INTR_TYPE,
      noteReturn: (top: number) => tops.push(top),
    };
    const rig = new Rig('90', { ...ENABLED, interruptController });
    rig.cpu.pins.INTR.set(true);
    rig.step(2);
    expect(tops).toEqual([STACK + STACK_TOP, STACK + STACK_TOP]);
  });

  it('can read IF on its pin', () => {
    const rig = new Rig('FB');
    const before = rig.cpu.pins.IF.level;
    rig.step();
    expect([before, rig.cpu.pins.IF.level]).toEqual(['low', 'high']);
  });
});

describe('a reset', () => {
  it('keeps a request that is still on INTR', () => {
    const rig = new Rig('');
    rig.cpu.pins.INTR.set(true);
    rig.cpu.reset();
    rig.regs.flags = IF;
    rig.step();
    expect(rig.handler).toBe(INTR_TYPE);
  });

  it('ends the shadow of a segment load', () => {
    const rig = new Rig('1F'); // pop ds
    rig.step();
    rig.cpu.reset();
    rig.cpu.pins.NMI.pulse();
    rig.step();
    expect(rig.entry).toEqual([2, 0]);
  });
});
