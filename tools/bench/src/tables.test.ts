import { expect, it } from 'vitest';
import { bestRate } from './speed.js';
import { type Results, type Row, speedSections, summarySection } from './tables.js';
import { workloadNamed } from './workloads.js';

function row(name: string, speeds: Record<string, number>): Row {
  const size = { instructions: 2e6, clocks: 20e6 };
  return { workload: workloadNamed(name), size, speeds: new Map(Object.entries(speeds)) };
}

/** A table's lines, without its padding and its rule. */
const lines = (table: string) => table.replace(/ +/g, ' ').split('\n').toSpliced(1, 1);

const RESULTS: Results = {
  chip: 'am186er',
  rows: [
    row('calls', { interpreter: 20, auto: 200, MAME: 10, QEMU: 100 }),
    row('program', { interpreter: 20, auto: 80, MAME: 10, QEMU: 10 }),
    row('refresh', { interpreter: 20, auto: 20, MAME: 10 }),
    row('dma', { interpreter: 32, auto: 8, MAME: 1 }),
    row('pio', { interpreter: 1, auto: 1 }),
    row('internal-ram', { auto: 60 }),
    row('polling', { interpreter: 999, auto: 256, MAME: 1 }),
    row('halted', { auto: 1000 }),
  ],
  variants: new Map([
    ['refresh', { speed: 25, baseline: 100 }],
    ['internal-ram', { speed: 75, baseline: 100 }],
  ]),
  dhrystone: [
    { speed: 100, baseline: 400 },
    { speed: 40, baseline: 400 },
  ],
  start: { am186: 150, node: 50 },
  memory: [90, 95],
};

it('gives each group a table, with each mean over the rows that both emulators ran', () => {
  const [, , heading, busy, , other] = speedSections(RESULTS);
  expect(heading).toContain('am186er, busy workloads');
  expect(lines(busy)).toEqual([
    '| Workload | interpreter | auto | MAME | interpreter / MAME | auto / MAME | auto / interpreter |',
    '| refresh | 40.0 | 40.0 | 20.0 | 2.00 | 2.00 | 1.00 |',
    '| dma | 64.0 | 16.0 | 2.00 | 32.0 | 8.00 | 0.250 |',
    '| pio | 2.00 | 2.00 | | | | 1.00 |',
    '| Geometric mean | | | | 8.00 | 4.00 | 0.630 |',
  ]);
  expect(other).not.toContain('mean');
});

it('keeps polling out of the summary', () => {
  expect(lines(summarySection([RESULTS])[1])).toEqual([
    '| Measure | am186er |',
    '| Busy workloads against MAME, geometric mean | 4.00 |',
    '| The worst of them | 2.00 |',
    '| Plain workloads against QEMU, geometric mean | 4.00 |',
    '| The interpreter against MAME, plain and busy, geometric mean | 4.00 |',
    '| `refresh` against `program` | 0.250 |',
    '| `internal-ram` against `program` | 0.750 |',
    '| `halted` against real time at 40 MHz | 500 |',
    '| Dhrystone, 700 million instructions: million a second | 100 |',
    '| The same against `calls` | 0.250 |',
    '| Dhrystone, 35 million instructions: million a second | 40.0 |',
    '| The same against `calls` | 0.100 |',
    '| Start to first byte, ms | 150 |',
    '| The same against `node -e 0` | 3.00 |',
    '| Peak memory in 200 rounds of `program`, MB | 90.0 |',
    '| Peak memory in 2000 rounds of `program`, MB | 95.0 |',
  ]);
});

it('leaves out of the summary what was not measured', () => {
  const chips = [
    { chip: 'am186er', rows: [row('halted', { auto: 4 })] },
    { chip: '80c186eb', rows: [] },
  ];
  expect(lines(summarySection(chips)[1])).toEqual([
    '| Measure | am186er | 80c186eb |',
    '| `halted` against real time at 40 MHz | 2.00 | |',
  ]);
});

it('subtracts the best short time from the best long one', () => {
  expect(bestRate(100, [1.5, 1, 2], [9, 3, 4])).toBe(50);
  expect(bestRate(100, [2], [1])).toBeNaN();
});
