import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { Scheduler } from '@am186/device';
import { Icu } from '@am186/icu';
import { Timers } from '@am186/timers';
import { expect, it } from 'vitest';
import { addPadRing } from '../index.js';

it.each([
  [{ straps: { CLKSEL1: 'S6' } }, 'CLKSEL1 is said to be the pin S6'],
  [{ otherNames: { READY: 'SRDY' } }, 'READY is said to be the pin SRDY'],
])('a pinout that names a missing pin is refused: %j', (names, message) => {
  const context = { clock: new Scheduler() };
  const bus = new Bus(context);
  const core = {
    bus,
    cpu: new Cpu(context, { bus: bus.processor }),
    clock: new ClockUnit(context),
    chipSelect: new ChipSelect(context),
    timers: new Timers(context),
    icu: new Icu(context),
  };
  expect(() => addPadRing(context, core, { units: [], pads: {}, ...names })).toThrow(message);
});
