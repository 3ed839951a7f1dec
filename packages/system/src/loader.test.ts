import { ImageError, readImage } from '@am186/images';
import { Rom } from '@am186/parts';
import { describe, expect, it } from 'vitest';
import { Machine, MachineError } from './index.js';
import {
  BOTH_CHIPS,
  boardWith,
  codes,
  HLT,
  intelHex,
  KB,
  loaded,
  NOP,
  rom,
} from './machine.fixture.js';

/** What a part holds, whatever the selects say. */
const held = (machine: Machine, part: string, offset: number, length: number) =>
  Array.from({ length }, (_, n) => machine.device(part).peek(offset + n));

/** mov bx, 1234h; push bx; hlt */
const PUSH_AND_HALT = [0xbb, 0x34, 0x12, 0x53, HLT];
const WITH_START_RECORD = intelHex([0, 0x0410, PUSH_AND_HALT], [3, 0, [0x00, 0x40, 0x00, 0x10]]);

describe('load', () => {
  it('ends a raw image at FFFFFh', () => {
    const machine = loaded(Uint8Array.of(1, 2, 3));
    expect([...machine.readMemory(0xffffc, 4)]).toEqual([0xff, 1, 2, 3]);
  });

  it('starts a raw image at the address given, before any select covers it', () => {
    const machine = new Machine();
    machine.load(Uint8Array.of(1, 2, 3), { address: 0x400 });
    expect(held(machine, 'ram', 0x3ff, 5)).toEqual([0, 1, 2, 3, 0]);
  });

  const text = intelHex([2, 0, [0xf0, 0x00]], [0, 0x0010, [1, 2]]);
  it.each([
    ['text', text],
    ['bytes', Buffer.from(text)],
    ['an image already read', readImage(text)],
  ])('takes Intel HEX as %s', (_, source) => {
    const machine = new Machine();
    machine.load(source);
    expect(machine.readWord(0xf0010)).toBe(0x0201);
  });

  it("adds the address to a HEX file's own", () => {
    const machine = new Machine();
    machine.load(intelHex([0, 0x0010, [1, 2]]), { address: 0xf8000 });
    expect(machine.readWord(0xf8010)).toBe(0x0201);
  });

  it('splits an image between the parts that it lies over', () => {
    const machine = new Machine();
    machine.load(Uint8Array.of(1, 2, 3, 4), { address: 0x7fffe });
    expect(held(machine, 'ram', 0x7fffe, 2)).toEqual([1, 2]);
    expect(held(machine, 'rom', 0, 3)).toEqual([3, 4, 0xff]);
  });

  it('fills a memory at a fixed address', () => {
    const board = boardWith(32 * KB, 32 * KB, (board) => {
      board.attach(new Rom(board.context('boot'), { size: KB }), { at: 0x40000 });
    });
    const machine = new Machine({ board });
    machine.load(Uint8Array.of(1, 2), { address: 0x403fe });
    expect(machine.readWord(0x403fe)).toBe(0x0201);
  });

  it.each([KB, 32 * KB, 1024 * KB])(
    'puts the end of a ROM of %i bytes where the processor finds it',
    (size) => {
      const machine = loaded(rom(NOP, HLT), { board: boardWith(size, 32 * KB) });
      expect(machine.run({ clocks: 1000 })).toBe('halted');
    },
  );

  it('gives the bottom of memory to LCS when the part on UCS could reach it too', () => {
    const machine = new Machine({ board: boardWith(1024 * KB, 32 * KB) });
    machine.load(Uint8Array.of(1, 2), { address: 0x400 });
    expect(held(machine, 'ram', 0x400, 2)).toEqual([1, 2]);
  });

  it('gives the top of memory to UCS when the part on LCS could reach it too', () => {
    const machine = new Machine({ board: boardWith(KB, 1024 * KB) });
    machine.load(Uint8Array.of(1, 2), { address: 0xffbff });
    expect([held(machine, 'ram', 0xffbff, 2), held(machine, 'rom', 0, 1)]).toEqual([[1, 0], [2]]);
  });

  it('names the first byte that falls in no part, and loads nothing', () => {
    const machine = new Machine({ board: boardWith(32 * KB, 32 * KB) });
    const image = intelHex([0, 0x7ffe, [1, 2, 3]], [3, 0, [0, 0, 0x7f, 0xfe]]);
    expect(() => machine.load(image, { name: 'app.hex' })).toThrow(
      'app.hex: the byte at 08000h falls in no part; the board has rom at F8000h-FFFFFh, ram at 00000h-07FFFh',
    );
    expect(held(machine, 'ram', 0x7ffe, 2)).toEqual([0, 0]);
    expect(() => machine.start()).toThrow(/blank/);
  });

  it.each([
    [512 * KB, 512 * KB, 512 * KB],
    [32 * KB, 32 * KB, 32 * KB],
    [1024 * KB, 32 * KB, 992 * KB],
  ])('keeps a raw image with no address within a ROM of %i bytes', (romSize, ramSize, room) => {
    const machine = new Machine({ board: boardWith(romSize, ramSize) });
    expect(() => machine.load(new Uint8Array(room + 1).fill(1))).toThrow(
      `a raw image of ${room + 1} bytes does not fit in the ${room} bytes of rom`,
    );
    expect(machine.readWord(0xffffe)).toBe(0xffff);
    machine.load(new Uint8Array(room).fill(1));
    expect(machine.readWord(0xffffe)).toBe(0x0101);
  });

  it.each([
    ['has an address', 512 * KB + 1, { address: 0x7ffff }],
    ['is the whole address space', 1024 * KB, {}],
  ])('lets a raw image reach into RAM if it %s', (_, size, options) => {
    const machine = new Machine();
    machine.load(new Uint8Array(size).fill(1), options);
    expect(held(machine, 'ram', 0x7ffff, 1)).toEqual([1]);
  });

  it('says where the bytes went when they leave the reset vector blank', () => {
    const machine = new Machine();
    machine.load(intelHex([0, 0, [1, 2]], [0, 0x7ff0, [3]]));
    expect(() => machine.start()).toThrow(/loaded at 00000h-00001h, 07FF0h-07FF0h$/);
    machine.load(intelHex([0, 0x8000, [1]], [0, 0x9000, [1]]));
    expect(() => machine.start()).toThrow(/07FF0h, 08000h-08000h and elsewhere$/);
  });

  it('says so when the board has no memory', () => {
    const machine = new Machine({ board: { name: 'bare', build() {} } });
    expect(() => machine.load(rom(HLT))).toThrow(/the board has no memory/);
  });

  it('names a damaged file, and loads none of its good records', () => {
    const machine = new Machine();
    const damaged = intelHex([0, 0, [1]], [0, 1, [0xaa]]).replace('aa', 'ab');
    const load = () => machine.load(damaged, { name: 'app.hex' });
    expect(load).toThrow(ImageError);
    expect(load).toThrow(/^app\.hex.*checksum/);
    expect(held(machine, 'ram', 0, 1)).toEqual([0]);
  });
});

describe.each(BOTH_CHIPS)('start on the %s', (chip) => {
  it('is at the reset vector, with the selects as reset leaves them', () => {
    const machine = loaded(rom(HLT), { chip });
    machine.start();
    expect(machine.cpu.regs).toMatchObject({ cs: 0xffff, ip: 0 });
    expect(machine.register('UMCS')).toBe(0xf03b);
  });

  it('follows a start record when the reset vector is blank, and again after a reset', () => {
    const machine = new Machine({ chip });
    machine.load(WITH_START_RECORD);
    for (let round = 0; round < 2; round++) {
      expect(machine.run({ clocks: 1000 })).toBe('halted');
      expect(machine.cpu.regs).toMatchObject({ cs: 0x40, ip: 0x15, bx: 0x1234 });
      machine.reset();
    }
  });

  it('prefers a reset vector to a start record', () => {
    const machine = loaded(rom(HLT), { chip });
    machine.load(WITH_START_RECORD);
    machine.run({ clocks: 1000 });
    expect(machine.cpu.regs.cs).toBe(0xffc0);
  });

  it.each([
    [512 * KB, 0x803c, 0x7f3c],
    [128 * KB, 0xe03c, 0x1f3c],
    [32 * KB, 0xf03c, 0x0f3c],
  ])('at an entry opens parts of %i bytes, with the stack at the top', (size, umcs, lmcs) => {
    const machine = loaded(rom(HLT), { chip, board: boardWith(size, size) });
    machine.load(Uint8Array.from(PUSH_AND_HALT), { address: 0x100000 - size });
    machine.start({ cs: (0x100000 - size) >> 4, ip: 0 });
    expect(machine.run({ clocks: 1000 })).toBe('halted');
    expect([machine.register('UMCS'), machine.register('LMCS')]).toEqual([umcs, lmcs]);
    expect(held(machine, 'ram', size - 2, 2)).toEqual([0x34, 0x12]);
    expect(codes(machine)).toEqual([]);
  });

  it('needs no reset vector once CS:IP is set by hand', () => {
    const machine = new Machine({ chip });
    machine.load(Uint8Array.of(HLT), { address: 0xf0000 });
    machine.cpu.regs.cs = 0xf000;
    expect(machine.run({ clocks: 1000 })).toBe('halted');
  });

  it.each([0x00, 0xff])('refuses a reset vector filled with %i, until one is loaded', (fill) => {
    const machine = loaded(new Uint8Array(32).fill(fill, 1).fill(1, 0, 1), { chip });
    expect(() => machine.run()).toThrow(/reset vector at FFFF0h is blank/);
    expect(() => machine.step()).toThrow(MachineError);
    machine.load(rom(HLT));
    expect(machine.run()).toBe('halted');
  });

  it.each([
    { cs: 0x10000, ip: 0 },
    { cs: 0, ip: -1 },
    { cs: 0, ip: Number.NaN },
  ])('refuses the entry $cs:$ip', (entry) => {
    const machine = new Machine({ chip });
    expect(() => machine.start(entry)).toThrow(/an entry point is two words/);
    expect(machine.register('UMCS')).toBe(0xf03b);
  });
});
