import { describe, expect, it } from 'vitest';
import { BOTH_CHIPS, type Code, codes, HLT, NOP, STI, word } from '../machine.fixture.js';
import {
  chipFixture,
  DMA,
  dma,
  get,
  HANDLER,
  normal,
  OPEN_MEMORY,
  PORT,
  ran,
  SLEEP,
  set,
  TIMER,
  timer,
} from './chip.fixture.js';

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
    const { machine } = chipFixture(chip, [...TICK, SLEEP]);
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

  const RELIED_ON: [string, number[]][] = [
    ['TMRIN0', timer(0, 10, TIMER.EXT | TIMER.INT)],
    ['DRQ1', dma(1, 0, 0x2000, 1, DMA.TO_MEMORY | DMA.SOURCE_SYNC)],
    ['INT2', set({ I2CON: 0 })],
    ['INT4', set({ I4CON: 0 })],
    ['TXD', set({ SPBAUD: 0, SPCT: 0x14, SPTD: 0 })],
    ['MCS3', set({ LMCS: 0x7f7c, CDRAM: 500, EDRAM: 0x8000 })],
  ];

  it.each(RELIED_ON)('pin-is-pio names %s when firmware uses its function', (name, setUp) => {
    const { machine } = ran(chip, 2_000_000, [setUp, SLEEP]);
    expect(codes(machine)).toEqual(['pin-is-pio']);
    expect(machine.diagnostics[0].message).toContain(name);
  });

  /** The machine once `code` and a final HLT have ended the run. */
  function halted(...code: Code) {
    const { machine } = chipFixture(chip, [...code, HLT]);
    expect(machine.run({ seconds: 1 })).toBe('halted');
    return machine;
  }

  it.each(RELIED_ON)('a halt hides no pin-is-pio for %s', (_, setUp) => {
    expect(codes(halted(setUp))).toEqual(['pin-is-pio']);
  });

  it('a halt waits for no grace period when the pins have their normal function', () => {
    const machine = halted(normal(11, 13, 25, 27, 30, 31), ...RELIED_ON.map(([, setUp]) => setUp));
    expect(codes(machine)).toEqual([]);
    expect(machine.clocks).toBeLessThan(10_000);
  });

  /** mov cx, 300; in ax, dx; loop back to the IN */
  const POLL = [...get('D0CON'), 0xb9, ...word(300), 0xed, 0xe2, 0xfd];
  const TIMED = dma(0, 0, 0x2000, 9, DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.TDRQ);

  it.each<[string, Code]>([
    ['psram-without-refresh', [set({ LMCS: 0x7f7c })]],
    ['prescaler-off', [timer(0, 3, TIMER.P)]],
    ['dma-timer-off', [TIMED, POLL]],
    ['dma-halted', [set({ INTSTS: 0x8000 }), TIMED, POLL]],
  ])('a halt does not hide %s', (code, setUp) => {
    expect(codes(halted(...setUp))).toEqual([code]);
  });

  /** in ax, dx; out dx, ax */
  const writeBack = (name: string) => [...get(name), 0xef];

  it.each(['MPCS', 'T2CMPA', 'D1TC', 'CDRAM', 'SPBAUD'])(
    'undefined-register names %s when it is written back as it came up',
    (register) => {
      const location = { cs: 0xffc0, ip: offsetAfter(get(register)) };
      expect(halted(writeBack(register)).diagnostics).toMatchObject([
        { code: 'undefined-register', register, location },
      ]);
    },
  );

  it.each<[string, Code]>([
    ['PDATA, which shows the pins', [writeBack('PDATA0'), writeBack('PDATA1')]],
    ['a register with a reset value', [writeBack('T0CON')]],
    ['a register that was written', [set({ T0CNT: 1 }), writeBack('T0CNT')]],
    ['bare reads', ['T0CNT', 'SPRD', 'SSR', 'RESCON', 'PRL', 'CDRAM'].map(get)],
    ['a dump, and then set-up', [get('T0CNT'), get('T0CON'), set({ T0CNT: 0 })]],
  ])('undefined-register is not reported for %s', (_, code) => {
    expect(codes(halted(...code))).toEqual([]);
  });

  it('undefined-register is not lost in a snapshot between the read and the write', () => {
    const { machine } = chipFixture(chip, [writeBack('T0CNT'), HLT]);
    while (machine.cpu.regs.ip !== offsetAfter(get('T0CNT'))) machine.step();
    const twin = chipFixture(chip, [HLT]).machine;
    twin.restore(machine.save());
    twin.run();
    expect(codes(twin)).toEqual(['undefined-register']);
  });

  it.each([
    ['write-to-rom', 0, 0xf0000, 'a write by DMA channel 1, through D1DSTH and D1DSTL'],
    ['no-answer', 0, 0x40000, 'a write by DMA channel 1, through D1DSTH and D1DSTL'],
    ['no-answer', 0x40000, 0x2000, 'a read by DMA channel 1, through D1SRCH and D1SRCL'],
  ])('%s from DMA of %i to %i names %s', (code, from, to, access) => {
    const machine = halted(SMALL_LCS, dma(1, from, to, 4, DMA.FROM_MEMORY | DMA.TO_MEMORY));
    const [message, hint] = [access, "channel's"].map((text) => expect.stringContaining(text));
    expect(machine.diagnostics).toMatchObject([{ code, message, hint }]);
  });

  it('no-ready names the DMA access that waits', () => {
    const copy = dma(0, 0x40000, 0x2000, 1, DMA.FROM_MEMORY | DMA.TO_MEMORY);
    const { machine } = ran(chip, 100, [SMALL_LCS, copy, HLT]);
    while (machine.register('UMCS') !== 0x803c) machine.step();
    machine.setPin('ARDY', 'low');
    machine.run();
    const report = machine.diagnostics.find(({ code }) => code === 'no-ready');
    expect(report?.message).toContain('a read by DMA channel 0');
  });

  it('DMA into ROM is reported once, and blamed on no instruction', () => {
    const setUp = dma(0, 0, 0xf0000, 50, DMA.TO_MEMORY | DMA.TDRQ);
    const loop = [...Array(60).fill(NOP), 0xeb, 0x100 - 62];
    const { machine } = ran(chip, 50_000, [setUp, timer(2, 101, TIMER.CONT), loop]);
    expect(machine.diagnostics.map(({ location }) => location)).toEqual([undefined]);
  });
});
