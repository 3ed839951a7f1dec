// Pins that change in one write change together, whichever unit or part moves them.
import type { Pin } from '@am186/device';
import { Eeprom24c, Pic82c59a, Uart16550 } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import type { BoardBuilder } from '../index.js';
import { HLT } from '../machine.fixture.js';
import { resistor } from '../resistor.js';
import { CLI, normal, PORT, ran, set } from './chip.fixture.js';

/** The pins' levels as 0 and 1, each time that a listener on any of them is called. */
function views(...pins: Pin[]): string[] {
  const seen: string[] = [];
  for (const pin of pins) pin.onEdge(() => seen.push(pins.map(({ isHigh }) => +isHigh).join('')));
  return seen;
}

function halted(code: number[], board?: (board: BoardBuilder) => void) {
  return ran('am186er', 20_000, [code, CLI, HLT], { board }).machine;
}

/** Gives the part that `make` attaches at port 100h. */
function withPart<Kind extends Uart16550 | Pic82c59a>(
  make: new (context: ReturnType<BoardBuilder['context']>) => Kind,
  code: number[] = [],
) {
  const machine = halted(code, (board) => {
    board.attach(new make(board.context('part')), { at: 0x100, space: 'io' });
  });
  return { machine, part: machine.device('part') as Kind };
}

describe('a listener sees every pin at its new level', () => {
  it.each([
    ['PDATA0', { PIOMODE0: 0xc000, PDIR0: 0x3c0f }, 0xc000],
    ['PDIR0', { PIOMODE0: 0xc000, PDIR0: 0x3c0f }, 0xfc0f],
    ['PIOMODE0', { PIOMODE0: 0xc000, PDIR0: 0x3c0f }, 0],
  ])('after a write to %s', (register, before, value) => {
    const machine = halted(set(before), (board) => {
      for (const pin of ['PIO14', 'PIO15']) board.pull(pin, 'high');
    });
    const seen = views(machine.pin('PIO14'), machine.pin('PIO15'));
    machine.device('pio').write(PORT[register] & 0xff, value);
    expect(seen).toEqual(['11', '11']);
  });

  it('after a write to SSC that changes from one enable to the other', () => {
    const machine = halted([...normal(22, 23), ...set({ SSC: 1 })]);
    const seen = views(machine.pin('SDEN0'), machine.pin('SDEN1'));
    machine.device('ssi').write(PORT.SSC & 0xff, 2);
    expect(seen).toEqual(['01', '01']);
  });

  it('after a write to RELREG that makes INT2 and INT3 outputs', () => {
    const machine = halted(normal(31), (board) => board.pull('INT3', 'high'));
    const seen = views(machine.pin('INTA0'), machine.pin('IRQ'));
    machine.bus.write(PORT.RELREG & 0xff, 0x60ff);
    expect(seen).toEqual(['10', '10']);
  });

  it("after a write to a 16550's MCR", () => {
    const { part } = withPart(Uart16550);
    const seen = views(part.pins.RTS, part.pins.DTR, part.pins.OUT2);
    part.write(4, 0x0b);
    expect(seen).toEqual(['000', '000', '000']);
  });

  it('after a reset, in both banks, on a strap and on a part', () => {
    const low = set({ PIOMODE0: 1, PDIR0: 0xfc0e, PIOMODE1: 0x2400, PDIR1: 0xdbff });
    const { machine, part } = withPart(Uart16550, low);
    part.write(4, 0x02);
    const pads = ['PIO0', 'PIO26', 'PIO29'].map((name) => machine.pin(name));
    const seen = views(part.pins.RTS, ...pads);
    const upper = views(machine.pin('UCS'));
    machine.reset();
    expect([seen, upper]).toEqual([['1111', '1111', '1111', '1111'], []]);
  });
});

it('an edge that a reset makes on NMI is not taken afterwards', () => {
  const code = [set({ PIOMODE0: 1, PDIR0: 0xfc0e }), CLI, HLT];
  const { machine } = ran('am186er', 2000, code);
  machine.pin('PIO0').connect(machine.pin('NMI'));
  machine.pin('NMI').connect(resistor('high'));
  machine.reset();
  machine.step();
  expect(machine.cpu.regs.cs).toBeGreaterThan(0xf000);
});

describe.each([
  [14, 15],
  [15, 14],
])('with one pin on PIO%d and the other on PIO%d', (first, second) => {
  const levels = (one: number, other: number) => (one << first) | (other << second);

  it('an EEPROM takes bits that are set in the write that takes SCL low', () => {
    const lines = (scl: number, sda: number) => set({ PDIR0: 0x3c0f | levels(scl, sda) });
    const bit = (sda: number) => [...lines(0, sda), ...lines(1, sda)];
    const byte = (value: number) =>
      [7, 6, 5, 4, 3, 2, 1, 0].flatMap((n) => bit((value >> n) & 1)).concat(bit(1));
    const code = [set({ PIOMODE0: 0xc000 }), lines(1, 0), [0xa0, 0x10, 0x5a].flatMap(byte)];
    const { machine } = ran('am186er', 400_000, [...code, bit(0), lines(1, 1), CLI, HLT], {
      board(board) {
        const { pins } = board.add(new Eeprom24c(board.context('eeprom'), { type: '24c02' }));
        pins.SCL.connect(board.pin(`PIO${first}`));
        pins.SDA.connect(board.pin(`PIO${second}`));
      },
    });
    expect((machine.device('eeprom') as Eeprom24c).bytes[0x10]).toBe(0x5a);
  });

  it("an 82C59A's INT stays high as one request ends and another begins", () => {
    const { machine, part } = withPart(Pic82c59a, set({ PIOMODE0: 0xc000, PDIR0: 0x3c0f }));
    part.pins.IR0.connect(machine.pin(`PIO${first}`));
    part.pins.IR1.connect(machine.pin(`PIO${second}`));
    for (const [offset, word] of [0x13, 0x20, 0x01].entries())
      part.write(Math.min(offset, 1), word);
    const seen = views(part.pins.INT);
    machine.device('pio').write(PORT.PDATA0 & 0xff, levels(1, 0));
    machine.device('pio').write(PORT.PDATA0 & 0xff, levels(0, 1));
    expect(seen).toEqual(['1']);
  });
});
