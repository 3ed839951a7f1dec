import type { Value } from '../code/value.js';
import type { Operand } from '../model/operand.js';
import type { Processor } from '../model/processor.js';

type Direction = 1 | -1;

function lowDigitOverflowed(cpu: Processor): Value {
  return cpu.al.read().and(0x0f).isAbove(9).or(cpu.flags.AF);
}

function adjustPacked(cpu: Processor, direction: Direction): void {
  const al = cpu.al.read();
  const low = lowDigitOverflowed(cpu);
  const high = al.isAbove(0x99).or(cpu.flags.CF);
  const lowAdjusted = al.plus(low.times(0x06 * direction));
  const result = lowAdjusted.plus(high.times(0x60 * direction));
  cpu.al.write(result);
  cpu.flags.setFromResult(result, 8);
  cpu.flags.AF = low;
  cpu.flags.CF = high.or(lowAdjusted.bit(8));
}

/** AL and AH are adjusted separately, as on the 8086: no carry passes between them. */
function adjustUnpacked(cpu: Processor, direction: Direction): void {
  const carry = lowDigitOverflowed(cpu);
  const adjusted = cpu.al.read().plus(carry.times(6 * direction));
  cpu.al.write(adjusted.and(0x0f));
  cpu.ah.write(cpu.ah.read().plus(carry.times(direction)));
  cpu.flags.AF = carry;
  cpu.flags.CF = carry;
}

export function daa(cpu: Processor): void {
  adjustPacked(cpu, 1);
}

export function das(cpu: Processor): void {
  adjustPacked(cpu, -1);
}

export function aaa(cpu: Processor): void {
  adjustUnpacked(cpu, 1);
}

export function aas(cpu: Processor): void {
  adjustUnpacked(cpu, -1);
}

/** A base of 0 raises no exception on the 186: AH becomes FFh and AL stays. */
export function aam(cpu: Processor, operand: Operand): void {
  const [al, base] = [cpu.al.read(), operand.read()];
  const quotient = base.select(al.dividedBy(base.select(base, 1)), 0xff);
  const remainder = al.minus(quotient.times(base));
  cpu.ah.write(quotient);
  cpu.al.write(remainder);
  cpu.flags.setFromResult(remainder, 8);
}

export function aad(cpu: Processor, base: Operand): void {
  const sum = cpu.ah.read().times(base.read()).plus(cpu.al.read());
  cpu.ax.write(sum.unsigned(8));
  cpu.flags.setFromResult(sum, 8);
}
