import { NEVER } from '@am186/device';
import { describe, expect, it } from 'vitest';
import { ALL_ACTIVE, type Bench, benchAfter, type Write } from './chip-select.fixture.js';

const GRACE = 10_000;
const reports = (bench: Bench) =>
  bench.diagnostics.map(({ code, register }) => `${code} ${register}`);

function* ordersOf(writes: Write[]): Generator<Write[]> {
  if (writes.length === 0) yield [];
  for (const [index, write] of writes.entries()) {
    for (const rest of ordersOf(writes.toSpliced(index, 1))) yield [write, ...rest];
  }
}

describe('at the write', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('UCS and LCS have four legal size codes each (%i)', (code) => {
    expect(reports(benchAfter(...ALL_ACTIVE, ['UMCS', { LB: code }]))).toEqual(
      [7, 6, 4, 0].includes(code) ? [] : ['illegal-ucs-size UMCS'],
    );
    expect(reports(benchAfter(['LMCS', { UB: code }]))).toEqual(
      [0, 1, 3, 7].includes(code) ? [] : ['illegal-lcs-size LMCS'],
    );
  });

  it.each([
    ['illegal-mcs-size MPCS', 'MMCS', 0x41f8, 0x80b8, 'no size bit'],
    ['illegal-mcs-size MPCS', 'MMCS', 0x41f8, 0x83b8, 'several size bits'],
    ['illegal-mcs-base MMCS', 'MMCS', 0x43f8, 0x82b8, '16K MCS block at 42000h, which is no'],
    ['illegal-mcs-base MMCS', 'MMCS', 0x81f8, 0xc0b8, '512K MCS block at 80000h, where it'],
    ['illegal-pcs-base PACS', 'PACS', 0x1070, 0x80b8, 'at 10000h'],
  ])('%s comes once, when the select becomes active (%#)', (report, name, base, mpcs, text) => {
    for (const [first, second] of ordersOf([
      [name, base],
      ['MPCS', mpcs],
    ])) {
      const bench = benchAfter(first);
      expect(reports(bench)).toEqual([]);
      bench.write(...second);
      expect(reports(bench)).toEqual([report]);
      expect(bench.diagnostics[0].message).toContain(text);
      expect(bench.clock.nextAlarm).toBe(NEVER);
    }
  });

  it('MPCS may not take the size from an active block', () => {
    expect(reports(benchAfter(...ALL_ACTIVE, ['MPCS', 0x80b8]))).toEqual(['illegal-mcs-size MPCS']);
  });
});

describe('correct firmware gets no report', () => {
  const TARGET: Write[] = [
    ['MMCS', 0x41f8],
    ['PACS', 0x0ff0],
    ['MPCS', 0xa0b8],
  ];
  const SMALL_IN_MEMORY: Write[] = [
    ['MMCS', 0x43f8],
    ['PACS', 0x9070],
    ['MPCS', 0x81f8],
  ];
  const PCS_ONLY: Write[] = [
    ['PACS', 0x0070],
    ['MPCS', 0x80b8],
  ];

  it.each([0x00, 0x03, 0x7f])('with PCS alone and size bits %i', (M) => {
    const bench = benchAfter(['MPCS', { M }], ['PACS', 0x0070]);
    bench.advance(GRACE);
    expect(reports(bench)).toEqual([]);
  });

  it.each([
    ['setting up from reset', [], TARGET],
    ['adding MCS to PCS', PCS_ONLY, TARGET],
    ['growing MCS and moving PCS to I/O space', SMALL_IN_MEMORY, TARGET],
    ['shrinking MCS and moving PCS to memory', TARGET, SMALL_IN_MEMORY],
  ])('%s, in any order', (_, before, writes) => {
    for (const order of ordersOf(writes)) {
      const bench = benchAfter(...before, ...order);
      expect([reports(bench), bench.clock.nextAlarm]).toEqual([[], NEVER]);
    }
  });
});

describe('a fault that the next write could fix', () => {
  it('is reported if it remains for 10,000 clocks', () => {
    const bench = benchAfter(...ALL_ACTIVE, ['MMCS', 0x43f8]);
    bench.advance(GRACE - 1);
    bench.write('LMCS', 0x1f38);
    expect(reports(bench)).toEqual([]);
    bench.advance(1);
    expect(reports(bench)).toEqual(['illegal-mcs-base MMCS']);
    bench.write('LMCS', 0x0f38);
    expect(bench.clock.nextAlarm).toBe(NEVER);
  });

  it('is deferred with MCS alone in use, too', () => {
    const bench = benchAfter(['MMCS', 0x41f8], ['MPCS', 0x84b8], ['MMCS', 0x43f8]);
    expect([reports(bench), bench.device.isBusy]).toEqual([[], true]);
  });

  it('is no longer deferred once a write has caused its report', () => {
    const bench = benchAfter(['PACS', 0x0070], ['MPCS', 0x80b8], ['MMCS', 0x41f8]);
    expect([reports(bench), bench.device.isBusy]).toEqual([[], true]);
    bench.write('MPCS', 0x83b8);
    expect([reports(bench), bench.device.isBusy]).toEqual([['illegal-mcs-size MPCS'], false]);
  });

  it('is still reported after a save and a restore', () => {
    const saved = benchAfter(...ALL_ACTIVE, ['PACS', 0x1070]).device.save();
    const bench = benchAfter();
    bench.device.restore(saved);
    bench.advance(GRACE);
    expect(reports(bench)).toEqual(['illegal-pcs-base PACS']);
  });
});

describe('the MCS block', () => {
  /** 8K at `base`, beside 64K of LCS, 64K of UCS, and PCS at 8000h or 40000h. */
  const layout = (base: number, MS: number): Write[] => [
    ['LMCS', 0x0f38],
    ['MMCS', { BA: base >> 13 }],
    ['PACS', { BA: (MS ? 0x40000 : 0x8000) >> 11 }],
    ['MPCS', { M: 1, EX: 1, MS }],
  ];

  it.each([
    [0x08000, 0, 'LCS'],
    [0x0e000, 1, 'LCS'],
    [0xf0000, 1, 'UCS'],
    [0x40000, 1, 'PCS0, PCS1, PCS2, PCS3, PCS5, PCS6'],
  ])('at %i with MS = %i may not go on overlapping %s', (base, MS, overlapped) => {
    for (const order of ordersOf(layout(base, MS))) {
      const bench = benchAfter(...order);
      bench.advance(GRACE - 1);
      expect([reports(bench), bench.device.isBusy]).toEqual([[], true]);
      bench.advance(1);
      expect([reports(bench), bench.device.isBusy]).toEqual([['mcs-overlap MMCS'], false]);
      expect(bench.diagnostics[0].message.split('overlaps ')[1]).toBe(overlapped);
    }
  });

  it.each<[string, Write[]]>([
    ['just above LCS', layout(0x10000, 1)],
    ['just below PCS', layout(0x3e000, 1)],
    ['just below UCS', layout(0xee000, 1)],
    ['at 0 while LCS is inactive', layout(0, 1).slice(1)],
    [
      'over the whole lower half',
      [
        ['MMCS', 0x01f8],
        ['MPCS', 0xc0b8],
      ],
    ],
    ['where UCS is about to leave', [['UMCS', 0x803c], ...layout(0x80000, 1), ['UMCS', 0xf03c]]],
  ])('may lie %s', (_, writes) => {
    const bench = benchAfter(...writes);
    bench.advance(GRACE);
    expect(reports(bench)).toEqual([]);
  });
});
