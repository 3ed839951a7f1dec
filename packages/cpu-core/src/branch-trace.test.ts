import { describe, expect, it } from 'vitest';
import { bytes } from './cpu.fixture.js';
import { type Branch, Cpu, type Engine } from './index.js';

const PROGRAM = {
  0: '00 00 20 00', // the divide error's vector
  8: '00 00 20 00', // NMI's
  192: '00 00 20 00', // type 30h's
  256: 'B9 02 00 E2 FE', // mov cx, 2; loop $
  261: 'E8 18 00', // call 120h
  264: '9A 01 00 12 00', // call 0012:0001
  269: 'CD 30', // int 30h
  271: 'F6 F1', // div cl, which is 0
  273: '2E FF 26 30 01', // jmp [cs:130h]
  288: 'C3 CB', // ret; retf
  304: '00 01',
  512: 'CF', // iret
};

/** One pass: the kind, from where, the length, to where, and SP afterwards. */
const PASS = [
  'jump 0:103 2 0:103 1000',
  'call 0:105 3 0:120 ffe',
  'return 0:120 1 0:108 1000',
  'far-call 0:108 5 12:1 ffc',
  'far-return 12:1 1 0:10d 1000',
  'int 0:10d 2 20:0 ffa type 30',
  'iret 20:0 1 0:10f 1000',
  'exception 0:10f 2 20:0 ffa type 0',
  'iret 20:0 1 0:111 1000',
  'jump 0:111 5 0:100 1000',
];

function start(engine: Engine): Cpu {
  const memory = Cpu.createMemory();
  for (const [address, code] of Object.entries(PROGRAM)) memory.set(bytes(code), +address);
  const cpu = Cpu.withMemory(memory, { engine });
  Object.assign(cpu.regs, { cs: 0, ip: 0x100, sp: 0x1000 });
  return cpu;
}

function show({ kind, fromCs, fromIp, length, cs, ip, sp, type }: Branch): string {
  const x = (value: number) => value.toString(16);
  const entered = type !== 0 || kind === 'exception' ? ` type ${x(type)}` : '';
  return `${kind} ${x(fromCs)}:${x(fromIp)} ${length} ${x(cs)}:${x(ip)} ${x(sp)}${entered}`;
}

function trace(cpu: Cpu, jumps = true): string[] {
  const lines: string[] = [];
  cpu.traceBranches((branch) => lines.push(show(branch)), { jumps });
  return lines;
}

const firstDifference = (lines: string[], pass: string[]) =>
  lines.findIndex((line, n) => line !== pass[n % pass.length]);

describe.each(['interpreter', 'auto', 'translator'] as const)('with the engine %s', (engine) => {
  it.each([true, false])('each branch is reported once and in order, with jumps: %s', (jumps) => {
    const [cpu, untraced] = [start(engine), start(engine)];
    const lines = trace(cpu, jumps);
    for (const each of [cpu, untraced]) each.run(2_000_000);
    const pass = PASS.filter((line) => jumps || !line.startsWith('jump'));
    expect(lines.length).toBeGreaterThan(40_000);
    expect(firstDifference(lines, pass)).toBe(-1);
    expect(cpu.translatedInstructions > 0).toBe(engine !== 'interpreter');
    expect(cpu.save()).toEqual(untraced.save());
  });

  it('code that became hot before the trace began is traced, and not after it ends', () => {
    const cpu = start(engine);
    cpu.run(2_000_000);
    while (cpu.regs.ip !== 0x100) cpu.step();
    const lines: string[] = [];
    const stop = cpu.traceBranches((branch) => lines.push(show(branch)));
    cpu.run(500_000);
    stop();
    const { length } = lines;
    cpu.run(2_000_000);
    expect(lines.length).toBe(length);
    expect(length).toBeGreaterThan(10_000);
    expect(firstDifference(lines, PASS)).toBe(-1);
  });

  it('a listener that unsubscribes itself is not called again, and the others miss nothing', () => {
    const cpu = start(engine);
    let calls = 0;
    const stop = cpu.traceBranches(() => {
      if (++calls === 3) stop();
    });
    const lines = trace(cpu);
    cpu.run(5000);
    expect(calls).toBe(3);
    expect(lines.length).toBeGreaterThan(100);
    expect(firstDifference(lines, PASS)).toBe(-1);
  });

  it('the quickest loop loses no branch in the longest slice', () => {
    const memory = Cpu.createMemory();
    memory.set(bytes('FF E0')); // jmp ax
    const cpu = Cpu.withMemory(memory, { engine });
    cpu.regs.cs = 0;
    let count = 0;
    cpu.traceBranches(({ kind }) => {
      if (kind === 'jump') count++;
    });
    cpu.run(1_000_000);
    expect(count).toBe(cpu.instructions);
  });
});

it('with onBatch, the listener gets only the branches that are reported', () => {
  const cpu = start('auto');
  const [lines, stacks] = [[] as string[], new Set<number>()];
  cpu.traceBranches((branch) => lines.push(show(branch)), {
    onBatch(batch) {
      for (let n = 0; n < batch.count; n++) {
        if (batch.kind(n) === 'far-call') batch.report(n);
        if (batch.to(n) === ((0x12 << 16) | 1)) stacks.add(batch.stack(n));
      }
    },
  });
  cpu.run(5000);
  expect([new Set(lines), stacks]).toEqual([new Set([PASS[3]]), new Set([0xffc])]);
});

it('an entry between instructions, a move, a reset and a restore have no length', () => {
  const cpu = start('auto');
  const saved = cpu.save();
  const lines = trace(cpu);
  cpu.pins.NMI.set(true);
  cpu.step();
  Object.assign(cpu.regs, { cs: 1, ip: 2 });
  cpu.flushBranches();
  cpu.restore(saved);
  cpu.flushBranches();
  cpu.reset();
  cpu.flushBranches();
  expect(lines).toEqual([
    'nmi 0:100 0 20:0 ffa type 2',
    'move 20:0 0 1:2 ffa',
    'restore 1:2 0 0:100 1000',
    'reset 0:100 0 ffff:0 0',
  ]);
});
