// The Am186ER and Am188ER: their units, the wires between those, and the pins of the package.
import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { Dma } from '@am186/dma';
import { Icu } from '@am186/icu';
import { InternalRam } from '@am186/internal-ram';
import { Pio } from '@am186/pio';
import { Refresh } from '@am186/refresh';
import { Ssi } from '@am186/ssi';
import { Timers } from '@am186/timers';
import { Uart } from '@am186/uart';
import type { Chip, ChipContext, ChipDefinition } from '../chip.js';
import { wireCore } from './core.js';
import { multiplexPins } from './multiplex.js';
import { addPadRing } from './pad-ring.js';

const MULTIPLIER = 4;

function build(context: ChipContext, width: 8 | 16): Chip {
  const { steadyClock, resetConfiguration, engine } = context;
  const clock = new ClockUnit(
    { ...context, clock: steadyClock },
    { processorClock: context.clock, multiplier: MULTIPLIER },
  );
  const pio = new Pio(context);
  const chipSelect = new ChipSelect(context);
  const ram = new InternalRam(context);
  const timers = new Timers(context);
  const uart = new Uart(context);
  const ssi = new Ssi(context);
  const icu = new Icu(context);
  const dma = new Dma(context, { bytesOnly: width === 8 });
  const refresh = new Refresh(context);
  // Made last, so that on any one clock the bus is given out after every request has been made.
  const bus = new Bus(context, { width, resetConfiguration });
  const cpu = new Cpu(context, { bus: bus.processor, interruptController: icu, engine });

  const core = { cpu, bus, clock, chipSelect, timers, icu, dma, refresh };
  wireCore(core);
  for (const unit of [pio, ram, uart, ssi]) bus.addUnit(unit);
  bus.addDecoder(ram);
  bus.attach(ram.array, { select: 'IMCS', internal: true });
  ram.pins.SHOW_READ.connect(bus.pins.SHOW_READ);
  timers.pins.WDT.connect(icu.pins.WDT);
  uart.pins.IRQ.connect(icu.pins.SPI);

  const units = [pio, clock, chipSelect, ram, timers, uart, ssi, icu, dma, refresh];
  const { CLKOUTA, CLKOUTB } = clock.pins;
  const { IMDIS, SREN } = ram.pins;
  const straps = { CLKSEL1: 'S6', CLKSEL2: 'UZI' };
  return {
    ...addPadRing(context, core, {
      units,
      pads: { CLKOUTA, CLKOUTB, ...multiplexPins(pio, bus, units) },
      inputs: { ADEN: bus.pins.ADEN, IMDIS, SREN },
      straps,
      otherNames: { ...straps, RFSH: 'MCS3' },
    }),
    serialPort: uart,
    openMemory(upperSize, lowerSize) {
      const opened = chipSelect.open(upperSize, lowerSize);
      if (opened > 0) return opened;
      ram.open();
      return ram.array.size;
    },
  };
}

export const am186er: ChipDefinition = {
  name: 'am186er',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 16),
};

export const am188er: ChipDefinition = {
  name: 'am188er',
  clockMultiplier: MULTIPLIER,
  build: (context) => build(context, 8),
};
