import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Rig, type RigOptions } from './index.js';
import { firmware } from './rig.fixture.js';
import { Script } from './script/index.js';

const MAP = readFileSync(new URL('../firmware/callers.map', import.meta.url));

/** A rig whose firmware waits for its command. The map counts from 0, and is placed on the ROM. */
function booted(options?: RigOptions): Rig {
  const rig = new Rig(options).load(firmware('callers')).loadSymbols(MAP);
  rig.runFor('100us');
  return rig;
}

function failure(run: () => unknown): string {
  try {
    run();
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error('it did not fail');
}

const report = (rig: Rig) => failure(() => rig.waitFor('never', { within: '1ms' }));
/** The routine of each frame in some text. */
const routines = (text: string | string[]) =>
  [...String(text).matchAll(/#\d+ +\w+:\w+ \W(\w+)/g)].map(([, name]) => name);

describe.for(['replay', 'live'] as const)('with callStack: %s', (callStack) => {
  it('a failed wait shows the callers now, and those of each diagnostic', () => {
    const rig = booted({ callStack });
    expect(routines(report(rig))).toEqual(['get_char', 'main', 'start']);
    rig.send('b');
    const [now, diagnostics] = report(rig).split('  Diagnostics  ');
    expect(now).toMatch(/^ {2}Call stack {3}#0 /m);
    expect(routines(now)).toEqual(['spin', 'command_b', 'main', 'start']);
    expect(routines(diagnostics)).toEqual(['outport', 'command_b', 'main', 'start']);
  });

  it("a fork has its parent's callers and those of its diagnostics", () => {
    const parent = booted({ callStack });
    const other = parent.fork();
    parent.send('a');
    other.send('b');
    for (const rig of [parent, other]) rig.runFor('1ms');
    const fork = parent.fork();
    expect(routines(other.callStack())).toEqual(['spin', 'command_b', 'main', 'start']);
    expect(routines(fork.callStack())).toEqual(['spin', 'command_a', 'main', 'start']);
    expect(routines(fork.callStack(fork.diagnostics[0]))[1]).toBe('command_a');
  });
});

it('a deferred diagnostic gets no stack, although the routine of its write is running again', () => {
  const rig = booted({ callStack: 'live' });
  rig.send('t');
  rig.runFor('50ms');
  const [diagnostic] = rig.diagnostics;
  expect(diagnostic.code).toBe('prescaler-off');
  expect(rig.callStack(diagnostic)).toEqual([]);
});

it('after a change that a replay lacks, only a live stack is shown', () => {
  const [replayed, live] = [booted(), booted({ callStack: 'live' })];
  for (const { machine } of [replayed, live]) machine.console.send('a');
  const text = report(replayed);
  expect(routines(text)).toEqual([]);
  expect(text).toContain('Call stack   not known, because the machine was changed directly');
  expect(() => replayed.callStack()).toThrow("callStack: 'live'");
  expect(routines(report(live)).slice(0, 2)).toEqual(['spin', 'command_a']);
});

it('the call stack can be turned off, and a wrong choice is refused', () => {
  expect(report(booted({ callStack: 'off' }))).not.toContain('Call stack');
  expect(() => new Rig({ callStack: true as never })).toThrow('choose from replay, live, off');
});

it("a script's failed wait shows the callers", () => {
  const { machine } = new Rig().load(firmware('callers'));
  const script = new Script(machine, '- send: a\n- wait: { text: never, within: 1ms }');
  // spin and outport, each with three callers.
  expect(
    failure(() => script.run())
      .match(/#\d/g)
      ?.join(''),
  ).toBe('#0#1#2#3#0#1#2#3');
});
