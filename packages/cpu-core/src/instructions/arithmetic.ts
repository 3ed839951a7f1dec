// The semantics of the arithmetic and logic instructions.
//
// Wherever possible, semantics access memory before they change a register or a flag. The
// instruction can then bail out at any access, which it needs in order to have a fast path.
import type { Input, Value } from '../code/value.js';
import type { Operand } from '../model/operand.js';
import type { Processor } from '../model/processor.js';
import { InterruptType } from './control.js';

function finishArithmetic(cpu: Processor, to: Operand, a: Value, b: Input, result: Value): void {
  to.write(result);
  cpu.flags.setFromArithmetic(a, b, result, to.width);
  cpu.flags.CF = result.bit(to.width);
}

function finishLogic(cpu: Processor, to: Operand, result: Value): void {
  to.write(result);
  cpu.flags.setFromResult(result, to.width);
  cpu.flags.CF = 0;
  cpu.flags.OF = 0;
  cpu.flags.AF = 0;
}

/** The same operand with writes discarded, for CMP and TEST. */
function unwritten(operand: Operand): Operand {
  return { ...operand, write() {} };
}

export function add(cpu: Processor, to: Operand, from: Operand): void {
  const [a, b] = [to.read(), from.read()];
  finishArithmetic(cpu, to, a, b, a.plus(b));
}

export function adc(cpu: Processor, to: Operand, from: Operand): void {
  const [a, b] = [to.read(), from.read()];
  finishArithmetic(cpu, to, a, b, a.plus(b).plus(cpu.flags.CF));
}

export function sub(cpu: Processor, to: Operand, from: Operand): void {
  const [a, b] = [to.read(), from.read()];
  finishArithmetic(cpu, to, a, b, a.minus(b));
}

export function sbb(cpu: Processor, to: Operand, from: Operand): void {
  const [a, b] = [to.read(), from.read()];
  finishArithmetic(cpu, to, a, b, a.minus(b).minus(cpu.flags.CF));
}

export function cmp(cpu: Processor, left: Operand, right: Operand): void {
  sub(cpu, unwritten(left), right);
}

export function neg(cpu: Processor, operand: Operand): void {
  const value = operand.read();
  finishArithmetic(cpu, operand, cpu.constant(0), value, value.negated());
}

/** INC and DEC leave CF alone. */
function step(cpu: Processor, operand: Operand, by: 1 | -1): void {
  const value = operand.read();
  const result = value.plus(by);
  operand.write(result);
  cpu.flags.setFromArithmetic(value, 1, result, operand.width);
}

export function inc(cpu: Processor, operand: Operand): void {
  step(cpu, operand, 1);
}

export function dec(cpu: Processor, operand: Operand): void {
  step(cpu, operand, -1);
}

export function and(cpu: Processor, to: Operand, from: Operand): void {
  finishLogic(cpu, to, to.read().and(from.read()));
}

export function or(cpu: Processor, to: Operand, from: Operand): void {
  finishLogic(cpu, to, to.read().or(from.read()));
}

export function xor(cpu: Processor, to: Operand, from: Operand): void {
  finishLogic(cpu, to, to.read().xor(from.read()));
}

export function test(cpu: Processor, left: Operand, right: Operand): void {
  and(cpu, unwritten(left), right);
}

export function not(_cpu: Processor, operand: Operand): void {
  operand.write(operand.read().xor(-1));
}

export function cbw(cpu: Processor): void {
  cpu.ax.write(cpu.al.read().signed(8));
}

export function cwd(cpu: Processor): void {
  cpu.dx.write(cpu.ax.read().bit(15).negated());
}

/** CF and OF say that the product does not fit in its low half. */
function flagWideProduct(cpu: Processor, product: Value, lowHalf: Value): void {
  const isWide = product.isNot(lowHalf).named('isWide');
  cpu.flags.CF = isWide;
  cpu.flags.OF = isWide;
}

function multiply(cpu: Processor, factor: Operand, as: 'signed' | 'unsigned'): void {
  const { width } = factor;
  const product = factor
    .read()
    [as](width)
    .times(cpu.accumulator.read()[as](width))
    .named('product');
  cpu.accumulator.write(product);
  cpu.extension.write(product.shiftRight(width));
  flagWideProduct(cpu, product, product[as](width));
}

export function mul(cpu: Processor, factor: Operand): void {
  multiply(cpu, factor, 'unsigned');
}

export function imul(cpu: Processor, factor: Operand): void {
  multiply(cpu, factor, 'signed');
}

export function imulImmediate(cpu: Processor, to: Operand, a: Operand, b: Operand): void {
  const product = a.read().signed(16).times(b.read().signed(16)).named('product');
  to.write(product);
  flagWideProduct(cpu, product, product.signed(16));
}

/** AX, or DX and AX. */
function readDividend(cpu: Processor): Value {
  return cpu.extension
    .read()
    .shiftLeft(cpu.form.width)
    .or(cpu.accumulator.read())
    .named('dividend');
}

function finishDivision(cpu: Processor, dividend: Value, divisor: Value, quotient: Value): void {
  cpu.accumulator.write(quotient.named('quotient'));
  cpu.extension.write(dividend.minus(quotient.times(divisor)));
}

export function div(cpu: Processor, operand: Operand): void {
  const [divisor, dividend] = [operand.read(), readDividend(cpu)];
  cpu.when(
    cpu.extension.read().isBelow(divisor),
    () => finishDivision(cpu, dividend, divisor, dividend.dividedByUnsigned(divisor)),
    () => cpu.interrupt(InterruptType.divideError),
  );
}

/** Unlike the 8086, the 186 allows a quotient of -128 or -32768. */
export function idiv(cpu: Processor, operand: Operand): void {
  const { width } = operand;
  const divisor = operand.read().signed(width).named('divisor');
  const dividend = readDividend(cpu).signed(2 * width);
  // No quotient of the lowest dividend fits, and the host could not divide it by -1.
  const mustTrap = divisor
    .is(0)
    .or(dividend.is(1 << 31))
    .named('mustTrap');
  const quotient = dividend.dividedBy(mustTrap.select(1, divisor)).named('quotient');
  cpu.when(
    mustTrap.or(quotient.isNot(quotient.signed(width))),
    () => cpu.interrupt(InterruptType.divideError),
    () => finishDivision(cpu, dividend, divisor, quotient),
  );
}
