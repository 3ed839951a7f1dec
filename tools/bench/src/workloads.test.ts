import { Machine } from '@am186/system';
import { describe, expect, it } from 'vitest';
import { CHIPS, ours } from './emulators.js';
import { run } from './run.js';
import { passLine, ReportTo, romOf, WORKLOADS } from './workloads.js';

const [, sieve] = WORKLOADS;

function runToHalt(machine: Machine, rom: Uint8Array): Machine {
  machine.load(rom);
  expect(machine.run({ seconds: 5 })).toBe('halted');
  return machine;
}

describe.each(WORKLOADS)('$name', (workload) => {
  it.each(CHIPS)('gives its result on the %s, at the same clock on both engines', (chip) => {
    const rom = romOf(workload, 2, ReportTo.serial);
    const [interpreted, translated] = (['interpreter', 'auto'] as const).map((engine) => {
      const machine = runToHalt(new Machine({ chip, engine }), rom);
      expect(machine.console.text).toBe(passLine(workload));
      expect(machine.diagnostics).toEqual([]);
      return [machine.clocks, machine.cpu.instructions];
    });
    expect(translated).toEqual(interpreted);
  });
});

it('runs as many rounds as were patched in', () => {
  const [one, four] = [1, 4].map(
    (rounds) => runToHalt(new Machine(), romOf(sieve, rounds, ReportTo.serial)).cpu.instructions,
  );
  expect(four / one).toBeCloseTo(4, 1);
});

it('has a ROM print FAIL when a round goes wrong', () => {
  const rom = romOf(sieve, 2, ReportTo.serial);
  const firstCandidate = rom.indexOf(Buffer.of(0xbe, 2, 0)) + 1; // mov si, 2
  rom[firstCandidate] = 3;
  expect(runToHalt(new Machine(), rom).console.text).toMatch(/^FAIL [0-9A-F]{4}\n$/);
});

it('fails a run whose result is not the calculated one', () => {
  expect(() => run(ours('auto', 'am186er'), { ...sieve, result: () => 1 }, 1)).toThrow(
    'sieve on auto am186er should print PASS 0001, but gave: PASS BEEF',
  );
});
