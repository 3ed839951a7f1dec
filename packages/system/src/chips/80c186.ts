// Intel's 80C186 and 80C188: only the family's core units, with no pin multiplexing. The TEST pin
// and the 80C187 interface are not modelled.
import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { Dma } from '@am186/dma';
import { Icu } from '@am186/icu';
import { Refresh } from '@am186/refresh';
import { Timers } from '@am186/timers';
import type { Chip, ChipContext, ChipDefinition } from '../chip.js';
import { wireCore } from './core.js';
import { addPadRing } from './pad-ring.js';

const MULTIPLIER = 0.5;

function build(context: ChipContext, width: 8 | 16): Chip {
  const { steadyClock, engine } = context;
  const clock = new ClockUnit(
    { ...context, clock: steadyClock },
    { processorClock: context.clock, multiplier: MULTIPLIER, powerSave: 'basic' },
  );
  const chipSelect = new ChipSelect(context, { layout: 'fine', activatesOnRead: true });
  const timers = new Timers(context, { resetsWithAlt: true });
  const icu = new Icu(context, { without: ['INT4', 'WDT', 'SPI'], writableDmaRequests: true });
  const dma = new Dma(context, { bytesOnly: width === 8 });
  const refresh = new Refresh(context);
  const bus = new Bus(context, {
    width,
    hasIdentity: false,
    switchesEscapeTrap: true,
    // The 80C188 has no interface to a coprocessor.
    alwaysTrapsEscape: width === 8,
  });
  const cpu = new Cpu(context, { bus: bus.processor, interruptController: icu, engine });

  const core = { cpu, bus, clock, chipSelect, timers, icu, dma, refresh };
  wireCore(core, { timerWaitStates: 1 });

  const selects = Object.entries(chipSelect.pins).filter(([name]) => /^[MP]CS/.test(name));
  const { TMRIN0, TMRIN1, TMROUT0, TMROUT1 } = timers.pins;
  const { DRQ0, DRQ1 } = dma.pins;
  return addPadRing(context, core, {
    units: [clock, chipSelect, timers, icu, dma, refresh],
    pads: {
      ...Object.fromEntries(selects),
      TMROUT0,
      TMROUT1,
      INT2: icu.pins.INT2,
      CLKOUT: clock.pins.CLKOUTA,
    },
    inputs: { TMRIN0, TMRIN1, DRQ0, DRQ1, SRDY: bus.pins.SRDY },
  });
}

export const intel80c186: ChipDefinition = {
  name: '80c186',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 16),
};

export const intel80c188: ChipDefinition = {
  name: '80c188',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 8),
};
