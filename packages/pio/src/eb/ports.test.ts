import { type Level, Pin } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Ports } from './index.js';

type Bench = TestBench<Ports>;

const newBench = (): Bench => new TestBench((context) => new Ports(context));

const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
const PADS = ['P1', 'P2'].flatMap((port) => BITS.map((bit) => `${port}.${bit}`));
const OUTPUTS = [
  ...BITS.map((bit) => [`P1.${bit}`, `GCS${bit}`]),
  ['P2.1', 'TXD1'],
  ['P2.3', 'SINT1'],
];
const INPUTS = [
  ['P2.2', 'BCLK1'],
  ['P2.4', 'CTS1'],
  ['P2.5', 'BCLK0'],
];

/** Sets a pad's bit in some of its port's registers, and every other bit of those registers to 1. */
function setBits(bench: Bench, pad: string, bits: { CON?: number; DIR?: number; LTCH?: number }) {
  const [port, bit] = pad.split('.');
  for (const [register, value] of Object.entries(bits)) {
    bench.write(port + register, value ? 0xff : 0xff ^ (1 << Number(bit)));
  }
}

/** The pad's level for DIR and LTCH = 00, 01, 10 and 11. */
function levelsWith(pad: string, CON: number): Level[] {
  const bench = newBench();
  return [0, 1, 2, 3].map((row) => {
    setBits(bench, pad, { CON, DIR: row >> 1, LTCH: row & 1 });
    return bench.level(pad);
  });
}

const FLOATING = ['floating', 'floating', 'floating', 'floating'];

describe('the device contract', () => {
  const rules = deviceContract((context) => new Ports(context), { inputs: PADS });
  for (const { title, check } of rules) it(title, check);
});

describe('the registers', () => {
  it.each([
    ['P1DIR', 0x50],
    ['P1CON', 0x54],
    ['P1LTCH', 0x56],
    ['P2DIR', 0x58],
    ['P2CON', 0x5c],
    ['P2LTCH', 0x5e],
  ])('%s resets to FFh, reads back a write, and has FFh in its high half', (name, offset) => {
    const bench = newBench();
    expect(bench.read(offset)).toBe(0xffff);
    bench.write(name, 0x005a);
    expect(bench.read(offset)).toBe(0xff5a);
  });

  it.each([
    ['P1', 0x52],
    ['P2', 0x5a],
  ])('%sPIN shows each pad whoever owns it, and a floating pad as 0', (port, offset) => {
    const bench = newBench();
    expect([bench.read(`${port}PIN`), bench.device.readsUndefined(offset)]).toEqual([
      0xff00,
      false,
    ]);
    for (const bit of BITS) {
      bench.setPin(`${port}.${bit}`, 'high');
      expect(bench.read(offset)).toBe(0xff00 | ((2 << bit) - 1));
    }
    bench.write(`${port}CON`, 0);
    bench.setPin(`${port}.1`, 'low');
    expect([bench.read(offset), bench.read(`${port}LTCH`)]).toEqual([0xfffd, 0xffff]);
  });
});

describe.each(OUTPUTS)('%s, shared with %s,', (pad) => {
  it('is output only as a port, whatever DIR says', () => {
    expect(levelsWith(pad, 0)).toEqual(['low', 'high', 'low', 'high']);
  });
});

describe.each([...OUTPUTS, ['P2.0', 'RXD1_OUT']])('%s and the output %s', (pad, name) => {
  it('are joined from reset, and the port does not drive the pad', () => {
    expect(levelsWith(pad, 1)).toEqual(FLOATING);
    const bench = newBench();
    bench.setPin(name, 'low');
    expect(bench.level(pad)).toBe('low');
  });

  it('are apart while CON is 0, and joined again by a reset', () => {
    const bench = newBench();
    bench.setPin(name, 'low');
    setBits(bench, pad, { CON: 0, DIR: 0, LTCH: 1 });
    expect(bench.level(pad)).toBe('high');
    bench.device.reset();
    expect(bench.level(pad)).toBe('low');
  });
});

describe.each(INPUTS)('%s, shared with %s,', (pad) => {
  it('is input only', () => {
    expect([levelsWith(pad, 0), levelsWith(pad, 1)]).toEqual([FLOATING, FLOATING]);
  });
});

it.each([...INPUTS, ['P2.0', 'RXD1']])('%s reaches %s whoever owns it', (pad, name) => {
  const bench = newBench();
  bench.setPin(pad, 'low');
  expect(bench.level(name)).toBe('low');
  setBits(bench, pad, { CON: 0 });
  bench.setPin(pad, 'high');
  expect(bench.level(name)).toBe('high');
});

it('P2.0 as a port is an input or an output, as DIR says', () => {
  expect(levelsWith('P2.0', 0)).toEqual(['low', 'high', 'floating', 'floating']);
});

it.each(['P2.6', 'P2.7'])('%s pulls low when DIR and LTCH are 0, whatever CON says', (pad) => {
  const openDrain = ['low', 'floating', 'floating', 'floating'];
  expect([levelsWith(pad, 0), levelsWith(pad, 1)]).toEqual([openDrain, openDrain]);
});

describe('changes of the pins', () => {
  it('come together when one write makes them', () => {
    const bench = newBench();
    bench.write('P1CON', 0);
    const seen: number[] = [];
    bench.device.pins['P1.0'].onChange(() => seen.push(bench.peek('P1PIN')));
    bench.write('P1LTCH', 0x7e);
    expect(seen).toEqual([0xff7e]);
  });

  it('have no glitch when a pin changes owner', () => {
    const bench = newBench();
    bench.setPin('GCS0', 'high');
    const changes = bench.record('P1.0');
    for (const CON of [0, 1]) setBits(bench, 'P1.0', { CON });
    expect(changes).toEqual([]);
  });

  it('are read from a lazy output without watching it', () => {
    const bench = newBench();
    const txd: Pin = new Pin({ update: () => txd.set(bench.now >= 10) });
    txd.connect(bench.device.pins.TXD1);
    expect(bench.read('P2PIN')).toBe(0xff00);
    bench.advance(10);
    expect([bench.read('P2PIN'), txd.isWatched]).toEqual([0xff02, false]);
  });
});

describe('diagnostics', () => {
  it('names the bit to set when a unit uses an output that the port owns', () => {
    const bench = newBench();
    const { GCS5, GCS6, TXD1, RXD1, CTS1 } = bench.device.pins;
    bench.write('P1CON', 0x40);
    bench.write('P2CON', 0);
    for (const pin of [GCS5, GCS6, TXD1, RXD1, CTS1]) pin.use();
    expect(bench.diagnostics.map(({ code, message }) => `${code}: ${message}`)).toEqual([
      'pin-is-pio: GCS5 is used while its pin is P1.5: set bit 5 (20h) of P1CON',
      'pin-is-pio: TXD1 is used while its pin is P2.1: set bit 1 (02h) of P2CON',
    ]);
  });

  it.each(['P1PIN', 'P2PIN'])('reports a write to %s, which changes nothing', (register) => {
    const bench = newBench();
    bench.write(register, 0x55);
    expect(bench.read(register)).toBe(0xff00);
    expect(bench.diagnostics).toMatchObject([{ code: 'read-only-register', register }]);
  });
});
