import { type DeviceContext, Scheduler } from '@am186/device';
import { deviceContract, TestBench } from '@am186/device/testing';
import { describe, expect, it } from 'vitest';
import { Timers } from './index.js';

describe('with resetsWithAlt', () => {
  const create = (context: DeviceContext) => new Timers(context, { resetsWithAlt: true });
  for (const { title, check } of deviceContract(create, { inputs: ['TMRIN0', 'TMRIN1'] })) {
    it(title, check);
  }

  it('T0CON and T1CON reset to 0002h with their outputs high, and T2CON to 0000h', () => {
    const bench = new TestBench(create);
    expect(['T0CON', 'T1CON', 'T2CON'].map((name) => bench.read(name))).toEqual([2, 2, 0]);
    expect([bench.level('TMROUT0'), bench.level('TMROUT1')]).toEqual(['high', 'high']);
  });

  it('a timer that is started by read-modify-write alternates, until ALT is cleared', () => {
    const bench = new TestBench(create);
    bench.write('T1CNT', 0);
    bench.write('T1CMPA', 10);
    bench.write('T1CMPB', 10);
    bench.write('T1CON', bench.read('T1CON') | 0xc001);
    bench.advance(15 * 4);
    expect([bench.fields('T1CON').RIU, bench.level('TMROUT1')]).toEqual([1, 'low']);
    const watchdog = bench.record('WDT');
    bench.write('T1CON', 0x0001);
    expect(watchdog.map(({ level }) => level)).toEqual(['high', 'low']);
  });
});

it('resetsWithAlt must be a boolean', () => {
  expect(() => new Timers({ clock: new Scheduler() }, { resetsWithAlt: 'no' as never })).toThrow(
    new RangeError('resetsWithAlt must be true or false, not "no"'),
  );
});
