// Slow and obvious models of the arithmetic that the core does in closed form.
import { AF, CF, OF, PF, SF, ZF } from './cpu.fixture.js';

export const SHIFTS = { rol: 0, ror: 1, rcl: 2, rcr: 3, shl: 4, shr: 5, sar: 7 } as const;

export function signed(value: number, width: number): number {
  return value < 2 ** (width - 1) ? value : value - 2 ** width;
}

export function unsigned(value: number, width: number): number {
  return ((value % 2 ** width) + 2 ** width) % 2 ** width;
}

/** SF, ZF and PF. */
export function resultFlags(result: number, width: number): number {
  let ones = 0;
  for (let bit = 0; bit < 8; bit++) ones += (result >> bit) & 1;
  return (result >> (width - 1) ? SF : 0) | (result === 0 ? ZF : 0) | (ones % 2 ? 0 : PF);
}

/** Adds `b` and a carry, or with a direction of -1 subtracts them. Gives the result and the flags. */
export function sum(a: number, b: number, carry: number, direction: number, width: number) {
  const exact = (x: number, y: number) => x + direction * (y + carry);
  const result = unsigned(exact(a, b), width);
  const lowDigit = exact(a % 16, b % 16);
  const flags =
    (exact(a, b) === result ? 0 : CF) |
    (lowDigit === result % 16 ? 0 : AF) |
    (exact(signed(a, width), signed(b, width)) === signed(result, width) ? 0 : OF);
  return [result, flags | resultFlags(result, width)];
}

/** Moves one bit at a time. Gives the result, the flags, and the flags that are undefined. */
export function shift(
  name: keyof typeof SHIFTS,
  width: number,
  operand: number,
  count: number,
  before: number,
): [result: number, flags: number, undefinedFlags: number] {
  const steps = count % 32;
  if (steps === 0) return [operand, before, 0];
  const top = width - 1;
  const isLeft = name.endsWith('l');
  let value = operand;
  let carry = before & CF;
  for (let step = 0; step < steps; step++) {
    const leaving = isLeft ? value >> top : value & 1;
    let entering = 0;
    if (name === 'rol' || name === 'ror') entering = leaving;
    if (name === 'rcl' || name === 'rcr') entering = carry;
    if (name === 'sar') entering = value >> top;
    value = isLeft
      ? ((value << 1) & (2 ** width - 1)) | entering
      : (value >> 1) | (entering << top);
    carry = leaving;
  }
  const isRotate = name.startsWith('r');
  const others = isRotate ? before & ~(CF | OF) : resultFlags(value, width);
  const overflow = value >> top === operand >> top ? 0 : OF;
  return [value, others | carry | overflow, (steps > 1 ? OF : 0) | (isRotate ? 0 : AF)];
}

/** Gives the halves of the product, and whether the high one is needed. */
export function multiply(a: number, b: number, width: number, isSigned: boolean) {
  const product = isSigned ? signed(a, width) * signed(b, width) : a * b;
  const low = unsigned(product, width);
  const high = unsigned(Math.floor(product / 2 ** width), width);
  return { low, high, isWide: product !== (isSigned ? signed(low, width) : low) };
}

/** Gives the quotient and the remainder, or nothing for a divide error. */
export function divide(dividend: number, divisor: number, width: number, isSigned: boolean) {
  const a = isSigned ? signed(dividend, 2 * width) : dividend;
  const b = isSigned ? signed(divisor, width) : divisor;
  const quotient = Math.trunc(a / b);
  const lowest = isSigned ? -(2 ** (width - 1)) : 0;
  if (!(quotient >= lowest && quotient < lowest + 2 ** width)) return undefined;
  return [unsigned(quotient, width), unsigned(a % b, width)];
}

/** AAA with a direction of 1, AAS with -1. Gives AX, and AF and CF. */
export function adjustUnpacked(ax: number, flags: number, direction: number): number[] {
  const [ah, al] = [ax >> 8, ax & 0xff];
  if (al % 16 <= 9 && !(flags & AF)) return [256 * ah + (al % 16), 0];
  return [256 * unsigned(ah + direction, 8) + unsigned(al + 6 * direction, 4), AF | CF];
}

/** DAA with a direction of 1, DAS with -1, as Intel describes them for the 286 and later. */
export function adjustPacked(before: number, flagsBefore: number, direction: number): number[] {
  let al = before;
  let flags = 0;
  if (al % 16 > 9 || flagsBefore & AF) {
    al += 6 * direction;
    flags |= al < 0 || al > 0xff ? AF | CF : AF;
  }
  if (before > 0x99 || flagsBefore & CF) {
    al += 0x60 * direction;
    flags |= CF;
  }
  return [unsigned(al, 8), flags | resultFlags(unsigned(al, 8), 8)];
}
