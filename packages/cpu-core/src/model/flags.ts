import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';
import { Slot } from './slots.js';

/** Bits 15-12 and bit 1 of FLAGS always read 1. */
const FIXED_ONES = 0xf002;

/** Bit n is 1 where the number n has an even count of ones. */
const EVEN_PARITY = 0x9669;

/**
 * FLAGS, evaluated lazily because most flags are set far more often than they are read.
 *
 * - AF is bit 4 of `Slot.auxiliaryBits`.
 * - OF is set if bits 15 and 16 of `Slot.overflowBits` differ.
 * - SF, ZF and PF come from `Slot.result`, the last result, sign-extended. Bits 23-16 also count
 *   toward parity, so that POPF can store any combination of the three.
 */
export class Flags {
  readonly #backend: Backend;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  get CF(): Value {
    return this.#backend.get(Slot.CF);
  }

  set CF(value: Input) {
    this.#backend.set(Slot.CF, value);
  }

  get OF(): Value {
    const carries = this.#backend.get(Slot.overflowBits);
    return carries.xor(carries.shiftRight(1)).bit(15);
  }

  set OF(value: Input) {
    this.#backend.set(Slot.overflowBits, this.#backend.code.value(value).shiftLeft(15));
  }

  get AF(): Value {
    return this.#backend.get(Slot.auxiliaryBits).bit(4);
  }

  set AF(value: Input) {
    this.#backend.set(Slot.auxiliaryBits, this.#backend.code.value(value).shiftLeft(4));
  }

  get DF(): Value {
    return this.#backend.get(Slot.DF);
  }

  set DF(value: Input) {
    this.#backend.set(Slot.DF, value);
  }

  get IF(): Value {
    return this.#backend.get(Slot.IF);
  }

  set IF(value: Input) {
    this.#backend.set(Slot.IF, value);
  }

  get TF(): Value {
    return this.#backend.get(Slot.TF);
  }

  set TF(value: Input) {
    this.#backend.set(Slot.TF, value);
  }

  get ZF(): Value {
    return this.#backend.get(Slot.result).unsigned(16).is(0);
  }

  get SF(): Value {
    return this.#backend.get(Slot.result).bit(31);
  }

  get PF(): Value {
    const result = this.#backend.get(Slot.result);
    const byte = result.xor(result.shiftRight(16)).named('parityByte');
    return this.#backend.code.value(EVEN_PARITY).bit(byte.xor(byte.shiftRight(4)).and(15));
  }

  /** Sets SF, ZF and PF. */
  setFromResult(result: Value, width: Width): void {
    this.#backend.set(Slot.result, result.named('result').signed(width));
  }

  /**
   * Sets all but CF after an addition or a subtraction. `result` is not yet truncated to `width`.
   */
  setFromArithmetic(a: Value, b: Input, result: Value, width: Width): void {
    // Bit n of this is the carry or borrow into bit n.
    const carries = a.xor(b).xor(result.named('result')).named('carries');
    this.#backend.set(Slot.auxiliaryBits, carries);
    this.#backend.set(Slot.overflowBits, carries.shiftLeft(16 - width));
    this.setFromResult(result, width);
  }

  readLowByte(): Value {
    return this.CF.or(this.PF.shiftLeft(2))
      .or(this.AF.shiftLeft(4))
      .or(this.ZF.shiftLeft(6))
      .or(this.SF.shiftLeft(7))
      .or(FIXED_ONES & 0xff);
  }

  writeLowByte(value: Value): void {
    const [oddParity, notZero, sign] = [value.bit(2).xor(1), value.bit(6).xor(1), value.bit(7)];
    this.CF = value.bit(0);
    this.AF = value.bit(4);
    this.#backend.set(
      Slot.result,
      sign.shiftLeft(31).or(oddParity.shiftLeft(16)).or(notZero.shiftLeft(8)),
    );
  }

  read(): Value {
    return this.readLowByte()
      .or(this.TF.shiftLeft(8))
      .or(this.IF.shiftLeft(9))
      .or(this.DF.shiftLeft(10))
      .or(this.OF.shiftLeft(11))
      .or(FIXED_ONES);
  }

  write(value: Value): void {
    this.writeLowByte(value);
    this.TF = value.bit(8);
    this.IF = value.bit(9);
    this.DF = value.bit(10);
    this.OF = value.bit(11);
  }
}
