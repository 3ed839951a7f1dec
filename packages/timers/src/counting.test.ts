import { describe, expect, it } from 'vitest';
import { edge, fresh, ON, rises, start } from './bench.fixture.js';

describe.each([0, 1, 2] as const)('timer %i', (n) => {
  const [CNT, CON, IRQ] = [`T${n}CNT`, `T${n}CON`, `IRQ${n}` as const];

  it('counts every fourth clock, and shows 0 in place of its maximum', () => {
    const bench = start(fresh(), n, [3]);
    const counts = Array.from({ length: 13 }, () => {
      const count = bench.read(CNT);
      bench.advance(1);
      return count;
    });
    expect(counts.join('')).toBe('0000111122220');
  });

  it('takes its phase from reset, not from the enable', () => {
    const bench = fresh();
    bench.advance(1);
    bench.device.reset();
    bench.advance(3);
    const times = rises(start(bench, n, [2]), IRQ);
    bench.advance(20);
    expect(times).toEqual([9, 17]);
  });

  it.each([
    ['a maximum of 1 at every count', 0, 1, 1],
    ['a maximum of 0 after 65536 counts', 0, 0, 65536],
    ['a maximum that it equals after 65536 counts', 5, 5, 65536],
    ['a maximum that it has passed after a silent wrap', 0xfff0, 5, 21],
  ])('reaches %s', (_, count, maximum, counts) => {
    const bench = start(fresh(), n, [maximum]);
    const times = rises(bench, IRQ);
    bench.write(CNT, count);
    bench.advance(counts * 4 - 1);
    expect([times, bench.fields(CON).MC]).toEqual([[], 0]);
    bench.advance(1);
    expect([times, bench.fields(CON).MC]).toEqual([[counts * 4], 1]);
  });

  it('sets MC without INT, and keeps it until a write', () => {
    const bench = start(fresh(), n, [2], { INT: 0 });
    const times = rises(bench, IRQ);
    bench.advance(12);
    expect([bench.read(CON), bench.read(CON), times]).toEqual([0x8021, 0x8021, []]);
    bench.write(CON, { CONT: 1 });
    expect(bench.read(CON)).toBe(0x8001);
  });

  it('changes EN only with INH, and holds its count while off', () => {
    const bench = start(fresh(), n, [100]);
    bench.write(CON, 0);
    bench.advance(8);
    bench.write(CON, { INH: 1 });
    bench.write(CON, { EN: 1 });
    bench.advance(8);
    expect([bench.read(CON), bench.read(CNT)]).toEqual([0, 2]);
  });

  it('stops at 0 after one maximum without CONT', () => {
    const bench = start(fresh(), n, [3], { CONT: 0 });
    const times = rises(bench, IRQ);
    bench.advance(11);
    expect(bench.fields(CON).EN).toBe(1);
    bench.advance(100);
    expect([times, bench.fields(CON).EN, bench.read(CNT)]).toEqual([[12], 0, 0]);
  });

  it('has only its own control bits', () => {
    const bench = fresh();
    bench.write(CON, 0xffff);
    expect(bench.read(CON)).toBe(n === 2 ? 0xa021 : 0xa03f);
  });
});

describe.each([0, 1] as const)('timer %i, which has pins,', (n) => {
  const [CNT, CON, IRQ, TMRIN] = [`T${n}CNT`, `T${n}CON`, `IRQ${n}` as const, `TMRIN${n}`];

  it('alternates between A and B, interrupting at both', () => {
    const bench = start(fresh(), n, [2, 3]);
    const times = rises(bench, IRQ);
    bench.advance(7);
    expect(bench.fields(CON).RIU).toBe(0);
    bench.advance(1);
    expect(bench.fields(CON).RIU).toBe(1);
    bench.advance(32);
    expect(times).toEqual([8, 20, 28, 40]);
  });

  it('runs A, then B, then stops, without CONT', () => {
    const bench = start(fresh(), n, [2, 3], { CONT: 0 });
    const times = rises(bench, IRQ);
    bench.advance(100);
    expect(times).toEqual([8, 20]);
    expect(bench.fields(CON)).toMatchObject({ EN: 0, RIU: 0 });
  });

  it('returns to A when ALT is cleared', () => {
    const bench = start(fresh(), n, [2, 30]);
    bench.advance(8);
    bench.write(CON, { ...ON, RIU: 1 });
    const times = rises(bench, IRQ);
    bench.advance(8);
    expect([bench.fields(CON).RIU, times]).toEqual([0, [16]]);
  });

  it('at 3, prescaled by timer 2 at 10, interrupts every 120 clocks', () => {
    const bench = start(start(fresh(), 2, [10], { INT: 0 }), n, [3], { P: 1 });
    const times = rises(bench, IRQ);
    bench.advance(479);
    expect(times).toEqual([120, 240, 360]);
  });

  it.each([0, 1])('holds its count while TMRIN is low, with P = %i', (P) => {
    const bench = start(start(fresh(), 2, [1]), n, [100], { P });
    bench.advance(8);
    bench.setPin(TMRIN, 'low');
    bench.advance(1000);
    expect(bench.read(CNT)).toBe(2);
    bench.setPin(TMRIN, 'floating');
    bench.advance(4);
    expect(bench.read(CNT)).toBe(3);
  });

  it('with RTG waits for an edge, then runs at either level', () => {
    const bench = start(fresh(), n, [100], { RTG: 1 });
    bench.advance(40);
    expect(bench.read(CNT)).toBe(0);
    edge(bench, TMRIN);
    bench.setPin(TMRIN, 'low');
    bench.advance(40);
    expect(bench.read(CNT)).toBe(10);
  });

  it('with RTG needs a new edge after a one-shot, and loses one that comes while it is off', () => {
    const bench = start(fresh(), n, [2], { RTG: 1, CONT: 0 });
    edge(bench, TMRIN);
    bench.advance(8);
    bench.write(CNT, 1);
    edge(bench, TMRIN);
    bench.write(CON, { ...ON, RTG: 1 });
    bench.advance(4);
    expect([bench.read(CNT), bench.fields(CON).MC]).toEqual([1, 0]);
  });

  it('with RTG runs on through a write that keeps the mode', () => {
    const bench = start(fresh(), n, [100], { RTG: 1 });
    edge(bench, TMRIN);
    bench.advance(20);
    bench.write(CON, { ...ON, RTG: 1 });
    bench.advance(20);
    expect(bench.read(CNT)).toBe(10);
  });

  it('with RTG needs a new edge after running with EXT', () => {
    const bench = start(fresh(), n, [100], { RTG: 1 });
    edge(bench, TMRIN);
    bench.write(CON, { RTG: 1, EXT: 1 });
    bench.write(CON, { RTG: 1 });
    bench.advance(40);
    expect(bench.read(CNT)).toBe(0);
  });

  it('restarts the present phase on a retrigger', () => {
    const bench = start(fresh(), n, [2, 5], { RTG: 1 });
    const times = rises(bench, IRQ);
    edge(bench, TMRIN);
    bench.advance(16);
    edge(bench, TMRIN);
    bench.advance(20);
    expect(times).toEqual([8, 36]);
  });

  it('with EXT counts one rise in each tick, whatever P and RTG say', () => {
    const bench = start(fresh(), n, [100], { EXT: 1, P: 1, RTG: 1 });
    edge(bench, TMRIN);
    bench.advance(3);
    edge(bench, TMRIN);
    expect(bench.read(CNT)).toBe(0);
    bench.advance(1);
    expect(bench.read(CNT)).toBe(1);
    edge(bench, TMRIN);
    bench.setPin(TMRIN, 'low');
    bench.advance(100);
    expect(bench.read(CNT)).toBe(2);
  });
});
