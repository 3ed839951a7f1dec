// The Am186EM and Am188EM: an ER with no internal RAM, and no clock of four times the crystal.
import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { Dma } from '@am186/dma';
import { Icu } from '@am186/icu';
import { Pio } from '@am186/pio';
import { Refresh } from '@am186/refresh';
import { Ssi } from '@am186/ssi';
import { Timers } from '@am186/timers';
import { Uart } from '@am186/uart';
import type { Chip, ChipContext, ChipDefinition } from '../chip.js';
import { wireCore } from './core.js';
import { multiplexPins } from './multiplex.js';
import { addPadRing } from './pad-ring.js';

const MULTIPLIER = 1;
/** The last of the four revisions. */
const RELEASE_LEVEL = 0x0400;

function build(context: ChipContext, width: 8 | 16): Chip {
  const { steadyClock, resetConfiguration, engine } = context;
  const clock = new ClockUnit(
    { ...context, clock: steadyClock },
    { processorClock: context.clock, multiplier: MULTIPLIER },
  );
  const pio = new Pio(context);
  const chipSelect = new ChipSelect(context);
  const timers = new Timers(context);
  const uart = new Uart(context);
  const ssi = new Ssi(context);
  const icu = new Icu(context);
  const dma = new Dma(context, { bytesOnly: width === 8 });
  const refresh = new Refresh(context);
  const bus = new Bus(context, { width, resetConfiguration, releaseLevel: RELEASE_LEVEL });
  const cpu = new Cpu(context, { bus: bus.processor, interruptController: icu, engine });

  const core = { cpu, bus, clock, chipSelect, timers, icu, dma, refresh };
  wireCore(core);
  for (const unit of [pio, uart, ssi]) bus.addUnit(unit);
  timers.pins.WDT.connect(icu.pins.WDT);
  uart.pins.IRQ.connect(icu.pins.SPI);

  const units = [pio, clock, chipSelect, timers, uart, ssi, icu, dma, refresh];
  const { CLKOUTA, CLKOUTB } = clock.pins;
  return {
    ...addPadRing(context, core, {
      units,
      pads: { CLKOUTA, CLKOUTB, ...multiplexPins(pio, bus, units) },
      inputs: { ADEN: bus.pins.ADEN },
      straps: { CLKSEL1: 'S6' },
      otherNames: { CLKDIV2: 'S6', RFSH: 'MCS3' },
    }),
    serialPort: uart,
  };
}

export const am186em: ChipDefinition = {
  name: 'am186em',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 16),
};

export const am188em: ChipDefinition = {
  name: 'am188em',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 8),
};
