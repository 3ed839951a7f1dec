// What every member of the family has in common.
import type { Bus } from '@am186/bus';
import type { ChipSelect } from '@am186/chip-select';
import type { ClockUnit } from '@am186/clock';
import type { Cpu } from '@am186/cpu-core';
import type { Dma } from '@am186/dma';
import type { Icu } from '@am186/icu';
import type { Refresh } from '@am186/refresh';
import type { Timers } from '@am186/timers';

/** The units of any 186. DMA and refresh are optional. */
export interface Core {
  /** Made with `bus.processor` as its bus, and `icu` as its interrupt controller. */
  readonly cpu: Cpu;
  /** Create it after the units, so that on any clock it arbitrates after all their requests. */
  readonly bus: Bus;
  /** Create it on the board's clock, since it controls the processor's clock. */
  readonly clock: ClockUnit;
  /** Its UCS and LCS become pins of the package. */
  readonly chipSelect: ChipSelect;
  /** Their WDT output is left for the chip to wire. */
  readonly timers: Timers;
  /** Its WDT and SPI inputs are left for the chip to wire. */
  readonly icu: Icu;
  /** Paced by timer 2, and halted by NMI. */
  readonly dma?: Dma;
  /** It shares MCS3 with the chip selects. */
  readonly refresh?: Refresh;
}

/** Where members of the family differ in how the core is wired. */
export interface CoreOptions {
  /** The wait states of an access to a timer register. Default: 0. Intel's chips have 1. */
  readonly timerWaitStates?: number;
}

/** Puts these units on the bus, and wires them to each other. */
export function wireCore(
  { cpu, bus, clock, chipSelect, timers, icu, dma, refresh }: Core,
  { timerWaitStates = 0 }: CoreOptions = {},
): void {
  for (const unit of [clock, chipSelect, icu]) bus.addUnit(unit);
  bus.addUnit(timers, { waitStates: timerWaitStates });
  bus.addDecoder(chipSelect);
  bus.pins.SLAVE.connect(icu.pins.SLAVE);
  bus.pins.ESC_TRAP.connect(cpu.pins.ESC_TRAP);
  timers.pins.IRQ0.connect(icu.pins.TMR0);
  timers.pins.IRQ1.connect(icu.pins.TMR1);
  timers.pins.IRQ2.connect(icu.pins.TMR2);
  icu.pins.INTR.connect(cpu.pins.INTR);
  cpu.pins.NMI_PENDING.connect(icu.pins.NMI_PENDING);
  cpu.pins.NMI_TAKEN.connect(icu.pins.NMI_TAKEN);
  cpu.pins.IRET.connect(icu.pins.IRET);
  cpu.pins.IF.connect(icu.pins.IF);
  cpu.pins.INT_TAKEN.connect(clock.pins.WAKE);

  if (refresh !== undefined) {
    bus.addUnit(refresh);
    bus.addMaster(refresh, 'refresh');
    chipSelect.pins.PSE.connect(refresh.pins.PSE);
    refresh.pins.OWNS_MCS3.connect(chipSelect.pins.RELEASE_MCS3);
    refresh.pins.RFSH.connect(chipSelect.pins.MCS3);
  }

  if (dma !== undefined) {
    bus.addUnit(dma);
    bus.addMaster(dma, 'dma');
    timers.pins.T2_MAX.connect(dma.pins.T2_MAX);
    timers.pins.T2_ON.connect(dma.pins.T2_ON);
    dma.pins.IRQ0.connect(icu.pins.DMA0);
    dma.pins.IRQ1.connect(icu.pins.DMA1);
    icu.pins.DHLT.connect(dma.pins.DHLT);
  }
}
