import { Sram } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import { normal, ran, set } from '../chips/chip.fixture.js';
import { HLT, KB } from '../machine.fixture.js';
import { machineOf, refusalOf } from './board-file.fixture.js';

/** LCS ends at 3FFFFh, and a block of 256K follows it, with no waits. */
const OPEN_BLOCK = set({ LMCS: 0x3f3c, MMCS: 0x41fc, MPCS: 0xa0bc });

/** mov ax, SEGMENT; mov ds, ax; mov byte [0FFFFh], VALUE */
const storeAtEnd = (segment: number, value: number) => [
  0xb8,
  0,
  segment >> 8,
  0x8e,
  0xd8,
  0xc6,
  0x06,
  0xff,
  0xff,
  value,
];
const STORES = [1, 2, 3, 4].flatMap((n) => storeAtEnd(0x3000 + n * 0x1000, n));

function quartersAfter(chip: string, setUp: number[]) {
  const { machine } = ran(chip, 5000, [setUp, OPEN_BLOCK, STORES, HLT], {
    board: (board) =>
      board.attach(new Sram(board.context('mid'), { size: 256 * KB }), { select: 'MCS' }),
  });
  const { bytes } = (machine.device('mid') as Sram).memory;
  const codes = machine.diagnostics.map(({ code }) => code);
  return { ends: [1, 2, 3, 4].map((n) => bytes[n * 64 * KB - 1]), codes };
}

describe('a part on MCS', () => {
  it.each(['am186er', 'am188er'])('runs through all four selects of an %s', (chip) => {
    expect(quartersAfter(chip, normal(14, 15, 24, 25))).toEqual({ ends: [1, 2, 3, 4], codes: [] });
  });

  it('lacks the quarter whose pin is still a PIO', () => {
    const found = quartersAfter('am186er', normal(14, 15, 25));
    expect(found).toEqual({ ends: [1, 2, 0, 4], codes: ['pin-is-pio'] });
  });

  it('can be named in a board file, on each lane', async () => {
    const machine = await machineOf(`
      chip: 80c186
      parts:
        even: { type: sram, size: 128K, select: mcs, lane: low }
        odd: { type: sram, size: 128K, select: MCS, lane: high }`);
    machine.device('chip-select').write(0xa6, 0x41fc);
    machine.device('chip-select').write(0xa8, 0xa0bc);
    machine.device('even').write(0, 0x12);
    machine.device('odd').write(128 * KB - 1, 0x34);
    expect([machine.readWord(0x40000), machine.readWord(0x7fffe)]).toEqual([0x0012, 0x3400]);
  });

  it.each([
    ['MCS', 'MCS2', 'a is on MCS2 too, since MCS is all of MCS0-MCS3;'],
    ['MCS3', 'mcs', 'a is on MCS3 too, since MCS is all of MCS0-MCS3;'],
    ['MCS', 'MCS', 'a is on MCS too;'],
  ])('clashes: %s and %s', async (first, second, cause) => {
    const ram = (select: string) => `{ type: sram, size: 1K, select: ${select} }`;
    const refusal = await refusalOf(`parts:\n  a: ${ram(first)}\n  b: ${ram(second)}`);
    expect(refusal).toContain(`b.yaml:3: parts.b.select: ${cause}`);
  });
});
