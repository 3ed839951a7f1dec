import {
  type Clock,
  type DeviceContext,
  type PeripheralDevice,
  Pin,
  type SerialPort,
} from '@am186/device';
import { TestBench } from '@am186/device/testing';
import { Uart } from './index.js';

export type Bench = TestBench<Uart>;
type AnyBench = TestBench<PeripheralDevice & SerialPort>;
export type Fields = Record<string, number>;

/** With BAUDDIV = 1, a bit is 32 × 2 clocks, and an 8N1 frame is ten of them. */
export const BIT = 64;
export const FRAME = 10 * BIT;
/** The middle of an 8N1 frame's stop bit. */
export const ARRIVAL = 9.5 * BIT;
/** Both directions on, 8N1. */
export const ON: Fields = { TMODE: 1, RMODE: 1, WLGN: 1 };

export function fresh(): Bench {
  return new TestBench((context) => new Uart(context));
}

export function running(control: Fields = {}, bench: Bench = fresh()): Bench {
  bench.write('SPBAUD', 1);
  bench.write('SPCT', { ...ON, ...control });
  return bench;
}

/** The names of the bits that are set in SPSTS, without the transmitter's. */
export function receiveFlags(bench: Bench): string {
  const fields = bench.fields('SPSTS');
  return ['RDR', 'BRKI', 'FER', 'PER', 'OER'].filter((name) => fields[name]).join(' ');
}

/** Drives RXD with one bit time for each 0 or 1 in `levels`. */
export function play(bench: AnyBench, levels: string): void {
  for (const level of levels.replaceAll(' ', '')) {
    bench.setPin('RXD', level === '1' ? 'high' : 'low');
    bench.advance(BIT);
  }
}

/** Reads a pin in each of the next `count` bit times. */
export function sample(bench: AnyBench, pin: string, count: number): string {
  let levels = '';
  for (let bit = 0; bit < count; bit++) {
    levels += bench.level(pin) === 'low' ? '0' : '1';
    bench.advance(BIT);
  }
  return levels;
}

export function transmitted(bench: AnyBench): number[] {
  const bytes: number[] = [];
  bench.device.onTransmit((byte) => bytes.push(byte));
  return bytes;
}

/** Feeds `bytes` to the port whenever it can receive, as a console does. */
export function feed(uart: SerialPort, bytes: readonly number[]): void {
  const rest = [...bytes];
  const pump = () => {
    const byte = uart.canReceive ? rest.shift() : undefined;
    if (byte !== undefined) uart.receive(byte);
  };
  uart.onCanReceive(pump);
  pump();
}

/** Puts a pin behind a multiplexer, cut off at first. */
export function multiplex(pin: Pin): { uses: number; connect(): void; cut(): void } {
  const pad = new Pin();
  const inner = new Pin({ onUseWhileCutOff: () => mux.uses++ });
  const mux = { uses: 0, connect: () => inner.route(pad), cut: () => inner.route('cut off') };
  inner.connect(pin);
  mux.cut();
  return mux;
}

/** The context with a clock that counts the alarms that fire. */
export function counting(context: DeviceContext, fired: { count: number }): DeviceContext {
  const { clock } = context;
  const countingClock: Clock = {
    get now() {
      return clock.now;
    },
    hertz: clock.hertz,
    alarm: (callback) =>
      clock.alarm(() => {
        fired.count++;
        callback();
      }),
  };
  return { ...context, clock: countingClock };
}

/** A running port, and how many of its alarms have fired. */
export function counted(): { bench: Bench; fired: { count: number } } {
  const fired = { count: 0 };
  const bench = new TestBench((context) => new Uart(counting(context, fired)));
  return { bench: running({}, bench), fired };
}

/** The code and the register of each diagnostic so far. */
export function reports(bench: AnyBench): string[] {
  return bench.diagnostics.map((found) => `${found.code} ${found.register}`);
}

/** Modes 1 to 4: the low five control bits, and the frame of the byte 35h. */
export const MODE_FRAMES: readonly [title: string, control: number, levels: string][] = [
  ['mode 1', 0x01, '0 10101100 1'],
  ['mode 1 with odd parity', 0x09, '0 1010110 1 1'],
  ['mode 1 with even parity', 0x19, '0 1010110 0 1'],
  ['mode 3', 0x03, '0 10101100 0 1'],
  ['mode 3 with odd parity', 0x0b, '0 10101100 1 1'],
  ['mode 3 with even parity', 0x1b, '0 10101100 0 1'],
  ['mode 4', 0x04, '0 1010110 1'],
  ['mode 4, which ignores parity', 0x1c, '0 1010110 1'],
];
