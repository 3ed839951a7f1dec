import { Pin } from '@am186/device';
import { TestBench } from '@am186/device/testing';
import { Ssi, type SsiSlave } from './index.js';

export type Bench = TestBench<Ssi>;

/** With SCLKDIV = 1, a bit is four clocks. */
export const BIT = 4;
export const BYTE = 8 * BIT;

export function fresh(): Bench {
  return new TestBench((context) => new Ssi(context));
}

export function enabled(bench: Bench = fresh()): Bench {
  bench.write('SSC', { SCLKDIV: 1, DE0: 1 });
  return bench;
}

export function codes(bench: Bench): string[] {
  return bench.diagnostics.map(({ code }) => code);
}

/** A byte slave that always gives the same reply, and records each call with its time. */
export function recorder(bench: Bench, reply = 0): SsiSlave & { calls: string[] } {
  const calls: string[] = [];
  const note = (event: string) => calls.push(`${event} at ${bench.now}`);
  return {
    calls,
    select: () => note('select'),
    deselect: () => note('deselect'),
    write: (byte) => note(`${byte}`),
    read: () => reply,
  };
}

/** Attaches a slave to SDEN0 by pins. After each select it takes one byte and then gives bytes. */
export function attachByPins({ device: { pins } }: Bench, slave: SsiSlave): void {
  const data = new Pin();
  data.connect(pins.SDATA);
  let count = 0;
  let byte = 0;
  pins.SDEN0.onEdge((high) => {
    count = 0;
    data.drive('floating');
    if (high) slave.select?.();
    else slave.deselect?.();
  });
  pins.SCLK.onEdge((high) => {
    if (!pins.SDEN0.isHigh) return;
    if (high) {
      if (count < 8) byte = (byte >> 1) | (data.isHigh ? 0x80 : 0);
      if (++count === 8) slave.write(byte);
    } else if (count >= 8) {
      if (count % 8 === 0) byte = slave.read();
      data.set(((byte >> (count % 8)) & 1) === 1);
    }
  });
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
