import { readFileSync } from 'node:fs';
import { readImage } from '@am186/images';
import { expect, it } from 'vitest';
import { Machine } from './index.js';

const sample = (name: string) =>
  readFileSync(new URL(`../../images/samples/${name}`, import.meta.url));

it('an ELF file boots, and its variables are where its symbols say', () => {
  const machine = new Machine();
  const { symbols } = machine.load(sample('rom.elf'));
  machine.run({ clocks: 2000 });
  expect(machine.readWord(symbols?.addressOf('total') ?? 0)).toBe(0x1235);
});

it("a start record's registers are set, and the others are as for any start", () => {
  const image = readImage(sample('located.omf'));
  const machine = new Machine();
  machine.load({ ...image, entry: { cs: 0x100, ip: 0, ss: 0x70, sp: 0x1e0, ds: 0x40 } });
  machine.run({ clocks: 100 });
  const { cs, ip, ss, sp, ds, es } = machine.cpu.regs;
  expect([cs, ip, ss, sp, ds, es]).toEqual([0x100, 2, 0x70, 0x1e0, 0x40, 0]);
});

it('an image that ends in its reset jump has it at FFFF0h, in a named part too', () => {
  const short = Uint8Array.of(0xf4, ...Array(15).fill(0), 0xea, 0, 0, 0xfe, 0xff);
  const [{ part, address }] = new Machine().load(short).pieces;
  expect(address).toBe(0xfffe0);
  expect(new Machine().load(short, { part }).pieces[0].address).toBe(0xfffe0);
  expect(new Machine().load(short, { address: 0x400 }).pieces[0].address).toBe(0x400);
});

it('a picture is loaded only with an address', () => {
  const picture = Buffer.from('GIF89a\0\0');
  expect(() => new Machine().load(picture)).toThrow('a GIF picture');
  expect(new Machine().load(picture, { address: 0x400 }).pieces[0].bytes).toHaveLength(8);
});
