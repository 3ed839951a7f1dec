import type { Machine } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, loaded } from '../machine.fixture.js';
import { binary, Recorder, recordCycles, running } from './waveform.fixture.js';

/** Sets up a unit of a machine that is at rest. */
function set(machine: Machine, unit: string, values: Record<string, number>): void {
  const device = machine.device(unit);
  for (const [name, value] of Object.entries(values)) {
    const [{ offset }] = device.registers.filter((register) => register.name === name);
    device.write(offset, value);
  }
}

function runFlushing(machine: Machine, recorder: Recorder, clocks: number): void {
  for (let done = 0; done < clocks; done += 100) {
    machine.run({ clocks: 100 });
    recorder.waveform.flush();
  }
}

describe.each(BOTH_CHIPS)('the bus of the %s', (chip) => {
  const is186 = chip === 'am186er';
  const FLOATING = 'z'.repeat(is186 ? 16 : 8);

  function watch(machine = running(undefined, { chip })) {
    return { machine, cycles: recordCycles(machine), recorder: new Recorder(machine, ['bus']) };
  }

  it('marks a refresh, which is a read of an odd address', () => {
    const { machine, cycles, recorder } = watch();
    set(machine, 'refresh', { MDRAM: 0, CDRAM: 100, EDRAM: 0x8000 });
    machine.run({ clocks: 150 });
    recorder.detach();
    const [{ start }] = cycles.filter(({ kind }) => kind === 'refresh');
    expect(['S2', 'S1', 'S0', 'RD'].map((name) => recorder.at(name, start + 1))).toEqual([
      ...'1010',
    ]);
    expect(recorder.at('AD', start)?.at(-1)).toBe('1');
    if (is186) expect(recorder.at('BHE', start)).toBe('1');
    else {
      expect(recorder.edges('RFSH2', 1)).toEqual([
        [start, '0'],
        [start + 4, '1'],
      ]);
    }
  });

  it('pulses RFSH on MCS3 for the seven clocks of a PSRAM refresh, with LCS high', () => {
    const { machine, cycles, recorder } = watch();
    set(machine, 'pio', { PDIR1: 0xfdff });
    set(machine, 'chip-select', { LMCS: 0x0f7c });
    set(machine, 'refresh', { MDRAM: 0, CDRAM: 100, EDRAM: 0x8000 });
    machine.run({ clocks: 150 });
    recorder.detach();
    const [{ start }] = cycles.filter(({ kind }) => kind === 'refresh');
    expect(recorder.edges('MCS3', 1)).toEqual([
      [start, '0'],
      [start + 7, '1'],
    ]);
    expect(recorder.values('LCS')).toBe('1');
    if (!is186) expect(recorder.values('RFSH2')).toBe('1');
  });

  it('runs an acknowledge with status 000, no address and no RD', () => {
    const { machine, cycles, recorder } = watch(running([0xfb, 0xeb, 0xfe], { chip }));
    set(machine, 'icu', { I0CON: 0x0030 });
    machine.setPin('INT0', 'high');
    machine.run({ clocks: 100 });
    recorder.detach();
    const [{ start }] = cycles.filter(({ kind }) => kind === 'acknowledge');
    const levels = ['S2', 'S1', 'S0', 'RD', 'DEN'].map((name) => recorder.at(name, start + 1.5));
    expect(levels).toEqual([...'00010']);
    expect(recorder.at('AD', start)).toBe(FLOATING);
  });

  it('floats through a hold, and reports it before the hold ends', () => {
    const { machine, cycles, recorder } = watch();
    machine.run({ clocks: 50 });
    machine.setPin('HOLD', 'high');
    runFlushing(machine, recorder, 3000);
    expect(recorder.values('HLDA')).toBe('01');
    machine.setPin('HOLD', 'low');
    machine.run({ clocks: 50 });
    recorder.detach();

    const [{ start, clocks }] = cycles.filter(({ kind }) => kind === 'hold');
    const back = start + clocks - 0.5;
    expect(recorder.edges('HLDA', 1)).toEqual([
      [start, '1'],
      [back, '0'],
    ]);
    for (const name of ['RD', 'WR', 'S2', 'DEN', is186 ? 'BHE' : 'WB']) {
      expect(recorder.edges(name, start, back)).toEqual([
        [start, 'z'],
        [back, '1'],
      ]);
    }
    const inHold = ['AD', 'UCS', 'ALE'].map((name) => recorder.at(name, start + 10));
    expect(inHold).toEqual([FLOATING, '1', '0']);
  });

  it('withdraws HLDA for a refresh, and floats on until HOLD falls', () => {
    const { machine, recorder } = watch();
    set(machine, 'refresh', { MDRAM: 0, CDRAM: 200, EDRAM: 0x8000 });
    machine.setPin('HOLD', 'high');
    machine.run({ clocks: 300 });
    recorder.detach();
    const levels = (clock: number) => ['HLDA', 'RD'].map((name) => recorder.at(name, clock));
    expect([levels(199), levels(200), levels(300)]).toEqual([[...'1z'], [...'0z'], [...'0z']]);
  });

  it('floats AD and WR in reset, and fetches from FFFF0h seven clocks after it', () => {
    const { machine, recorder } = watch();
    machine.run({ clocks: 50 });
    machine.setPin('RES', 'low');
    machine.run({ clocks: 50 });
    const rise = machine.clocks;
    machine.setPin('RES', 'high');
    machine.run({ clocks: 50 });
    recorder.detach();
    expect(['AD', 'WR', 'S2'].map((name) => recorder.at(name, rise - 1))).toEqual([
      FLOATING,
      'z',
      '1',
    ]);
    expect(recorder.edges('ALE', rise)[0]).toEqual([rise + 6.5, '1']);
    expect(recorder.at('A', rise + 7)).toBe(binary(0xffff0, 20));
  });

  it.each([30, 5000])('keeps WR low while ready is low for %i clocks', (clocks) => {
    const { machine, cycles, recorder } = watch(loaded('wave-bus', { chip }));
    while (!cycles.some(({ address }) => address === 0x1234)) machine.step();
    machine.setPin('ARDY', 'low');
    while (machine.bus.readyWait?.cycle === undefined) machine.run({ clocks: 1 });
    runFlushing(machine, recorder, clocks);
    const ready = machine.clocks;
    machine.setPin('ARDY', 'high');
    machine.run();
    recorder.detach();
    const [{ start, waits }] = cycles.filter(({ address }) => address === 0x102);
    const t4 = start + 3 + waits;
    expect(t4).toBeGreaterThan(ready);
    expect(recorder.edges('WR', start, t4)).toEqual([
      [start + 1, '0'],
      [t4, '1'],
    ]);
    expect(recorder.edges('ALE', start - 0.5, ready)).toHaveLength(2);
  });

  it('shows a fetch while it waits for ready, and ends the same cycle when ready comes', () => {
    const machine = running(undefined, { chip });
    machine.setPin('ARDY', 'low');
    const { cycles, recorder } = watch(machine);
    runFlushing(machine, recorder, 3000);
    expect(recorder.edges('RD')).toEqual([
      [0, '1'],
      [1, '0'],
    ]);
    machine.setPin('ARDY', 'high');
    machine.run({ clocks: 50 });
    recorder.detach();
    const t4 = cycles[0].start + cycles[0].clocks - 1;
    expect(recorder.edges('RD', 2, t4)).toEqual([[t4, '1']]);
    expect(recorder.edges('A', 0, t4).at(-1)).toEqual([0, binary(0xffff0, 20)]);
  });

  it('slows the cycles and CLKOUTA together in power-save, however often the rate changes', () => {
    const { machine, recorder } = watch();
    const spans = [3, 0, 2, 1].map((power) => {
      set(machine, 'clock', { PDCON: 0x8000 | power });
      const from = machine.boardClock.now / 2;
      machine.run({ clocks: 100 });
      return { from, to: machine.boardClock.now / 2, length: 2 ** power };
    });
    recorder.detach();
    for (const { from, to, length } of spans) {
      const edges = recorder.edges('ALE', from + length, to);
      const [[rise], [fall]] = edges.slice(edges.findIndex(([, level]) => level === '1'));
      expect(fall - rise).toBe(length);
      expect(recorder.edges('CLKOUTA', rise, fall)).toEqual([
        [rise, '1'],
        [rise + length / 2, '0'],
        [fall, '1'],
      ]);
    }
  });

  it('floats CLKOUTA for CAD, and keeps its rate in power-save for CAF', () => {
    const machine = running(undefined, { chip });
    const recorder = new Recorder(machine, ['CLKOUTA']);
    set(machine, 'clock', { PDCON: 0x8203 });
    machine.run({ clocks: 1 });
    const off = machine.boardClock.now / 2;
    set(machine, 'clock', { PDCON: 0x0100 });
    machine.run({ clocks: 20 });
    recorder.detach();
    const wave = Array.from({ length: off * 2 }, (_, n) => [n / 2, `${n % 2}`]);
    expect(recorder.edges('CLKOUTA')).toEqual([...wave, [off, 'z']]);
  });

  it('shows the level of a PIO in place of its function, in the A bus too', () => {
    const { machine, recorder } = watch();
    set(machine, 'pio', { PDATA0: 0, PIOMODE0: 0x0120 });
    machine.run({ clocks: 50 });
    recorder.detach();
    expect(recorder.edges('DEN', 0.5)).toEqual([]);
    expect([recorder.at('DEN', 1), recorder.at('A', 1)]).toEqual(['0', binary(0xbfff0, 20)]);
  });

  it('floats all of its outputs in ONCE mode', () => {
    const { machine, recorder } = watch();
    for (const pin of ['ONCE0', 'ONCE1']) machine.setPin(pin, 'pulled-low');
    machine.reset();
    machine.run({ clocks: 20 });
    recorder.detach();
    const levels = ['CLKOUTA', 'ALE', 'RD', 'HLDA', 'UCS'].map((name) => recorder.at(name, 10));
    expect(levels).toEqual([...'zzzz0']);
  });
});
