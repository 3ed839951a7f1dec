import { Pin } from '@am186/device';
import { TestBench } from '@am186/device/testing';
import { Icu } from './index.js';

export type Bench = TestBench<Icu>;

export const STACK = 0x400;
export const NSPEC = 0x8000;

/** The sources of master mode, in default priority order, from the manual's tables. */
export const SOURCES = [
  { pin: 'TMR0', control: 'TCUCON', field: 'TMR', bit: 0x001, type: 0x08 },
  { pin: 'DMA0', control: 'DMA0CON', field: 'D0', bit: 0x004, type: 0x0a },
  { pin: 'DMA1', control: 'DMA1CON', field: 'D1', bit: 0x008, type: 0x0b },
  { pin: 'INT0', control: 'I0CON', field: 'I0', bit: 0x010, type: 0x0c },
  { pin: 'INT1', control: 'I1CON', field: 'I1', bit: 0x020, type: 0x0d },
  { pin: 'INT2', control: 'I2CON', field: 'I2', bit: 0x040, type: 0x0e },
  { pin: 'INT3', control: 'I3CON', field: 'I3', bit: 0x080, type: 0x0f },
  { pin: 'INT4', control: 'I4CON', field: 'I4', bit: 0x100, type: 0x10 },
  { pin: 'WDT', control: 'WDCON', field: 'WD', bit: 0x200, type: 0x11 },
  { pin: 'SPI', control: 'SPICON', field: 'SPI', bit: 0x400, type: 0x14 },
] as const;

/** A unit with these registers written, in this order. */
export function master(writes: Record<string, number | Record<string, number>> = {}): Bench {
  const bench = new TestBench((context) => new Icu(context));
  for (const [name, value] of Object.entries(writes)) bench.write(name, value);
  return bench;
}

export function slave(writes: Record<string, number> = {}): Bench {
  const bench = master();
  bench.setPin('SLAVE', 'high');
  for (const [name, value] of Object.entries(writes)) bench.write(name, value);
  return bench;
}

/** Gives each pin a fresh rising edge, and leaves it high. */
export function raise(bench: Bench, ...pins: string[]): void {
  for (const pin of pins) {
    bench.setPin(pin, 'low');
    bench.setPin(pin, 'high');
  }
}

export function pulse(bench: Bench, pin: string): void {
  raise(bench, pin);
  bench.setPin(pin, 'low');
}

export function isRequesting(bench: Bench): boolean {
  return bench.level('INTR') === 'high';
}

/** Acknowledges an interrupt that must need no bus cycle. */
export function take(bench: Bench, stackTop: number = STACK): number {
  return bench.device.acknowledge(() => {
    throw new Error('An acknowledge cycle ran');
  }, stackTop);
}

export function codes(bench: Bench): string[] {
  return bench.diagnostics.map(({ code, register }) => `${code} ${register}`);
}

/** Puts a pin behind a multiplexer, cut off at first. */
export function multiplex(pin: Pin): { uses: number; connect(): void } {
  const inner = new Pin({ onUseWhileCutOff: () => mux.uses++ });
  const mux = { uses: 0, connect: () => inner.route(new Pin()) };
  inner.connect(pin);
  inner.route('cut off');
  return mux;
}
