// The Am186ER and Am188ER: their units, the wires between those, and the pins of the package.
import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { ClockUnit } from '@am186/clock';
import { Cpu } from '@am186/cpu-core';
import { MEMORY_SIZE, type Pin } from '@am186/device';
import { Dma } from '@am186/dma';
import { Icu } from '@am186/icu';
import { InternalRam } from '@am186/internal-ram';
import { PIO_FUNCTIONS, Pio, type PioPad } from '@am186/pio';
import { Refresh } from '@am186/refresh';
import { Ssi } from '@am186/ssi';
import { Timers } from '@am186/timers';
import { Uart } from '@am186/uart';
import type { Chip, ChipContext, ChipDefinition } from '../chip.js';
import { PadRing } from '../pad-ring.js';

function buildEr(context: ChipContext, width: 8 | 16): Chip {
  const { steadyClock, resetConfiguration, engine } = context;
  const clock = new ClockUnit(
    { ...context, clock: steadyClock },
    { processorClock: context.clock },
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

  const units = [pio, clock, chipSelect, ram, timers, uart, ssi, icu, dma, refresh];
  for (const unit of units) bus.addUnit(unit);
  bus.addDecoder(chipSelect);
  bus.addDecoder(ram);
  bus.attach(ram.array, { select: 'IMCS', internal: true });
  bus.addMaster(refresh, 'refresh');
  bus.addMaster(dma, 'dma');

  const wires: [from: Pin, to: Pin][] = [
    [timers.pins.IRQ0, icu.pins.TMR0],
    [timers.pins.IRQ1, icu.pins.TMR1],
    [timers.pins.IRQ2, icu.pins.TMR2],
    [timers.pins.WDT, icu.pins.WDT],
    [timers.pins.T2_MAX, dma.pins.TIMER],
    [timers.pins.T2_ON, dma.pins.TIMER_ON],
    [dma.pins.IRQ0, icu.pins.DMA0],
    [dma.pins.IRQ1, icu.pins.DMA1],
    [uart.pins.IRQ, icu.pins.SPI],
    [icu.pins.INTR, cpu.pins.INTR],
    [icu.pins.DHLT, dma.pins.DHLT],
    [cpu.pins.NMI_TAKEN, icu.pins.NMI_TAKEN],
    [cpu.pins.IRET, icu.pins.IRET],
    [cpu.pins.IF, icu.pins.IF],
    [cpu.pins.INT_TAKEN, clock.pins.WAKE],
    [bus.pins.SLAVE, icu.pins.SLAVE],
    [bus.pins.ADEN, pio.pins.ADEN],
    [ram.pins.SHOW_READ, bus.pins.SHOW_READ],
    [chipSelect.pins.PSE, refresh.pins.PSE],
    [refresh.pins.OWNS_MCS3, chipSelect.pins.RELEASE_MCS3],
    [refresh.pins.RFSH, pio.pins.MCS3],
    [pio.pins.PIO7, bus.pins.A17_PAD],
    [pio.pins.PIO8, bus.pins.A18_PAD],
    [pio.pins.PIO9, bus.pins.A19_PAD],
  ];
  for (const [from, to] of wires) from.connect(to);

  // A unit's pin that has the name of a PIO's normal function goes through the multiplexer.
  const unitPins: Record<string, Pin> = Object.assign(
    {},
    ...[bus, ...units.slice(1)].map(({ pins }) => pins),
  );
  for (const name of PIO_FUNCTIONS) unitPins[name].connect(pio.pins[name]);

  const pads = PIO_FUNCTIONS.map((_, number) => `PIO${number}` as PioPad);
  const ring = new PadRing(
    context,
    Object.fromEntries([
      ...pads.map((name) => [name, pio.pins[name]]),
      ...OUTPUTS.map((name) => [name, unitPins[name]]),
    ]),
    { ONCE0: 'LCS', ONCE1: 'UCS', CLKSEL1: 'PIO29', CLKSEL2: 'PIO26' },
  );
  ring.pins.FROZEN.connect(bus.pins.HOLD);
  ring.pins.CLKSEL1.connect(clock.pins.CLKSEL1);
  ring.pins.CLKSEL2.connect(clock.pins.CLKSEL2);

  const pins: Record<string, Pin> = { NMI: cpu.pins.NMI };
  for (const name of INPUTS) pins[name] = unitPins[name];
  for (const name of [...OUTPUTS, ...pads]) pins[name] = ring.pins[name];
  for (const [number, name] of PIO_FUNCTIONS.entries()) pins[name] = pins[pads[number]];
  for (const [alias, name] of Object.entries(OTHER_NAMES)) pins[alias] = pins[name];

  return {
    cpu,
    bus,
    // The ring comes first, since it latches the straps of the clock unit.
    units: [ring, ...units],
    pins,
    serialPort: uart,
    openMemory(upperSize, lowerSize) {
      chipSelect.open(upperSize, lowerSize);
      if (lowerSize > 0) return Math.min(lowerSize, MEMORY_SIZE / 2);
      ram.open();
      return ram.array.size;
    },
  };
}

/** The pins that are shared with no PIO. HOLD is cut off in ONCE mode, like the outputs. */
const INPUTS = ['RES', 'ARDY', 'INT0', 'INT1', 'ADEN', 'IMDIS', 'SREN'];
const OUTPUTS = ['UCS', 'LCS', 'INT3', 'HOLD', 'HLDA', 'CLKOUTA', 'CLKOUTB'];

const OTHER_NAMES = {
  ONCE0: 'LCS',
  ONCE1: 'UCS',
  CLKSEL1: 'S6',
  CLKSEL2: 'UZI',
  A1: 'PCS5',
  A2: 'PCS6',
  RFSH: 'MCS3',
  SELECT: 'INT1',
  INTA0: 'INT2',
  INTA1: 'INT3',
  IRQ: 'INT3',
};

export const am186er: ChipDefinition = {
  name: 'am186er',
  clockMultiplier: 4,
  build: (context) => buildEr(context, 16),
};

export const am188er: ChipDefinition = {
  name: 'am188er',
  clockMultiplier: 4,
  build: (context) => buildEr(context, 8),
};
