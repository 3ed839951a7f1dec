import { WHOLE_AX } from '@am186/device';
import type { Operand } from '../model/operand.js';
import type { Processor } from '../model/processor.js';

export function mov(_cpu: Processor, to: Operand, from: Operand): void {
  to.write(from.read());
}

export function xchg(_cpu: Processor, first: Operand, second: Operand): void {
  const [a, b] = [first.read(), second.read()];
  second.write(a);
  first.write(b);
}

export function movSegment(cpu: Processor, to: Operand, from: Operand): void {
  mov(cpu, to, from);
  cpu.holdOffInterrupts();
}

function loadPointer(to: Operand, toSegment: Operand, offset: Operand, segment: Operand): void {
  const pointer = { offset: offset.read(), segment: segment.read() };
  to.write(pointer.offset);
  toSegment.write(pointer.segment);
}

export function lds(cpu: Processor, to: Operand, offset: Operand, segment: Operand): void {
  loadPointer(to, cpu.ds, offset, segment);
}

export function les(cpu: Processor, to: Operand, offset: Operand, segment: Operand): void {
  loadPointer(to, cpu.es, offset, segment);
}

export function xlat(cpu: Processor): void {
  cpu.al.write(cpu.data(cpu.bx.read().plus(cpu.al.read()), 8).read());
}

export function lahf(cpu: Processor): void {
  cpu.ah.write(cpu.flags.readLowByte());
}

export function sahf(cpu: Processor): void {
  cpu.flags.writeLowByte(cpu.ah.read());
}

export function salc(cpu: Processor): void {
  cpu.al.write(cpu.flags.CF.negated());
}

export function input(cpu: Processor, to: Operand, port: Operand): void {
  to.write(cpu.call('readPort', port.read(), to.width / 8));
}

/**
 * The chip puts all of AX on its internal bus even for a byte OUT, and a register of the peripheral
 * control block stores all 16 bits. `WHOLE_AX` marks the value as such a write.
 */
export function output(cpu: Processor, port: Operand, from: Operand): void {
  cpu.call('writePort', port.read(), from.width / 8, cpu.ax.read().or(WHOLE_AX));
}
