import { expect, it } from 'vitest';
import { chipSection, type Row } from './tables.js';

function row(workload: string, speeds: Record<string, number>): Row {
  const size = { instructions: 2e6, clocks: 20e6 };
  return { workload, size, speeds: new Map(Object.entries(speeds)) };
}

it('takes each mean over the rows that both ran, with and without polling', () => {
  const [, table, lines] = chipSection('am186er', [
    row('sieve', { auto: 20, MAME: 10, QEMU: 40 }),
    row('dma', { auto: 8, MAME: 1 }),
    row('polling', { auto: 256, MAME: 1 }),
    row('self-modifying', { interpreter: 4, auto: 3 }),
    row('halted', { auto: 1000 }),
  ]);
  expect(table.replace(/ +/g, ' ').split('\n').toSpliced(1, 1)).toEqual([
    '| Workload | auto | MAME | QEMU | auto / MAME | auto / QEMU |',
    '| sieve | 40.0 | 20.0 | 80.0 | 2.00 | 0.500 |',
    '| dma | 16.0 | 2.00 | | 8.00 | |',
    '| polling | 512 | 2.00 | | 256 | |',
    '| Geometric mean | | | | 16.0 | 0.500 |',
    '| Mean without polling | | | | 4.00 | 0.500 |',
  ]);
  expect(lines.split('\n')).toEqual([
    '- Self-modifying code: interpreter 8.00, auto 6.00; auto / interpreter 0.750',
    '- Halted with a 1 kHz tick, against real time at 40 MHz: auto 500 x',
  ]);
});
