import { describe, expect, it } from 'vitest';
import { bit, bits, decode, encode, type RegisterSpec, register } from './index.js';
import { RegisterStore } from './register-file.js';

const CTL = register('CTL', {
  offset: 2,
  title: 'Control',
  reset: 0x8120,
  fixed: 0x0100,
  fields: {
    BUSY: bit(15, 'Busy', 'read-only'),
    MODE: bits(7, 4, 'Mode'),
    GO: bit(2, 'Start', 'write-only'),
    ERR: bits(1, 0, 'Errors', 'write-0-to-clear'),
  },
});

describe('a declaration', () => {
  it('gives masks, and fields that move values in and out of place', () => {
    expect(CTL.masks).toEqual({
      'read-only': 0x8000,
      'read-write': 0x00f0,
      'write-only': 0x0004,
      'write-1-to-clear': 0,
      'write-0-to-clear': 0x0003,
    });
    expect([CTL.MODE.of(0xffaf), CTL.MODE.encode(0x1a), CTL.width]).toEqual([0xa, 0xa0, 16]);
  });

  it.each<[string, Partial<RegisterSpec<string>>]>([
    ['R.B overlaps', { fields: { A: bits(3, 0, ''), B: bit(3, '') } }],
    ['R.A overlaps', { fixed: 1, fields: { A: bit(0, '') } }],
    ['no part of a 16-bit', { fields: { A: bit(16, '') } }],
    ['no part of a 8-bit', { width: 8, fields: { A: bit(8, '') } }],
    ['bits 0-3', { fields: { A: bits(0, 3, '') } }],
    ['bits 0--1', { fields: { A: bits(0, -1, '') } }],
    ['R.offset: a field cannot have that name', { fields: { offset: bit(0, '') } }],
    ['reset value 0002h disagrees', { reset: 2 }],
    ['reset value 0000h disagrees', { reset: 0, fixed: 2 }],
  ])('is refused with "%s"', (message, spec) => {
    expect(() => register('R', { offset: 0, title: '', fields: {}, ...spec })).toThrow(message);
  });

  it('encodes and decodes by field name, fixed bits included', () => {
    expect(encode(CTL, { BUSY: 1, MODE: 5 })).toBe(0x8150);
    expect(decode(CTL, 0x8152)).toEqual({ BUSY: 1, MODE: 5, GO: 0, ERR: 2 });
  });

  it('will not encode an unknown field, or a value that does not fit', () => {
    expect(() => encode(CTL, { X: 1 })).toThrow('CTL has no field X; it has BUSY, MODE, GO, ERR');
    for (const MODE of [16, -1, 0.5]) {
      expect(() => encode(CTL, { MODE })).toThrow(`${MODE} does not fit in CTL.MODE`);
    }
  });
});

describe('stored values', () => {
  it('software changes only read-write bits at will', () => {
    const file = new RegisterStore([CTL]);
    file.write(CTL, 0xffff);
    expect(file.value(CTL)).toBe(0x81f0);
    file.write(CTL, 0);
    expect(file.value(CTL)).toBe(0x8100);
  });

  it('a 0 clears a write-0-to-clear bit, and a 1 leaves it', () => {
    const file = new RegisterStore([CTL]);
    file.set(CTL.ERR, 3);
    file.write(CTL, 2);
    expect(file.get(CTL.ERR)).toBe(2);
  });

  it('hardware changes any field and no other, which is no write', () => {
    const file = new RegisterStore([CTL]);
    file.set(CTL.BUSY, false);
    file.set(CTL.MODE, 0x29);
    expect(file.value(CTL)).toBe(0x0190);
    expect([file.isSet(CTL.BUSY), file.isSet(CTL.MODE)]).toEqual([false, true]);
    file.setValue(CTL, 0x1234);
    expect([file.value(CTL), file.wasWritten(CTL)]).toEqual([0x1234, false]);
  });

  it('reset gives the reset value, or the fixed bits where there is none', () => {
    const DATA = register('DATA', { offset: 0, title: '', fixed: 8, fields: { D: bit(0, '') } });
    const file = new RegisterStore([CTL, DATA]);
    file.write(CTL, 0xff);
    file.write(DATA, 1);
    file.reset();
    expect([file.value(CTL), file.value(DATA), file.wasWritten(DATA)]).toEqual([0x8120, 8, false]);
  });

  it('registers at one offset share storage, and the first gives the reset value', () => {
    const ALT = register('ALT', { offset: 2, title: '', reset: 0, fields: { A: bit(4, '') } });
    const file = new RegisterStore([CTL, ALT]);
    file.write(ALT, 0xffff);
    expect([file.at(2)?.name, file.at(1), file.value(CTL)]).toEqual(['CTL', undefined, 0x8130]);
  });

  it('save and restore carry the value, and whether it was written', () => {
    const [file, twin] = [new RegisterStore([CTL]), new RegisterStore([CTL])];
    file.write(CTL, 0x70);
    twin.restore(file.save());
    expect([twin.value(CTL), twin.wasWritten(CTL)]).toEqual([0x8170, true]);
  });
});
