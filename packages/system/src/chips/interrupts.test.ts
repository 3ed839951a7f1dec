import { Device, type DeviceContext, type Part, Pin } from '@am186/device';
import { describe, expect, it } from 'vitest';
import type { BoardBuilder } from '../index.js';
import { BOTH_CHIPS, codes, recordCycles, SPIN, STI } from '../machine.fixture.js';
import {
  CLI,
  DMA,
  delay,
  dma,
  END_SERVICE,
  get,
  HANDLER,
  NOTE_AL,
  normal,
  ran,
  SLEEP,
  set,
  TIMER,
  timer,
} from './chip.fixture.js';

const COPY = DMA.FROM_MEMORY | DMA.TO_MEMORY | DMA.TC;

/** As much of an 82C59A as an acknowledge needs: it gives its type in the second INTA pulse. */
class Controller extends Device implements Part {
  readonly size = 2;
  readonly pins = { INT: new Pin(), INTA: new Pin({ floatsHigh: true }) };
  pulses = 0;

  constructor(context: DeviceContext) {
    super(context, { name: 'pic', version: 1, registers: [], state: {} });
    this.pins.INTA.onEdge((high) => {
      if (!high && ++this.pulses === 2) this.pins.INT.set(false);
    });
  }

  acknowledgeCycle(): number {
    return !this.pins.INTA.isHigh && this.pulses === 2 ? 0x47 : 0xff;
  }
}

const withController = (request: string, strobe: string) => (board: BoardBuilder) => {
  const { pins } = board.attach(new Controller(board.context('pic')), { at: 0x20, space: 'io' });
  pins.INT.connect(board.pin(request));
  pins.INTA.connect(board.pin(strobe));
};

describe.each(BOTH_CHIPS)('interrupts on the %s', (chip) => {
  it.each([
    ['timer 0', 0x08, 0x001, [set({ TCUCON: 0 }), timer(0, 50, TIMER.INT)]],
    ['timer 1', 0x12, 0x001, [set({ TCUCON: 0 }), timer(1, 50, TIMER.INT)]],
    ['timer 2', 0x13, 0x001, [set({ TCUCON: 0 }), timer(2, 50, TIMER.INT)]],
    ['DMA 0', 0x0a, 0x004, [set({ DMA0CON: 0 }), dma(0, 0x2000, 0x3000, 5, COPY | DMA.INT)]],
    ['DMA 1', 0x0b, 0x008, [set({ DMA1CON: 0 }), dma(1, 0x2000, 0x3000, 5, COPY | DMA.INT)]],
    ['the watchdog', 0x11, 0x200, [timer(1, 50, 0), set({ WDCON: 0 })]],
  ])('%s has type %i and its own bit in INSERV', (_, type, bit, setUp) => {
    // mov bx, ax
    const handler = [get('INSERV'), [0x89, 0xc3], END_SERVICE];
    const { machine, notes } = ran(chip, 3000, [...setUp, SLEEP], { handler });
    expect([notes, machine.cpu.regs.bx, codes(machine)]).toEqual([[type], bit, []]);
  });

  it.each([0, 1, 2, 3, 4])('INT%i interrupts once for a rising edge', (n) => {
    const { machine, notes } = ran(chip, 1000, [normal(30, 31), set({ [`I${n}CON`]: 0 }), SLEEP], {
      board: (board) => board.pull(`INT${n}`, 'low'),
    });
    expect(notes).toEqual([]);
    machine.setPin(`INT${n}`, 'high');
    machine.run({ clocks: 2000 });
    expect([notes, codes(machine)]).toEqual([[0x0c + n], []]);
  });

  it('INT2 and INT4 are low while nothing drives them, and ignored while they are PIOs', () => {
    const levelTriggered = set({ I2CON: 0x10, I4CON: 0x10 });
    expect(ran(chip, 2000, [normal(30, 31), levelTriggered, SLEEP]).notes).toEqual([]);
    const { machine, notes } = ran(chip, 1000, [levelTriggered, SLEEP]);
    for (const name of ['INT2', 'INT4']) machine.setPin(name, 'high');
    machine.run({ clocks: 1000 });
    expect(notes).toEqual([]);
  });

  it('the serial port has type 14h, once for each byte received', () => {
    const setUp = [normal(27, 28), set({ SPBAUD: 1, SPCT: 0x415, SPICON: 0x10 }), SLEEP];
    const handler = [get('SPRD'), NOTE_AL, set({ EOI: 0x14 })];
    const { machine, notes } = ran(chip, 1000, setUp, { handler });
    machine.console.send('ab');
    machine.run({ clocks: 5000 });
    expect([notes, codes(machine)]).toEqual([[0x14, 0x61, 0x14, 0x62], []]);
  });

  it('a non-specific EOI ends only the higher of two nested interrupts', () => {
    const noteInService = [...get('INSERV'), ...NOTE_AL];
    // push cx; ...; pop cx
    const linger = [0x51, ...delay(50), 0x59];
    const handler = [STI, linger, CLI, noteInService, END_SERVICE, noteInService];
    const setUp = [set({ I0CON: 5, I1CON: 2 }), SLEEP];
    const { machine, notes } = ran(chip, 1000, setUp, { handler });
    machine.setPin('INT0', 'high');
    machine.run({ clocks: 300 });
    machine.setPin('INT1', 'high');
    machine.run({ clocks: 5000 });
    expect([notes, codes(machine)]).toEqual([[0x0c, 0x0d, 0x30, 0x10, 0x10, 0x00], []]);
  });

  it('entry takes 42 clocks, and no acknowledge cycle', () => {
    const { machine } = ran(chip, 1000, [set({ I0CON: 0 }), SLEEP]);
    const cycles = recordCycles(machine);
    machine.setPin('INT0', 'high');
    const before = machine.clocks;
    machine.step();
    // On the 8-bit bus each of five words takes a second cycle.
    expect(machine.clocks - before).toBe(chip === 'am186er' ? 42 : 62);
    expect(cycles.filter(({ kind }) => kind === 'acknowledge')).toEqual([]);
  });

  it.each([0, 1])('cascaded, INT%i reads its type in two acknowledge cycles: 55 clocks', (n) => {
    const setUp = [normal(31), set({ [`I${n}CON`]: 0x30 }), SLEEP];
    const board = withController(`INT${n}`, `INTA${n}`);
    const { machine, notes } = ran(chip, 1000, setUp, { board });
    const controller = machine.device('pic') as Controller;
    expect([machine.pin(`INTA${n}`).level, controller.pulses]).toEqual(['high', 0]);
    const cycles = recordCycles(machine);
    controller.pins.INT.set(true);
    const before = machine.clocks;
    machine.step();
    expect(machine.clocks - before).toBe(chip === 'am186er' ? 55 : 75);
    expect(machine.cpu.regs).toMatchObject({ cs: 0x47, ip: HANDLER - 0x470 });
    machine.run({ clocks: 1000 });
    const answers = cycles.filter(({ kind }) => kind === 'acknowledge').map(({ data }) => data);
    expect([answers, controller.pulses, notes]).toEqual([[0xff, 0x47], 2, [0x47]]);
    expect([machine.pin(`INTA${n}`).level, codes(machine)]).toEqual(['high', []]);
  });

  describe('in slave mode', () => {
    const SLAVE = [normal(31), set({ RELREG: 0x60ff, INTVEC: 0x80 })];
    const board = withController('INT0', 'INTA0');

    it("a timer raises IRQ, and with SELECT low its type is INTVEC's plus its level", () => {
      // Offset 3Ah is timer 2's control register in this mode.
      const setUp = [...SLAVE, set({ I1CON: 5 }), timer(2, 50, TIMER.INT), SLEEP];
      const { machine, notes } = ran(chip, 2000, setUp, { board, handler: [set({ EOI: 5 })] });
      expect([machine.pin('IRQ').level, notes]).toEqual(['high', []]);
      machine.setPin('SELECT', 'low');
      machine.device('pic').pins.INT.set(true);
      machine.run({ clocks: 1000 });
      expect([machine.pin('IRQ').level, notes, codes(machine)]).toEqual(['low', [0x85], []]);
    });

    it('the external master gives the type while SELECT is high', () => {
      const { machine, notes } = ran(chip, 1000, [...SLAVE, SLEEP], { board, handler: [] });
      machine.setPin('SELECT', 'high');
      machine.device('pic').pins.INT.set(true);
      machine.run({ clocks: 1000 });
      expect([notes, codes(machine)]).toEqual([[0x47], []]);
    });

    it('a reset brings master mode back, and releases IRQ', () => {
      const { machine } = ran(chip, 1000, [...SLAVE, SLEEP]);
      expect([machine.register('IMASK'), machine.pin('IRQ').level]).toEqual([0x3d, 'low']);
      machine.reset();
      expect([machine.register('IMASK'), machine.pin('IRQ').level]).toEqual([0x7fd, 'floating']);
    });
  });

  it('NMI has type 2 and sets DHLT, which stops DMA until IRET', () => {
    const paced = dma(0, 0x2000, 0x3000, 1000, COPY | DMA.TDRQ);
    const setUp = [paced, timer(2, 10, TIMER.CONT), SPIN];
    const { machine, notes } = ran(chip, 2000, setUp, { handler: [delay(100)] });
    const movedIn = (clocks: number) => {
      const before = machine.register('D0TC');
      machine.run({ clocks });
      return before - machine.register('D0TC');
    };
    machine.setPin('NMI', 'high');
    machine.run({ clocks: 200 });
    expect([notes, movedIn(1000), machine.fields('INTSTS').DHLT]).toEqual([[2], 0, 1]);
    machine.run({ clocks: 2000 });
    expect([machine.fields('INTSTS').DHLT, codes(machine)]).toEqual([0, []]);
    expect(Math.abs(movedIn(4000) - 100)).toBeLessThanOrEqual(1);
  });
});
