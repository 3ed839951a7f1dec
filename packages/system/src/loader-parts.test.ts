import { Rom, Sram } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import { type BoardDefinition, Machine } from './index.js';
import { boardWith, HLT, intelHex, KB, rom } from './machine.fixture.js';

const board = boardWith(32 * KB, 32 * KB, (more) => {
  more.attach(new Sram(more.context('Extra'), { size: 8 * KB }), { select: 'MCS1' });
});
const IN_OFFSETS = intelHex([0, 0, [HLT]], [0, 0x3f0, [0xea, 0, 0, 0xc0, 0xff]]);

describe('a file in chip offsets', () => {
  it('goes to the top', () => {
    const machine = new Machine();
    expect(machine.load(IN_OFFSETS).chipBase).toBe(0xffc00);
    expect(machine.run({ clocks: 1000 })).toBe('halted');
  });

  it('stays if it is given an address, or the reset vector is taken', () => {
    const machine = new Machine();
    expect(machine.load(IN_OFFSETS, { address: 0 }).pieces[0].address).toBe(0);
    machine.load(rom(HLT));
    expect(machine.load(IN_OFFSETS).pieces[0].address).toBe(0);
  });
});

describe('an image for a named part', () => {
  it.each<[string, Uint8Array | string, string, number, number | undefined]>([
    ['raw starts it', Uint8Array.of(1, 2), 'EXTRA', 0, undefined],
    ['raw ends a boot ROM', Uint8Array.of(1, 2), 'rom', 0x7ffe, 0xffffe],
    ['offsets count from its start', intelHex([0, 0x10, [1]]), 'rom', 0x10, 0xf8010],
    ['offsets of a smaller boot ROM go to its top', IN_OFFSETS, 'rom', 0x7c00, 0xffc00],
    ['addresses repeat it', intelHex([4, 0, [0, 4]], [0, 0x2010, [1]]), 'extra', 0x10, undefined],
  ])('%s', (_title, image, part, offset, address) => {
    const machine = new Machine({ board });
    const [piece] = machine.load(image, { part }).pieces;
    expect(piece).toMatchObject({ offset, address });
    expect(machine.device(part).peek(offset)).toBe(piece.bytes[0]);
  });

  it('must fit a part that there is', () => {
    const machine = new Machine({ board });
    const load = (size: number, part: string, address?: number) => () =>
      machine.load(new Uint8Array(size), { part, address });
    expect(load(8 * KB + 1, 'extra')).toThrow('8193 bytes does not fit in the 8192 bytes of Extra');
    expect(load(1, 'flash')).toThrow(/"flash" is not .* the board has rom, ram, Extra$/);
    expect(load(1, 'rom', 0)).toThrow('an address or a part, not both');
  });
});

it('parts on the two halves of the bus are loaded by name alone, and boot together', () => {
  const lanes: BoardDefinition = {
    name: 'lanes',
    build(more) {
      for (const lane of ['low', 'high'] as const) {
        more.attach(new Rom(more.context(lane), { size: KB }), { select: 'UCS', lane });
      }
    },
  };
  const machine = new Machine({ board: lanes });
  expect(() => machine.load(rom(HLT))).toThrow(/falls in no part.*IMAGE@low/);
  expect(() => machine.start()).toThrow(/blank/);
  for (const [lane, part] of ['low', 'high'].entries()) {
    machine.load(
      rom(HLT).filter((_, n) => n % 2 === lane),
      { part },
    );
  }
  expect(machine.run({ clocks: 1000 })).toBe('halted');
});
