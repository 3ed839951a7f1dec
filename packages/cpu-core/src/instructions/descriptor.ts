// A descriptor is the result of decoding an instruction's first two bytes, packed into one integer.
import type { Value } from '../code/value.js';
import { Slot } from '../model/slots.js';
import type { Decoded } from './decode.js';

/** The lowest bit of each field, and how many bits it has. */
const FIELDS = {
  variant: [0, 10],
  length: [10, 3],
  displacementBytes: [13, 2],
  base: [15, 4],
  index: [19, 4],
  usesStack: [23, 1],
  idleClocks: [24, 7],
} as const;

export function packDescriptor(decoded: Decoded, idle: number): number {
  const variant = decoded.variant.number;
  const usesStack = +(decoded.base === Slot.BP);
  const values = { ...decoded, variant, usesStack, idleClocks: idle };
  const names = Object.keys(FIELDS) as (keyof typeof FIELDS)[];
  return names.reduce((descriptor, name) => descriptor | (values[name] << FIELDS[name][0]), 0);
}

export function descriptorField(descriptor: Value, name: keyof typeof FIELDS): Value {
  const [low, count] = FIELDS[name];
  return descriptor.bits(low, count).named(name);
}

// The execution unit reads these fields for every slow-path instruction, so they are constants.
const [VARIANT_LOW, VARIANT_MASK] = lowAndMask('variant');
const [LENGTH_LOW, LENGTH_MASK] = lowAndMask('length');
const [IDLE_LOW, IDLE_MASK] = lowAndMask('idleClocks');

function lowAndMask(name: keyof typeof FIELDS): [low: number, mask: number] {
  const [low, count] = FIELDS[name];
  return [low, (1 << count) - 1];
}

export function variantNumber(descriptor: number): number {
  return (descriptor >> VARIANT_LOW) & VARIANT_MASK;
}

export function instructionLength(descriptor: number): number {
  return (descriptor >> LENGTH_LOW) & LENGTH_MASK;
}

export function idleClocks(descriptor: number): number {
  return (descriptor >> IDLE_LOW) & IDLE_MASK;
}
