import { type PeripheralDevice, Pin, type PinOptions } from '@am186/device';
import { TestBench } from '@am186/device/testing';
import { Pio, type PioFunction } from './index.js';

export type Bench = TestBench<Pio>;

/** A bench whose unit may have any table. */
type AnyBench = TestBench<PeripheralDevice>;

export const newBench = (): Bench => new TestBench((context) => new Pio(context));

/** The mode bit and the direction bit. */
export const MODES = {
  normal: [0, 0],
  'pulled input': [0, 1],
  output: [1, 0],
  'bare input': [1, 1],
} as const;

export type Mode = keyof typeof MODES;

/** Changes one pin's bit of a register. For PDATA, the other outputs go low. */
export function setBit(bench: AnyBench, kind: string, pio: number, value: number): void {
  const register = `${kind}${pio >> 4}`;
  const mask = 1 << (pio & 15);
  const others = kind === 'PDATA' ? 0 : bench.peek(register) & ~mask;
  bench.write(register, others | (value ? mask : 0));
}

export function setMode(bench: AnyBench, pio: number, mode: Mode): void {
  setBit(bench, 'PIOMODE', pio, MODES[mode][0]);
  setBit(bench, 'PDIR', pio, MODES[mode][1]);
}

export function readBit(bench: AnyBench, pio: number): number {
  return (bench.read(`PDATA${pio >> 4}`) >> (pio & 15)) & 1;
}

/** A unit's pin, connected to an inner pin. */
export function unitPin(bench: Bench, name: PioFunction, options?: PinOptions): Pin {
  const pin = new Pin(options);
  pin.connect(bench.device.pins[name]);
  return pin;
}
