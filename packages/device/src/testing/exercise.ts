import type { PeripheralDevice } from '../peripheral-device.js';
import type { Drive } from '../pin.js';
import type { TestBench } from './test-bench.js';

/** One thing that firmware or a board might do to a device. */
export type Step =
  | { readonly action: 'write'; readonly offset: number; readonly value: number }
  | { readonly action: 'read'; readonly offset: number }
  | { readonly action: 'set pin'; readonly pin: string; readonly drive: Drive }
  | { readonly action: 'advance'; readonly clocks: number };

const DRIVES: readonly Drive[] = ['high', 'low', 'floating'];

/** The offsets worth trying: the registers, or the first few bytes of a device that has none. */
export function offsetsOf(device: PeripheralDevice): number[] {
  const offsets = device.registers.map(({ offset }) => offset);
  return offsets.length > 0 ? offsets : [0, 1, 2, 3];
}

/** The same steps for the same seed. Only the pins named in `inputs` are driven. */
export function randomSteps(
  device: PeripheralDevice,
  inputs: readonly string[],
  seed: number,
  count: number,
): Step[] {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const offsets = offsetsOf(device);

  return Array.from({ length: count }, (): Step => {
    const choice = below(8);
    // Small values make counters and dividers run out within the test.
    const value = below(pick([8, 0x100, 0x10000, 0x10000]));
    if (choice < 3) return { action: 'write', offset: pick(offsets), value };
    if (choice < 4) return { action: 'read', offset: pick(offsets) };
    if (choice < 6 && inputs.length > 0) {
      return { action: 'set pin', pin: pick(inputs), drive: pick(DRIVES) };
    }
    return { action: 'advance', clocks: below(pick([4, 50, 1000])) };
  });
}

/** Performs a step, and returns the value that it read, if any. */
export function perform(bench: TestBench<PeripheralDevice>, step: Step): number | undefined {
  if (step.action === 'read') return bench.read(step.offset);
  if (step.action === 'write') bench.write(step.offset, step.value);
  else if (step.action === 'set pin') bench.setPin(step.pin, step.drive);
  else bench.advance(step.clocks);
  return undefined;
}
