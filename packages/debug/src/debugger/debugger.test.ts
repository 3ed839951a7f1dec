import { physicalAddress } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, loaded, symbolsOf } from '../machine.fixture.js';
import { Trace } from '../trace/trace.js';
import { Debugger, type DebuggerOptions } from './debugger.js';

const SYMBOLS = symbolsOf('tally', 0xffe0);
const at = (name: string) => SYMBOLS.addressOf(name) as number;
const MILLISECOND = 40_000;
const LONG = { seconds: 1 };

function start(chip = 'am186er', options?: DebuggerOptions) {
  const machine = loaded('tally', { chip });
  const target = new Debugger(machine, options);
  const pc = () => physicalAddress(machine.cpu.regs);
  const runTo = (name: string) => target.run({ ...LONG, to: { address: at(name) } });
  return { machine, target, pc, runTo, word: (name: string) => machine.readWord(at(name)) };
}

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  it('a breakpoint stops before its instruction, each time it is reached', () => {
    const { target, pc, word } = start(chip);
    target.addBreakpoint(at('add_five'));
    for (const total of [0, 5, 10]) {
      expect(target.run(LONG)).toEqual({ why: 'breakpoint', address: at('add_five') });
      expect([pc(), word('total')]).toEqual([at('add_five'), total]);
    }
    expect(target.run({ seconds: 0.01 })).toEqual({ why: 'limit' });
  });

  it('a breakpoint in RAM holds when code is put there later, whatever CS is', () => {
    const { target, machine } = start(chip);
    target.addBreakpoint(at('in_ram') + 1);
    target.run(LONG);
    expect(machine.cpu.regs).toMatchObject({ cs: 0x123, ip: 1 });
  });

  it('a breakpoint is hit however the run is sliced', () => {
    const { target } = start(chip);
    target.addBreakpoint(at('again'));
    const stops = Array.from({ length: 30_000 }, () => target.run({ clocks: 1 }).why);
    expect(stops.filter((why) => why === 'breakpoint')).toHaveLength(3);
  });

  it('a watchpoint stops after the write, and going back, before it', () => {
    const { target, pc, word } = start(chip);
    const watchpoint = { address: at('total'), length: 2 };
    target.addWatchpoint(watchpoint);
    target.run(LONG);
    expect(target.run(LONG)).toMatchObject({ why: 'watchpoint', watchpoint });
    expect([pc(), word('total')]).toEqual([at('added'), 10]);
    for (const total of [5, 0]) {
      expect(target.runBack().why).toBe('watchpoint');
      expect([pc(), word('total')]).toEqual([at('add_five'), total]);
    }
    expect(target.runBack()).toEqual({ why: 'start-of-history' });
    expect(pc()).toBe(0xffff0);
  });

  it('a watchpoint stops between the elements of a REP, and triggers on DMA', () => {
    const { target, machine, pc } = start(chip);
    target.addWatchpoint({ address: at('buffer') + 3 });
    target.addWatchpoint({ address: at('copy') + 7 });
    target.run(LONG);
    expect([pc(), machine.cpu.regs.cx]).toEqual([at('fill'), 12]);
    expect(target.run(LONG)).toMatchObject({ address: at('copy') + 7 });
    expect([...machine.readMemory(at('copy') + 7, 2)]).toEqual([0xa5, 0]);

    target.run({ clocks: 1000 });
    expect(target.runBack()).toMatchObject({ address: at('copy') + 7 });
    expect([...machine.readMemory(at('copy') + 6, 2)]).toEqual([0xa5, 0]);
    target.runBack();
    expect([pc(), machine.cpu.regs.cx]).toEqual([at('fill'), 13]);
    target.stepBack();
    expect([pc(), machine.cpu.regs.cx]).toEqual([at('fill'), 16]);
  });

  it('each step back gives the machine as it was before that step, through interrupts', () => {
    const { target, machine, runTo } = start(chip);
    runTo('on_tick');
    for (let n = 0; n < 3; n++) target.stepBack();
    const look = () => ({ ...machine.cpu.regs, count: machine.cpu.instructions });
    const before = Array.from({ length: 15 }, () => [look(), target.step()][0]);
    expect(before.map(physicalAddress as never).indexOf(at('on_tick'))).toBe(3);
    for (const state of before.reverse()) {
      expect(target.stepBack()).toEqual({ why: 'step' });
      expect(look()).toEqual(state);
    }
  });

  it('no way of stopping, stepping or going back changes the run', () => {
    const plain = loaded('tally', { chip });
    plain.console.send('abc');
    plain.run({ clocks: 6 * MILLISECOND });
    const expected = plain.save();
    const motion = fc.constantFrom('run', 'step', 'stepBack', 'runBack');
    fc.assert(
      fc.property(fc.array(motion, { minLength: 10, maxLength: 25 }), (motions) => {
        const { target, machine } = start(chip);
        target.send('abc');
        const points = [
          target.addBreakpoint(at('on_tick')),
          target.addBreakpoint(at('got')),
          target.addWatchpoint({ address: at('copy') + 2, on: 'access' }),
          target.addWatchpoint({ address: at('total') }),
        ];
        const left = () => ({ clocks: Math.max(0, plain.clocks - machine.clocks) });
        for (const name of motions) target[name](left() as never);
        for (const remove of points) remove();
        target.run(left());
        expect(machine.console.text).toBe('tally\r\nabc');
        expect(JSON.stringify(machine.save().units)).toBe(JSON.stringify(expected.units));
      }),
      { seed: 7, numRuns: 8 },
    );
  });
});

it('a read watchpoint on a polled port triggers on the first read, and no write', () => {
  const { target, machine } = start();
  target.addWatchpoint({ address: 0xff80, space: 'io', on: 'read' });
  target.addWatchpoint({ address: 0xff82, space: 'io', on: 'read' });
  expect(target.run(LONG)).toMatchObject({ address: 0xff82 });
  expect(machine.cpu.regs.dx).toBe(0xff82);
});

it('a step runs a whole REP, and a step over runs a whole call', () => {
  const { target, machine, pc, runTo, word } = start();
  runTo('again');
  expect(target.run({ to: target.returnPoint })).toEqual({ why: 'step' });
  expect([pc(), word('total')]).toEqual([at('called'), 5]);
  runTo('fill');
  expect(target.returnPoint).toBeUndefined();
  target.step();
  expect([pc(), machine.cpu.regs.cx]).toEqual([at('filled'), 0]);
});

it('a replay has the input at the same clocks, and prints nothing twice', () => {
  const { target, machine, word } = start();
  const printed: number[] = [];
  machine.console.onOutput((byte) => printed.push(byte));
  target.addWatchpoint({ address: at('typed') });
  const clocks = [...'xyz'].map((key) => {
    target.run({ clocks: 200 * MILLISECOND });
    target.send(key);
    target.run(LONG);
    return machine.clocks;
  });
  target.run({ clocks: MILLISECOND });
  while (target.runBack().why === 'watchpoint');
  expect(word('typed')).toBe(0xffff);

  target.send('!');
  const again = [...'xyz!'].map(() => [target.run(LONG), machine.clocks, word('typed')].slice(1));
  expect(again.slice(0, 3)).toEqual([...'xyz'].map((key, n) => [clocks[n], key.charCodeAt(0)]));
  target.run({ clocks: MILLISECOND });
  expect(String.fromCharCode(...printed)).toBe('tally\r\nxyz!');
  expect(machine.console.text).toBe('tally\r\nxyz!');
});

it('an instrument is attached only in the present', () => {
  const { target, machine } = start();
  const starts: number[] = [];
  target.attach({ attach: () => machine.cpu.observe(({ start }) => starts.push(start)) });
  for (let n = 0; n < 10; n++) target.step();
  for (let n = 0; n < 4; n++) target.stepBack();
  for (let n = 0; n < 6; n++) target.step();
  expect(starts).toHaveLength(12);
  expect(new Set(starts).size).toBe(12);
});

it('a change in the past discards the later history, and is itself replayed', () => {
  const { target, machine, runTo, word } = start();
  runTo('fill');
  const remove = target.addBreakpoint(at('add_five'));
  target.runBack();
  remove();
  expect([target.isInPast, word('total')]).toEqual([true, 10]);
  target.writeMemory(at('total'), [100, 0]);
  expect(target.history.end).toBe(machine.clocks);
  runTo('fill');
  expect(word('total')).toBe(105);
  target.runBack();
  runTo('fill');
  expect(word('total')).toBe(105);
});

it('a change that fails leaves the machine and its history as they were', () => {
  const { target, machine, runTo } = start();
  runTo('fill');
  target.stepBack();
  const [before, history] = [machine.save(), target.history];
  const fail = () =>
    target.change((changed) => {
      changed.cpu.regs.bx = 77;
      changed.setPin('TDX', 'high');
    });
  expect(fail).toThrow('there is no pin named "TDX"');
  expect([machine.save().units, target.history]).toEqual([before.units, history]);
});

it('code that is patched in the prefetch queue runs as patched', () => {
  const { target, machine, runTo } = start();
  runTo('added');
  target.writeMemory(at('added'), [0x45]); // inc bp
  target.step();
  expect(machine.cpu.regs.bp).toBe(1);
});

it('the past reaches through a halt and a reset', () => {
  const { target, machine, pc } = start();
  target.send('.');
  expect(target.run()).toEqual({ why: 'halted' });
  target.reset();
  target.run({ seconds: 0.01 });
  expect(machine.console.text).toBe('tally\r\n.tally\r\n');
  target.addBreakpoint(at('finish'));
  expect(target.runBack().why).toBe('breakpoint');
  expect(pc()).toBe(at('finish'));
  expect(target.run({ seconds: 0.02 })).toEqual({ why: 'limit' });
  expect(machine.console.text).toBe('tally\r\n.tally\r\n');
});

it('the history keeps within its bound, by thinning and then by forgetting the oldest', () => {
  const historyBytes = 4 * 2 ** 20;
  const { target, machine, word } = start('am186er', { historyBytes });
  target.run({ seconds: 5 });
  expect(target.history.start).toBe(0);
  for (let second = 5; second < 15; second++) {
    target.send('a');
    target.run(LONG);
    expect(target.history.bytes).toBeLessThanOrEqual(historyBytes);
  }
  const [{ start: oldest }, ticks, { clocks }] = [target.history, word('ticks'), machine];
  expect(oldest).toBeGreaterThan(0);
  expect(target.runBack()).toEqual({ why: 'start-of-history' });
  expect(machine.clocks).toBe(oldest);
  target.run({ clocks: clocks - oldest });
  expect([word('ticks'), target.isInPast]).toEqual([ticks, false]);
});

it('a limited search of the past is short, however few instructions it covers', () => {
  const { target, machine, runTo } = start();
  runTo('fill');
  // mov cx, -1; rep lodsb; jmp back
  target.writeMemory(at('fill'), [0xb9, 0xff, 0xff, 0xf3, 0xac, 0xeb, 0xf9]);
  target.addBreakpoint(at('add_five'));
  target.run(LONG);
  const { clocks } = machine;
  expect(target.runBack({ clocks: 100 * MILLISECOND })).toEqual({ why: 'limit' });
  // Checkpoints are 105 ms apart.
  expect(clocks - machine.clocks).toBeGreaterThanOrEqual(100 * MILLISECOND);
  expect(clocks - machine.clocks).toBeLessThan(210 * MILLISECOND);
  expect(target.runBack()).toEqual({ why: 'breakpoint', address: at('add_five') });
});

it('replaying a day of HLT drops no history', () => {
  const { target, runTo } = start('am186er', { historyBytes: 4 * 2 ** 20 });
  runTo('fill');
  target.writeMemory(at('fill'), [0xfb, 0xf4]); // sti; hlt
  target.run({ seconds: 86_400 });
  target.addBreakpoint(at('add_five'));
  const stops = Array.from({ length: 3 }, () => target.runBack({ clocks: MILLISECOND }).why);
  expect(stops).toContain('breakpoint');
  for (let n = 0; n < 20; n++) target.run({ seconds: 60 });
  expect([target.isInPast, target.history.start]).toEqual([true, 0]);
});

it('a flood of input does not take the history past its bound', () => {
  const historyBytes = 4 * 2 ** 20;
  const { target } = start('am186er', { historyBytes });
  for (let n = 0; n < 40_000; n++) target.send('a');
  expect(target.history.bytes).toBeLessThanOrEqual(historyBytes);
});

it('places that do not exist are refused', () => {
  const { target } = start();
  expect(() => target.addBreakpoint(0x100000)).toThrow('do not lie within the memory space');
  expect(() => target.addWatchpoint({ address: 0xffff, length: 2, space: 'io' })).toThrow('io');
  expect(() => target.addWatchpoint({ address: 0, on: 'change' as never })).toThrow('"change"');
  expect(() => target.addWatchpoint({ address: 0, space: 'IO' as never })).toThrow('memory or io');
});

it('a destination with a stack is not reached from deeper in that stack', () => {
  const { target, runTo } = start();
  runTo('again');
  const to = { address: at('added'), stack: target.returnPoint?.stack };
  expect(target.run({ seconds: 0.01, to })).toEqual({ why: 'limit' });
});

it('a reset goes to the entry point that was given', () => {
  const { target, pc } = start('am186er', { entry: { cs: 0xffe0, ip: 0 } });
  target.reset();
  expect(pc()).toBe(0xffe00);
});

it('input that is held for the present counts as waiting', () => {
  const { target } = start();
  target.step();
  target.stepBack();
  target.send('abc');
  expect([target.isInPast, target.waiting]).toEqual([true, 3]);
});

it.each(BOTH_CHIPS)('a trace has each bus cycle once, whatever was replayed: %s', (chip) => {
  const cycles = (goesBack: boolean) => {
    const target = new Debugger(loaded('trace-busy', { chip }));
    const events: unknown[] = [];
    const onEvent = (event: unknown) => events.push(event);
    const detach = target.attach(new Trace(target.machine, { kinds: ['bus'], onEvent }));
    for (let n = 0; n < 12; n++) {
      target.run({ clocks: 70 });
      if (goesBack) target.stepBack();
      target.run({ clocks: target.history.end + 1 - target.machine.clocks });
    }
    detach();
    return events;
  };
  expect(cycles(true)).toEqual(cycles(false));
});
