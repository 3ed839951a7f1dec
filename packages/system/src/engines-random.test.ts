import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Lockstep } from './engines.fixture.js';
import { ROUNDS, randomProgram } from './engines-programs.fixture.js';
import { BOTH_CHIPS } from './machine.fixture.js';

const SEED = Number(process.env.AM186_SEED ?? 186);
const PROGRAMS = Number(process.env.AM186_PROGRAMS ?? 1);

it.each([
  ...BOTH_CHIPS.map((chip) => ['interrupts, DMA and refresh', chip, false] as const),
  ...BOTH_CHIPS.map((chip) => ['refresh, with internal RAM over SRAM,', chip, true] as const),
])(
  'random programs under %s run alike on each engine of the %s',
  (_, chip, isQuiet) => {
    const cuts = fc.array(fc.noBias(fc.nat(12_000)), { minLength: 20, maxLength: 20 });
    const property = fc.property(fc.noBias(fc.nat()), cuts, (seed, cuts) => {
      const machines = new Lockstep(chip, randomProgram(seed, isQuiet)).warmUp();
      const rounds = machines.reference.readWord(ROUNDS);
      for (const clocks of cuts) machines.run(clocks, 1).each((machine) => machine.step());
      machines.run(200_000, 3);
      machines.each((machine) => machines.traceBranches(machine)).run(100_000, 2);
      expect(machines.branchCount).toBeGreaterThan(100);
      expect(machines.reference.readWord(ROUNDS)).toBeGreaterThan(rounds);
      expect(new Set(machines.returns).size).toBeGreaterThan(isQuiet ? 4 : 10);
    });
    const seed = SEED + BOTH_CHIPS.indexOf(chip);
    fc.assert(property, { seed, numRuns: PROGRAMS, endOnFailure: true });
  },
  PROGRAMS * 30_000,
);
