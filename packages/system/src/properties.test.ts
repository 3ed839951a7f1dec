import { createHash } from 'node:crypto';
import type { BusCycle } from '@am186/bus';
import { Pin } from '@am186/device';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Machine } from './index.js';
import { BOTH_CHIPS, boardWith, codes, firmware, KB, loaded } from './machine.fixture.js';
import {
  ALL_PINS,
  bytes,
  type Pulse,
  pulses,
  randomCode,
  randomWrites,
  SEED,
  upTo,
} from './random.fixture.js';

const CLOCKS = 20_000;

interface Scenario {
  readonly image: Uint8Array;
  /** Timed by the board, in clocks of 40 MHz. */
  readonly pulses: readonly Pulse[];
}

const scenariosOf = (image: fc.Arbitrary<Uint8Array>) =>
  fc.record({ image, pulses: pulses(1000, CLOCKS) });

/** Every vector leads back into the ROM, until the firmware writes its own. */
function build(chip: string, { image, pulses }: Scenario): Machine {
  const board = boardWith(KB, 4 * KB, (board) => {
    const { clock } = board.context('stimulus');
    const ticks = clock.hertz / 40e6;
    for (const { name, level, from, until } of pulses) {
      const pin = new Pin();
      pin.connect(board.pin(name));
      clock.alarm(() => pin.drive(level)).set(from * ticks);
      // Half way through a clock, as nothing on a board need keep step with the chip.
      clock.alarm(() => pin.drive('floating')).set((until + 0.5) * ticks);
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
  const stops = ALL_PINS.map((name) => machine.pin(name).onChange(() => {}));
  return () => {
    for (const stop of stops) stop();
  };
}

describe.each(BOTH_CHIPS)('on the %s', { timeout: 60_000 }, (chip) => {
  it('the workout exercises what it should, and causes no diagnostic', () => {
    const nmi: Pulse = { name: 'NMI', level: 'high', from: 5000, until: 5001 };
    const machine = build(chip, { image: firmware('workout'), pulses: [nmi] });
    finish(machine);
    expect(machine.console.text).toMatch(/^The qui/);
    expect([machine.cpu.regs.bp, codes(machine)]).toEqual([1, []]);
  });

  it('the firmware for all units keeps them busy, and causes no diagnostic', () => {
    const pulses = ['NMI', 'INT0', 'DRQ1', 'HOLD'].map(
      (name, n): Pulse => ({ name, level: 'high', from: 6000 + 900 * n, until: 6800 + 900 * n }),
    );
    const machine = build(chip, { image: firmware('all-units'), pulses });
    const seen = new Set<string>();
    machine.bus.observe(({ master, kind }) => seen.add(`${master} ${kind}`));
    for (const name of ['TMROUT0', 'TMROUT1', 'SCLK', 'RFSH']) {
      machine.pin(name).onChange((level) => level === 'low' && seen.add(name));
    }
    finish(machine);
    expect([...seen]).toEqual(
      expect.arrayContaining([
        ...['cpu halt', 'dma read', 'dma io-read', 'refresh refresh', 'external hold'],
        ...['TMROUT0', 'TMROUT1', 'SCLK', 'RFSH'],
      ]),
    );
    const unserved = [2, 8, 0xa, 0xc, 0x11, 0x14].filter((n) => !machine.readWord(0x400 + 2 * n));
    expect([unserved, machine.console.text.slice(0, 3), codes(machine)]).toEqual([[], 'The', []]);
    expect(machine.seconds).toBeGreaterThan((1.05 * CLOCKS) / 40e6);
  });

  describe.each([
    ['the workout', scenariosOf(fc.constant(firmware('workout')))],
    ['all units', scenariosOf(fc.constant(firmware('all-units')))],
    ['random register writes', scenariosOf(randomWrites)],
    ['random firmware', scenariosOf(randomCode)],
  ])('%s', (_, scenarios) => {
    const cuts = fc.array(fc.tuple(fc.constantFrom('clocks', 'seconds', 'step'), upTo(300)), {
      minLength: 100,
      maxLength: 100,
    });
    const options = { seed: SEED, numRuns: 8, endOnFailure: true };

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
          busyUntil = cycle.start + cycle.clocks;
          lag = Math.max(lag, machine.clocks - busyUntil);
        });
        let lead = 0;
        while (machine.clocks < CLOCKS && machine.run({ clocks: 1 }) !== 'halted') {
          if (machine.bus.processor.freeAt <= machine.clocks)
            lead = Math.max(lead, busyUntil - machine.clocks);
        }
        expect(overlapping).toEqual([]);
        // A fetch that has only begun is shown whole, and data cycles queue behind it.
        expect(lead).toBeLessThanOrEqual(16);
        expect(lag).toBeLessThanOrEqual(16);
      });
      fc.assert(property, { ...options, numRuns: 3 });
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
