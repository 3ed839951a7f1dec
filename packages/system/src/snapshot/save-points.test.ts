import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Machine } from '../index.js';
import { BOTH_CHIPS, firmware, loaded } from '../machine.fixture.js';
import { type Pulse, pulses, randomCode, randomWrites, SEED, upTo } from '../random.fixture.js';
import { decodeSnapshot, encodeSnapshot } from './file.js';
import { digest, SMALL, TYPED } from './snapshot.fixture.js';

const CLOCKS = 12_000;

function runTo(machine: Machine, clock: number): void {
  machine.run({ clocks: Math.max(0, clock - machine.clocks) });
}

/** Runs on to `last`, making the changes that fall from `first` up to just before it. */
function play(machine: Machine, pulses: readonly Pulse[], first: number, last: number): void {
  const changes = pulses.flatMap(({ name, level, from, until }) => [
    { name, at: from, drive: level },
    { name, at: until, drive: 'floating' as const },
  ]);
  for (const { at, name, drive } of changes.toSorted((a, b) => a.at - b.at)) {
    if (at < first || at >= last) continue;
    runTo(machine, at);
    machine.setPin(name, drive);
  }
  runTo(machine, last);
}

/**
 * The saved machine, a new one and `used` must all continue alike. Returns one at the save point.
 */
function checkSavePoint(
  chip: string,
  { image, changes, point }: { image: Uint8Array; changes: readonly Pulse[]; point: number },
  used: Machine,
): Machine {
  const [whole, first] = [CLOCKS, point].map((clock) => played(chip, image, changes, clock));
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
  return Machine.restore(snapshot, { board: SMALL });
}

function played(chip: string, image: Uint8Array, changes: readonly Pulse[], to: number): Machine {
  const machine = loaded(image, { chip, board: SMALL });
  machine.console.send(TYPED);
  play(machine, changes, 0, to);
  return machine;
}

const ALL_UNITS = firmware('all-units');

describe.each(BOTH_CHIPS)('on the %s, the run is the same', { timeout: 60_000 }, (chip) => {
  const runsOf = (image: fc.Arbitrary<Uint8Array>) =>
    fc.record({ image, changes: pulses(1500, CLOCKS), point: upTo(CLOCKS) });
  const others = runsOf(fc.oneof(fc.constant(ALL_UNITS), randomWrites));

  it.each([
    ['the workout', fc.constant(firmware('workout'))],
    ['all units', fc.constant(ALL_UNITS)],
    ['random register writes', randomWrites],
    ['random firmware', randomCode],
  ])('from any save point of %s, in a new machine or one that ran something else', (_, images) => {
    const property = fc.property(runsOf(images), others, (run, other) => {
      checkSavePoint(chip, run, played(chip, other.image, other.changes, other.point));
    });
    fc.assert(property, { seed: SEED, numRuns: 10, endOnFailure: true });
  });

  const changes: Pulse[] = [
    { name: 'HOLD', level: 'high', from: 6000, until: 6300 },
    { name: 'ARDY', level: 'low', from: 6500, until: 7200 },
    { name: 'RES', level: 'low', from: 9000, until: 9200 },
  ];
  const isStalled = (machine: Machine) => machine.bus.processor.freeAt > CLOCKS;

  it.each<[string, (machine: Machine) => boolean]>([
    ['in a frame', (machine) => machine.fields('SPSTS').TEMT === 0],
    ['in an SSI transfer', (machine) => machine.fields('SSS').PB === 1],
    ['in a DMA block', (machine) => machine.register('D0TC') === 11],
    ['in a REP', ({ cpu: { regs } }) => regs.di > 0x610 && regs.cx > 0],
    ['in power-save', (machine) => machine.fields('PDCON').PSEN === 1],
    ['in a hold', (machine) => machine.pin('HLDA').isHigh],
    ['in a wait for ready', (machine) => isStalled(machine) && !machine.pin('ARDY').isHigh],
    ['with RES low', (machine) => isStalled(machine) && !machine.pin('RES').isHigh],
  ])('from a save %s', (_, isThere) => {
    const scout = played(chip, ALL_UNITS, changes, 0);
    let point = 0;
    for (; point < CLOCKS && !isThere(scout); point += 5) play(scout, changes, point, point + 5);
    const used = played(chip, firmware('workout'), [], 5000);
    expect(isThere(checkSavePoint(chip, { image: ALL_UNITS, changes, point }, used))).toBe(true);
  });
});
