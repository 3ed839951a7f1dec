// What a processor is given, and the pins that it offers.
import type { DrivenClock, InterruptController, Log, Pin, ProcessorBus } from '@am186/device';
import type { FlatBusOptions } from './flat-bus.js';
import type { Engine } from './interpreter/execution-unit.js';

export interface CpuOptions {
  readonly bus: ProcessorBus;
  /** Gives the type when INTR is taken. Without one, two acknowledge cycles read it from the bus. */
  readonly interruptController?: InterruptController;
  /** Changes the speed and nothing else. Default: `auto`. */
  readonly engine?: Engine;
}

export interface CpuPins extends Readonly<Record<string, Pin>> {
  /** In: a maskable interrupt is requested while it is high. */
  readonly INTR: Pin;
  /** In: a rising edge is latched as a nonmaskable interrupt. */
  readonly NMI: Pin;
  /** In: ESC is type 7 while it is high or floats. While it is low, ESC only reads its operand. */
  readonly ESC_TRAP: Pin;
  /** Out: pulses as NMI or INTR is taken, which ends power-save. */
  readonly INT_TAKEN: Pin;
  /** Out: pulses as NMI is taken, which halts DMA. */
  readonly NMI_TAKEN: Pin;
  /** Out: pulses for each IRET, which lets DMA go on. */
  readonly IRET: Pin;
  /** Out: the IF flag. It is for reading: listeners hear of a change only when somebody reads it. */
  readonly IF: Pin;
}

export interface StandaloneOptions
  extends FlatBusOptions,
    Pick<CpuOptions, 'interruptController' | 'engine'> {
  /** A clock to share with other devices. Default: a new Scheduler. */
  readonly clock?: DrivenClock;
  readonly log?: Log;
}
