// Mistakes that leave no sign on the chip, and that no unit can show when it is tested alone.
import { describe, expect, it } from 'vitest';
import {
  BOTH_CHIPS,
  type Code,
  codes,
  HLT,
  loaded,
  outw,
  PORTS,
  rom,
  word,
} from './machine.fixture.js';

const T0CNT = 0xff50;
const T0CMPA = 0xff52;
const T0CON = 0xff56;
const MMCS = 0xffa6;
const MPCS = 0xffa8;
const IMCS = 0xffac;
const D0CON = 0xffca;
const RELREG = 0xfffe;

/** cs outsb, from SI = 0 */
const OUTSB = [0x2e, 0x6e];
/** mov cx, 2; rep cs outsb */
const REP_OUTSB = [0xb9, ...word(2), 0xf3, ...OUTSB];
/** mov ax, 56h; out dx, al */
const OUT_AL = [0xb8, ...word(0x56), 0xee];
/** mov byte [OFFSET], 1 */
const store = (offset: number) => [0xc6, 0x06, ...word(offset), 1];

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  function codesAtHalt(code: Code): string[] {
    const machine = loaded(rom(...code, HLT), { chip });
    expect(machine.run({ seconds: 1 })).toBe('halted');
    return codes(machine);
  }

  it.each<[string, Code]>([
    ['OUTSB', [OUTSB]],
    ['REP OUTSB', [REP_OUTSB]],
    ['MOV', [outw(RELREG, 0x1000), store(T0CMPA & 0xff)]],
  ])('%s is reported for clearing the high half of a register', (_, code) => {
    expect(codesAtHalt([outw(T0CMPA, 0x1234), ...code])).toEqual(['byte-write-to-register']);
  });

  it.each<[string, Code]>([
    ['OUT, which writes AH too', [outw(T0CMPA, 0x1234), OUT_AL]],
    [
      'a register with no high half',
      [
        outw(PORTS.SPBAUD, 1),
        outw(PORTS.PDIR1, 0xe7ff),
        outw(PORTS.SPCT, 0x14),
        outw(PORTS.SPTD, 0xffff),
        OUTSB,
      ],
    ],
    [
      'a timer, whose EN stays',
      [
        outw(T0CNT, 0),
        outw(T0CMPA, 9),
        outw(T0CON, 0xc001),
        outw(RELREG, 0x1000),
        store(T0CON & 0xff),
      ],
    ],
  ])('a byte write is not reported for %s', (_, code) => {
    expect(codesAtHalt(code)).toEqual([]);
  });

  it.each<[string, Code]>([
    ['transmitter-off', [outw(PORTS.SPTD, 65)]],
    ['mcs-overlap', [outw(PORTS.LMCS, 0x0f3c), outw(MMCS, 0x01fc), outw(MPCS, 0x81bc)]],
    ['select-under-internal-ram', [outw(PORTS.LMCS, 0x0f3f), outw(IMCS, 0x02ff)]],
    ['undefined-register', [outw(T0CON, 0xc001)]],
    ['dma-start-without-chg', [outw(D0CON, 0xb602)]],
  ])('a halt does not hide %s, which has a grace period', (expected, code) => {
    expect(codesAtHalt(code)).toEqual([expected]);
  });
});
