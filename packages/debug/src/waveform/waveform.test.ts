import { isDeepStrictEqual } from 'node:util';
import { CHIPS, Machine, MachineError } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, loaded } from '../machine.fixture.js';
import { HLT, out, withCode } from '../trace/code.fixture.js';
import { binary, Recorder, running } from './waveform.fixture.js';
import { Waveform } from './waveform.js';

const namesOf = (chip: string, ...pins: string[]) =>
  new Waveform(new Machine({ chip }), { pins }).signals.map(({ name }) => name).join(' ');

describe('the choice of pins', () => {
  it('is the peripheral pins and every PIO by default', () => {
    const pios = Array.from({ length: 32 }, (_, n) => `PIO${n}`).join(' ');
    const timers = 'TMRIN0 TMRIN1 TMROUT0 TMROUT1';
    const first = 'DRQ0 DRQ1 INT0 INT1 INT2 INT3';
    expect(namesOf('am186er')).toBe(
      `${first} INT4 NMI RES RXD SCLK SDATA SDEN0 SDEN1 ${timers} TXD ${pios}`,
    );
    expect(namesOf('80c186')).toBe(`${first} NMI RES ${timers}`);
  });

  it.each([
    ['am186er', 'CLKOUTA ALE A AD RD WR BHE WHB WLB DEN DT/R S2 S1 S0 S6 UZI', ''],
    ['am188em', 'CLKOUTA ALE A AO AD RD WR RFSH2 WB DEN DT/R S2 S1 S0 S6 UZI', ''],
    ['80c186', 'CLKOUT ALE A AD RD WR BHE DEN DT/R S2 S1 S0', ' PCS4'],
    ['80c188', 'CLKOUT ALE A AD RD WR RFSH DEN DT/R S2 S1 S0', ' PCS4'],
  ])('gives the %s only the bus pins that it has', (chip, own, pcs4) => {
    const selects = `UCS LCS MCS0 MCS1 MCS2 MCS3 PCS0 PCS1 PCS2 PCS3${pcs4} PCS5 PCS6`;
    expect(namesOf(chip, 'bus')).toBe(`${own} ${selects} HLDA HOLD ARDY SRDY`);
  });

  it('takes any name of a pin in any letter case, once', () => {
    expect(namesOf('am186er', 'txd', 'Pio27', 'TXD', 'rfsh', 'dt/r', 'ad')).toBe(
      'TXD PIO27 RFSH DT/R AD',
    );
  });

  it('refuses a pin that the chip lacks, in one line with the choices', () => {
    expect(() => namesOf('am188er', 'BHE')).toThrow(MachineError);
    expect(() => namesOf('am188er', 'BHE')).toThrow(
      /^there is no pin named "BHE"; choose from peripherals, bus, A, .*TXD.*$/,
    );
  });
});

describe('the peripheral pins', () => {
  function run(pins?: string[]) {
    const machine = loaded('wave-serial');
    const recorder = new Recorder(machine, pins);
    machine.run();
    recorder.detach();
    return recorder;
  }

  it('all have a value as soon as the waveform is attached', () => {
    const machine = loaded('wave-serial');
    machine.run({ clocks: 100 });
    const { changes, waveform } = new Recorder(machine, ['peripherals', 'bus']);
    expect(changes.map(({ clock, name }) => [clock, name])).toEqual(
      waveform.signals.map(({ name }) => [machine.clocks, name]),
    );
  });

  it('show a timer output under both of its names, a count being four clocks', () => {
    const recorder = run();
    const [a, b, c] = recorder.edges('TMROUT0').slice(3);
    expect([b[0] - a[0], c[0] - b[0]].sort((x, y) => x - y)).toEqual([10 * 4, 30 * 4]);
    expect(recorder.edges('PIO10')).toEqual(recorder.edges('TMROUT0'));
  });

  it('show a pull as a level, a floating pad as z, and a select that is not drawn as x', () => {
    // Pulled up, floating, an output, MCS0, pulled up, floating.
    expect(run().values('PIO14')).toBe('1z0x1z');
    expect(run(['PIO14', 'MCS0']).values('PIO14')).toBe('1z01z');
  });

  it('leave the bus unobserved, even while a PIO is a select', () => {
    const machine = loaded('wave-bus');
    new Waveform(machine).attach();
    machine.run();
    expect(machine.bus.processor.isObserved).toBe(false);
  });

  it('show what is sent to the console on RXD', () => {
    const machine = loaded('wave-serial');
    const recorder = new Recorder(machine, ['RXD']);
    machine.console.send(Uint8Array.of(0x55));
    machine.run();
    recorder.detach();
    expect(recorder.values('RXD')).toBe('10101010101');
  });

  it('show an open input as 1 only while the chip reads it as high', () => {
    // PIO11 is TMRIN0, and then an input with no pull, by way of its pull-up.
    const modes = [out(0xff72, 0xf40f), out(0xff72, 0xfc0f), out(0xff70, 0x0800)];
    const machine = withCode([...modes, HLT]);
    const recorder = new Recorder(machine, ['TMRIN0', 'RES', 'NMI']);
    machine.run();
    recorder.detach();
    expect(['TMRIN0', 'RES', 'NMI'].map((name) => recorder.values(name))).toEqual(['1z', '1', 'z']);
  });
});

it("Intel's chips put status on A19-A16 after t1", () => {
  const machine = running(undefined, { chip: '80c186' });
  const recorder = new Recorder(machine, ['A', 'AD']);
  machine.run({ clocks: 10 });
  recorder.detach();
  // A clock of these chips is 16 ticks.
  const levels = [0, 8].map((at) => recorder.at('A', at));
  expect([...levels, recorder.at('AD', 0)]).toEqual(['1111', '0000', binary(0xfff0, 16)]);
});

describe.each(CHIPS.map(({ name }) => name))('on the %s', (chip) => {
  it.each([
    ['wave-serial', 'peripherals'],
    ['wave-serial', 'bus'],
    ['wave-bus', 'peripherals'],
    ['wave-bus', 'bus'],
  ])('the run of %s is the same with the group %s, which leaves nothing behind', (name, group) => {
    const [watched, plain] = [loaded(name, { chip }), loaded(name, { chip })];
    const { detach } = new Recorder(watched, [group]);
    for (let slice = 0; slice < 10; slice++) {
      expect(watched.run({ clocks: 300 })).toBe(plain.run({ clocks: 300 }));
      expect(isDeepStrictEqual(watched.save(), plain.save())).toBe(true);
    }
    detach();
    const listenedTo = ({ pins }: Machine) => Object.keys(pins).filter((n) => pins[n].isWatched);
    expect(listenedTo(watched)).toEqual(listenedTo(plain));
    expect(watched.bus.processor.isObserved).toBe(false);
  });
});

describe.each(BOTH_CHIPS)('the stream of the %s', (chip) => {
  function run(name: string, clocks: number) {
    const machine = loaded(name, { chip });
    const recorder = new Recorder(machine, ['bus', 'peripherals']);
    while (machine.run({ clocks }) === 'limit') recorder.waveform.flush();
    recorder.detach();
    return recorder.changes;
  }

  it.each(['wave-serial', 'wave-bus'])('of %s is in order, however it is flushed', (name) => {
    const whole = run(name, 1e6);
    expect(whole.every(({ clock }, n) => n === 0 || clock >= whole[n - 1].clock)).toBe(true);
    expect(run(name, 7)).toEqual(whole);
  });

  it('holds back no more than the last 1024 clocks', () => {
    const machine = running(undefined, { chip });
    const recorder = new Recorder(machine, ['CLKOUTA', 'ALE']);
    machine.run({ clocks: 5000 });
    recorder.waveform.flush();
    expect(recorder.changes.at(-1)?.clock).toBe(machine.clocks - 1024 - 0.5);
  });
});
