import { expect, it } from 'vitest';
import { Coverage, Rig } from './index.js';

/** Line 1 reads a key. Line 2 skips line 3 if it is a full stop. Line 4 exits. */
// biome-ignore format: one row for each line
const PICK = Uint8Array.of(
  0xb4, 8, 0xcd, 0x21,
  0x3c, 0x2e, 0x74, 1,
  0x90,
  0xcd, 0x20,
);
const OTHER = Uint8Array.of(...Array(9).fill(0x90), 0xcd, 0x20);

const mapOf = (source: string) => `
 Start  Stop   Length Name               Class
 00000H 0010AH 0010BH _TEXT              CODE

  Address         Publics by Value

 0000:0100       _main

Line numbers for A.OBJ(${source}) segment _TEXT

     1 0000:0100     2 0000:0104     3 0000:0108     4 0000:0109

Program entry point at 0000:0100
`;

const fields = (coverage: Coverage) =>
  coverage
    .report()
    .text.match(/^(SF|DA|BRDA):.*/gm)
    ?.join(' ');

it('forks and other rigs add to one coverage, in which what came before a fork counts once', () => {
  const coverage = new Coverage({ sources: ['src/pick.c'] });
  const boot = () =>
    new Rig({ coverage }).load(PICK, { name: 'pick.com' }).loadSymbols(mapOf('PICK.C'));
  const booted = boot();
  booted.runFor('5ms');
  for (const [key, rig] of Object.entries({ a: booted.fork(), b: booted.fork(), '.': boot() })) {
    rig.send(key);
    rig.waitForExit();
  }
  expect(fields(coverage)).toBe(
    'SF:src/pick.c BRDA:2,2,0,1 BRDA:2,2,1,2 DA:1,2 DA:2,3 DA:3,2 DA:4,3',
  );
});

it('a program does not count as the one that had its addresses before', () => {
  const coverage = new Coverage();
  const rig = new Rig({ coverage }).load(PICK, { name: 'pick.com' }).loadSymbols(mapOf('PICK.C'));
  rig.send('.');
  rig.waitForExit();
  rig.load(OTHER, { name: 'other.com' }).waitForExit();
  expect(fields(coverage)).toBe('SF:PICK.C BRDA:2,2,0,1 BRDA:2,2,1,0 DA:1,1 DA:2,1 DA:3,0 DA:4,1');
});
