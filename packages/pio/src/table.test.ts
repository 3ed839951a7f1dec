import { Pin, Scheduler, StateError } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { PDIR0, PIO_TABLE, type PinFunction, Pio, type PioTable } from './index.js';
import { newBench, readBit, setMode } from './pio.fixture.js';

const input = (...functions: PinFunction[]) => ({ functions, pull: 'up', reset: 'input' }) as const;

/**
 * The Am186ES. CTS and ENRX are one pin of a serial port, as are RTS and RTR, so each pair is one
 * function here. FC1 is SP1CT.FC, EXT0 and EXT1 are DxCON.EXT, and PWD_ON is SYSCON.PWD.
 */
const ES_TABLE: PioTable = {
  ...PIO_TABLE,
  PIO5: { ...PIO_TABLE.PIO5, functions: [{ name: 'DEN' }, { name: 'DS', selectedBy: 'DSDEN' }] },
  PIO12: input(
    { name: 'DRQ0', cutOffLevel: 'low' },
    { name: 'INT5', cutOffLevel: 'low', selectedBy: 'EXT0' },
  ),
  PIO13: input(
    { name: 'DRQ1', cutOffLevel: 'low' },
    { name: 'INT6', cutOffLevel: 'low', selectedBy: 'EXT1' },
  ),
  PIO18: input({ name: 'PCS2' }, { name: 'CTS1', cutOffLevel: 'low', selectedBy: 'FC1' }),
  PIO19: input({ name: 'PCS3' }, { name: 'RTS1', selectedBy: 'FC1' }),
  PIO20: input({ name: 'RTS0' }),
  PIO21: input({ name: 'CTS0', cutOffLevel: 'low' }),
  PIO22: input({ name: 'TXD0' }),
  PIO23: input({ name: 'RXD0', cutOffLevel: 'high' }),
  PIO27: input({ name: 'TXD1' }),
  PIO28: input({ name: 'RXD1', cutOffLevel: 'high' }),
  PIO29: { ...PIO_TABLE.PIO29, functions: [{ name: 'S6' }, { name: 'LOCK' }] },
  PIO31: input(
    { name: 'INT2', cutOffLevel: 'low' },
    { name: 'PWD', cutOffLevel: 'low', selectedBy: 'PWD_ON' },
  ),
};

const benchWith = (table: PioTable) => new TestBench((context) => new Pio(context, { table }));

describe('the Am186ES’s table', () => {
  const inputs = ['ADEN', 'FC1', 'EXT0', 'DSDEN', 'PIO12', 'PIO18', 'PIO19'];
  const rules = deviceContract((context) => new Pio(context, { table: ES_TABLE }), { inputs });
  for (const { title, check } of rules) it(title, check);

  it('resets as the ER does, and has the pull-downs 00000442h', () => {
    const bench = benchWith(ES_TABLE);
    expect([0x70, 0x72, 0x76, 0x78].map((at) => bench.read(at))).toEqual([0, 0xfc0f, 0, 0xffff]);
    bench.write('PDIR0', 0xffff);
    expect([bench.read('PDATA0'), bench.read('PDATA1')]).toEqual([0xffff - 0x0442, 0xffff]);
  });

  it('has none of the synchronous port’s pins', () => {
    const { pins } = benchWith(ES_TABLE).device;
    const gone = ['SCLK', 'SDATA', 'SDEN0', 'SDEN1', 'TXD', 'RXD'];
    expect(gone.filter((name) => name in pins)).toEqual([]);
  });

  it.each([
    [20, 'RTS0'],
    [21, 'CTS0'],
    [22, 'TXD0'],
    [23, 'RXD0'],
    [26, 'UZI'],
    [27, 'TXD1'],
    [28, 'RXD1'],
    [29, 'S6'],
    [29, 'LOCK'],
  ])('joins PIO%i to %s in its normal function', (pio, name) => {
    const bench = benchWith(ES_TABLE);
    expect(bench.device.pins[name].isCutOff).toBe(true);
    setMode(bench, pio, 'normal');
    bench.setPin(name, 'high');
    expect(bench.level(`PIO${pio}`)).toBe('high');
  });

  it.each([
    [5, 'DEN', 'DS', 'DSDEN'],
    [12, 'DRQ0', 'INT5', 'EXT0'],
    [13, 'DRQ1', 'INT6', 'EXT1'],
    [18, 'PCS2', 'CTS1', 'FC1'],
    [19, 'PCS3', 'RTS1', 'FC1'],
    [31, 'INT2', 'PWD', 'PWD_ON'],
  ])('gives PIO%i to %s, or to %s while %s is high', (pio, usual, other, line) => {
    const bench = benchWith(ES_TABLE);
    const seesPad = () => [usual, other].map((name) => bench.level(name) === 'pulled-high');
    bench.setPin(`PIO${pio}`, 'pulled-high');
    setMode(bench, pio, 'normal');
    expect(seesPad()).toEqual([true, false]);
    bench.setPin(line, 'high');
    expect(seesPad()).toEqual([false, true]);
    setMode(bench, pio, 'pulled input');
    expect(seesPad()).toEqual([false, false]);
    bench.setPin(line, 'low');
    expect(seesPad()).toEqual([false, false]);
    setMode(bench, pio, 'normal');
    expect(seesPad()).toEqual([true, false]);
  });

  it('holds a cut-off RXD high, and a cut-off CTS low', () => {
    const bench = benchWith(ES_TABLE);
    const levels = ['RXD0', 'RXD1', 'CTS0', 'CTS1'].map((name) => bench.level(name));
    expect(levels).toEqual(['high', 'high', 'low', 'low']);
  });

  it('hands a pad from one output to another with no glitch', () => {
    const bench = benchWith(ES_TABLE);
    setMode(bench, 19, 'normal');
    bench.setPin('PCS3', 'high');
    bench.setPin('RTS1', 'high');
    const changes = bench.record('PIO19');
    bench.setPin('FC1', 'high');
    bench.setPin('PCS3', 'low');
    expect(changes).toEqual([]);
    bench.setPin('RTS1', 'low');
    expect(readBit(bench, 19)).toBe(0);
  });

  it('keeps a level that is driven on an output’s inner pin itself', () => {
    const bench = benchWith(ES_TABLE);
    bench.device.pins.RTS1.set(false);
    setMode(bench, 19, 'normal');
    bench.setPin('FC1', 'high');
    expect(bench.level('PIO19')).toBe('low');
  });

  it('keeps following a select line that stays high through a reset', () => {
    const bench = benchWith(ES_TABLE);
    bench.setPin('DSDEN', 'high');
    bench.device.reset();
    expect([bench.device.pins.DEN.isCutOff, bench.device.pins.DS.isCutOff]).toEqual([true, false]);
  });

  it('restores a selection before the unit that drives the line is restored', () => {
    const bench = benchWith(ES_TABLE);
    bench.setPin('DSDEN', 'high');
    const { device } = benchWith(ES_TABLE);
    Pin.quietly(() => device.restore(bench.device.save()));
    expect([device.pins.DEN.isCutOff, device.pins.DS.isCutOff]).toEqual([true, false]);
    expect(() => device.restore(newBench().device.save())).toThrow(StateError);
  });

  it('says why a function does not have its pin', () => {
    const bench = benchWith(ES_TABLE);
    const { PCS2, CTS1, RTS1 } = bench.device.pins;
    setMode(bench, 18, 'normal');
    for (const pin of [PCS2, CTS1, RTS1]) pin.use();
    bench.setPin('FC1', 'high');
    PCS2.use();
    expect(bench.diagnostics.map(({ code, message }) => `${code}: ${message}`)).toEqual([
      'pin-has-other-function: CTS1 is used, but has no pin until FC1 is set',
      'pin-is-pio: RTS1 is used while its pin is PIO19: clear bit 3 (0008h) of PDIR1',
      'pin-has-other-function: PCS2 is used while FC1 gives its pin to CTS1',
    ]);
  });
});

describe('a table', () => {
  it('is the ER’s by default, with the exported registers and no state beside them', () => {
    const { device } = newBench();
    expect(device.table).toBe(PIO_TABLE);
    expect(device.registers).toContain(PDIR0);
    expect(device.save()).toEqual({ version: 1, registers: expect.anything(), state: {} });
  });

  it('sets the reset values of PDIR, with ADEN high and low', () => {
    const bench = benchWith({
      ...PIO_TABLE,
      PIO0: { ...PIO_TABLE.PIO0, reset: 'normal-if-aden-low' },
      PIO9: { ...PIO_TABLE.PIO9, reset: 'input' },
      PIO27: { ...PIO_TABLE.PIO27, reset: 'normal' },
    });
    const declared = [0x72, 0x78].map((at) => bench.device.registerAt(at)?.reset);
    expect(declared).toEqual([0xfe0f, 0xf7ff]);
    expect([bench.read('PDIR0'), bench.read('PDIR1')]).toEqual([0xfe0f, 0xf7ff]);
    bench.setPin('ADEN', 'low');
    bench.device.reset();
    expect([bench.read('PDIR0'), bench.read('PDIR1')]).toEqual([0xfe0e, 0xd3ff]);
  });

  it('gives its names to the type of `pins`', () => {
    const PIO0 = { functions: [{ name: 'BEEP' }], pull: 'down', reset: 'normal' } as const;
    const pio = new Pio({ clock: new Scheduler() }, { table: { ...PIO_TABLE, PIO0 } });
    pio.pins.BEEP.set(true);
    expect(pio.pins.PIO0.level).toBe('high');
    // @ts-expect-error: no row has this function.
    expect(pio.pins.BOOP).toBeUndefined();
  });

  it('may leave a pin with no function, which then floats in normal mode', () => {
    const bench = benchWith({ ...PIO_TABLE, PIO0: input() });
    setMode(bench, 0, 'normal');
    expect(bench.level('PIO0')).toBe('floating');
  });

  it('gives a pad to the function listed first when two select lines are high', () => {
    const PIO0 = input({ name: 'A', selectedBy: 'USE_A' }, { name: 'B', selectedBy: 'USE_B' });
    const bench = benchWith({ ...PIO_TABLE, PIO0 });
    setMode(bench, 0, 'normal');
    for (const line of ['USE_A', 'USE_B']) bench.setPin(line, 'high');
    expect([bench.device.pins.A.isCutOff, bench.device.pins.B.isCutOff]).toEqual([false, true]);
  });

  it.each([
    [{ PIO3: undefined }, 'has no row for PIO3'],
    [{ PIO32: input() }, 'has a row "PIO32"'],
    [{ PIO3: { ...input(), pull: 'high' } }, 'PIO3.pull must be "up" or "down", not "high"'],
    [{ PIO3: { ...input(), reset: 'output' } }, 'PIO3.reset must be "input" or'],
    [{ PIO3: { ...input(), functions: ['X'] } }, 'PIO3.functions must be a list such as'],
    [{ PIO3: input({ name: 'X', cutOffLevel: 1 as never }) }, 'cutOffLevel of X on PIO3'],
    [{ PIO3: input({ name: 'X', selectedBy: '' }) }, 'selectedBy of X on PIO3'],
    [{ PIO3: input({ name: 'TXD' }) }, 'two pins the name TXD'],
    [{ PIO3: input({ name: 'X', selectedBy: 'ADEN' }) }, 'two pins the name ADEN'],
  ])('is refused with the cause: %j', (rows, message) => {
    expect(() => benchWith({ ...PIO_TABLE, ...rows } as PioTable)).toThrow(message);
  });
});
