import { describe, expect, it } from 'vitest';
import type { CpuStep } from './index.js';
import { CODE, IF, INTR_TYPE, Rig, START, TF } from './rig.fixture.js';

function observed(rig: Rig): CpuStep[] {
  const steps: CpuStep[] = [];
  rig.cpu.observe((step) => steps.push(step));
  return steps;
}

it('an observer hears of each instruction once, with its prefixes, its place and its clocks', () => {
  const rig = new Rig('26 F3 AA F8', { regs: { cx: 3 } }); // es rep stosb; clc
  const [steps, start] = [observed(rig), rig.clock.now];
  const clocks = [rig.step(), rig.step()];
  expect(steps).toMatchObject([
    { ip: START, bytes: [0x26, 0xf3, 0xaa], start, clocks: clocks[0], interrupt: undefined },
    { ip: START + 3, bytes: [0xf8], start: start + clocks[0], clocks: 2 },
  ]);
});

it('each way into a handler is told with its type and its cause', () => {
  const entryOf = (code: string, flags: number, prepare?: (rig: Rig) => void) => {
    const rig = new Rig(code, { regs: { flags } });
    const steps = observed(rig);
    prepare?.(rig);
    rig.step(2);
    const { bytes, interrupt } = steps.find((step) => step.interrupt) ?? {};
    return [bytes?.length, interrupt?.type, interrupt?.cause];
  };
  expect(entryOf('CD 21', 0)).toEqual([2, 0x21, 'instruction']);
  expect(entryOf('90', TF)).toEqual([0, 1, 'trace']);
  expect(entryOf('90', 0, ({ cpu }) => cpu.pins.NMI.set(true))).toEqual([0, 2, 'nmi']);
  expect(entryOf('90', IF, ({ cpu }) => cpu.pins.INTR.set(true))).toEqual([
    0,
    INTR_TYPE,
    'request',
  ]);
});

it('an observer sees the bytes that ran, when the queue holds older ones than memory', () => {
  const rig = new Rig('2E 88 07 F8', { regs: { ax: 0xf9, bx: START + 3 } }); // mov [cs:bx], al; clc
  const steps = observed(rig);
  rig.step(2);
  expect([steps[1].bytes, rig.memory[CODE + START + 3]]).toEqual([[0xf8], 0xf9]);
});

it('a breakpoint is told before each start of its instruction, which `stop` prevents', () => {
  const rig = new Rig('40 EB FD', { regs: { ax: 0 } }); // inc ax; jmp back
  const seen: number[] = [];
  const remove = rig.cpu.onExecute(CODE + START, () => {
    if (seen.push(rig.regs.ax) === 3) rig.cpu.stop();
  });
  rig.cpu.run(1000);
  expect([seen, rig.regs.ax, rig.regs.ip]).toEqual([[0, 1, 2], 2, START]);
  rig.step();
  remove();
  rig.cpu.run(1000);
  expect(seen).toHaveLength(3);
  expect(() => rig.cpu.onExecute(0x100000, () => {})).toThrow(RangeError);
});

describe('a REP that a run has left part way through', () => {
  function partWay() {
    const rig = new Rig('F3 AA', { regs: { cx: 100 } }); // rep stosb
    const [steps, start, saved] = [observed(rig), rig.clock.now, rig.cpu.save()];
    rig.cpu.run(50);
    return { rig, cpu: rig.cpu, steps, start, saved };
  }

  it('is shown with its clocks so far, until it ends', () => {
    const { rig, cpu, start } = partWay();
    const clocks = rig.clock.now - start;
    expect(cpu.currentStep).toMatchObject({ ip: START, bytes: [0xf3, 0xaa], start, clocks });
    rig.step();
    expect(cpu.currentStep).toBeUndefined();
  });

  it('is told apart from an entry that cuts it short', () => {
    const { cpu, steps } = partWay();
    cpu.pins.NMI.pulse();
    cpu.step();
    expect(steps).toMatchObject([
      { bytes: [0xf3, 0xaa], interrupt: undefined },
      { bytes: [], interrupt: { cause: 'nmi' }, clocks: 42 },
    ]);
  });

  it('is forgotten at a restore', () => {
    const { cpu, saved } = partWay();
    cpu.restore(saved);
    expect(cpu.currentStep).toBeUndefined();
  });
});
