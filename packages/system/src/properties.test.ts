import { createHash } from 'node:crypto';
import type { BusCycle } from '@am186/bus';
import { Pin } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Machine } from './index.js';
import {
  BOTH_CHIPS,
  boardWith,
  codes,
  firmware,
  KB,
  loaded,
  outw,
  PORTS,
  rom,
} from './machine.fixture.js';

const SEED = 186;
const CLOCKS = 20_000;
const PINS = ['TXD', 'RXD', 'UCS', 'LCS', 'MCS0', 'PCS0', 'PCS5', 'PIO0', 'ARDY'];

const upTo = (max: number) => fc.noBias(fc.nat(max));

interface Scenario {
  readonly image: Uint8Array;
  /** When the board turns a pin over: ARDY, which starts high, or NMI, which starts low. */
  readonly edges: readonly (readonly [pin: 'ARDY' | 'NMI', clock: number])[];
}

const edges = fc.array(
  fc.tuple(
    fc.constantFrom('ARDY', 'NMI'),
    upTo(CLOCKS - 2000).map((clock) => clock + 1000),
  ),
  { maxLength: 40, size: 'max' },
);
const bytes = (length: number) => fc.array(upTo(0xff), { minLength: length, maxLength: length });

/** Random writes to the control block, between random bytes. Every vector leads back among them. */
const randomImage = fc
  .array(
    fc.tuple(
      fc.constantFrom(0x70, 0x72, 0x76, 0x78, 0x80, 0x84, 0x88, 0xa0, 0xa2, 0xa4, 0xa6, 0xa8, 0xfe),
      upTo(0xffff),
      bytes(6),
    ),
    { minLength: 60, maxLength: 60 },
  )
  .map((pieces) =>
    rom(
      outw(PORTS.LMCS, 0x7f3c),
      ...pieces.map(([offset, value, code]) => [...outw(0xff00 + offset, value), ...code]),
    ),
  );

const workout = fc.record({ image: fc.constant(firmware('workout')), edges });
const chaos = fc.record({ image: randomImage, edges });

function build(chip: string, { image, edges }: Scenario): Machine {
  const board = boardWith(KB, 4 * KB, (board) => {
    const { clock } = board.context('stimulus');
    const drivers = { ARDY: new Pin(), NMI: new Pin() };
    drivers.ARDY.set(true);
    for (const [name, pin] of Object.entries(drivers)) pin.connect(board.pin(name));
    for (const [name, at] of edges) {
      const pin = drivers[name];
      clock.alarm(() => pin.set(!pin.isHigh)).set((at * clock.hertz) / 40e6);
    }
  });
  const machine = loaded(image, { chip, board });
  const vectors = Array.from({ length: 256 }, (_, n) => [(n * 13) & 0xff, n % 3, 0xc0, 0xff]);
  machine.load(Uint8Array.from(vectors.flat()), { address: 0 });
  machine.console.send('The quick brown fox jumps over the lazy dog');
  return machine;
}

function stateOf(machine: Machine): unknown {
  const digest = (_: string, value: unknown) =>
    value instanceof Uint8Array ? createHash('sha1').update(value).digest('hex') : value;
  const { clocks, console, diagnostics, devices } = machine;
  const saved = Object.fromEntries(devices.map((device) => [device.name, device.save()]));
  return JSON.parse(JSON.stringify({ clocks, text: console.text, diagnostics, saved }, digest));
}

function finish(machine: Machine): unknown {
  machine.run({ clocks: Math.max(0, CLOCKS - machine.clocks) });
  return stateOf(machine);
}

function watchPins(machine: Machine): () => void {
  const stops = PINS.map((name) => machine.pin(name).onChange(() => {}));
  return () => {
    for (const stop of stops) stop();
  };
}

describe.each(BOTH_CHIPS)('on the %s', (chip) => {
  it('the workout exercises what it should, and earns no diagnostic', () => {
    const machine = build(chip, { image: firmware('workout'), edges: [['NMI', 5000]] });
    finish(machine);
    expect(machine.console.text).toMatch(/^The qui/);
    expect([machine.cpu.regs.bp, codes(machine)]).toEqual([1, []]);
  });

  describe.each([
    ['the workout', workout],
    ['random firmware', chaos],
  ])('%s', (_, scenarios) => {
    const cuts = fc.array(fc.tuple(fc.constantFrom('clocks', 'seconds', 'step'), upTo(300)), {
      minLength: 100,
      maxLength: 100,
    });
    const options = { seed: SEED, numRuns: 15, endOnFailure: true };

    it('ends in the same state however the run is cut', () => {
      const property = fc.property(scenarios, cuts, (scenario, cuts) => {
        const machine = build(chip, scenario);
        for (const [kind, length] of cuts) {
          const clocks = Math.min(length, CLOCKS - machine.clocks);
          if (clocks <= 0) break;
          if (kind === 'clocks') machine.run({ clocks });
          else if (kind === 'seconds') machine.run({ seconds: clocks / 40e6 });
          else if (!machine.cpu.isHalted && machine.clocks < CLOCKS / 2) machine.step();
        }
        // A step may finish a long REP, or wait for an alarm, and so go past the end.
        const whole = build(chip, scenario);
        whole.run({ clocks: Math.max(CLOCKS, machine.clocks) });
        expect(finish(machine)).toEqual(stateOf(whole));
      });
      fc.assert(property, options);
    });

    it.each([
      ['the bus', (machine: Machine) => machine.bus.observe(() => {})],
      ['pins', watchPins],
    ])('ends in the same state whether or not something watches %s', (_, watch) => {
      const property = fc.property(scenarios, upTo(CLOCKS / 4), (scenario, clocks) => {
        const machine = build(chip, scenario);
        const stop = watch(machine);
        machine.run({ clocks });
        stop();
        machine.run({ clocks });
        watch(machine);
        expect(finish(machine)).toEqual(finish(build(chip, scenario)));
      });
      fc.assert(property, options);
    });

    it("shows cycles that never overlap, and keep up with the machine's time", () => {
      const property = fc.property(scenarios, (scenario) => {
        const machine = build(chip, scenario);
        let busyUntil = 0;
        let lag = 0;
        const overlapping: BusCycle[] = [];
        machine.bus.observe((cycle) => {
          if (cycle.start < busyUntil) overlapping.push(cycle);
          busyUntil = cycle.start + 4 + cycle.waits;
          lag = Math.max(lag, machine.clocks - busyUntil);
        });
        let lead = 0;
        while (machine.clocks < CLOCKS) {
          machine.run({ clocks: 1 });
          if (machine.bus.processor.freeAt <= machine.clocks)
            lead = Math.max(lead, busyUntil - machine.clocks);
        }
        expect(overlapping).toEqual([]);
        // A fetch that has only begun is shown whole, and data cycles queue behind it.
        expect(lead).toBeLessThanOrEqual(16);
        expect(lag).toBeLessThanOrEqual(16);
      });
      fc.assert(property, { ...options, numRuns: 5 });
    });
  });

  it('a ROM and a RAM full of random bytes neither throw nor outlast the limit', () => {
    const property = fc.property(bytes(KB), bytes(4 * KB), (code, data) => {
      const machine = loaded(Uint8Array.from(code), { chip, board: boardWith(KB, 4 * KB) });
      machine.load(Uint8Array.from(data), { address: 0 });
      machine.start({ cs: 0xffc0, ip: 0 });
      expect(['limit', 'halted']).toContain(machine.run({ clocks: 100_000 }));
      // The longest instruction, ENTER at level 255, takes thousands of clocks.
      expect(machine.clocks).toBeLessThan(110_000);
    });
    fc.assert(property, { seed: SEED, numRuns: 25, endOnFailure: true });
  });
});
