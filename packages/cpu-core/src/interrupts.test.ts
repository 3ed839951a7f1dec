import { NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import {
  CODE,
  CpuFixture,
  EXTRA,
  FIXED,
  IF,
  INTR_TYPE,
  itOnBothPaths,
  STACK,
  STACK_TOP,
  START,
  TF,
} from './cpu.fixture.js';
import { CASCADE_TYPE } from './observed-bus.fixture.js';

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
function runToHandler(fixture: CpuFixture): CpuFixture['entry'] {
  const stopListening = fixture.cpu.pins.INT_TAKEN.onRise(() => fixture.cpu.stop());
  fixture.cpu.run(2000);
  stopListening();
  return fixture.entry;
}

describe('INTR', () => {
  itOnBothPaths('waits for IF, and is forgotten if it falls first', (start) => {
    const fixture = start('90 FB'); // nop; sti
    fixture.cpu.pins.INTR.set(true);
    fixture.step(2);
    fixture.cpu.pins.INTR.set(false);
    fixture.step(2);
    expect(fixture.regs).toMatchObject({ ip: START + 4, sp: STACK_TOP });
  });

  itOnBothPaths('is taken again straight after IRET while it stays high', (start) => {
    const fixture = start('90', ENABLED);
    fixture.cpu.pins.INTR.set(true);
    expect([runToHandler(fixture), runToHandler(fixture)]).toEqual(
      Array(2).fill([INTR_TYPE, START]),
    );
  });

  itOnBothPaths('is taken at the first boundary on or after its clock', (start) => {
    for (const [clocks, nops] of [
      [6, 2],
      [7, 3],
    ]) {
      const fixture = start('90', ENABLED);
      fixture.after(clocks, () => fixture.cpu.pins.INTR.set(true));
      expect(runToHandler(fixture)).toEqual([INTR_TYPE, START + nops]);
    }
  });

  itOnBothPaths('is taken straight after the OUT that raises it', (start) => {
    const ports = { read: () => 0, write: () => fixture.cpu.pins.INTR.set(true) };
    const fixture: CpuFixture = start('90 EE', { ...ENABLED, ports }); // nop; out dx, al
    expect(runToHandler(fixture)).toEqual([INTR_TYPE, START + 2]);
  });

  it('reads its type in the second of two acknowledge cycles, if there is no controller', () => {
    const fixture = new CpuFixture('90', {
      ...ENABLED,
      isObserved: true,
      interruptController: undefined,
    });
    fixture.cpu.pins.INTR.set(true);
    fixture.step();
    expect([fixture.handler, fixture.bus.addresses('acknowledge').length]).toEqual([
      CASCADE_TYPE,
      2,
    ]);
  });
});

describe('NMI', () => {
  itOnBothPaths('is latched on a rising edge and ignores IF', (start) => {
    const fixture = start('90');
    fixture.cpu.pins.NMI.pulse();
    expect(runToHandler(fixture)).toEqual([2, START]);
  });

  itOnBothPaths('is taken once while it stays high, and not when it falls', (start) => {
    const fixture = start('90');
    fixture.cpu.pins.NMI.set(true);
    fixture.step(3);
    fixture.cpu.pins.NMI.set(false);
    fixture.step();
    expect(fixture.regs).toMatchObject({ ip: START + 2, sp: STACK_TOP });
  });

  itOnBothPaths('interrupts its own handler', (start) => {
    const fixture = start('90');
    for (const depth of [6, 12]) {
      fixture.cpu.pins.NMI.pulse();
      fixture.step();
      expect([fixture.handler, fixture.regs.sp]).toEqual([2, STACK_TOP - depth]);
    }
  });
});

itOnBothPaths('INT_TAKEN, NMI_TAKEN and IRET pulse for what they name, and no more', (start) => {
  const fixture = start('CD 21', ENABLED); // int 21h
  const { pins } = fixture.cpu;
  const pulses: string[] = [];
  for (const name of ['INT_TAKEN', 'NMI_TAKEN', 'IRET']) pins[name].onRise(() => pulses.push(name));
  fixture.step(2);
  expect(pulses.splice(0)).toEqual(['IRET']);
  pins.NMI.pulse();
  fixture.step(2);
  expect(pulses.splice(0)).toEqual(['INT_TAKEN', 'NMI_TAKEN', 'IRET']);
  pins.INTR.set(true);
  fixture.step();
  expect(pulses).toEqual(['INT_TAKEN']);
});

itOnBothPaths('NMI_PENDING is high from the rise of NMI until it is taken', (start) => {
  const fixture = start('90');
  const { NMI, NMI_PENDING } = fixture.cpu.pins;
  NMI.pulse();
  const saved = fixture.cpu.save();
  expect(NMI_PENDING.level).toBe('high');
  fixture.step();
  expect(NMI_PENDING.level).toBe('low');
  fixture.cpu.restore(saved);
  expect(NMI_PENDING.level).toBe('high');
  fixture.cpu.reset();
  expect(NMI_PENDING.level).toBe('low');
});

describe.each(SOURCES)('%s', (pin, type) => {
  const raiseAfter = (fixture: CpuFixture, clocks: number) => {
    fixture.after(clocks, () => fixture.cpu.pins[pin].set(true));
    return runToHandler(fixture);
  };

  itOnBothPaths('never comes between a prefix and its instruction', (start) => {
    expect(raiseAfter(start('26 F0 2E 90', ENABLED), 1)).toEqual([type, START + 4]);
  });

  itOnBothPaths('waits one instruction after a MOV or POP to any segment register', (start) => {
    for (const load of SEGMENT_LOADS) {
      expect(raiseAfter(start(load, ENABLED), 1)).toEqual([type, START + load.length + 1]);
    }
  });

  itOnBothPaths('waits out a row of segment loads', (start) => {
    expect(raiseAfter(start('07 1F 07', ENABLED), 1)).toEqual([type, START + 4]);
  });

  itOnBothPaths('does not wait after LES, LDS or a store of a segment register', (start) => {
    for (const code of ['C4 07', 'C5 07', '8C D0']) {
      expect(raiseAfter(start(code, ENABLED), 1)).toEqual([type, START + 2]);
    }
  });

  itOnBothPaths('cuts in between elements, and the REP goes on from its first prefix', (start) => {
    // rep cs movsb, in both orders, and with a prefix twice.
    for (const [code, prefixClocks] of [
      ['F3 2E A4', 2],
      ['2E F3 A4', 2],
      ['26 F3 2E A4', 4],
    ] as const) {
      const fixture = start(code, { regs: { flags: IF, cx: 8, si: 0x800 } });
      fixture.setWords(CODE + 0x800, 0x0201, 0x0403, 0x0605, 0x0807, 0x0a09);
      expect(raiseAfter(fixture, prefixClocks + 8 + 8 * 3)).toEqual([type, START]);
      expect(fixture.regs).toMatchObject({ cx: 5, si: 0x803, di: 3 });
      fixture.cpu.pins[pin].set(false);
      fixture.step(2);
      expect(fixture.words(EXTRA, 5)).toEqual([0x0201, 0x0403, 0x0605, 0x0807, 0]);
    }
  });

  itOnBothPaths('returns past a REP if it came in the last element', (start) => {
    const fixture = start('F3 AA', { regs: { flags: IF, cx: 3 } }); // rep stosb
    expect(raiseAfter(fixture, 6 + 9 * 2 + 1)).toEqual([type, START + 2]);
  });

  itOnBothPaths('ends a halt on its own clock, and returns past the HLT', (start) => {
    const fixture = start('F4', ENABLED);
    const began = fixture.clock.now;
    expect(raiseAfter(fixture, 1000)).toEqual([type, START + 1]);
    expect([fixture.clock.now - began, fixture.cpu.isHalted]).toEqual([1000 + 42, false]);
  });

  itOnBothPaths('is vectored before a trace, whose handler sees its first address', (start) => {
    const fixture = start('90', { regs: { flags: IF | TF } });
    expect(raiseAfter(fixture, 1)).toEqual([type, START + 1]);
    fixture.step();
    expect(fixture.handler).toBe(1);
    expect(fixture.stack(6)).toEqual([
      16 * type,
      0x2000,
      FIXED,
      START + 1,
      CODE >> 4,
      FIXED | IF | TF,
    ]);
  });
});

describe('enabling interrupts', () => {
  const pending = (fixture: CpuFixture) => {
    fixture.cpu.pins.INTR.set(true);
    return runToHandler(fixture);
  };

  itOnBothPaths('with STI lets one more instruction run first', (start) => {
    expect(pending(start('90 FB'))).toEqual([INTR_TYPE, START + 3]);
  });

  itOnBothPaths('with STI holds off a request that comes during it, but not NMI', (start) => {
    for (const [pin, entry] of [
      ['INTR', [INTR_TYPE, START + 2]],
      ['NMI', [2, START + 1]],
    ] as const) {
      const fixture = start('FB');
      fixture.after(1, () => fixture.cpu.pins[pin].set(true));
      expect(runToHandler(fixture)).toEqual(entry);
    }
  });

  itOnBothPaths('with STI before HLT loses no request', (start) => {
    expect(pending(start('FB F4'))).toEqual([INTR_TYPE, START + 2]);
  });

  itOnBothPaths('with STI before CLI lets nothing in', (start) => {
    const fixture = start('FB FA F4');
    expect([pending(fixture)[0], fixture.cpu.isHalted]).toEqual([undefined, true]);
  });

  itOnBothPaths('with POPF adds no delay', (start) => {
    expect(pending(start('68 00 02  9D'))).toEqual([INTR_TYPE, START + 4]); // push 200h; popf
  });
});

describe('at one boundary', () => {
  itOnBothPaths('the order is exception, NMI, trace, and INTR waits for IF again', (start) => {
    const fixture = start('F6 F1', { regs: { flags: IF | TF } }); // div cl, by 0
    fixture.after(1, () => {
      fixture.cpu.pins.INTR.set(true);
      fixture.cpu.pins.NMI.set(true);
    });
    const handlers = Array.from({ length: 7 }, () => fixture.step() && fixture.handler);
    expect(handlers).toEqual([0, 2, 1, 2, 0, undefined, INTR_TYPE]);
  });

  itOnBothPaths('NMI goes before INTR', (start) => {
    const fixture = start('90', ENABLED);
    fixture.cpu.pins.INTR.set(true);
    fixture.cpu.pins.NMI.set(true);
    expect([runToHandler(fixture), runToHandler(fixture)]).toEqual([
      [2, START],
      [INTR_TYPE, START],
    ]);
  });
});

describe('tracing', () => {
  /** Runs freely with a trace handler that logs: the offsets that its first few calls return to. */
  const traces = (fixture: CpuFixture, count: number) => {
    const offsets: number[] = [];
    fixture.cpu.pins.IRET.onRise(() => {
      if (fixture.cpu.location.ip === 16) offsets.push(fixture.stack(1)[0] - START);
    });
    fixture.cpu.run(1000);
    return offsets.slice(0, count);
  };

  itOnBothPaths('follows each instruction, but no prefix and nothing in its handler', (start) => {
    expect(traces(start('90  26 F0 90  EB 01', TRACED), 4)).toEqual([1, 4, 7, 8]);
  });

  itOnBothPaths('starts after the instruction that follows POPF', (start) => {
    expect(traces(start('68 00 01  9D'), 2)).toEqual([5, 6]); // push 100h; popf
  });

  itOnBothPaths('starts after the instruction that follows IRET', (start) => {
    const fixture = start('CF');
    fixture.setWords(STACK + STACK_TOP, START + 4, CODE >> 4, TF);
    expect(traces(fixture, 2)).toEqual([5, 6]);
  });

  itOnBothPaths('still follows the POPF that clears TF', (start) => {
    expect(traces(start('9D 90 90 F4', TRACED), 2)).toEqual([1]);
  });

  itOnBothPaths('skips a MOV or POP to any segment register', (start) => {
    for (const load of SEGMENT_LOADS) {
      expect(traces(start(load, TRACED), 1)).toEqual([load.length + 1]);
    }
  });

  itOnBothPaths('skips WAIT, but not STI or LDS', (start) => {
    expect(traces(start('9B 90  FB  C5 07', TRACED), 3)).toEqual([2, 3, 5]);
  });

  itOnBothPaths('follows each element of a REP, or once if there is none', (start) => {
    const fixture = start('F3 26 AC  F3 AC', { regs: { flags: TF, cx: 3 } }); // rep es lodsb; rep lodsb
    expect(traces(fixture, 5)).toEqual([0, 0, 3, 5, 6]);
    expect(fixture.regs.si).toBe(3);
  });

  itOnBothPaths('sees the first address of the handler of an INT, and no more of it', (start) => {
    expect(traces(start('CD 21', TRACED), 2)).toEqual([0x210 - START, 3]);
  });

  itOnBothPaths('does not end a halt', (start) => {
    const fixture = start('F4', TRACED);
    expect([traces(fixture, 1), fixture.cpu.isHalted]).toEqual([[], true]);
  });
});

describe('HLT', () => {
  it('shows one halt cycle and then leaves the bus alone', () => {
    const { cpu, bus } = new CpuFixture('F4', { isObserved: true });
    cpu.run(1000);
    expect(bus.addresses('halt')).toHaveLength(1);
    expect([bus.accesses.at(-1)?.kind, bus.isHeld]).toEqual(['halt', false]);
  });

  itOnBothPaths('outlasts a masked request, and ends at a reset', (start) => {
    const fixture = start('F4');
    const end = fixture.clock.now + 1e12;
    fixture.cpu.pins.INTR.set(true);
    fixture.cpu.runTo(end);
    expect([fixture.cpu.isHalted, fixture.clock.now, fixture.regs.ip]).toEqual([
      true,
      end,
      START + 1,
    ]);
    fixture.cpu.reset();
    expect(fixture.cpu.isHalted).toBe(false);
  });
});

describe('LOCK', () => {
  /** The clocks after the start at which the bus was released, while another master wants it. */
  const releases = (code: string, clocks: number) => {
    const fixture = new CpuFixture(code, { isObserved: true, regs: { cx: 3 } });
    const began = fixture.clock.now;
    fixture.bus.isWanted = true;
    while (fixture.clock.now < began + clocks) fixture.cpu.run(1);
    return fixture.bus.releases.map((at) => at - began).filter((at) => at > 0);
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
      Object.assign(fixture.bus, { isWanted: true, freeAt: NEVER });
      return 0;
    };
    const ports = { read, write() {} };
    const fixture = new CpuFixture('F0 F3 6C', { isObserved: true, ports, regs: { cx: 3 } }); // lock rep insb
    const began = fixture.clock.now;
    fixture.cpu.run(100);
    expect(fixture.bus.releases.at(-1)).toBe(began + 2 + 8 + 8);
  });

  it('still holds the bus when an alarm from inside its instruction fires', () => {
    const fixture = new CpuFixture('F0 87 07', { isObserved: true }); // lock xchg [bx], ax
    const held: boolean[] = [];
    fixture.after(10, () => held.push(fixture.bus.isHeld));
    fixture.step();
    expect([...held, fixture.bus.isHeld]).toEqual([true, false]);
  });

  it('lets an interrupt into a REP, which frees the bus', () => {
    const fixture = new CpuFixture('F0 F3 A4', { isObserved: true, regs: { cx: 9 } });
    fixture.after(20, () => fixture.cpu.pins.NMI.set(true));
    expect([runToHandler(fixture), fixture.bus.isHeld]).toEqual([[2, START], false]);
  });
});

it('IRET is signalled at the end of its three reads, however long the slice', () => {
  const fixture = new CpuFixture('90 90 CF'); // nop; nop; iret
  const began = fixture.clock.now;
  const times: number[] = [];
  fixture.cpu.pins.IRET.onRise(() => times.push(fixture.clock.now - began));
  fixture.cpu.run(30);
  expect(times).toEqual([3 + 3 + 28]);
});

describe('an interrupt controller', () => {
  it('gives a type of eight bits', () => {
    const fixture = new CpuFixture('90', {
      ...ENABLED,
      interruptController: { acknowledge: () => 0x121 },
    });
    fixture.cpu.pins.INTR.set(true);
    fixture.step();
    expect(fixture.handler).toBe(0x21);
  });

  it('is given the same top of the stack at an entry and at its IRET', () => {
    const tops: number[] = [];
    const interruptController = {
      acknowledge: (_runCycle: unknown, top: number) => tops.push(top) && INTR_TYPE,
      noteReturn: (top: number) => tops.push(top),
    };
    const fixture = new CpuFixture('90', { ...ENABLED, interruptController });
    fixture.cpu.pins.INTR.set(true);
    fixture.step(2);
    expect(tops).toEqual([STACK + STACK_TOP, STACK + STACK_TOP]);
  });

  it('can read IF on its pin', () => {
    const fixture = new CpuFixture('FB');
    const before = fixture.cpu.pins.IF.level;
    fixture.step();
    expect([before, fixture.cpu.pins.IF.level]).toEqual(['low', 'high']);
  });
});

describe('a reset', () => {
  it('keeps a request that is still on INTR', () => {
    const fixture = new CpuFixture('');
    fixture.cpu.pins.INTR.set(true);
    fixture.cpu.reset();
    fixture.regs.flags = IF;
    fixture.step();
    expect(fixture.handler).toBe(INTR_TYPE);
  });

  it('ends the shadow of a segment load', () => {
    const fixture = new CpuFixture('1F'); // pop ds
    fixture.step();
    fixture.cpu.reset();
    fixture.cpu.pins.NMI.pulse();
    fixture.step();
    expect(fixture.entry).toEqual([2, 0]);
  });
});
