import { Bus } from '@am186/bus';
import { ChipSelect } from '@am186/chip-select';
import { Cpu } from '@am186/cpu-core';
import { MEMORY_SIZE, type Pin } from '@am186/device';
import { PIO_FUNCTIONS, Pio } from '@am186/pio';
import { Uart } from '@am186/uart';
import type { Chip, ChipContext, ChipDefinition } from '../chip.js';

function buildEr(context: ChipContext, width: 8 | 16): Chip {
  const bus = new Bus(context, { width, resetConfiguration: context.resetConfiguration });
  const chipSelect = new ChipSelect(context);
  const pio = new Pio(context);
  const uart = new Uart(context);
  const cpu = new Cpu(context, { bus: bus.processor });

  const units = [pio, chipSelect, uart];
  for (const unit of units) bus.addUnit(unit);
  bus.addDecoder(chipSelect);

  const { UCS, LCS } = chipSelect.pins;
  const pins: Record<string, Pin> = { UCS, LCS, ARDY: bus.pins.ARDY, NMI: cpu.pins.NMI };
  // A unit's pin that has the name of a PIO's normal function goes through the multiplexer.
  const unitPins: Record<string, Pin> = { ...bus.pins, ...chipSelect.pins, ...uart.pins };
  for (const [number, name] of PIO_FUNCTIONS.entries()) {
    unitPins[name]?.connect(pio.pins[name]);
    pins[name] = pins[`PIO${number}`] = pio.pins[`PIO${number}` as 'PIO0'];
  }

  return {
    cpu,
    bus,
    units,
    pins,
    serialPort: uart,
    openMemory(upperSize, lowerSize) {
      chipSelect.open(upperSize, lowerSize);
      return Math.min(lowerSize, MEMORY_SIZE / 2);
    },
  };
}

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
