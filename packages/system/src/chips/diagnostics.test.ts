import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, type Code, codes, HLT, NOP, STI, word } from '../machine.fixture.js';
import {
  DMA,
  dma,
  HANDLER,
  OPEN_MEMORY,
  PORT,
  ran,
  rig,
  SLEEP,
  set,
  TIMER,
  timer,
} from './rig.fixture.js';

const SMALL_LCS = set({ LMCS: 0x0f3c });
/** mov ax, SEGMENT; mov ds, ax */
const dataAt = (segment: number) => [0xb8, ...word(segment), 0x8e, 0xd8];
/** mov al, [0] */
const LOAD = [0xa0, 0, 0];
/** mov [0], al */
const STORE = [0xa2, 0, 0];
/** Set-up that ends in `out dx, ax`, split before that instruction. */
const atLastWrite = (...code: Code): [Code, Code] => [[code.flat().slice(0, -1)], [0xef]];

/** A code, its register, what leads up to the fault, and the instruction at fault. */
const FAULTS: [code: string, register: string | undefined, before: Code, fault: Code][] = [
  ['pin-is-pio', undefined, ...atLastWrite(set({ SSC: 1, SSD0: 0 }))],
  ['no-answer', undefined, [SMALL_LCS, dataAt(0x4000)], [LOAD]],
  ['write-to-rom', undefined, [dataAt(0xf000)], [STORE]],
  ['overlapping-selects', 'LMCS', [set({ MMCS: 0x41ff, MPCS: 0x81bc }), dataAt(0x4000)], [LOAD]],
  ['illegal-lcs-size', 'LMCS', ...atLastWrite(set({ LMCS: 0x2f3c }))],
  ['illegal-ucs-size', 'UMCS', ...atLastWrite(set({ UMCS: 0xd03c }))],
  ['illegal-mcs-base', 'MMCS', ...atLastWrite(SMALL_LCS, set({ MPCS: 0x88bc, MMCS: 0x43fc }))],
  ['refresh-too-fast', 'CDRAM', ...atLastWrite(set({ CDRAM: 17, EDRAM: 0x8000 }))],
  ['unaligned-control-block', 'T0CNT', [[0xba, ...word(PORT.T0CNT + 1)]], [0xed]],
  ['imask-with-interrupts-on', 'IMASK', ...atLastWrite(STI, set({ IMASK: 0x7fd }))],
  ['undefined-register', 'CDRAM', ...atLastWrite(set({ EDRAM: 0x8000 }))],
  ['undefined-register', 'D0TC', ...atLastWrite(set({ D0CON: DMA.START | DMA.TC | DMA.TDRQ }))],
];

const offsetAfter = (...code: Code) => OPEN_MEMORY.length + code.flat().length;

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  it.each(FAULTS)('%s, about %s, points at its instruction', (code, register, before, fault) => {
    const { machine } = ran(chip, 2_000_000, [...before, ...fault, NOP, SLEEP]);
    const location = { cs: 0xffc0, ip: offsetAfter(...before) };
    const about = register === undefined ? {} : { register };
    expect(machine.diagnostics).toContainEqual(
      expect.objectContaining({ code, location, ...about }),
    );
  });

  it('no-ready points just past the instruction that waits, and names its address', () => {
    const before = [set({ LMCS: 0x7f38 }), dataAt(0x200), LOAD];
    const { machine } = ran(chip, 100, [...before, HLT]);
    while (machine.register('UMCS') !== 0x803c) machine.step();
    machine.setPin('ARDY', 'low');
    machine.run();
    const location = { cs: 0xffc0, ip: offsetAfter(...before) };
    expect(machine.diagnostics).toMatchObject([
      { code: 'no-ready', register: 'LMCS', address: 0x2000, location },
    ]);
  });

  it("undefined-register names a timer's maximum once set-up has had time to write it", () => {
    const { machine } = ran(chip, 2000, [set({ T2CNT: 0, T2CON: TIMER.RUN }), SLEEP]);
    expect(machine.diagnostics).toMatchObject([{ code: 'undefined-register', register: 'T2CMPA' }]);
  });

  const TICK = [set({ TCUCON: 0 }), timer(0, 100, TIMER.INT)];

  it('unset-vector points at where the interrupt came, and names the vector', () => {
    const { machine } = rig(chip, [...TICK, SLEEP]);
    machine.load(new Uint8Array(4), { address: 8 * 4 });
    machine.onDiagnostic(() => machine.stop());
    machine.run({ clocks: 2000 });
    const location = { cs: 0xffc0, ip: offsetAfter(...TICK, STI, HLT) };
    expect(machine.diagnostics).toMatchObject([{ code: 'unset-vector', address: 0x20, location }]);
  });

  it('missing-eoi points at the IRET', () => {
    const { machine } = ran(chip, 2000, [...TICK, SLEEP], { handler: [] });
    const location = { cs: 8, ip: HANDLER - 8 * 16 + 8 };
    expect(machine.diagnostics).toMatchObject([{ code: 'missing-eoi', location }]);
  });

  it.each([
    ['TMRIN0', timer(0, 10, TIMER.EXT | TIMER.INT)],
    ['DRQ1', dma(1, 0, 0x2000, 1, DMA.TO_MEMORY | DMA.SOURCE_SYNC)],
    ['INT2', set({ I2CON: 0 })],
    ['INT4', set({ I4CON: 0 })],
    ['TXD', set({ SPBAUD: 0, SPCT: 0x14, SPTD: 0 })],
    ['MCS3', set({ LMCS: 0x7f7c, CDRAM: 500, EDRAM: 0x8000 })],
  ])('pin-is-pio names %s when firmware relies on it', (name, setUp) => {
    const { machine } = ran(chip, 2_000_000, [setUp, SLEEP]);
    expect(codes(machine)).toEqual(['pin-is-pio']);
    expect(machine.diagnostics[0].message).toContain(name);
  });

  it.each([
    ['refresh with its pin left a PIO', set({ LMCS: 0x7f7c, CDRAM: 500, EDRAM: 0x8000 })],
    ['DMA into ROM', dma(0, 0, 0xf0000, 50, DMA.TO_MEMORY | DMA.TDRQ)],
  ])('%s is reported once, and blamed on no instruction', (_, setUp) => {
    const loop = [...Array(60).fill(NOP), 0xeb, 0x100 - 62];
    const { machine } = ran(chip, 50_000, [setUp, timer(2, 101, TIMER.CONT), loop]);
    expect(machine.diagnostics.map(({ location }) => location)).toEqual([undefined]);
  });
});
