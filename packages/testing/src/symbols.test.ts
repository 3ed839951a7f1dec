import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Rig } from './index.js';

const sample = (name: string) =>
  readFileSync(new URL(`../../images/samples/${name}`, import.meta.url));

it('an ELF file brings its symbols', () => {
  expect(new Rig().load(sample('rom.elf')).addressOf('total')).toBe(0x1020);
});

it("a .COM's symbols are placed by the program, in a fork too", () => {
  // CALL WORK; INT 20h; WORK: INC AX; RET
  const program = Uint8Array.of(0xe8, 0x02, 0x00, 0xcd, 0x20, 0x40, 0xc3);
  const rig = new Rig().load(program, { name: 'tiny.com' }).fork().loadSymbols(sample('tiny.map'));
  rig.machine.run({ clocks: 1000 });
  expect([...rig.machine.readMemory(rig.addressOf('WORK'), 2)]).toEqual([0x40, 0xc3]);
});

it('a failed wait gives the source line, and warns of a listing from another build', () => {
  const listing =
    '     1 00000000 90                      start: nop\n     2 00000001 EBFE                    jmp $\n';
  const failure = (first: number) => () =>
    new Rig()
      .load(Uint8Array.of(first, 0xeb, 0xfe), { name: 'a.com' })
      .loadSymbols(listing, { name: 'a.lst' })
      .waitFor('never', { within: '5ms' });
  expect(failure(0x90)).toThrow(/nothing\n +CPU +at \w+:0101 \(start\+1h, a\.\w+:2\)/);
  expect(failure(0x40)).toThrow(/Symbols +a\.lst does not match the firmware/);
});
