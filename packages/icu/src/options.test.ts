import { type DeviceContext, Scheduler } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { multiplex } from './bench.fixture.js';
import { Icu } from './index.js';

describe('the device contract, with sources left out', () => {
  const rules = deviceContract((context) => new Icu(context, { without: ['INT4', 'WDT', 'SPI'] }), {
    inputs: ['INT0', 'INT4', 'WDT', 'SPI'],
  });
  for (const { title, check } of rules) it(title, check);
});

it.each([
  ['INT4', 0x06fd],
  ['WDT', 0x05fd],
  ['SPI', 0x03fd],
] as const)('without %s, IMASK lacks its bit and its pin requests nothing', (source, mask) => {
  const bench = new TestBench((context) => new Icu(context, { without: [source] }));
  expect(bench.read('IMASK')).toBe(mask);
  bench.write('IMASK', 0);
  bench.setPin(source, 'high');
  expect([bench.read('REQST'), bench.level('INTR')]).toEqual([0, 'low']);
});

it('without INT4, offset 40h has no register and the pin is never needed', () => {
  const bench = new TestBench((context) => new Icu(context, { without: ['INT4'] }));
  const mux = multiplex(bench.device.pins.INT4);
  bench.write('PRIMSK', 7);
  bench.advance(1_000_000);
  expect([bench.read(0x40), mux.uses]).toEqual([0, 0]);
});

it.each(['["SPI","INT0"]', '"INT4"'])('without cannot be %s', (text) => {
  expect(() => new Icu({ clock: new Scheduler() }, { without: JSON.parse(text) })).toThrow(
    new RangeError(`without must be a list of "INT4", "WDT" or "SPI", not ${text}`),
  );
});

describe('with writableDmaRequests', () => {
  const create = (context: DeviceContext) => new Icu(context, { writableDmaRequests: true });
  for (const { title, check } of deviceContract(create, { inputs: ['DMA0', 'INT0', 'SLAVE'] })) {
    it(title, check);
  }

  it.each(['low', 'high'] as const)('a write sets D0 and D1 alone, with SLAVE %s', (level) => {
    const bench = new TestBench(create);
    bench.setPin('SLAVE', level);
    bench.write('REQST', 0xffff);
    expect(bench.read('REQST')).toBe(0x000c);
    bench.write('REQST', 0x0008);
    expect([bench.read('REQST'), bench.diagnostics]).toEqual([0x0008, []]);
  });

  it('a written request interrupts, and its acknowledge clears it', () => {
    const bench = new TestBench(create);
    bench.write('DMA1CON', 0);
    bench.write('REQST', 0x0008);
    expect(bench.level('INTR')).toBe('high');
    expect([bench.device.acknowledge(() => 0xff, 0), bench.read('REQST')]).toEqual([0x0b, 0]);
  });

  it("a write of 0 withdraws a channel's request, and leaves the watchdog's", () => {
    const bench = new TestBench(create);
    bench.write('DMA0CON', 0);
    for (const pin of ['DMA0', 'WDT']) bench.setPin(pin, 'high');
    expect([bench.read('REQST'), bench.level('INTR')]).toEqual([0x0204, 'high']);
    bench.write('REQST', 0);
    expect([bench.read('REQST'), bench.level('INTR')]).toEqual([0x0200, 'low']);
  });
});

it('writableDmaRequests must be a boolean', () => {
  expect(() => new Icu({ clock: new Scheduler() }, { writableDmaRequests: 1 as never })).toThrow(
    new RangeError('writableDmaRequests must be true or false, not 1'),
  );
});
