import { Sram } from '@am186/parts';
import { BOARDS, type BoardDefinition, type Machine } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { Debugger } from '../debugger/debugger.js';
import { StallWatcher } from '../stall/watcher.js';
import { haveSameState } from '../trace/code.fixture.js';
import { CallStack } from './call-stack.js';
import { addressOf, atCase, names } from './cases.fixture.js';
import type { StackFrame } from './stack-frame.js';

const AT_READ = 'maybe_reads busy main';

function stopAt(machine: Machine, name: string): void {
  const remove = machine.cpu.onExecute(addressOf(name), () => machine.stop());
  machine.run({ clocks: 100_000 });
  remove();
}

describe("a debugger's call stack", () => {
  it('is after each step back what it was on the way forwards, across task switches', () => {
    const target = new Debugger(atCase('tasks_on_kernel_stack'));
    const forwards: StackFrame[][] = [];
    for (let n = 0; n < 32; n++) {
      forwards.push(target.callStack());
      target.step();
    }
    expect(forwards.map(names)).toContain('choose kernel switch_by_int task_work task');
    for (const frames of forwards.toReversed()) {
      target.stepBack();
      expect(target.callStack()).toEqual(frames);
    }
  });

  it('is right on each side of a checkpoint, when it is first asked for in the past', () => {
    const machine = atCase('recursion');
    machine.cpu.regs.cx = 1000;
    const target = new Debugger(machine);
    target.addBreakpoint(addressOf('recurses.done'));
    target.run();
    // Holding the bus passes the time to the next checkpoint, with 1,000 calls open.
    target.change((one) => one.setPin('HOLD', 'high'));
    target.run({ clocks: 5_000_000 });
    target.change((one) => one.setPin('HOLD', 'low'));
    for (let n = 0; n < 3; n++) target.step();
    const depth = () => (0x8000 - machine.cpu.regs.sp) / 2;
    target.stepBack();
    const { bytes } = target.history;
    expect(target.callStack().length).toBe(depth() + 1);
    expect(target.history.bytes - bytes).toBeGreaterThan(1000 * 4);
    target.stepBack();
    expect([depth() > 990, target.callStack().length]).toEqual([true, depth() + 1]);
    target.addWatchpoint({ address: 0x8000 - 2 * 500 });
    while (target.runBack().why === 'breakpoint');
    expect([depth(), target.callStack().length]).toEqual([499, 500]);
    expect([...target.calledAddresses]).toEqual([addressOf('recurses')]);
  });

  it('survives a change in the past and one that throws, but not a reset', () => {
    const target = new Debugger(atCase('calls'));
    target.callStack();
    for (let n = 0; n < 3; n++) target.step();
    target.stepBack();
    target.writeMemory(0x600, [1]);
    const fails = ({ cpu }: Machine) => {
      cpu.regs.ax = 1;
      throw new Error('refused');
    };
    expect(() => target.change(fails)).toThrow('refused');
    expect(names(target.callStack())).toBe('leaf distant main');
    target.reset();
    expect(target.callStack()).toMatchObject([{ location: { cs: 0xffff, ip: 0 } }]);
  });

  it("can be asked for first in a diagnostic's listener", () => {
    const target = new Debugger(atCase('timer'));
    const found: string[] = [];
    target.machine.onDiagnostic(() => found.push(names(target.callStack())));
    target.run({ clocks: 100_000 });
    expect(found).toEqual([AT_READ]);
  });
});

describe("a stall watcher's call stack", () => {
  it.each(['interpreter', 'translator'] as const)(
    'is that of the instruction with a diagnostic, and changes nothing, on the %s',
    (engine) => {
      const [machine, plain] = [atCase('timer', { engine }), atCase('timer', { engine })];
      const watcher = new StallWatcher(machine);
      const found: StackFrame[][] = [];
      machine.onDiagnostic(() => found.push(watcher.callStack(), watcher.callStack()));
      const live = new CallStack(plain);
      live.attach();
      for (let n = 0; n < 10; n++) {
        for (const one of [machine, plain]) one.run({ clocks: 7001 });
        expect(watcher.callStack()).toEqual(live.frames());
      }
      expect(found.map(names)).toEqual([AT_READ, AT_READ]);
      expect(found[0][0].location).toEqual(machine.diagnostics[0].location);
      expect(haveSameState(machine, plain)).toBe(true);
    },
  );

  it('is that of the execution that traps, in a loop that uses no device', () => {
    const machine = atCase('trap');
    const watcher = new StallWatcher(machine);
    const found: string[] = [];
    machine.onDiagnostic(() => {
      found.push(names(watcher.callStack()), names(watcher.callStack()));
      machine.stop();
    });
    machine.run({ seconds: 1 });
    expect(found).toEqual(Array(2).fill('divides also_divides main'));
    expect(watcher.callStack()).toHaveLength(4);
  });

  it('replays input, also what came after an earlier question', () => {
    const machine = atCase('recursion');
    const watcher = new StallWatcher(machine);
    machine.run({ clocks: 1000 });
    const { length } = watcher.callStack();
    watcher.change(({ cpu }) => Object.assign(cpu.regs, { cx: 50 }));
    stopAt(machine, 'recurses.done');
    expect(watcher.callStack().length - length).toBeOneOf([49, 50]);
  });

  it('starts at the recent checkpoint once the input is too much to keep, and says so', () => {
    const machine = atCase('calls');
    const watcher = new StallWatcher(machine);
    machine.step();
    watcher.send(new Uint8Array(2 ** 20 + 1));
    machine.step();
    expect(names(watcher.callStack())).toBe('leaf distant ?');
  });

  it('has no false callers after a change that it was not told of', () => {
    const machine = atCase('calls');
    const watcher = new StallWatcher(machine);
    machine.reset();
    stopAt(machine, 'leaf');
    expect(names(watcher.callStack())).toBeOneOf(['leaf ?', 'leaf start']);
  });

  it.each(['throws', 'is shared'])('leaves a part alone that %s in a fork', (trouble) => {
    let part: Sram | undefined;
    const board: BoardDefinition = {
      name: 'with one part',
      build(builder) {
        BOARDS[0].build(builder);
        if (part && trouble === 'throws') throw new Error('the port is in use');
        part ??= new Sram(builder.context('extra'), { size: 16 });
        builder.add(part);
      },
    };
    const machine = atCase('calls', { board });
    const watcher = new StallWatcher(machine);
    stopAt(machine, 'leaf');
    part?.write(0, 0x55);
    expect(names(watcher.callStack())).toBe('leaf ?');
    expect(part?.peek(0)).toBe(0x55);
  });
});
