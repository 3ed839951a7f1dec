import { Scheduler } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Board, FakePart } from './board.fixture.js';
import { Bus, type BusOptions } from './index.js';

const bench = (options?: BusOptions) => new TestBench((context) => new Bus(context, options));

describe('the device contract', () => {
  const rules = deviceContract((context) => new Bus(context), {
    inputs: ['ARDY', 'SRDY', 'HOLD', 'RES', 'ADEN', 'SHOW_READ', 'A17_PAD'],
  });
  for (const { title, check } of rules) it(title, check);

  it('saves its state as version 1, which existing snapshots hold', () => {
    expect(new Board().bus.save().version).toBe(1);
  });
});

describe('registers', () => {
  it('resets RELREG to 20FFh, and keeps its reserved bits', () => {
    const bus = bench();
    expect(bus.read('RELREG')).toBe(0x20ff);
    bus.write('RELREG', 0xdfff);
    expect(bus.read('RELREG')).toBe(0x7fff);
  });

  it('drives SLAVE from S/M', () => {
    const bus = bench();
    expect(bus.level('SLAVE')).toBe('low');
    bus.write('RELREG', 0x40ff);
    expect(bus.level('SLAVE')).toBe('high');
    bus.device.reset();
    expect(bus.level('SLAVE')).toBe('low');
  });

  it.each([
    [{}, 0x2000],
    [{ width: 8 }, 0x2100],
    [{ releaseLevel: 0x2800 }, 0x2800],
  ] as const)('identifies the chip in the read-only PRL: %o', (options, value) => {
    const bus = bench(options);
    bus.write(0xf4, 0xffff);
    expect(bus.read(0xf4)).toBe(value);
  });

  it('declares the whole high byte of PRL as the release level', () => {
    const { bus } = new Board();
    expect(bus.blockRegister(0xf4)?.register.masks['read-only']).toBe(0xff00);
  });

  it('has RELREG alone without hasIdentity', () => {
    const { registers } = bench({ hasIdentity: false }).device;
    expect(registers.map(({ name }) => name)).toEqual(['RELREG']);
  });

  it('drives ESC_TRAP from ET where there is one, and else high', () => {
    const bus = bench({ switchesEscapeTrap: true });
    expect([bench().level('ESC_TRAP'), bus.level('ESC_TRAP')]).toEqual(['high', 'low']);
    bus.write('RELREG', 0x80ff);
    expect(bus.level('ESC_TRAP')).toBe('high');
  });

  it('keeps ESC_TRAP high with alwaysTrapsEscape, while ET reads back', () => {
    const bus = bench({ switchesEscapeTrap: true, alwaysTrapsEscape: true });
    for (const value of [0xa0ff, 0x20ff]) {
      bus.write('RELREG', value);
      expect([bus.read('RELREG'), bus.level('ESC_TRAP')]).toEqual([value, 'high']);
    }
  });

  it('latches the configuration in the read-only RESCON', () => {
    const bus = bench({ resetConfiguration: 0xa55b });
    bus.write(0xf6, 0);
    expect(bus.read(0xf6)).toBe(0xa55b);
  });
});

describe('pins', () => {
  it.each(['A17', 'A18', 'A19', 'DT/R', 'DEN', 'S6', 'UZI', 'HLDA'])('%s rests low', (pin) => {
    expect(bench().level(pin)).toBe('low');
  });

  it('ADEN floats high, is sampled at reset, and is saved', () => {
    const [bus, twin] = [bench(), bench()];
    bus.device.reset();
    bus.setPin('ADEN', 'low');
    expect(bus.device.alwaysDrivesAddress).toBe(false);
    bus.device.reset();
    twin.device.restore(bus.device.save());
    expect(twin.device.alwaysDrivesAddress).toBe(true);
  });
});

describe('bad input', () => {
  it('names a wrong kind of master', () => {
    expect(() => new Board().addMaster('cpu' as 'dma', () => {})).toThrow('not "cpu"');
  });

  it('names a wrong option or clock', () => {
    expect(() => bench({ width: 32 as 8 })).toThrow('width must be 8 or 16, not 32');
    expect(() => bench({ releaseLevel: 0x10000 })).toThrow('releaseLevel');
    expect(() => bench({ resetConfiguration: -1 })).toThrow('resetConfiguration');
    expect(() => bench({ hasIdentity: 'no' as never })).toThrow('must be true or false, not "no"');
    expect(() => bench({ switchesEscapeTrap: 1 as never })).toThrow('switchesEscapeTrap');
    const clock = {
      now: 0,
      hertz: 1,
      alarm: (callback: () => void) => new Scheduler().alarm(callback),
    };
    expect(() => new Bus({ clock })).toThrow('a clock that it can advance');
  });

  it('names a part that does not fit, and leaves it off', () => {
    const { bus } = new Board();
    const part = new FakePart('latch', new Uint8Array(2));
    expect(() => bus.attach(part, { space: 'io', at: 0xffff })).toThrow('latch run past the end');
    expect(() => bus.attach(part, { at: -2 })).toThrow('The address of latch');
    expect(() => bus.attach(part, { at: 0, select: 'UCS' })).toThrow('either a select or');
    expect(() => bus.attach(part, { space: 'rom' as 'io', at: 0 })).toThrow('not "rom"');
    expect(() => bus.attach(new FakePart('void', new Uint8Array(0)), { at: 0 })).toThrow('size');
    expect(bus.ranges('memory')).toHaveLength(1);
  });
});
