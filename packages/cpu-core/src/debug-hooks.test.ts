import { describe, expect, it } from 'vitest';
import { CODE, CpuFixture, IF, INTR_TYPE, START, TF } from './cpu.fixture.js';
import type { CpuStep } from './index.js';

function observed(fixture: CpuFixture): CpuStep[] {
  const steps: CpuStep[] = [];
  fixture.cpu.observe((step) => steps.push(step));
  return steps;
}

it('an observer is called for each instruction once, with its prefixes, its place and its clocks', () => {
  const fixture = new CpuFixture('26 F3 AA F8', { regs: { cx: 3 } }); // es rep stosb; clc
  const [steps, start] = [observed(fixture), fixture.clock.now];
  const clocks = [fixture.step(), fixture.step()];
  expect(steps).toMatchObject([
    { ip: START, bytes: [0x26, 0xf3, 0xaa], start, clocks: clocks[0], interrupt: undefined },
    { ip: START + 3, bytes: [0xf8], start: start + clocks[0], clocks: 2 },
  ]);
});

it('each way into a handler is reported with its type and its cause', () => {
  const entryOf = (code: string, flags: number, prepare?: (fixture: CpuFixture) => void) => {
    const fixture = new CpuFixture(code, { regs: { flags } });
    const steps = observed(fixture);
    prepare?.(fixture);
    fixture.step(2);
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
  const fixture = new CpuFixture('2E 88 07 F8', { regs: { ax: 0xf9, bx: START + 3 } }); // mov [cs:bx], al; clc
  const steps = observed(fixture);
  fixture.step(2);
  expect([steps[1].bytes, fixture.memory[CODE + START + 3]]).toEqual([[0xf8], 0xf9]);
});

it('a breakpoint fires before each start of its instruction, which `stop` prevents', () => {
  const fixture = new CpuFixture('40 EB FD', { regs: { ax: 0 } }); // inc ax; jmp back
  const seen: number[] = [];
  const remove = fixture.cpu.onExecute(CODE + START, () => {
    if (seen.push(fixture.regs.ax) === 3) fixture.cpu.stop();
  });
  fixture.cpu.run(1000);
  expect([seen, fixture.regs.ax, fixture.regs.ip]).toEqual([[0, 1, 2], 2, START]);
  fixture.step();
  remove();
  fixture.cpu.run(1000);
  expect(seen).toHaveLength(3);
  expect(() => fixture.cpu.onExecute(0x100000, () => {})).toThrow(RangeError);
});

describe('a REP that a run has left part way through', () => {
  function partWay() {
    const fixture = new CpuFixture('F3 AA', { regs: { cx: 100 } }); // rep stosb
    const [steps, start, saved] = [observed(fixture), fixture.clock.now, fixture.cpu.save()];
    fixture.cpu.run(50);
    return { fixture, cpu: fixture.cpu, steps, start, saved };
  }

  it('is shown with its clocks so far, until it ends', () => {
    const { fixture, cpu, start } = partWay();
    const clocks = fixture.clock.now - start;
    expect(cpu.currentStep).toMatchObject({ ip: START, bytes: [0xf3, 0xaa], start, clocks });
    fixture.step();
    expect(cpu.currentStep).toBeUndefined();
  });

  it('is reported separately from an entry that cuts it short', () => {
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

it.each(['unmap', 'withhold'])("a breakpoint's page is unmapped through the bus's %s", (name) => {
  const { cpu, bus } = new CpuFixture('90', { isObserved: true });
  const calls: unknown[] = [];
  Object.assign(bus, {
    [name](first: number, last: number) {
      calls.push([this === bus, first, last]);
      return () => calls.push('mapped again');
    },
  });
  cpu.onExecute(0x1234, () => {})();
  expect(calls).toEqual([[true, 0x1234, 0x1234], 'mapped again']);
});
