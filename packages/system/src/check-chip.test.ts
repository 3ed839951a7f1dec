import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import type { PeripheralDevice } from '@am186/device';
import { Icu } from '@am186/icu';
import { Refresh } from '@am186/refresh';
import { Timers } from '@am186/timers';
import { Uart } from '@am186/uart';
import { describe, expect, it } from 'vitest';
import {
  addPadRing,
  CHIPS,
  type ChipContext,
  type ChipDefinition,
  Machine,
  MachineError,
  wireCore,
} from './index.js';
import { boardWith, KB } from './machine.fixture.js';

/** The core units with a clock unit that multiplies by 4, and the units that `more` returns. */
function chipWith(more: (context: ChipContext, bus: Bus) => PeripheralDevice[]): ChipDefinition {
  return {
    name: 'mine',
    clockMultiplier: 4,
    build(context) {
      const clock = new ClockUnit(
        { ...context, clock: context.steadyClock },
        { processorClock: context.clock },
      );
      const chipSelect = new ChipSelect(context);
      const timers = new Timers(context);
      const icu = new Icu(context);
      const bus = new Bus(context);
      const cpu = new Cpu(context, { bus: bus.processor, interruptController: icu });
      const core = { cpu, bus, clock, chipSelect, timers, icu };
      wireCore(core);
      const units = [clock, chipSelect, timers, icu, ...more(context, bus)];
      return addPadRing(context, core, { units, pads: {} });
    },
  };
}

/** A chip with a serial port of each name, at 80h and 90h. */
function chipWithPorts(...names: string[]): ChipDefinition {
  return chipWith((context, bus) =>
    names.map((name, index) => {
      const uart = new Uart({ ...context, name });
      bus.addUnit(uart, { offset: 0x10 * index });
      return uart;
    }),
  );
}

describe('a chip is refused when it is built', () => {
  it.each([
    ['uart', ['uart', 'uart']],
    ['bus', ['bus']],
    ['cpu', ['cpu']],
    ['pads', ['pads']],
  ])('if two units are named %s', (name, ports) => {
    const build = () => new Machine({ chip: chipWithPorts(...ports) });
    expect(build).toThrow(MachineError);
    expect(build).toThrow(`the chip "mine" has two units named "${name}"`);
  });

  it.each<[string, (context: ChipContext, bus: Bus) => void]>([
    ['uart', (context, bus) => bus.addUnit(new Uart(context))],
    ['refresh', (context, bus) => bus.addMaster(new Refresh(context), 'refresh')],
    ['chip-select', (context, bus) => bus.addDecoder(new ChipSelect(context))],
  ])('if a %s on the bus is not listed', (name, add) => {
    const chip = chipWith((context, bus) => {
      add(context, bus);
      return [];
    });
    expect(() => new Machine({ chip })).toThrow(`has "${name}" on its bus but not in \`units\``);
  });

  it('if its two multipliers disagree', () => {
    const chip = { ...chipWithPorts(), clockMultiplier: 2 };
    expect(() => new Machine({ chip })).toThrow(
      'has a `clockMultiplier` of 2, but its unit "clock" has a `multiplier` of 4',
    );
  });
});

it('a unit may be listed twice, or be listed and not on the bus', () => {
  const chip = chipWith((context) => new Array(2).fill(new Uart(context)));
  const machine = new Machine({ chip });
  machine.device('uart').write(0x88, 7);
  expect(machine.fork().register('SPBAUD')).toBe(7);
});

describe('a register name', () => {
  it('that two units share is refused with the choices', () => {
    const machine = new Machine({ chip: chipWithPorts('uart0', 'uart1') });
    const message = 'several units have a register named "spbaud"; choose from';
    const error = new MachineError(`${message} uart0.SPBAUD, uart1.SPBAUD`);
    expect(() => machine.register('spbaud')).toThrow(error);
    expect(() => machine.fields('spbaud')).toThrow(error);
    machine.device('uart1').write(0x88, 7);
    expect([machine.register('uart0.SPBAUD'), machine.register('uart1.SPBAUD')]).toEqual([0, 7]);
  });

  it('is offered as chip.UNIT.NAME where a part hides the unit', () => {
    const board = boardWith(KB, KB, (board) => board.add(new Uart(board.context('uart1'))));
    const machine = new Machine({ chip: chipWithPorts('uart0', 'uart1'), board });
    expect(() => machine.register('SPBAUD')).toThrow('from uart0.SPBAUD, chip.uart1.SPBAUD');
    machine.device('chip.uart1').write(0x88, 7);
    expect(machine.register('chip.uart1.SPBAUD')).toBe(7);
  });

  it("that a part shares with a unit is the unit's", () => {
    const board = boardWith(KB, KB, (board) => board.add(new Uart(board.context('extra'))));
    const machine = new Machine({ board });
    machine.device('uart').write(0x88, 7);
    expect([machine.register('SPBAUD'), machine.register('extra.SPBAUD')]).toEqual([7, 0]);
  });

  it.each(CHIPS.map(({ name }) => name))('is never shared by two units of the %s', (chip) => {
    const machine = new Machine({ chip });
    for (const { name } of machine.devices.flatMap(({ registers }) => registers)) {
      expect(() => machine.register(name)).not.toThrow();
    }
  });
});
