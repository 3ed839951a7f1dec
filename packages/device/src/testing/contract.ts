import { hex } from '../hex.js';
import type { DeviceContext, PeripheralDevice } from '../peripheral-device.js';
import { Pin } from '../pin.js';
import type { Register } from '../register.js';
import { copyState, type DeviceState, StateError } from '../state.js';
import { offsetsOf, perform, randomSteps, type Step } from './exercise.js';
import { TestBench } from './test-bench.js';

/** One rule of the contract. `check` throws if the device breaks it, so any runner can use it. */
export interface ContractRule {
  /** The rule, as the title of a test. */
  readonly title: string;
  /** Tries the rule on new devices. */
  readonly check: () => void;
}

/** How `deviceContract` may use a device. */
export interface ContractOptions {
  /** The names of the pins that a board may drive. Default: none. */
  readonly inputs?: readonly string[];
}

type Bench = TestBench<PeripheralDevice>;

const SEEDS = [1, 2, 3, 4, 5, 6];
const STEPS = 150;
/** The result of `steadyUntil` is checked for at most this many clocks. */
const LONGEST_POLL = 500;

/**
 * The rules that every PeripheralDevice keeps, tried with seeded random use.
 *
 *     for (const { title, check } of deviceContract((context) => new Uart(context))) it(title, check);
 */
export function deviceContract(
  create: (context: DeviceContext) => PeripheralDevice,
  options: ContractOptions = {},
): ContractRule[] {
  const { inputs = [] } = options;
  const fresh = (): Bench => new TestBench(create);
  const rule = (title: string, check: (bench: Bench, steps: Step[]) => void): ContractRule => ({
    title,
    check() {
      for (const seed of SEEDS) {
        const bench = fresh();
        check(bench, randomSteps(bench.device, inputs, seed, STEPS));
      }
    },
  });

  /**
   * A rule that runs the steps on two devices, calls `disturb` on the second, and expects no
   * difference.
   */
  const unaffectedBy = (title: string, disturb: (second: Bench, step: Step) => Step) =>
    rule(title, (bench, steps) => {
      const second = fresh();
      for (const step of steps) {
        expectEqual(
          perform(second, disturb(second, step)),
          perform(bench, step),
          `a read at ${bench.now}`,
        );
      }
      expectEqual(view(second), view(bench), 'the final state');
    });

  return [
    rule('has a name, and registers with distinct names and offsets', ({ device }) => {
      if (!device.name) throw new Error('The device has no name');
      expectDistinct(device.registers.map(({ name, mode }) => `${name} in mode ${mode}`));
      expectDistinct(device.registers.map(({ offset, mode }) => `${hex(offset)} in mode ${mode}`));
    }),

    rule('holds the declared reset values when new and after reset', (bench, steps) => {
      expectResetValues(bench.device);
      for (const step of steps) perform(bench, step);
      for (const pin of inputs) bench.setPin(pin, 'floating');
      bench.device.reset();
      expectResetValues(bench.device);
    }),

    rule('peeks the value that a read gives, and it fits the register', (bench, steps) => {
      for (const step of steps) {
        perform(bench, step);
        if (step.action !== 'write') continue;
        const { offset } = step;
        const width = bench.device.registers.find((r) => r.offset === offset)?.width ?? 16;
        const peeked = bench.peek(offset);
        expectEqual(bench.read(offset), peeked, `a read of ${hex(offset)}`);
        expectEqual(peeked, peeked & (2 ** width - 1), `the ${width}-bit value at ${hex(offset)}`);
      }
    }),

    rule('clears a write-to-clear bit only with the declared value', (bench, steps) => {
      const tried = new Set<Register>();
      const cleared = new Set<Register>();
      for (const step of steps) {
        perform(bench, step);
        for (const register of bench.device.registers) {
          const outcome = tryToClear(bench, register);
          if (outcome !== 'nothing to clear') tried.add(register);
          if (outcome === 'cleared') cleared.add(register);
        }
      }
      // A flag may be set again at once while its condition lasts, so one success is enough.
      const stuck = [...tried].find((register) => !cleared.has(register));
      if (stuck) throw new Error(`No write cleared the write-to-clear bits of ${stuck.name}`);
    }),

    rule('keeps the promise of steadyUntil, if it makes one', (bench, steps) => {
      const offsets = offsetsOf(bench.device);
      for (const [index, step] of steps.entries()) {
        perform(bench, step);
        if ('offset' in step) expectSteady(bench, step.offset);
        expectSteady(bench, offsets[index % offsets.length]);
      }
    }),

    unaffectedBy('is not changed by peeking, saving or reading its pins', (second, step) => {
      view(second);
      return step;
    }),

    unaffectedBy('is not changed by listeners on its pins', (second, step) => {
      for (const pin of Object.values(second.device.pins))
        if (!pin.isWatched) pin.onChange(() => {});
      return step;
    }),

    unaffectedBy('is not changed by how time is sliced', (second, step) => {
      if (step.action !== 'advance') return step;
      const slice = Math.floor(step.clocks / 3);
      second.advance(slice);
      second.advance(slice);
      return { action: 'advance', clocks: step.clocks - 2 * slice };
    }),

    rule('saves plain data that later use does not change', (bench, steps) => {
      const saves = steps.map((step, index) => {
        perform(bench, step);
        const saved = index % 25 === 0 ? bench.device.save() : { version: 0 };
        expectPlain(saved, 'state');
        return { saved, copy: copyState(saved) };
      });
      for (const { saved, copy } of saves) expectEqual(saved, copy, 'a saved state');
    }),

    rule('carries on from a restored state as if never stopped', (bench, steps) => {
      const before = steps.slice(0, STEPS / 2);
      for (const step of before) perform(bench, step);
      const saved = bench.device.save();
      const copy = copyState(saved);

      const second = fresh();
      second.clock.restart(bench.now);
      Pin.quietly(() => {
        for (const step of before) if (step.action === 'set pin') perform(second, step);
        second.device.restore(saved);
      });
      for (const step of steps.slice(STEPS / 2)) {
        expectEqual(view(second), view(bench), `the state at clock ${bench.now}`);
        expectEqual(perform(second, step), perform(bench, step), `a read at ${bench.now}`);
      }
      expectEqual(saved, copy, 'the state that was restored');
    }),

    rule('refuses a newer or damaged state, and stays as it was', (bench, steps) => {
      const old = bench.device.save();
      for (const step of steps) perform(bench, step);
      const before = view(bench);
      const damaged = Object.keys(old).map((key) => ({ ...old, [key]: undefined }));
      for (const state of [{ ...old, version: old.version + 1 }, ...damaged]) {
        expectRefused(bench.device, state as DeviceState);
        expectEqual(view(bench), before, 'the state after a refused restore');
      }
    }),
  ];
}

/** Everything that can be seen of a device without disturbing it. */
function view({ device }: Bench): object {
  return {
    registers: offsetsOf(device).map((offset) => device.peek(offset)),
    pins: Object.fromEntries(Object.entries(device.pins).map(([name, pin]) => [name, pin.level])),
    saved: device.save(),
  };
}

/** Reads `offset` now, half way, and at the last clock that the device's promise covers. */
function expectSteady(bench: Bench, offset: number): void {
  const { now } = bench;
  const promised = bench.device.steadyUntil?.(offset) ?? 0;
  const last = Math.min(promised, bench.clock.nextAlarm, now + LONGEST_POLL) - 1;
  if (last < now) return;
  const value = bench.peek(offset);
  const look = () => ({ ...view(bench), reports: bench.diagnostics.length });
  for (const time of [now, Math.floor((now + last) / 2), last]) {
    bench.advance(time - bench.now);
    const before = look();
    expectEqual(bench.read(offset), value, `a steady read of ${hex(offset)} at ${time}`);
    expectEqual(look(), before, `the state after a steady read of ${hex(offset)}`);
  }
}

/** Writes the value that must leave the register's write-to-clear bits, then the one that clears them. */
function tryToClear(
  bench: Bench,
  register: Register,
): 'nothing to clear' | 'cleared' | 'still set' {
  const { name, offset, masks } = register;
  const mask = masks['write-0-to-clear'] | masks['write-1-to-clear'];
  const isSelected = (bench.device.registerAt?.(offset) ?? register) === register;
  const flags = mask !== 0 && isSelected ? bench.peek(offset) & mask : 0;
  if (flags === 0) return 'nothing to clear';
  const neutral = (bench.peek(offset) & masks['read-write']) | masks['write-0-to-clear'];
  bench.write(offset, neutral);
  expectEqual(bench.peek(offset) & flags, flags, `${name} after a write that should clear nothing`);
  bench.write(offset, neutral ^ flags);
  return (bench.peek(offset) & flags) === flags ? 'still set' : 'cleared';
}

function expectResetValues(device: PeripheralDevice): void {
  const resetMode = device.registers.find(({ mode }) => mode !== undefined)?.mode;
  for (const { name, offset, reset, mode } of device.registers) {
    if (reset === undefined || (mode !== undefined && mode !== resetMode)) continue;
    expectEqual(device.peek(offset), reset, `${name} after reset`);
  }
}

function expectRefused(device: PeripheralDevice, state: DeviceState): void {
  try {
    device.restore(state);
  } catch (error) {
    if (error instanceof StateError) return;
    throw error;
  }
  throw new Error('A newer or damaged state was restored without a StateError');
}

function expectDistinct(items: readonly string[]): void {
  const repeated = items.find((item, index) => items.indexOf(item) !== index);
  if (repeated !== undefined) throw new Error(`Two registers are ${repeated}`);
}

function expectPlain(value: unknown, path: string): void {
  if (['string', 'boolean'].includes(typeof value) || Number.isFinite(value)) return;
  if (value instanceof Uint8Array) return;
  if (!Array.isArray(value) && (value as object | undefined)?.constructor !== Object) {
    throw new Error(`${path} is ${String(value)}, which is not plain data`);
  }
  for (const [key, item] of Object.entries(value as object)) expectPlain(item, `${path}.${key}`);
}

function expectEqual(actual: unknown, expected: unknown, what: string): void {
  if (actual === expected) return;
  if (actual instanceof Uint8Array && expected instanceof Uint8Array) {
    const isEqual = actual.every((byte, index) => byte === expected[index]);
    if (isEqual && actual.length === expected.length) return;
  }
  if (!(actual instanceof Object && expected instanceof Object)) {
    throw new Error(`In ${what}: found ${actual}, expected ${expected}`);
  }
  for (const key of new Set([...Object.keys(actual), ...Object.keys(expected)])) {
    expectEqual(Reflect.get(actual, key), Reflect.get(expected, key), `${what}.${key}`);
  }
}
