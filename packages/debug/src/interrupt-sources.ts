import type { CpuStep } from '@am186/cpu-core';
import type { Unsubscribe } from '@am186/device';
import { Icu, type IcuService } from '@am186/icu';
import type { Machine } from '@am186/system';
import { INT, opcodeOf } from './opcodes.js';

const SOFTWARE = 'software INT';

/** The processor's own interrupts, by type. */
const EXCEPTIONS = [
  'divide error',
  'trace',
  'NMI',
  'breakpoint',
  'INTO overflow',
  'array bounds',
  'unused opcode',
  'ESC opcode',
];

/** A step, and the source of the interrupt that it took, if it took one. */
export interface SourcedStep extends CpuStep {
  readonly source: string | undefined;
}

/**
 * Names the source of each interrupt. The type alone is not enough, because INT, slave mode and a
 * cascaded controller can each produce any type.
 */
export class InterruptSources {
  readonly #icu: Icu | undefined;
  #acknowledged: IcuService | undefined;

  constructor(machine: Machine) {
    this.#icu = machine.devices.findLast((device) => device instanceof Icu);
  }

  /** The clock of the request that the processor acknowledged last, if that is known. */
  get requestedAt(): number | undefined {
    return this.#acknowledged?.requestedAt;
  }

  attach(onPoll?: (service: IcuService) => void): Unsubscribe {
    const stop = this.#icu?.observe((service) => {
      if (service.way === 'polled') onPoll?.(service);
      else this.#acknowledged = service;
    });
    return () => stop?.();
  }

  /** The name of the source, for a step that has just entered a handler. */
  nameOf(step: CpuStep): string {
    const { type = 0, cause } = step.interrupt ?? {};
    if (cause !== 'request') return opcodeOf(step) === INT ? SOFTWARE : EXCEPTIONS[type];
    if (this.#acknowledged === undefined) return 'INTR';
    const { source = 'spurious', way } = this.#acknowledged;
    return way === 'cascaded' && source.startsWith('INT') ? `${source} cascade` : source;
  }
}

/** Calls `listener` as each step ends. */
export function observeSourcedSteps(
  machine: Machine,
  listener: (step: SourcedStep) => void,
): Unsubscribe {
  const sources = new InterruptSources(machine);
  const stopSources = sources.attach();
  const stopSteps = machine.cpu.observe((step) =>
    listener({ ...step, source: step.interrupt && sources.nameOf(step) }),
  );
  return () => {
    stopSteps();
    stopSources();
  };
}
