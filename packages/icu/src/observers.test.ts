import { describe, expect, it } from 'vitest';
import {
  type Bench,
  master,
  NSPEC,
  pulse,
  raise,
  SOURCES,
  STACK,
  slave,
  take,
} from './bench.fixture.js';
import type { IcuService } from './index.js';

function listen(bench: Bench): IcuService[] {
  const observed: IcuService[] = [];
  bench.device.observe((service) => observed.push(service));
  return observed;
}

const times = (observed: IcuService[]) => observed.map(({ requestedAt }) => requestedAt);

describe('observers', () => {
  it('get each timer separately, with the time of the first of its merged requests', () => {
    const bench = master({ TCUCON: 0 });
    const observed = listen(bench);
    for (const pin of ['TMR2', 'TMR1', 'TMR2']) {
      bench.advance(10);
      pulse(bench, pin);
    }
    take(bench);
    bench.write('EOI', NSPEC);
    bench.read('POLL');
    expect(observed).toEqual([
      { source: 'timer 1', type: 0x12, way: 'vectored', requestedAt: 20 },
      { source: 'timer 2', type: 0x13, way: 'polled', requestedAt: 10 },
    ]);
  });

  it('count a masked request from its unmasking, but not one that PRIMSK holds back', () => {
    const bench = master({ PRIMSK: 0 });
    const observed = listen(bench);
    raise(bench, 'INT1');
    bench.advance(10);
    bench.write('I1CON', 3);
    bench.advance(10);
    bench.write('PRIMSK', 7);
    take(bench);
    expect(times(observed)).toEqual([10]);
  });

  it('count a held level from the end of its last service, and a new one from its rise', () => {
    const bench = master({ SPICON: 0x10 });
    const observed = listen(bench);
    raise(bench, 'SPI');
    take(bench);
    bench.advance(10);
    bench.write('EOI', NSPEC);
    take(bench);
    bench.advance(10);
    raise(bench, 'SPI');
    bench.advance(10);
    bench.write('EOI', NSPEC);
    take(bench);
    expect(times(observed)).toEqual([0, 10, 20]);
  });

  it('get no time for a request from before they listened, and no source for none at all', () => {
    const bench = master({ I0CON: 0 });
    raise(bench, 'INT0');
    const observed = listen(bench);
    take(bench);
    take(bench);
    expect(observed).toEqual([
      { source: 'INT0', type: 0x0c, way: 'vectored' },
      { type: 0x0f, way: 'vectored' },
    ]);
  });

  it('keep the time of a request when another starts to listen', () => {
    const bench = master({ I0CON: 0 });
    const observed = listen(bench);
    bench.advance(10);
    raise(bench, 'INT0');
    listen(bench);
    take(bench);
    expect(times(observed)).toEqual([10]);
  });

  it('are not called for a poll that finds no request', () => {
    const bench = master({ IMASK: 0 });
    const observed = listen(bench);
    bench.read('POLL');
    expect(observed).toEqual([]);
  });

  it('get no time for a request that a restore brings back', () => {
    const bench = master({ I0CON: 0 });
    const observed = listen(bench);
    raise(bench, 'INT0');
    const saved = bench.device.save();
    bench.advance(100);
    raise(bench, 'INT0');
    bench.clock.restart(0);
    bench.device.restore(saved);
    take(bench);
    expect(times(observed)).toEqual([undefined]);
  });

  it('get each source by its name', () => {
    const bench = master({ IMASK: 0 });
    const observed = listen(bench);
    for (const { pin } of SOURCES) {
      raise(bench, pin);
      take(bench);
    }
    expect(observed.map(({ source }) => source).join()).toBe(
      'timer 0,DMA 0,DMA 1,INT0,INT1,INT2,INT3,INT4,watchdog,serial port',
    );
  });

  it('get each source of slave mode by its name', () => {
    const bench = slave({ INTVEC: 0x40, IMASK: 0 });
    const observed = listen(bench);
    for (const pin of ['TMR0', 'DMA0', 'DMA1', 'TMR1', 'TMR2']) {
      raise(bench, pin);
      bench.device.acknowledge(() => 0xff, STACK);
    }
    expect(observed.map(({ source }) => source).join()).toBe('timer 0,DMA 0,DMA 1,timer 1,timer 2');
  });

  it('get the pin and the external type of a cascade', () => {
    const bench = master({ I0CON: 0x20 });
    const observed = listen(bench);
    raise(bench, 'INT0');
    bench.device.acknowledge(() => 0x24, STACK);
    expect(observed).toEqual([{ source: 'INT0', type: 0x24, way: 'cascaded', requestedAt: 0 }]);
  });

  it('learn in slave mode whether SELECT made the unit or the master supply the type', () => {
    const bench = slave({ INTVEC: 0x40, T2INTCON: 3 });
    const observed = listen(bench);
    pulse(bench, 'TMR2');
    bench.advance(10);
    raise(bench, 'INT0', 'INT1');
    bench.device.acknowledge(() => {
      bench.setPin('INT0', 'low');
      return 0x24;
    }, STACK);
    bench.setPin('INT1', 'low');
    bench.device.acknowledge(() => 0xff, STACK);
    expect(observed).toEqual([
      { source: 'external master', type: 0x24, way: 'cascaded', requestedAt: 10 },
      { source: 'timer 2', type: 0x43, way: 'vectored', requestedAt: 0 },
    ]);
  });
});
