// What the property tests draw from. Set AM186_SEED to try them with another seed.
import fc from 'fast-check';
import { type Code, outw, PORTS, rom, SPIN, STI } from './machine.fixture.js';

export const SEED = Number(process.env.AM186_SEED ?? 186);

export const upTo = (max: number) => fc.noBias(fc.nat(max));
export const bytes = (length: number) =>
  fc.array(upTo(0xff), { minLength: length, maxLength: length });

/** Every pin of the package, once. */
export const ALL_PINS = [
  ...['NMI', 'RES', 'ARDY', 'HOLD', 'HLDA', 'INT0', 'INT1', 'INT3', 'ADEN', 'IMDIS', 'SREN'],
  ...['UCS', 'LCS', 'CLKOUTA', 'CLKOUTB'],
  ...Array.from({ length: 32 }, (_, n) => `PIO${n}`),
];

/** The board drives a pin to a level from one clock until another. */
export interface Pulse {
  readonly name: string;
  readonly level: 'low' | 'high';
  readonly from: number;
  readonly until: number;
}

const ACTIVE = [
  ['NMI', 'high'],
  ['INT0', 'high'],
  ['DRQ1', 'high'],
  ['HOLD', 'high'],
  ['ARDY', 'low'],
] as const;

/** Pulses between two clocks: most on pins that affect the firmware, some on any pin, and RES. */
export function pulses(first: number, last: number): fc.Arbitrary<Pulse[]> {
  const on = (pins: fc.Arbitrary<readonly [string, Pulse['level']]>, maxLength: number) =>
    fc.array(
      fc.tuple(pins, upTo(last - first), upTo(500)).map(([[name, level], at, length]) => ({
        name,
        level,
        from: first + at,
        until: first + at + length + 1,
      })),
      { maxLength, size: 'max' },
    );
  const anyPin = fc.tuple(fc.constantFrom(...ALL_PINS), fc.constantFrom('low', 'high'));
  return fc
    .tuple(
      on(fc.noBias(fc.constantFrom(...ACTIVE)), 30),
      on(fc.noBias(anyPin), 30),
      on(fc.constant(['RES', 'low']), 1),
    )
    .map((lists) => lists.flat());
}

/** Random writes all over the control block, but for UMCS and RELREG, which would end them. */
const write = fc
  .tuple(
    upTo(0x7e).filter((index) => 2 * index !== 0xa0),
    upTo(0xffff),
    fc.constantFrom(0xffff, 0xffff, 0xc03f, 0x3f),
  )
  // Small counts and maximums make more happen in a short run.
  .map(([index, value, mask]) => outw(0xff00 + 2 * index, value & mask));

const imageOf = (pieces: fc.Arbitrary<Code[number]>, count: number) =>
  fc
    .array(pieces, { minLength: count, maxLength: count })
    .map((code) => rom(outw(PORTS.LMCS, 0x7f3c), ...code, STI, SPIN));

export const randomWrites = imageOf(write, 135);

/** The same and RELREG too, between random bytes. */
export const randomCode = imageOf(
  fc
    .tuple(write, upTo(40), upTo(0xffff), bytes(6))
    .map(([usual, odds, value, code]) => [...(odds ? usual : outw(0xfffe, value)), ...code]),
  70,
);
