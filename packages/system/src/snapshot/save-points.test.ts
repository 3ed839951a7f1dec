import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Machine } from '../index.js';
import { BOTH_CHIPS, firmware, loaded, outw, PORTS, rom, SPIN } from '../machine.fixture.js';
import { decodeSnapshot, encodeSnapshot } from './file.js';
import { digest, SMALL, TYPED } from './snapshot.fixture.js';

const CLOCKS = 12_000;
const upTo = (max: number) => fc.noBias(fc.nat(max));

/** Random writes all over the control block, but for UMCS and RELREG, which would end them. */
const offsets = upTo(0x7e)
  .map((index) => 2 * index)
  .filter((offset) => offset !== 0xa0);
const randomWrites = fc
  .array(fc.tuple(offsets, upTo(0xffff)), { minLength: 130, maxLength: 130 })
  .map((writes) =>
    rom(outw(PORTS.LMCS, 0x7f3c), ...writes.map(([at, value]) => outw(0xff00 + at, value)), SPIN),
  );

const pinChanges = fc.array(
  fc.record({
    at: upTo(CLOCKS).map((clock) => Math.max(clock, 1500)),
    name: fc.constantFrom('NMI', 'ARDY', 'RXD', 'PIO0', 'PIO11', 'PIO12', 'PIO31'),
    drive: fc.constantFrom('low', 'high', 'floating'),
  }),
  { maxLength: 12, size: 'max' },
);
type PinChanges = typeof pinChanges extends fc.Arbitrary<infer Value> ? Value : never;

function runTo(machine: Machine, clock: number): void {
  machine.run({ clocks: Math.max(0, clock - machine.clocks) });
}

/** Runs on to `last`, making the changes that fall from `first` up to just before it. */
function play(machine: Machine, changes: PinChanges, first: number, last: number): void {
  for (const { at, name, drive } of changes.toSorted((a, b) => a.at - b.at)) {
    if (at < first || at >= last) continue;
    runTo(machine, at);
    machine.setPin(name, drive);
  }
  runTo(machine, last);
}

describe.each(BOTH_CHIPS)('on the %s, any save point gives the same run', (chip) => {
  it.each([
    ['the workout', fc.constant(firmware('workout'))],
    ['random register writes', randomWrites],
  ])('of %s, in a new machine or one that is elsewhere in time', (_, images) => {
    const points = fc.tuple(upTo(CLOCKS), upTo(CLOCKS));
    const property = fc.property(images, pinChanges, points, (image, changes, [point, other]) => {
      const playedTo = (clock: number) => {
        const machine = loaded(image, { chip, board: SMALL });
        machine.console.send(TYPED);
        play(machine, changes, 0, clock);
        return machine;
      };
      const [whole, first, used] = [CLOCKS, point, other].map(playedTo);
      const snapshot = decodeSnapshot(encodeSnapshot(first.save()));
      const printed = [...first.console.bytes];
      for (const machine of [first, used]) machine.console.clear();
      used.restore(snapshot);

      for (const machine of [first, used, Machine.restore(snapshot, { board: SMALL })]) {
        expect(digest(machine.save())).toEqual(digest(snapshot));
        play(machine, changes, point, CLOCKS);
        expect(digest(machine.save())).toEqual(digest(whole.save()));
        expect([...printed, ...machine.console.bytes]).toEqual([...whole.console.bytes]);
      }
    });
    fc.assert(property, { seed: 186, numRuns: 25, endOnFailure: true });
  });
});
