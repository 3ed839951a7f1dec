import { TestBench } from '@am186/device/testing';
import { ChipSelect } from './index.js';

export type Bench = TestBench<ChipSelect>;

/** A register's name, and its value as a word or by fields. */
export type Write = readonly [register: string, value: number | Record<string, number>];

/** A unit that has had these writes since reset. */
export function benchAfter(...writes: Write[]): Bench {
  const bench = new TestBench((context) => new ChipSelect(context));
  for (const [register, value] of writes) bench.write(register, value);
  return bench;
}

/** Every select active: 64K of LCS, 32K of MCS at 40000h, and PCS at port 0800h. */
export const ALL_ACTIVE: Write[] = [
  ['LMCS', 0x0f38],
  ['MMCS', 0x41f8],
  ['PACS', 0x00f0],
  ['MPCS', 0x84b8],
];
