import { expect, it } from 'vitest';
import { codes, HLT, inw, loaded, outw, PORTS, rom } from './machine.fixture.js';

/** Its IN, at FFC03h, reads an unmapped port. */
const FAULTY = rom(inw(0x300), HLT);

it.each([
  [{ code: 'no-answer' }, 'halted'],
  [{ first: 0x300, last: 0x300 }, 'halted'],
  [{ code: 'no-answer', first: 0xffc03, last: 0xffc03 }, 'halted'],
  [{ code: 'write-to-rom' }, 'stopped'],
  [{ first: 0x302, last: 0xffc02 }, 'stopped'],
])('with %j silenced, a run that stops at a diagnostic is %s', (silence, result) => {
  const machine = loaded(FAULTY);
  machine.silence(silence);
  machine.onDiagnostic(() => machine.stop());
  expect(machine.run()).toBe(result);
  expect(codes(machine)).toEqual(result === 'halted' ? [] : ['no-answer']);
});

/** mov [cs:100h], al */
const WRITE_TO_ROM = [0x2e, 0xa2, 0x00, 0x01];

it.each([
  [0xffd00, ['reserved-bits']],
  [PORTS.SPCT, ['write-to-rom']],
  [0xffd01, ['write-to-rom', 'reserved-bits']],
])('silencing address %i reaches devices that know only their offsets', (address, left) => {
  const machine = loaded(rom(WRITE_TO_ROM, outw(PORTS.SPCT, 0x1000), HLT));
  machine.silence({ first: address, last: address });
  machine.run();
  expect(codes(machine)).toEqual(left);
});
