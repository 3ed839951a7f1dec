import { describe, expect, it } from 'vitest';
import { bit, bits, Device, type DeviceContext, Pin, register } from './index.js';
import { deviceContract, TestBench } from './testing/index.js';

const STATUS = register('STATUS', {
  offset: 0,
  title: 'Status',
  reset: 0,
  fields: {
    MODE: bit(4, 'An ordinary bit'),
    ONES: bits(3, 2, 'Flags', 'write-1-to-clear'),
    ZEROS: bits(1, 0, 'Flags', 'write-0-to-clear'),
  },
});

/** A rise on SET sets all four flags. */
class Flags extends Device {
  readonly pins = { SET: new Pin() };

  constructor(context: DeviceContext) {
    super(context, { name: 'flags', version: 1, registers: [STATUS], state: {} });
    this.pins.SET.onRise(() => this.regs.setValue(STATUS, this.regs.value(STATUS) | 0b1111));
    this.reset();
  }
}

const contractOf = (Type: typeof Flags) =>
  deviceContract((context) => new Type(context), { inputs: ['SET'] });

it.each([
  [0b0_00_11, 0b0_11_11],
  [0b1_01_11, 0b1_10_11],
  [0b0_00_10, 0b0_11_10],
  [0b0_11_00, 0b0_00_00],
])('with every flag set, a write of %i leaves %i', (value, expected) => {
  const bench = new TestBench((context) => new Flags(context));
  bench.setPin('SET', 'high');
  bench.write('STATUS', value);
  expect(bench.read('STATUS')).toBe(expected);
});

it.each([0, 0b1111])('a write of %i sets no flag', (value) => {
  const bench = new TestBench((context) => new Flags(context));
  bench.write('STATUS', value);
  expect(bench.read('STATUS')).toBe(0);
});

describe('the contract', () => {
  for (const { title, check } of contractOf(Flags)) it(title, check);

  it.each([
    ['a write that should clear nothing', (value: number) => value ^ 0b1100],
    ['No write cleared the write-to-clear bits of STATUS', () => 0b0011],
  ])('catches a device that breaks its declaration: %s', (message, change) => {
    class Broken extends Flags {
      override write(offset: number, value: number): void {
        super.write(offset, change(value));
      }
    }
    const rule = contractOf(Broken).find(({ title }) => title.includes('write-to-clear'));
    expect(rule?.check).toThrow(message);
  });
});
