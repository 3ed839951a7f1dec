import type { Machine } from '@am186/system';
import { describe, expect, it, vi } from 'vitest';
import { BOTH_CHIPS } from '../machine.fixture.js';
import { Player } from '../player.js';
import { Recording } from '../recording.js';
import { explainWithHistory } from './explain.js';
import { at, startedAt, symbols } from './stall.fixture.js';
import { StallWatcher } from './watcher.js';

const SINCE = 'executing blank memory since';

function watch(machine: Machine, watcher: StallWatcher, slices: number, clocks = 10_000): void {
  for (let n = 0; n < slices; n++) {
    machine.run({ clocks });
    watcher.sample();
  }
}

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  function explained(label: string, slices = 120, clocks?: number): string[] {
    const machine = startedAt(label, { chip });
    const watcher = new StallWatcher(machine);
    watch(machine, watcher, slices, clocks);
    return watcher.explain({ symbols });
  }

  it('a jump into blank ROM is found, though its trap has led on into RAM', () => {
    expect(explained('bad_jump')).toEqual([
      `${SINCE} the jump at ${at('bad_jump')}`,
      'that leads to C000:0000, where rom holds only FFh',
      expect.stringMatching(/^it is now at 0000:/),
    ]);
  });

  it.each([
    ['bad_call', `the call at ${at('bad_call')}`],
    ['bad_return', `the return at ${at('bad_return.ret')}`],
    ['bad_int', `software INT (type 21h) at ${at('bad_int.int')}, whose vector at 00084h is unset`],
    ['bad_tick', `timer 2 (type 13h) at ${at('bad_tick.spin')}, whose vector at 0004Ch is unset`],
  ])('%s is named by its kind', (label, cause) => {
    expect(explained(label)[0]).toBe(`${SINCE} ${cause}`);
  });

  it('running off the end also names the last jump', () => {
    const lines = explained('run_off');
    expect(lines[0]).toBe(`${SINCE} running off the end of code at ${at('run_off.last')}`);
    expect(lines[2]).toBe(`it came to ${at('run_off.on')} by the jump at ${at('run_off')}`);
  });

  it('a runaway that halts on data is still traced to its jump', () => {
    // The frame begins six bytes below the stack's top at 1000h.
    expect(explained('bad_halt')).toEqual([
      `runaway execution since the jump at ${at('bad_halt.jump')}`,
      'that leads to C000:F4F4, where rom holds only FFh',
      'it is now halted before 0000:0FFB',
    ]);
  });

  it('the last good checkpoint outlasts a long runaway that a handler keeps interrupting', () => {
    expect(explained('bad_late', 1000, 50_000)[0]).toBe(
      `${SINCE} the jump at ${at('bad_late.jump')}`,
    );
  });
});

it.each([0, 49, 53, 57, 70])('input sent after %i samples is replayed', (samples) => {
  const machine = startedAt('poll_input');
  const watcher = new StallWatcher(machine);
  watch(machine, watcher, samples);
  const input = Uint8Array.from('abcdefghijklmnop!', (letter) => letter.charCodeAt(0));
  watcher.send(input);
  input.fill(0);
  expect(watcher.waiting).toBeGreaterThan(0);
  watch(machine, watcher, 100);
  expect(watcher.explain({ symbols })[0]).toBe(`${SINCE} the jump at ${at('poll_receiver.jump')}`);
});

it('a flood of input after the jump does not displace the checkpoint', () => {
  const machine = startedAt('bad_call');
  const watcher = new StallWatcher(machine);
  watch(machine, watcher, 1);
  for (let n = 0; n < 3; n++) watcher.send(new Uint8Array(500_000));
  expect(watcher.waiting).toBe(1_500_000);
  expect(watcher.explain({ symbols })[0]).toBe(`${SINCE} the call at ${at('bad_call')}`);
});

it('it takes one snapshot in fifty samples, and changes nothing in the run', () => {
  const [machine, alone] = [startedAt('poll_ticks'), startedAt('poll_ticks')];
  const watcher = new StallWatcher(machine);
  const save = vi.spyOn(machine, 'save');
  watch(machine, watcher, 149);
  expect(save).toHaveBeenCalledTimes(2);
  alone.run({ clocks: machine.clocks });
  expect(machine.save().units).toEqual(alone.save().units);
});

describe("with a debugger's recording", () => {
  function recorded() {
    const machine = startedAt('bad_late');
    const recording = new Recording(machine, Infinity);
    const player = new Player(machine, recording);
    for (let n = 1; n <= 10; n++) {
      player.runTo(n * 5_000_000);
      player.checkpoint();
    }
    return { machine, player, explain: () => explainWithHistory(machine, recording, { symbols }) };
  }

  it('checkpoints taken during the runaway are skipped', () => {
    expect(recorded().explain()[0]).toBe(`${SINCE} the jump at ${at('bad_late.jump')}`);
  });

  it('a machine that has gone back to before the jump does not report it', () => {
    const { player, explain } = recorded();
    player.rewind(5_000_100);
    expect(explain()[0]).toMatch(/^looping .*bad_late\.work/);
  });

  it('a jump that is just ahead is reported differently from one just made', () => {
    const machine = startedAt('bad_call');
    const recording = new Recording(machine, Infinity);
    const explain = () => explainWithHistory(machine, recording, { symbols })[0];
    expect(explain()).toBe(`about to execute blank memory, after the call at ${at('bad_call')}`);
    machine.step();
    expect(explain()).toBe(`${SINCE} the call at ${at('bad_call')}`);
  });
});
