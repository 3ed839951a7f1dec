import type { Operand } from '../model/operand.js';
import type { Processor } from '../model/processor.js';
import { Slot } from '../model/slots.js';
import { cmp } from './arithmetic.js';

/** The prefix bytes, as `Slot.repeat` holds them. */
export const REPNE = 0xf2;
export const REP = 0xf3;

function source(cpu: Processor): Operand {
  return cpu.data(cpu.si.read());
}

/** No prefix can change this segment. */
function destination(cpu: Processor): Operand {
  return cpu.memory(cpu.address(Slot.ES, cpu.di.read()));
}

function advance(cpu: Processor, ...pointers: Operand[]): void {
  const size = cpu.form.width / 8;
  const stride = cpu.flags.DF.times(-2 * size)
    .plus(size)
    .named('stride');
  for (const pointer of pointers) pointer.write(pointer.read().plus(stride));
}

export function movs(cpu: Processor): void {
  destination(cpu).write(source(cpu).read());
  advance(cpu, cpu.si, cpu.di);
}

export function cmps(cpu: Processor): void {
  cmp(cpu, source(cpu), destination(cpu));
  advance(cpu, cpu.si, cpu.di);
}

export function scas(cpu: Processor): void {
  cmp(cpu, cpu.accumulator, destination(cpu));
  advance(cpu, cpu.di);
}

export function lods(cpu: Processor): void {
  cpu.accumulator.write(source(cpu).read());
  advance(cpu, cpu.si);
}

export function stos(cpu: Processor): void {
  destination(cpu).write(cpu.accumulator.read());
  advance(cpu, cpu.di);
}

export function ins(cpu: Processor): void {
  destination(cpu).write(cpu.call('readPort', cpu.dx.read(), cpu.form.width / 8));
  advance(cpu, cpu.di);
}

export function outs(cpu: Processor): void {
  cpu.call('writePort', cpu.dx.read(), cpu.form.width / 8, source(cpu).read());
  advance(cpu, cpu.si);
}

/** Counts off one element of a repeated instruction, and drops the prefix after the last. */
export function countElement(cpu: Processor, compares: boolean): void {
  const prefix = cpu.get(Slot.repeat);
  cpu.cx.write(cpu.cx.read().minus(1));
  const isMismatch = compares ? cpu.flags.ZF.isNot(prefix.is(REP)) : 0;
  cpu.set(Slot.repeat, cpu.cx.read().is(0).or(isMismatch).select(0, prefix));
}
