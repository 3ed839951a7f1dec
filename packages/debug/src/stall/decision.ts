// Follows a value from the instruction that reads it to the conditional jump that it decides.
import type { CpuStep } from '@am186/cpu-core';
import { instructionOf } from '../opcodes.js';

/** Enough steps for compiled code to return from a subroutine and test its result. */
export const STEPS_TO_DECIDE = 24;

const CONDITIONAL_JUMP = /^(j(?!mp|cxz)|loopn?[ez])/;
const SETS_FLAGS = /^(cmp|test|and|or|xor|add|adc|sub|sbb|inc|dec|neg|s[ah][lr]|r[oc][lr])$/;
const SHIFT = /^(s[ah]|r[oc])[lr]$/;
const IMMEDIATE = /^[+-]?0x/;
const LOADS = /^(mov|pop|in|lea|l[de]s)$/;

/** How a conditional jump depends on the value. */
export interface Decision {
  /** The bits of the value, if a TEST or an AND picks them out. */
  readonly mask: number | undefined;
  /** What the value is compared with, as operands. */
  readonly others: readonly string[];
}

/** `steps` begins with the read. Returns undefined if none of its jumps depends on the value. */
export function decisionAfter(steps: readonly CpuStep[]): Decision | undefined {
  /**
   * Each operand that holds part of the value, mapped to the bit of the value that is its bit 0.
   */
  const holders = new Map<string, number>();
  const shiftOf = (operand = '') => holders.get(halvesOf(operand)[0]);
  const load = (operand: string, shift: number | undefined) => {
    for (const [n, half] of halvesOf(operand).entries()) {
      if (shift === undefined) holders.delete(half);
      else holders.set(half, shift + 8 * n);
    }
  };
  const others: string[] = [];
  let mask: number | undefined;
  let isInFlags = false;

  for (const [n, step] of steps.entries()) {
    const { mnemonic, operands } = instructionOf(step);
    const [target, source] = operands;
    if (n === 0 && /^(in|lods[bw])$/.test(mnemonic)) {
      load(target ?? 'ax', 0);
      continue;
    }
    if (n === 0) {
      const memory = operands.find((operand) => operand.startsWith('['));
      if (memory === undefined) return undefined;
      load(memory, 0);
    }

    if (CONDITIONAL_JUMP.test(mnemonic) && isInFlags) return { mask, others };
    if (mnemonic === 'jcxz' && shiftOf('cx') !== undefined) return { mask, others };
    if (LOADS.test(mnemonic)) load(target, mnemonic === 'mov' ? shiftOf(source) : undefined);
    else if (/^(xor|sub)$/.test(mnemonic) && target === source) {
      load(target, undefined);
      isInFlags = false;
    } else if (SETS_FLAGS.test(mnemonic)) {
      const shift = shiftOf(target) ?? shiftOf(source);
      isInFlags = shift !== undefined;
      if (shift === undefined) continue;
      others.push(...operands.filter((operand) => shiftOf(operand) === undefined));
      if (/^(test|and)$/.test(mnemonic) && IMMEDIATE.test(source)) {
        mask = (mask ?? 0xffff) & (Number.parseInt(source, 16) << shift);
      } else if (SHIFT.test(mnemonic)) {
        // After a shift, a mask no longer names the bits that were read.
        mask ??= 0;
      }
      if (!/^(cmp|test)$/.test(mnemonic)) load(target, shift);
    }
  }
  return undefined;
}

function halvesOf(operand: string): string[] {
  return /^[a-d]x$/.test(operand) ? [`${operand[0]}l`, `${operand[0]}h`] : [operand];
}
