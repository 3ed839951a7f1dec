// The instructions that translated code runs without leaving its block, and the refresh cycles that
// it runs through, against an observed run.
import { type DirectMemory, Emitter } from '@am186/device';
import { describe, expect, it, vi } from 'vitest';
import {
  dma,
  forever,
  Lockstep,
  ORIGIN,
  Polled,
  REGISTERS,
  STATUS,
  ticks,
  x86,
} from './engines.fixture.js';
import type { Machine } from './index.js';
import { BOTH_CHIPS, outw, word } from './machine.fixture.js';

const { CDRAM, EDRAM, IMCS, LMCS, MDRAM, T0CMPA, T2CMPA, T2CNT } = REGISTERS;
const SYSTEM_CALL = 0x2000;
/** Vector 80h, and there: sti; inc bp; inc bp; iret */
const KERNEL = { [4 * 0x80]: x86`${word(SYSTEM_CALL)} 00 00`, [SYSTEM_CALL]: x86`FB 45 45 CF` };
const refreshEvery = (clocks: number) => [...outw(CDRAM, clocks), ...outw(EDRAM, 0x8000)];
/** mov cx, 200; adc bp, cx; mov [3000h], bp; mul bp; loop */
const WORK = x86`B9 C8 00 11 CD 89 2E 00 30 F7 E5 E2 F6`;

/** One instruction to a line, so that the test knows where each begins. */
const MIXED = [
  x86`BA ${word(T2CMPA)}`,
  x86`EF`, // out dx, ax
  x86`ED`, // in ax, dx
  x86`E6 ${STATUS}`,
  x86`BE 00 30`,
  x86`6F`, // outsw
  x86`CD 80`,
  x86`9C`, // pushf
  x86`9D`, // popf
  x86`BF 01 31`,
  x86`B9 03 00`,
  x86`F3 A5`, // rep movsw, to an odd address
  x86`B1 04`,
  x86`F3 AA`, // rep stosb
  x86`B1 05`,
  x86`2E F3 A6`, // repe cmpsb from CS
  x86`B1 03`,
  x86`F2 AF`, // repne scasw
  x86`B1 02`,
  x86`F3 26 AD`, // rep lodsw from ES
  x86`F3 A4`, // rep movsb with CX at 0
  x86`01 E8`, // add ax, bp
];

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  it('an interrupt comes before each instruction of a block with ports, INT, IRET and REP', () => {
    const setUp = [...ticks(1204), ...refreshEvery(137)];
    const machines = new Lockstep(chip, { code: [setUp, forever(...MIXED)], memory: KERNEL });
    const starts = MIXED.map((_, n) => ORIGIN + setUp.length + MIXED.slice(0, n).flat().length);
    const returns = new Set<number>();
    machines.warmUp();
    // The period changes, or the interrupts would settle on a few places.
    for (let n = 0; n < 12; n++) {
      machines.each(({ bus, clocks }) => bus.processor.write('io', T0CMPA, 2, 301 + 7 * n, clocks));
      for (const ip of machines.run(100_000, 2).returns) returns.add(ip);
    }
    expect([...returns]).toEqual(
      expect.arrayContaining([...starts, SYSTEM_CALL + 2, SYSTEM_CALL + 3]),
    );
  });

  it('a run can end at each clock of that block', () => {
    const machines = new Lockstep(chip, { code: [forever(...MIXED)], memory: KERNEL }).warmUp();
    const ends = new Set<number>();
    for (let n = 0; n < 150; n++) ends.add(machines.run(1000 + n, 1).reference.cpu.regs.ip);
    expect(ends.size).toBeGreaterThan(MIXED.length - 6);
  });
});

it.each([
  ['at an odd address', 0x7001],
  ['across the end of a page', 0x7003],
  ['round the end of its segment', 0x0002],
  ['in the page of the running code', ORIGIN + 0xf0],
])('an interrupt pushes its frame on a stack that lies %s', (_, sp) => {
  const code = [x86`BC ${word(sp)}`, ticks(900), forever(WORK)];
  const { returns } = new Lockstep('am186er', { code }).warmUp().run(20_000);
  expect(returns.length).toBeGreaterThan(20);
});

it('instructions whose operands were set earlier in their block take the same clocks and traps', () => {
  const code = [
    forever(
      x86`BB 00 30 F0 87 2F`, // mov bx, 3000h; lock xchg [bx], bp, which takes the slow path
      x86`B9 00 00 E3 01 45`, // mov cx, 0; jcxz over an inc
      x86`B1 05 D3 C5 B1 00 D3 E5`, // mov cl, 5; rol bp, cl; mov cl, 0; shl bp, cl
      x86`B8 64 00 BA 00 00 BB 07 00 F7 F3 01 C7`, // 100 / 7, added to DI
      x86`BB 01 30 89 2F 03 37`, // a word at the odd address in BX
      x86`F9 11 F5`, // stc; adc bp, si
      x86`BB 00 00 F7 F3`, // a division by 0
    ),
  ];
  const machines = new Lockstep('am186er', { code }).warmUp().run(20_000);
  expect(new Set(machines.returns)).toEqual(new Set([ORIGIN + code[0].length - 3]));
});

describe('a trace of branches', () => {
  const code = [ticks(900), forever(WORK, x86`CD 21 E8 00 00 58`)]; // int 21h; call $+3; pop ax

  it('may begin and end in the middle of an IRET', () => {
    const machines = new Lockstep('am186er', { code }).warmUp();
    machines.each((machine) => {
      let returns = 0;
      let stop = () => {};
      machine.cpu.pins.IRET.onRise(() => {
        if (++returns % 20 === 5) stop = machines.traceBranches(machine);
        else if (returns % 20 === 15) stop();
      });
    });
    expect(machines.run(30_000).branchCount).toBeGreaterThan(100);
  });

  it('whose listener throws leaves a machine that can go on', () => {
    const machines = new Lockstep('am186er', { code }).warmUp();
    machines.each((machine) => {
      const { cpu } = machine;
      const end = cpu.clock.now + 20_000;
      if (machine !== machines.reference) {
        const stop = cpu.traceBranches(() => {
          throw new Error('from the listener');
        });
        expect(() => cpu.runTo(end)).toThrow('from the listener');
        stop();
      }
      cpu.runTo(end);
    });
  });
});

describe('a device that translated code calls', () => {
  // out STATUS, al; mov bx, 1; add bp, bx
  const code = [forever(x86`E6 ${STATUS} BB 01 00 01 DD`, Array(12).fill(0x46))];
  const whenWritten = (machines: Lockstep, action: (machine: Machine) => void) =>
    machines.each((machine) => {
      let writes = 0;
      (machine.device('polled') as Polled).write = () => {
        if (++writes % 7 === 0) action(machine);
      };
    });

  it.each<[string, (machine: Machine) => void]>([
    [
      'reads and changes registers',
      ({ cpu: { regs } }) => Object.assign(regs, { bp: regs.si ^ regs.flags ^ regs.ip }),
    ],
    ['jumps', ({ cpu }) => Object.assign(cpu.regs, { ip: ORIGIN + 9 })],
    [
      'rewrites the queued code',
      (machine) => machine.writeMemory(ORIGIN + 3, [machine.cpu.regs.si & 0xff]),
    ],
    [
      'rewrites later code',
      (machine) => machine.writeMemory(ORIGIN + 15, [0x46 + (machine.cpu.regs.bp & 1)]),
    ],
    ['stops the run', ({ cpu }) => cpu.stop()],
    ['sets an alarm', ({ cpu }) => cpu.clock.alarm(() => cpu.stop()).set(cpu.clock.now + 20)],
  ])('may do as on the slow path: one that %s', (_, action) => {
    const machines = whenWritten(new Lockstep('am186er', { code }).warmUp(), action);
    const before = machines.reference.cpu.instructions;
    expect(machines.run(30_000, 10).reference.cpu.instructions).toBeGreaterThan(before + 100);
  });

  it.each([
    ['TF', 0x100],
    ['IF', 0x200],
  ])('may change %s, which takes effect at the next boundary', (_, flag) => {
    const machines = new Lockstep('am186er', { code: [refreshEvery(90), ticks(4000), ...code] });
    whenWritten(machines, ({ cpu }) => {
      cpu.regs.flags ^= flag;
    }).run(40_000);
  });

  it('sees the location of its instruction', () => {
    const seen = new Set<number>();
    const machines = new Lockstep('am186er', { code }).warmUp();
    whenWritten(machines, ({ cpu }) => seen.add(cpu.location.ip)).run(5000);
    expect([...seen]).toEqual([ORIGIN]);
  });
});

describe('refresh in batches is the same as one bus grant for each cycle', () => {
  /** Runs in pieces of uneven length, and returns how many slices `auto` needed for each refresh. */
  function slicesPerRefresh(machines: Lockstep, interval: number): number {
    const acquire = vi.spyOn(machines.engines.auto.bus.processor, 'acquire');
    const start = machines.reference.clocks;
    for (let n = 0; n < 10; n++) machines.run(20_000 + 1237 * n, 1);
    return acquire.mock.calls.length / ((machines.reference.clocks - start) / interval);
  }

  it.each([
    ['DRAM', 0x7f3c, 100],
    ['DRAM with room for any instruction between two cycles', 0x7f3c, 311],
    ['DRAM with wait states', 0x7f3f, 29],
    ['PSRAM', 0x7f7c, 31],
  ])('for %s', (_, lmcs, interval) => {
    // PDIR1 gives RFSH its pin.
    const code = [
      outw(0xff78, 0xfdff),
      outw(LMCS, lmcs),
      refreshEvery(interval),
      ticks(15_000),
      forever(WORK),
    ];
    expect(slicesPerRefresh(new Lockstep('am186er', { code }).warmUp(), interval)).toBeLessThan(
      0.3,
    );
  });

  it.each([
    ['reads the refresh counter and a timer', x86`BA ${word(EDRAM)} ED 01 C7 B2 ${T2CNT} ED 01 C7`],
    // mov ax, bp; and ax, 7Fh; add ax, 40; out
    ['changes the interval', x86`89 E8 25 7F 00 05 28 00 BA ${word(CDRAM)} EF`],
    ['stops and starts it', x86`89 E8 25 00 80 BA ${word(EDRAM)} EF`],
    ['changes the wait states', x86`89 E8 25 03 00 0D 3C 7F BA ${word(LMCS)} EF`],
    ['locks the bus', x86`BF 00 40 B9 40 00 F0 F3 AA F0 87 05`],
    ['moves a long string', x86`BE 00 30 BF 00 40 B9 00 03 F3 A5`],
    ['runs a DMA block', dma(0x3000, 0x4001, 300, 0xb607)],
    ['halts', x86`F4`],
  ])('in a program that %s', (_, action) => {
    const code = [
      outw(T2CMPA, 0),
      outw(T2CNT, 0),
      outw(REGISTERS.T2CON, 0xc001),
      refreshEvery(230),
      ticks(19_000),
      forever(WORK, action),
    ];
    expect(slicesPerRefresh(new Lockstep('am186er', { code }).warmUp(), 230)).toBeLessThan(0.9);
  });
});

it('refresh cycles reach a memory whenever it is not directly mapped, however often that changes', () => {
  const code = [outw(MDRAM, 0x8000), refreshEvery(90), forever(WORK, x86`E6 ${STATUS}`)];
  const machines = new Lockstep('am186er', { code });
  const reads = new Map<Machine, number>();
  machines.each((machine) => {
    // Like a flash, which returns its status while it is busy. Each write to STATUS switches it.
    const changes = new Emitter();
    const memory = {
      bytes: machine.bus.pool.allocate(0x400),
      access: 'read-only' as DirectMemory['access'],
      onAccessChange: (listener: () => void) => changes.on(listener),
    };
    const read = () => {
      reads.set(machine, (reads.get(machine) ?? 0) + 1);
      return 0;
    };
    const flash = Object.assign(new Polled(), { name: 'flash', size: 0x400, memory, read });
    machine.bus.attach(flash, { at: 0x80000 });
    (machine.device('polled') as Polled).write = () => {
      memory.access = memory.access === 'none' ? 'read-only' : 'none';
      changes.emit();
    };
  });
  machines.run(300_000, 1);
  const expected = reads.get(machines.reference);
  expect(expected).toBeGreaterThan(1000);
  expect([...reads.values()]).toEqual(Array(4).fill(expected));
});

describe('with internal RAM over SRAM, each write reaches both', () => {
  // The internal RAM is at 8000h, under the stack, and the SRAM beneath shows again at 28000h.
  it.each([
    ['from a store, at the edge too', x86`89 2E 00 90 88 0E 03 90 89 2E FF 7F 89 2E FE 7F`],
    ['from a push and a call', x86`55 E8 00 00 58 58 89 2E 00 90`],
    ['from a short REP', x86`89 E8 BF 00 90 B9 05 00 F3 AB`],
    [
      'from a long REP, in each direction',
      x86`89 E8 BF 81 8E B9 00 02 F3 AB FD BE 00 33 B9 00 02 F3 A5 FC`,
    ],
    ['from DMA', x86`${dma(0x3000, 0x9000, 300, 0xb607)}`],
  ])('%s', (_, writes) => {
    const code = [outw(IMCS, 0x0aff), forever(x86`B9 14 00 11 CD 89 2E 00 30 E2 F8`, writes)];
    const { reference } = new Lockstep('am186er', { code }).warmUp().run(100_000);
    const block = (start: number) =>
      Array.from({ length: 0x400 }, (_, n) => reference.readWord(start + 2 * n));
    expect(block(0x8e00).some(Boolean)).toBe(true);
    expect(block(0x28e00)).toEqual(block(0x8e00));
  });

  it('from a stack that moves out of the internal RAM and back', () => {
    // xor sp, 8000h; push bp; pop ax
    const code = [outw(IMCS, 0x0aff), forever(WORK, x86`81 F4 00 80 55 58`)];
    const { reference } = new Lockstep('am186er', { code }).warmUp().run(100_000);
    expect(reference.readWord(0x2dffe)).toBe(reference.readWord(0xdffe));
    expect(reference.readWord(0x5ffe)).not.toBe(0);
  });

  it('and a watchpoint on the internal RAM above the stack sees each of them', () => {
    // mov bp, 0E800h; mov [bp], ax; inc ax
    const code = [outw(IMCS, 0x0aff), forever(x86`BD 00 E8 89 46 00 40`)];
    const machines = new Lockstep('am186er', { code });
    const writes = new Map<Machine, number>();
    machines.each((machine) =>
      machine.bus.watch({ space: 'memory', first: 0xe800, last: 0xe801 }, () =>
        writes.set(machine, (writes.get(machine) ?? 0) + 1),
      ),
    );
    const { reference } = machines.warmUp().run(20_000);
    expect(writes.get(reference)).toBeGreaterThan(100);
    expect([...writes.values()]).toEqual(Array(4).fill(writes.get(reference)));
  });

  it('even where the SRAM holds translated code, which runs from its repeat', () => {
    // At 2000:9000: add di, 0; retf. Each pass writes CX into that immediate, through 0000:9002.
    const routine = [0x81, 0xc7, 0, 0, 0xcb].map(
      (byte, n) => x86`C6 06 ${word(0x9000 + n)} ${byte}`,
    );
    const code = [
      outw(IMCS, 0x0aff),
      ...routine,
      x86`B9 00 08 9A 00 90 00 20 E2 F9`, // 2048 calls, to make it hot
      x86`B9 64 00 89 0E 02 90 9A 00 90 00 20 E2 F5 EB FE`,
    ];
    const { reference } = new Lockstep('am186er', { code }).run(400_000);
    expect(reference.cpu.regs.di).toBe((100 * 101) / 2);
  });
});
