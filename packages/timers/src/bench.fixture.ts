import { Pin } from '@am186/device';
import { TestBench } from '@am186/device/testing';
import { Timers, type TimersPins } from './index.js';

export type Bench = TestBench<Timers>;
export type Fields = Record<string, number>;

/** Turns a timer on, to run for ever and interrupt. */
export const ON: Fields = { EN: 1, INH: 1, INT: 1, CONT: 1 };

export function fresh(): Bench {
  return new TestBench((context) => new Timers(context));
}

/** Starts timer `n` from 0. A second maximum sets ALT. */
export function start(bench: Bench, n: number, [a, b]: number[], control: Fields = {}): Bench {
  bench.write(`T${n}CNT`, 0);
  bench.write(`T${n}CMPA`, a);
  if (b !== undefined) bench.write(`T${n}CMPB`, b);
  bench.write(`T${n}CON`, { ...ON, ...(b === undefined ? {} : { ALT: 1 }), ...control });
  return bench;
}

/** Gives a list that grows with the clock of each rise of a pin. */
export function rises(bench: Bench, pin: keyof TimersPins): number[] {
  const times: number[] = [];
  bench.device.pins[pin].onRise(() => times.push(bench.now));
  return times;
}

/** Makes one rising edge. */
export function edge(bench: Bench, pin: string): void {
  bench.setPin(pin, 'low');
  bench.setPin(pin, 'high');
}

/** Lets `clocks` pass, and gives the number of moments at which an alarm fired. */
export function wakeUps({ clock }: Bench, clocks: number): number {
  const end = clock.now + clocks;
  let count = 0;
  for (; clock.nextAlarm <= end; count++) clock.advanceTo(clock.nextAlarm);
  clock.advanceTo(end);
  return count;
}

/** Puts a pin behind a multiplexer, cut off at first. */
export function multiplex(pin: Pin): { uses: number; connect(): void } {
  const inner = new Pin({ onUseWhileCutOff: () => mux.uses++ });
  const mux = { uses: 0, connect: () => inner.route(new Pin()) };
  inner.connect(pin);
  inner.route('cut off');
  return mux;
}
