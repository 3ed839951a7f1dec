import type { Value } from '../code/value.js';
import type { Width } from '../model/backend.js';
import type { Operand } from '../model/operand.js';
import type { Processor } from '../model/processor.js';

interface Outcome {
  readonly result: Value;
  readonly CF: Value;
}

export interface Shift {
  readonly direction: 'left' | 'right';
  /** Rotates leave SF, ZF and PF alone. */
  readonly isRotate: boolean;
  /** `count` is 1 to 31. */
  readonly apply: (value: Value, count: Value, width: Width, carry: Value) => Outcome;
}

/** Rotates a number of `size` bits left. `count` is 0 to `size`. */
function rotated(value: Value, count: Value, size: number): Value {
  return value.shiftLeft(count).or(value.shiftRight(count.negated().plus(size)));
}

function throughCarry(value: Value, leftCount: Value, width: Width, carry: Value): Outcome {
  const result = rotated(value.or(carry.shiftLeft(width)), leftCount, width + 1);
  return { result, CF: result.bit(width) };
}

function modulo(count: Value, size: number): Value {
  return count.minus(count.dividedBy(size).times(size));
}

function shiftedRight(value: Value, count: Value): Outcome {
  const beforeLastStep = value.shiftRight(count.minus(1));
  return { result: beforeLastStep.shiftRight(1), CF: beforeLastStep.bit(0) };
}

export const rol: Shift = {
  direction: 'left',
  isRotate: true,
  apply(value, count, width) {
    const result = rotated(value, count.and(width - 1), width);
    return { result, CF: result.bit(0) };
  },
};

export const ror: Shift = {
  direction: 'right',
  isRotate: true,
  apply(value, count, width) {
    const result = rotated(value, count.negated().and(width - 1), width);
    return { result, CF: result.bit(width - 1) };
  },
};

export const rcl: Shift = {
  direction: 'left',
  isRotate: true,
  apply: (value, count, width, carry) =>
    throughCarry(value, modulo(count, width + 1), width, carry),
};

export const rcr: Shift = {
  direction: 'right',
  isRotate: true,
  apply(value, count, width, carry) {
    const size = width + 1;
    return throughCarry(value, modulo(count, size).negated().plus(size), width, carry);
  },
};

export const shl: Shift = {
  direction: 'left',
  isRotate: false,
  apply(value, count, width) {
    const result = value.shiftLeft(count);
    return { result, CF: result.bit(width) };
  },
};

export const shr: Shift = { direction: 'right', isRotate: false, apply: shiftedRight };

export const sar: Shift = {
  direction: 'right',
  isRotate: false,
  apply: (value, count, width) => shiftedRight(value.signed(width), count),
};

function applyShift(cpu: Processor, shift: Shift, operand: Operand, count: Value): void {
  const { width } = operand;
  const value = operand.read();
  const move = () => {
    const { result, CF } = shift.apply(value, count, width, cpu.flags.CF);
    operand.write(result.named('result'));
    // OF says that the last step changed the sign.
    const oldSign = shift.direction === 'left' ? CF : result.bit(width - 2);
    cpu.flags.OF = result.bit(width - 1).xor(oldSign);
    cpu.flags.CF = CF.named('carry');
    if (!shift.isRotate) cpu.flags.setFromResult(result, width);
  };
  // A count of 0 changes nothing, but the documented clocks still include the write.
  cpu.when(count, move, () => operand.write(value));
}

export function shiftOnce(shift: Shift): (cpu: Processor, operand: Operand) => void {
  return (cpu, operand) => applyShift(cpu, shift, operand, cpu.constant(1));
}

/** The 186 uses the low five bits of the count, and takes a clock for each step. */
export function shiftBy(shift: Shift): (cpu: Processor, operand: Operand, by: Operand) => void {
  return (cpu, operand, by) => {
    const count = by.read().and(31).named('shiftCount');
    cpu.spend(count);
    applyShift(cpu, shift, operand, count);
  };
}
