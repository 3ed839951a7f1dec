import { physicalAddress } from '@am186/device';
import type { Machine } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { HANDLER, HLT, IRET, word } from '../trace/code.fixture.js';
import { CallStack } from './call-stack.js';
import { addressOf, atCase, names, symbols } from './cases.fixture.js';
import { formatCallStack } from './format.js';
import type { StackFrame } from './stack-frame.js';

const PROBES = symbols.names.filter((name) => name.includes('.probe')).map(addressOf);

function tracked(machine: Machine): CallStack {
  const stack = new CallStack(machine);
  stack.attach();
  return stack;
}

/** The stack at each probe that a case passes. */
function probed(
  machine: Machine,
  run = () => void machine.run({ clocks: 10_000 }),
): StackFrame[][] {
  const stack = tracked(machine);
  const found: StackFrame[][] = [];
  for (const address of PROBES) machine.cpu.onExecute(address, () => found.push(stack.frames()));
  run();
  return found;
}

/** Runs with an NMI before every instruction that allows one. The handler is an IRET. */
function runInterrupted(machine: Machine): void {
  const { cpu } = machine;
  machine.writeMemory(2 * 4, [...word(HANDLER), 0, 0]);
  machine.writeMemory(HANDLER, [IRET]);
  let taken = 0;
  cpu.observe((step) => {
    if (step.interrupt?.cause === 'nmi') taken++;
    if (step.bytes.length === 0 || physicalAddress(step) === HANDLER) return;
    if (step.bytes[0] === HLT) return;
    machine.setPin('NMI', 'high');
    machine.setPin('NMI', 'low');
  });
  machine.run({ clocks: 100_000 });
  expect(taken).toBeGreaterThan(cpu.instructions / 3);
}

const CAUGHT = ['catches main', 'leaf catches main', 'main'];
const TASKS = ['task', 'first_work first_task', 'task_work task', 'task', 'first_work first_task'];
const ON_OWN_STACK = ['leaf moves_stack asks main', 'asks main'];

describe('a call stack', () => {
  // biome-ignore format: one line for each group
  it.each(Object.entries({
    calls: [
      'leaf distant main', 'leaf distant main', 'leaf main',
      'leaf takes_word main', 'leaf takes_many main', 'main',
    ],
    interrupts: [
      'leaf handler chains main', 'chains main', 'leaf keeps_flags main',
      'leaf handler main', 'skips_opcode main', 'main',
    ],
    jumps: ['jumps main', 'jumps main', 'jumps main', 'leaf jumps main', 'leaf jumps main', 'main'],
    popped: [
      'near_probe has_locals main', 'has_locals main', 'leaf has_locals main',
      'far_probe has_locals main', 'has_locals main', 'leaf widens has_locals main',
      'leaf prints has_locals main', 'leaf prints has_locals main',
      'leaf skips_word has_locals main', 'has_locals main', 'main',
    ],
    longjmp_by_jmp: CAUGHT,
    longjmp_by_iret: CAUGHT,
    longjmp_by_ret: CAUGHT,
    tasks_by_ret: TASKS,
    tasks_by_iret: TASKS,
    tasks_on_kernel_stack: TASKS,
    own_stack: [...ON_OWN_STACK, ...ON_OWN_STACK, ...ON_OWN_STACK, 'main'],
    wrap: ['leaf distant main', 'leaf takes_word main', 'main'],
  }))('has the true callers in the case "%s", wherever it is interrupted', (name, expected) => {
    expect(probed(atCase(name)).map(names)).toEqual(expected);
    const machine = atCase(name);
    expect(probed(machine, () => runInterrupted(machine)).map(names)).toEqual(expected);
  });

  it('gives each frame its entry, its return address and its SP', () => {
    const [far, near] = probed(atCase('calls'));
    const main = addressOf('case_calls');
    const figures = ({ location, site, entry, enteredBy, sp }: StackFrame) => [
      ...[physicalAddress(site), physicalAddress(location), entry, enteredBy?.kind, sp],
    ];
    const [leaf, distant] = [addressOf('leaf'), addressOf('distant')];
    expect(far.map(figures)).toEqual([
      [leaf, leaf, leaf, 'call', 0x8000 - 6],
      [distant, distant + 3, distant, 'far-call', 0x8000 - 4],
      [main, main + 5, undefined, undefined, 0x8000],
    ]);
    // PUSH CS belongs to the return address.
    expect(figures(near[2])).toEqual([main + 6, main + 9, undefined, undefined, 0x8000]);
  });

  it('names the source of each handler, and knows where an exception returns to', () => {
    const [chained, , , divided, undefinedOpcode] = probed(atCase('interrupts'));
    expect(chained[2].enteredBy).toEqual({ kind: 'int', type: 0x40, source: 'software INT' });
    expect(chained[2].sp).toBe(0x8000 - 6);
    expect(divided[1].enteredBy).toEqual({ kind: 'exception', type: 0, source: 'divide error' });
    expect(undefinedOpcode[1].location).toEqual(undefinedOpcode[1].site);

    const ticked = probed(atCase('timer')).find((frames) => names(frames).startsWith('ack')) ?? [];
    expect(ticked[1].enteredBy).toEqual({ kind: 'request', type: 8, source: 'timer 0' });
    expect(ticked[2].site).toEqual(ticked[2].location);
    expect(formatCallStack(ticked, symbols)[1]).toMatch(
      /^#1 {2}FF80:\w{4} \(on_timer\+1h\), in the handler of type 08h \(timer 0\)$/,
    );
  });

  it('is emptied by a reset, and has unknown callers after a restore or a late start', () => {
    const machine = atCase('calls');
    const stack = tracked(machine);
    machine.cpu.onExecute(addressOf('leaf'), () => machine.stop());
    machine.run();
    const snapshot = machine.save();
    expect(names(tracked(machine).frames())).toBe('leaf ?');
    machine.restore(snapshot);
    expect(formatCallStack(stack.frames()).at(-1)).toBe('... earlier calls were not recorded');
    machine.reset();
    machine.run();
    expect(names(stack.frames())).toBe('leaf start');
  });

  it('keeps its frames while it is detached, only if the machine stands still', () => {
    const machine = atCase('calls');
    const stack = new CallStack(machine);
    for (const expected of ['distant main', 'leaf distant main']) {
      const detach = stack.attach();
      machine.step();
      expect(names(stack.frames())).toBe(expected);
      detach();
    }
    machine.step();
    stack.attach();
    expect(names(stack.frames())).toBe('distant ?');
  });

  it('holds a deep recursion whole, and prints its two ends', () => {
    const machine = atCase('recursion');
    machine.cpu.regs.cx = 10_000;
    const stack = tracked(machine);
    machine.cpu.onExecute(addressOf('recurses.done'), () => machine.stop());
    machine.run();
    const lines = formatCallStack(stack.frames(), symbols);
    expect([lines.length, lines[12]]).toEqual([17, `... ${10_001 - 16} more frames`]);
    expect(lines[16]).toMatch(/^#10000 .* \(case_recursion\)$/);
  });

  it('drops its frames once stacks cover more than 256 KB, and says so', () => {
    const machine = atCase('overflow');
    const stack = tracked(machine);
    expect(machine.run({ seconds: 1 })).toBe('halted');
    const frames = stack.frames();
    expect(frames.length).toBeLessThanOrEqual(4096);
    expect(frames.at(-1)?.hasUnknownCallers).toBe(true);
  });
});
