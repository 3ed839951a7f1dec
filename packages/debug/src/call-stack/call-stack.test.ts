import { expect, it } from 'vitest';
import { Debugger } from '../debugger/debugger.js';
import { loaded, symbolsOf } from '../machine.fixture.js';
import { StallWatcher } from '../stall/watcher.js';

it('a debugger and a stall watcher both know the callers', () => {
  const symbols = symbolsOf('profile-calls', 0xfff0);
  const target = new Debugger(loaded('profile-calls'));
  target.addBreakpoint(symbols.addressOf('leaf') ?? 0);
  target.run();
  const machine = loaded('profile-calls');
  const watcher = new StallWatcher(machine);
  machine.run({ clocks: target.machine.clocks });

  const entries = [symbols.addressOf('leaf'), symbols.addressOf('outer'), undefined];
  expect(target.callStack().map(({ entry }) => entry)).toEqual(entries);
  expect(watcher.callStack()).toEqual(target.callStack());
});
