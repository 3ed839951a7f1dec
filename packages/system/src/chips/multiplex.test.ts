import { Bus } from '@am186/bus';
import { Pin, Scheduler } from '@am186/device';
import { PIO_TABLE, Pio, type PioTable } from '@am186/pio';
import { describe, expect, it } from 'vitest';
import { multiplexPins } from '../index.js';

const TABLE: PioTable = {
  ...PIO_TABLE,
  PIO0: PIO_TABLE.PIO9,
  PIO9: PIO_TABLE.PIO0,
  PIO19: {
    functions: [{ name: 'PCS3' }, { name: 'RTS1', selectedBy: 'FC1' }],
    pull: 'up',
    reset: 'normal',
  },
};

function wire() {
  const context = { clock: new Scheduler() };
  const pio = new Pio(context, { table: TABLE });
  const bus = new Bus(context);
  const pins = { PCS3: new Pin(), RTS1: new Pin(), FC1: new Pin() };
  return { bus, pins, pads: multiplexPins(pio, bus, [pio, { pins }]) };
}

describe('multiplexPins follows the table of the PIO', () => {
  it('names a pad after each of its functions that a unit has', () => {
    const { pads } = wire();
    expect(pads.PCS3).toBe(pads.PIO19);
    expect(pads.RTS1).toBe(pads.PIO19);
    expect(['FC1', 'TXD'].filter((name) => name in pads)).toEqual([]);
  });

  it('connects the functions and their select line', () => {
    const { pins, pads } = wire();
    pins.PCS3.set(true);
    pins.RTS1.set(false);
    expect(pads.PIO19.level).toBe('high');
    pins.FC1.set(true);
    expect(pads.PIO19.level).toBe('low');
  });

  it('gives the bus the pad that has A19', () => {
    const { bus, pads } = wire();
    pads.PIO0.set(false);
    expect(bus.pins.A19_PAD.level).toBe('low');
  });
});
