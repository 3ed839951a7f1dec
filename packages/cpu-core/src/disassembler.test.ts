import { describe, expect, it } from 'vitest';
import { bytes, CpuFixture } from './cpu.fixture.js';
import { disassemble } from './index.js';

function at(cs: number, ip: number, code: string) {
  return disassemble(new CpuFixture(code, { regs: { cs, ip } }).memory, cs, ip);
}

const text = (code: string) => disassemble(Uint8Array.from(bytes(code)), 0, 0).text;

describe('targets', () => {
  it.each([
    [0x0010, 'EB 05', 'jmp short 0x17', 0x0017, 0x12357],
    [0x0010, '2E 74 FD', 'cs jz 0x10', 0x0010, 0x12350],
    [0x0010, 'E8 00 70', 'call 0x7013', 0x7013, 0x19353],
    [0x0010, 'E2 E0', 'loop 0xfff2', 0xfff2, 0x22332],
    [0xfff0, 'E9 20 00', 'jmp 0x13', 0x0013, 0x12353],
    [0xffff, 'E9 20 00', 'jmp 0x22', 0x0022, 0x12362],
  ])(
    'are offsets that wrap in CS, wherever it starts: at %i, %s',
    (from, code, text, ip, address) => {
      const target = { cs: 0x1234, ip, address };
      expect(at(0x1234, from, code)).toEqual({ bytes: bytes(code), text, target });
    },
  );

  it('have an address that wraps to 20 bits', () => {
    expect(at(0xffff, 2, 'EB 7C').target).toEqual({ cs: 0xffff, ip: 0x80, address: 0x70 });
  });

  it('of far jumps and calls are in their own segment', () => {
    expect(at(0x1234, 2, '9A 10 00 00 F0')).toMatchObject({
      text: 'call 0xf000:0x10',
      target: { cs: 0xf000, ip: 0x10, address: 0xf0010 },
    });
  });

  it('are unknown for indirect jumps and returns', () => {
    for (const code of ['FF E0', 'FF 2F', 'C3']) expect(at(0x1234, 2, code).target).toBeUndefined();
  });
});

describe('text', () => {
  it.each([
    ['26 8B 42 FE', 'mov ax,[es:bp+si-0x2]'],
    ['C7 06 34 12 78 56', 'mov word [0x1234],0x5678'],
    ['83 C4 FC', 'add sp,byte -0x4'],
    ['F3 A6', 'repe cmpsb'],
    ['F0 86 07', 'lock xchg al,[bx]'],
  ])('of %s is %s', (code, expected) => {
    expect(text(code)).toBe(expected);
  });

  it('shows the last of several segment prefixes, which is the one that counts', () => {
    expect(text('26 2E 8A 07')).toBe('mov al,[cs:bx]');
  });

  it('shows what an undefined encoding runs as, or one byte if it traps', () => {
    const codes = ['82 C0 01', 'D1 F0', '8C E0', '0F 84', '8E C8', 'FF FF'];
    const expected = ['add al,0x1', 'shl ax,1', 'mov ax,es', 'db 0xf', 'db 0x8e', 'db 0xff'];
    expect(codes.map(text)).toEqual(expected);
    expect(at(0x1000, 2, '8E C8').bytes).toEqual([0x8e]);
  });

  it('shows an instruction for a coprocessor as ESC, with its six bits and its operand', () => {
    expect(at(0x1000, 2, 'DD 7E 04')).toMatchObject({
      bytes: [0xdd, 0x7e, 4],
      text: 'esc 0x2f,[bp+0x4]',
    });
  });
});

describe('memory', () => {
  it('may be a function of the physical address', () => {
    const code = (address: number) => (address === 0x12345 ? 0xb0 : address & 0xff);
    expect(disassemble(code, 0x1234, 5).text).toBe('mov al,0x46');
  });

  it('reads as ones past the end of an array', () => {
    expect(text('B8 12')).toBe('mov ax,0xff12');
  });

  it('full of prefixes is shown in pieces', () => {
    expect(disassemble(() => 0xf0, 0, 0).bytes).toHaveLength(15);
  });
});
