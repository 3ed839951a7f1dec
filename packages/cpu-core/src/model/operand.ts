import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';

/** A register, a memory location or an immediate. Reads are unsigned, and writes are truncated. */
export interface Operand {
  readonly width: Width;
  /** Set for a word register. */
  readonly slot?: Value;
  read(): Value;
  write(value: Input): void;
}

export function wordRegister(backend: Backend, slot: Input): Operand {
  return {
    width: 16,
    slot: backend.code.value(slot),
    read: () => backend.get(slot).fitsIn(16),
    write: (value) => backend.set(slot, backend.code.value(value).unsigned(16)),
  };
}

/** Numbers 0 to 3 are AL, CL, DL and BL; 4 to 7 are the high halves. */
export function byteRegister(backend: Backend, number: Input): Operand {
  const { code } = backend;
  const slot = code.value(number).and(3).named('registerSlot');
  const shift = code.value(number).and(4).shiftLeft(1).named('byteShift');
  return {
    width: 8,
    read: () => backend.get(slot).bits(shift, 8).named('byte'),
    write(value) {
      const otherHalf = backend.get(slot).and(code.value(0xff00).shiftRight(shift));
      backend.set(slot, otherHalf.or(code.value(value).unsigned(8).shiftLeft(shift)));
    },
  };
}

export function segmentRegister(backend: Backend, slot: Input): Operand {
  return {
    width: 16,
    read: () => backend.get(slot).shiftRight(4).named('segment'),
    write: (value) => backend.set(slot, backend.code.value(value).unsigned(16).shiftLeft(4)),
  };
}

/** The second byte of a word is always the next physical one, even past the segment's end. */
export function memoryAt(backend: Backend, address: Value, width: Width): Operand {
  return {
    width,
    read: () => backend.read(address, width).named('data'),
    write: (value) => backend.write(address, width, backend.code.value(value)),
  };
}

export function immediate(value: Value, width: Width): Operand {
  return {
    width,
    read: () => value,
    write() {
      throw new TypeError('The instruction table writes to an immediate operand');
    },
  };
}
