import { StateError } from '@am186/device';
import { deviceContract, TestBus } from '@am186/device/testing';
import { describe, expect, it, vi } from 'vitest';
import { COPY, DmaBench } from './bench.fixture.js';
import { D0CON, D0TC, Dma } from './index.js';

describe('the contract', () => {
  const inputs = ['DRQ0', 'DRQ1', 'DHLT', 'T2_MAX'];
  for (const { title, check } of deviceContract((context) => new Dma(context), { inputs })) {
    it(title, check);
  }
});

it('bytesOnly is true or false', () => {
  expect(() => new DmaBench({ bytesOnly: JSON.parse('"no"') })).toThrow(
    new RangeError('bytesOnly must be true or false, not "no"'),
  );
});

describe.each([0, 1])('channel %i', (n) => {
  it('has its six registers in order, with ones above the address bits', () => {
    const bench = new DmaBench();
    const at = (index: number) => 0xc0 + n * 0x10 + index * 2;
    expect(bench.read(at(5))).toBe(0xfff9);
    bench.load(n, { from: 0x12345, to: 0x6789a, count: 0xbcde });
    const values = [0, 1, 2, 3, 4].map((index) => bench.read(at(index)));
    expect(values).toEqual([0x2345, 0xfff1, 0x789a, 0xfff6, 0xbcde]);
  });

  it('changes ST only in a write with CHG, which reads 0', () => {
    const bench = new DmaBench();
    const after = (value: number) => {
      bench.write(`D${n}CON`, value);
      return bench.read(`D${n}CON`);
    };
    expect([0x42, 0x46, 0x60, 0x64].map(after)).toEqual([0x40, 0x42, 0x62, 0x60]);
  });

  it('copies words, stops, and interrupts as the last deposit ends', () => {
    const bench = new DmaBench();
    const irq = bench.record(`IRQ${n}`);
    const otherIrq = bench.record(`IRQ${1 - n}`);
    bench.bus.memory.set([1, 2, 3, 4, 5, 6], 0x100);
    bench.load(n, { from: 0x100, count: 2 });
    bench.write(`D${n}CON`, 0xb707);
    bench.advanceTo(19);
    expect([irq, bench.device.isBusy]).toEqual([[], true]);
    bench.advanceTo(20);
    expect(irq.map(({ level }) => level)).toEqual(['high', 'low']);
    expect([otherIrq, bench.device.isBusy]).toEqual([[], false]);
    bench.advance(100);
    expect(bench.fetches).toEqual([4, 12]);
    expect([...bench.bus.memory.subarray(0x8000, 0x8005)]).toEqual([1, 2, 3, 4, 0]);
    const left = ['SRCL', 'DSTL', 'TC', 'CON'].map((name) => bench.read(`D${n}${name}`));
    expect(left).toEqual([0x104, 0x8004, 0, 0xb701]);
  });

  it.each([
    [0x9000, 0, 0],
    [0x9400, 1, 0],
    [0x9800, -1, 0],
    [0xb000, 0, 1],
    [0xd001, 0, -2],
    [0xb801, -2, 2],
    [0xfc01, 0, 0],
  ])('with control %i steps the source by %i and the destination by %i', (mode, from, to) => {
    const bench = new DmaBench();
    bench.load(n, { from: 0x100, count: 1 });
    bench.write(`D${n}CON`, mode | 6);
    bench.advance(20);
    expect([bench.read(`D${n}SRCL`), bench.read(`D${n}DSTL`)]).toEqual([0x100 + from, 0x8000 + to]);
  });

  it.each([
    [0x0000, 'io', 'io'],
    [0x1000, 'memory', 'io'],
    [0x8000, 'io', 'memory'],
  ])('with control %i moves from %s to %s', (mode, from, to) => {
    const bench = new DmaBench();
    bench.load(n, { count: 1 });
    bench.write(`D${n}CON`, mode | 6);
    bench.advance(20);
    expect(bench.bus.cycles.map(({ space }) => space)).toEqual([from, to]);
  });
});

describe('transfers', () => {
  it('carry and borrow through all 20 bits of a pointer', () => {
    const bench = new DmaBench();
    bench.start(0, { DINC: 0, DDEC: 1 }, { from: 0x1ffff, to: 0, count: 2 });
    bench.advance(20);
    expect(bench.bus.cycles.map(({ address }) => address)).toEqual([0x1ffff, 0, 0x20000, 0xfffff]);
  });

  it('take the wait states and the extra cycles of odd words', () => {
    const bench = new DmaBench({ waitStates: 1 });
    bench.start(0, { 'B/W': 1 }, { to: 0x8001, count: 2 });
    bench.advance(50);
    expect(bench.fetches).toEqual([4, 4 + 3 * 5]);
  });

  it('move bytes and step by 1 on the bytes-only chip', () => {
    const bench = new DmaBench({ bytesOnly: true, width: 8 });
    bench.start(0, { 'B/W': 1 }, { count: 2 });
    bench.advance(50);
    expect(bench.bus.cycles.map(({ address }) => address)).toEqual([0x100, 0x8000, 0x101, 0x8001]);
  });

  it('number 65536 from a count of 0', () => {
    const bench = new DmaBench();
    bench.start(0, {}, { count: 0 });
    bench.advance(600_000);
    expect(bench.bus.cycles.length).toBe(2 * 65536);
  });

  it.each([
    [0, 0xfffe, 1],
    [1, 0, 0],
  ])('when synchronized with TC = %i leave a count of %i and ST = %i', (TC, count, ST) => {
    const bench = new DmaBench();
    bench.setPin('DRQ0', 'high');
    bench.start(0, { SYN: 1, TC }, { count: 1 });
    bench.advanceTo(20);
    expect([bench.read('D0TC'), bench.fields('D0CON').ST]).toEqual([count, ST]);
  });

  it.each<Record<string, number>>([{ INT: 1 }, { TC: 1 }])(
    'end with no interrupt on %o alone',
    (fields) => {
      const bench = new DmaBench();
      const irq = bench.record('IRQ0');
      bench.start(0, fields, { count: 1 });
      bench.advance(50);
      expect([bench.fetches, irq]).toEqual([[4], []]);
    },
  );

  it('may deposit into the count of their own channel, and the deposit is kept', () => {
    const bench = new DmaBench();
    bench.bus.ports.set(0xffc8, { write: (value) => bench.write(D0TC.offset, value) });
    bench.bus.memory.set([9, 1, 7], 0x100);
    bench.start(0, { 'DM/IO': 0, DINC: 0 }, { to: 0xffc8 });
    bench.advance(100);
    expect([bench.fetches, bench.read('D0TC')]).toEqual([[4, 12, 20], 7]);
  });

  it('may start their own channel again with the last deposit', () => {
    const bench = new DmaBench();
    bench.bus.ports.set(0xffca, { write: (value) => bench.write(D0CON.offset, value) });
    bench.bus.memory.set([0x07, 0x14, 0x04, 0x00], 0x100);
    bench.start(0, { 'DM/IO': 0, DINC: 0, 'B/W': 1 }, { to: 0xffca, count: 1 });
    bench.advance(100);
    expect([bench.fetches, bench.read('D0CON')]).toEqual([[4, 12], 0]);
  });

  it('are abandoned by a reset during the fetch', () => {
    const bench = new DmaBench();
    const read = () => {
      bench.device.reset();
      return 0;
    };
    bench.bus.ports.set(0x100, { read });
    bench.start(0, { 'SM/IO': 0 });
    bench.advance(100);
    expect([bench.bus.cycles.length, bench.read('D0CON')]).toEqual([1, 0xfff9]);
  });

  it('are abandoned by a reset during the deposit, and no observer is called', () => {
    const bench = new DmaBench();
    const listener = vi.fn();
    bench.device.observe(listener);
    bench.bus.ports.set(0x8000, { write: () => bench.device.reset() });
    bench.start(0, { 'DM/IO': 0 });
    bench.advance(100);
    expect([bench.fetches, listener.mock.calls]).toEqual([[4], []]);
  });

  it('put only the low 16 bits of a pointer on an I/O cycle', () => {
    const bench = new DmaBench();
    const read = vi.spyOn(bench.bus, 'read');
    bench.start(0, { 'SM/IO': 0 }, { from: 0xffff, count: 2 });
    bench.advance(100);
    expect(read.mock.calls.map(([, address]) => address)).toEqual([0xffff, 0]);
  });

  it('name their channel and pointer during each cycle', () => {
    const bench = new DmaBench();
    const names: string[] = [];
    const note = () => names.push(bench.device.accessName);
    bench.bus.ports.set(0x8000, { read: note, write: note });
    bench.start(1, { 'SM/IO': 0, 'DM/IO': 0 }, { from: 0x8000, count: 1 });
    bench.advance(100);
    expect(names).toEqual([
      'a read by DMA channel 1, through D1SRCH and D1SRCL',
      'a write by DMA channel 1, through D1DSTH and D1DSTL',
    ]);
  });

  it('do not happen in a bus grant that no channel requested', () => {
    const bench = new DmaBench();
    bench.device.useBus(bench.bus);
    expect(bench.bus.cycles).toEqual([]);
  });

  it('do not notify the bus of changes in the request that they make themselves', () => {
    const bench = new DmaBench();
    let calls = 0;
    bench.device.onRequestChange(() => calls++);
    bench.start(0, {}, { count: 3 });
    bench.advance(100);
    expect(calls).toBe(1);
  });
});

describe('isBusy', () => {
  it.each([
    [{}, true],
    [{ ST: 0 }, false],
    [{ SYN: 1, TC: 1 }, false],
    [{ SYN: 1, TDRQ: 1 }, false],
    [{ SYN: 1, TDRQ: 1, TC: 1 }, true],
    [{ TDRQ: 1 }, true],
  ])('with %o is %s, and false while halted', (fields, isBusy) => {
    const bench = new DmaBench();
    bench.start(1, fields);
    expect(bench.device.isBusy).toBe(isBusy);
    bench.setPin('DHLT', 'high');
    expect(bench.device.isBusy).toBe(false);
  });

  it('with timer 2 stopped is true only until its last request is served', () => {
    const bench = new DmaBench();
    bench.start(0, { TDRQ: 1 });
    bench.pulseTimer();
    bench.setPin('T2_ON', 'low');
    bench.advance(3);
    expect(bench.device.isBusy).toBe(true);
    bench.advance(1);
    expect(bench.device.isBusy).toBe(false);
  });
});

describe('saved state', () => {
  it.each([0, 4, 9, 12, 27, 30, 39])('carries two channels on from clock %i', (time) => {
    const [first, second] = [new DmaBench(), new DmaBench()];
    first.setPin('DRQ0', 'high');
    second.setPin('DRQ0', 'high');
    first.start(0, { SYN: 2, TC: 1, INT: 1 }, { count: 3 });
    first.start(1, {}, { count: 2 });
    first.advanceTo(time);
    first.bus.cycles.length = 0;
    second.clock.restart(time);
    second.bus.hold(Math.max(first.bus.end - time, 0));
    second.device.restore(first.device.save());
    const ends = [first, second].map((bench) => {
      const irq = bench.record('IRQ0');
      bench.advance(100);
      return [bench.bus.cycles, irq, bench.device.save()];
    });
    expect(ends[1]).toEqual(ends[0]);
  });

  it('keeps each channel under its own number, where older snapshots have it', () => {
    const bench = new DmaBench();
    bench.start(1);
    const state = { channel0: { hasRun: false }, channel1: { hasRun: true } };
    expect(bench.device.save()).toMatchObject({ state });
  });

  it('is refused if it lacks a channel', () => {
    const { device } = new DmaBench();
    const saved = device.save();
    const state = { ...(saved.state as object), channel1: undefined };
    expect(() => device.restore({ ...saved, state })).toThrow(StateError);
  });

  it('holds a request that a bus made later can serve', () => {
    const bench = new DmaBench();
    bench.load(0, { count: 1 });
    bench.write('D0CON', { ...COPY, CHG: 1, ST: 1 });
    const dma = new Dma({ clock: bench.clock });
    dma.restore(bench.device.save());
    const bus = new TestBus(bench.clock, dma);
    bench.advance(20);
    expect(bus.cycles.map(({ start }) => start)).toEqual([4, 8]);
  });
});
