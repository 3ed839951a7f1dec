// A fault that is reported after a grace period belongs to the write that caused it.
import { describe, expect, it } from 'vitest';
import type { Machine } from '../index.js';
import { boardWith, type Code, HLT, KB, loaded, NOP, rom, word } from '../machine.fixture.js';
import { decodeSnapshot, encodeSnapshot } from '../snapshot/file.js';
import { DMA, dma, get, OPEN_MEMORY, PORT, set, TIMER, timer } from './chip.fixture.js';

const CS = 0xffc0;
const OUT = 0xef;
const COPY = DMA.FROM_MEMORY | DMA.TO_MEMORY;
const SMALL_LCS = set({ LMCS: 0x0f3c });
/** mov cx, 300; in ax, dx; loop back to the IN */
const poll = (name: string) => [...get(name), 0xb9, ...word(300), 0xed, 0xe2, 0xfd];
const TIMED = dma(0, 0, 0x2000, 9, COPY | DMA.TDRQ);

/** `setUp` ends with the write at fault, which is to `register`. What comes `after` fixes nothing. */
const CASES: [name: string, register: string, setUp: Code, after?: Code][] = [
  ['select-under-internal-ram', 'IMCS', [set({ LMCS: 0x7f3f, IMCS: 0x02ff })]],
  ['select-under-internal-ram, by the select', 'LMCS', [set({ IMCS: 0x02ff, LMCS: 0x7f3f })]],
  ['show-read-conflict', 'IMCS', [set({ IMCS: 0x02ff }), set({ IMCS: 0x06ff })]],
  ['illegal-mcs-base', 'MMCS', [SMALL_LCS, set({ PACS: 0x7c, MPCS: 0x88bc, MMCS: 0x43fc })]],
  ['illegal-pcs-base', 'PACS', [SMALL_LCS, set({ MPCS: 0x81bc, MMCS: 0x41fc, PACS: 0x407c })]],
  ['mcs-overlap', 'MMCS', [set({ MPCS: 0x81bc, MMCS: 0x41fc })], [set({ UMCS: 0xc03c })]],
  ['prescaler-off', 'T0CON', [timer(0, 3, TIMER.P)], [set({ T0CNT: 0 }), timer(1, 3, 0)]],
  ['undefined-register', 'T2CON', [set({ T2CON: TIMER.RUN })], [set({ T2CNT: 0 })]],
  ['dma-start-without-chg', 'D1CON', [set({ D1CON: 2 })], [set({ D0CON: 0 })]],
  ['dma-start-without-chg, when polled', 'D1CON', [set({ D1CON: 2 })], [poll('D1CON')]],
  ['dma-timer-off', 'D0CON', [TIMED], [poll('D0CON')]],
  ['dma-halted', 'D0CON', [set({ INTSTS: 0x8000 }), TIMED], [poll('D0TC')]],
  ['transmitter-off', 'SPTD', [set({ SPTD: 0 })], [set({ SPBAUD: 0 })]],
  ['transmitter-off, when polled', 'SPTD', [set({ SPTD: 0 })], [poll('SPSTS')]],
  ['psram-without-refresh', 'LMCS', [set({ LMCS: 0x7f7c })], [set({ CDRAM: 500 })]],
  ['pin-is-pio, for TMRIN1', 'T1CON', [timer(1, 10, TIMER.EXT)], [timer(0, 3, 0)]],
  ['pin-is-pio, for DRQ1', 'D1CON', [dma(1, 0, 0x2000, 1, COPY | DMA.SOURCE_SYNC)]],
  ['pin-is-pio, for INT2', 'I2CON', [set({ I2CON: 0 })], [set({ I0CON: 0 })]],
  ['pin-is-pio, for INT4', 'I4CON', [set({ I4CON: 0 })]],
  ['pin-is-pio, for RXD', 'SPCT', [set({ SPCT: 0x401 })], [set({ SPCT: 0x411 })]],
  ['pin-is-pio, for TXD', 'SPTD', [set({ SPBAUD: 0, SPTD: 0 })], [set({ SPCT: 0x14 })]],
  ['pin-is-pio, for RFSH', 'EDRAM', [set({ LMCS: 0x7f7c, CDRAM: 500, EDRAM: 0x8000 })]],
  ['pin-is-pio, for RFSH by PSE', 'LMCS', [set({ CDRAM: 500, EDRAM: 0x8000, LMCS: 0x7f7c })]],
];

const board = boardWith(KB, 32 * KB);

describe.each(CASES)('%s', (name, register, setUp, after = []) => {
  const [code] = name.split(',');
  const ip = [OPEN_MEMORY, ...setUp].flat().lastIndexOf(OUT);
  const image = rom(OPEN_MEMORY, ...setUp, NOP, ...after, HLT);
  const start = (engine?: 'interpreter' | 'translator') => loaded(image, { board, engine });
  const reports = (machine: Machine) => {
    expect(machine.run({ seconds: 1 })).toBe('halted');
    return machine.diagnostics.map(({ code, location }) => ({ code, location }));
  };
  const expected = [{ code, location: { cs: CS, ip } }];

  it('has the CS:IP of its write, in both engines', () => {
    expect(reports(start('interpreter'))).toEqual(expected);
    expect(reports(start('translator'))).toEqual(expected);
  });

  it('is silenced by the address of that instruction or of its register, and by no other', () => {
    const instruction = CS * 16 + ip;
    for (const address of [instruction, PORT[register]]) {
      const machine = start();
      machine.silence({ first: address, last: address });
      expect(reports(machine)).toEqual([]);
    }
    const machine = start();
    machine.silence({ first: instruction + 1 });
    expect(reports(machine)).toEqual(expected);
  });

  it('is the same after a snapshot in its grace period', () => {
    const machine = start();
    while (machine.cpu.regs.ip !== ip + 1) machine.step();
    expect(machine.diagnostics).toEqual([]);
    expect(reports(machine.fork(decodeSnapshot(encodeSnapshot(machine.save()))))).toEqual(expected);
  });
});
