import { Cpu } from '@am186/cpu-core';
import {
  bits,
  Device,
  type DeviceContext,
  type Part,
  Pin,
  register,
  Scheduler,
} from '@am186/device';
import { Ds12885, Sram, Stub } from '@am186/parts';
import { Uart } from '@am186/uart';
import { describe, expect, it } from 'vitest';
import { type BoardBuilder, Machine } from './index.js';
import {
  BOTH_CHIPS,
  boardWith,
  codes,
  firmware,
  HLT,
  KB,
  loaded,
  recordCycles,
  rom,
  SPIN,
} from './machine.fixture.js';

const fields = { VALUE: bits(7, 0, 'The latched byte') };
const LOW = register('LOW', { offset: 0, title: 'Low byte', reset: 0, fields });
const HIGH = register('HIGH', { offset: 1, title: 'High byte', reset: 0, fields });

/** A user's own part: two latched bytes, and a pin that is high unless the first is 0. */
class Latch extends Device implements Part {
  readonly size = 2;
  readonly pins = { OUT: new Pin() };

  constructor(context: DeviceContext) {
    super(context, { name: 'latch', version: 1, registers: [LOW, HIGH], state: {} });
    this.reset();
  }

  protected override update(): void {
    this.pins.OUT.set(this.regs.value(LOW) !== 0);
  }
}

const withBuild = (more: (board: BoardBuilder) => void) => boardWith(32 * KB, 32 * KB, more);

const EXPANDED = withBuild((board) => {
  board.attach(new Sram(board.context('extra'), { size: 8 * KB }), { select: 'MCS1' });
  const latch = board.attach(new Latch(board.context('latch')), { select: 'PCS1' });
  latch.pins.OUT.connect(board.pin('PIO0'));
});

describe.each(BOTH_CHIPS)('parts on MCS and PCS of the %s', (chip) => {
  const selects = () => loaded(firmware('selects'), { chip, board: EXPANDED });

  it('respond only once their pins are no longer PIOs, and a diagnostic says why', () => {
    const machine = selects();
    expect(machine.run()).toBe('halted');
    expect(machine.cpu.regs).toMatchObject({ si: 0xffff, di: 0xffff, bx: 0x1234, ax: 0x5678 });
    expect(codes(machine)).toEqual(['pin-is-pio']);
    expect([...new Set(machine.diagnostics.map(({ message }) => message))]).toEqual([
      'MCS1 is used while its pin is PIO15: clear bit 15 (8000h) of PDIR0',
      'PCS1 is used while its pin is PIO17: clear bit 1 (0002h) of PDIR1',
    ]);
  });

  it('take their wait states in both rounds, but see their pins fall only in the second', () => {
    const machine = selects();
    const cycles = recordCycles(machine);
    const falls: string[] = [];
    for (const name of ['MCS0', 'MCS1', 'PCS1']) {
      machine.pin(name).onEdge((high) => high || falls.push(name));
    }
    machine.run();
    const waitsUnder = (select: string) =>
      cycles.filter(({ selects }) => selects.includes(select)).map(({ waits }) => waits);
    const cyclesInRound = chip === 'am186er' ? 2 : 4;
    expect(waitsUnder('MCS1')).toEqual(Array(2 * cyclesInRound).fill(1));
    expect(waitsUnder('PCS1')).toEqual(Array(2 * cyclesInRound).fill(2));
    expect(falls).toEqual(['MCS1', 'PCS1'].flatMap((name) => Array(cyclesInRound).fill(name)));
  });

  it("show their registers and drive the chip's pins, and are reset with it", () => {
    const machine = selects();
    const look = () => [machine.register('latch.LOW'), machine.register('PDATA0') & 1];
    machine.run();
    expect(look()).toEqual([0x78, 1]);
    machine.reset();
    expect(look()).toEqual([0, 0]);
  });
});

describe('a board', () => {
  it('runs the processor at four times its crystal', () => {
    const machine = loaded(rom(SPIN), { board: { ...EXPANDED, crystal: 6_250_000 } });
    machine.run({ clocks: 25_000 });
    expect(machine.seconds).toBe(machine.clocks / 25e6);
  });

  it("has resistors that beat the chip's own pulls", () => {
    const machine = new Machine({ board: withBuild((board) => board.pull('PIO0', 'low')) });
    expect(machine.pin('PIO0').level).toBe('pulled-low');
  });

  it('that wires NMI never ends a run as halted', () => {
    const board = withBuild((board) => new Pin().connect(board.pin('NMI')));
    expect(loaded(rom(HLT), { board }).run()).toBe('idle');
  });

  it('may have its own console, which a halted machine waits for', () => {
    const board = withBuild((board) =>
      board.useAsConsole(board.add(new Uart(board.context('com2')))),
    );
    const machine = loaded(rom(HLT), { board });
    const com2 = machine.device('com2');
    com2.write(0x88, 0); // SPBAUD
    com2.write(0x80, 0x14); // SPCT: eight bits, transmitter on
    com2.write(0x84, 0x41); // SPTD
    expect(machine.run()).toBe('halted');
    expect(machine.console.text).toBe('A');
    expect([machine.register('SPCT'), machine.register('com2.SPCT')]).toEqual([0, 0x14]);
  });

  it('is refused a ROM on UCS that could not end at FFFFFh', () => {
    const board = boardWith(24 * KB, KB);
    expect(() => new Machine({ board })).toThrow(
      'rom: the size of a memory on UCS is a power of two',
    );
  });

  it.each<[string, (board: BoardBuilder) => unknown]>([
    [
      'two parts are named "ram"',
      (board) => [1, 2].map(() => board.add(new Latch(board.context('ram')))),
    ],
    ['no pin named "PIO99"', (board) => board.pull('PIO99', 'low')],
    [
      'no select pin named "PCS4"',
      (board) => board.attach(new Latch(board.context('a')), { select: 'PCS4' }),
    ],
    [
      'no select pin named "pcs1"',
      (board) => board.attach(new Latch(board.context('a')), { select: 'pcs1' }),
    ],
  ])('gets a clear error: %s', (message, build) => {
    expect(() => new Machine({ board: withBuild(build) })).toThrow(message);
  });
});

it.each([Cpu, Ds12885, Stub])('$name given a bare clock says that it needs a context', (Kind) => {
  expect(() => Reflect.construct(Kind, [new Scheduler(), {}])).toThrow('needs a context');
});
