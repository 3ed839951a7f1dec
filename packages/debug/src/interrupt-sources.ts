import type { Branch, CpuStep } from '@am186/cpu-core';
import type {
  InterruptService,
  ObservableInterruptController,
  PeripheralDevice,
  Unsubscribe,
} from '@am186/device';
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

/** The device on the processor's INTR line, if it describes its sources. */
export function interruptControllerOf({
  devices,
  cpu,
}: Machine): ObservableInterruptController | undefined {
  return devices.findLast(
    (device): device is PeripheralDevice & ObservableInterruptController =>
      ['observe', 'sourceStatus'].every(
        (name) => typeof Reflect.get(device, name) === 'function',
      ) && Object.values(device.pins).some((pin) => pin.isConnectedTo(cpu.pins.INTR)),
  );
}

/**
 * Names the source of each interrupt. The type alone is not enough, because INT, slave mode and a
 * cascaded controller can each produce any type.
 */
export class InterruptSources {
  readonly #controller: ObservableInterruptController | undefined;
  #acknowledged: InterruptService | undefined;

  constructor(machine: Machine) {
    this.#controller = interruptControllerOf(machine);
  }

  /** The clock of the request that the processor acknowledged last, if that is known. */
  get requestedAt(): number | undefined {
    return this.#acknowledged?.requestedAt;
  }

  attach(onPoll?: (service: InterruptService) => void): Unsubscribe {
    const stop = this.#controller?.observe((service) => {
      if (service.way === 'polled') onPoll?.(service);
      else this.#acknowledged = service;
    });
    return () => stop?.();
  }

  /** The name of the source, for a step that has just entered a handler. */
  nameOf(step: CpuStep): string {
    const { type = 0, cause } = step.interrupt ?? {};
    if (cause !== 'request') return opcodeOf(step) === INT ? SOFTWARE : EXCEPTIONS[type];
    return this.#nameOfRequest();
  }

  /** The same, for the branch into a handler. */
  nameOfBranch({ kind, type, length }: Branch): string {
    if (kind === 'request') return this.#nameOfRequest();
    return kind === 'int' && length > 1 ? SOFTWARE : EXCEPTIONS[type];
  }

  #nameOfRequest(): string {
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
