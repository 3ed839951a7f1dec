import type { CpuRegisters, CpuStep } from '@am186/cpu-core';
import { type CodeLocation, physicalAddress } from '@am186/device';
import { type Symbols, sourceLineAt } from '@am186/images';
import { opcodeOf } from '../opcodes.js';
import type { ProfiledStack } from './report.js';

/** The offsets do not wrap, so they go below 0 if the stack overflows its segment. */
interface Stack {
  readonly ss: number;
  top: number;
  lowest: number;
  reached: { readonly at: CodeLocation; readonly clock: number } | undefined;
}

/** MOV, XCHG, LEA, LDS, LES and POP SP. If one of these changes SP, it may switch stacks. */
const LOADS = new Set([0x5c, 0x87, 0x89, 0x8b, 0x8d, 0x94, 0xbc, 0xc4, 0xc5, 0xc7]);
/** ADD, SUB, AND, ENTER, LEAVE and the returns that drop arguments. These move SP by any amount. */
const ADJUSTS = new Set([0x01, 0x03, 0x21, 0x23, 0x29, 0x2b, 0x81, 0x83, 0xc2, 0xc8, 0xc9, 0xca]);
/** The bytes that PUSHA pushes. A larger change by an opcode not listed above came from outside. */
const LARGEST_PUSH = 16;
const MAX_STACKS = 256;
/** How many instructions a stack probe may take from copying SP to loading it. */
const LONGEST_PROBE = 8;
const SP = 4;

/** Identifies stacks by how SP reaches them, and finds the maximum depth of each. */
export class Stacks {
  readonly #regs: CpuRegisters;
  #known: Stack[] = [];
  #stack: Stack = { ss: 0, top: 0, lowest: 0, reached: undefined };
  #offset = 0;
  /** The register that holds a copy of SP, as in a compiler's stack probe or `alloca`. */
  #copy: { readonly register: number; isLowered: boolean; life: number } | undefined;

  constructor(regs: CpuRegisters) {
    this.#regs = regs;
  }

  /** Resynchronises with the current SS:SP, switching to a known stack or to a new one. */
  sync(): void {
    const { ss, sp } = this.#regs;
    const offset = sp || 0x10000;
    const holds = (stack: Stack) =>
      stack.ss === ss && stack.lowest <= offset && offset <= stack.top;
    this.#offset = offset;
    if (holds(this.#stack)) return;
    this.#stack = this.#known.find(holds) ?? {
      ss,
      top: offset,
      lowest: offset,
      reached: undefined,
    };
  }

  /** Call it as a step ends. */
  follow(step: CpuStep, opcode: number): void {
    const { ss, sp } = this.#regs;
    const change = ((sp - this.#offset) << 16) >> 16;
    if (ss !== this.#stack.ss) this.sync();
    else if (change === 0) this.#followCopy(step, opcode);
    else if (this.#staysOnStack(step, opcode, change)) this.#move(step, change);
    else this.sync();
  }

  report(symbols: Symbols | undefined): ProfiledStack[] {
    const rows: ProfiledStack[] = [];
    for (const { ss, top, lowest, reached } of this.#known.toSorted(deepestFirst)) {
      // A stack that was first seen part-way down may have been recorded twice.
      if (!reached || rows.some((row) => row.ss === ss && row.top === top)) continue;
      const address = physicalAddress(reached.at);
      const [label, sourceLine] = [symbols?.labelAt(address), sourceLineAt(symbols, address)];
      rows.push({
        ss,
        top,
        bytes: top - lowest,
        ...reached,
        label,
        ...(sourceLine && { sourceLine }),
      });
    }
    return rows;
  }

  #staysOnStack(step: CpuStep, opcode: number, change: number): boolean {
    if (!LOADS.has(opcode)) return ADJUSTS.has(opcode) || Math.abs(change) <= LARGEST_PUSH;
    const copy = this.#copy;
    this.#copy = undefined;
    return copy?.isLowered === true && change < 0 && movedBy(step, opcode)?.from === copy.register;
  }

  #move({ cs, ip, start }: CpuStep, change: number): void {
    const stack = this.#stack;
    this.#offset += change;
    stack.top = Math.max(stack.top, this.#offset);
    // A stack is recorded at its first push, so the reset SP and a half-loaded SS:SP are ignored.
    if (stack.reached === undefined && change < 0) this.#keep(stack);
    else if (this.#offset >= stack.lowest) return;
    stack.lowest = this.#offset;
    stack.reached = { at: { cs, ip }, clock: start };
  }

  #keep(stack: Stack): void {
    if (this.#known.length >= MAX_STACKS) {
      this.#known = this.#known.sort(deepestFirst).slice(0, MAX_STACKS / 2);
    }
    this.#known.push(stack);
  }

  #followCopy(step: CpuStep, opcode: number): void {
    const move = movedBy(step, opcode);
    const copy = this.#copy;
    if (move?.from === SP)
      this.#copy = { register: move.to, isLowered: false, life: LONGEST_PROBE };
    else if (copy === undefined) return;
    else if (move?.to === copy.register || --copy.life === 0) this.#copy = undefined;
    else if (subtractsFrom(step, opcode) === copy.register) copy.isLowered = true;
  }
}

function deepestFirst(a: Stack, b: Stack): number {
  return b.top - b.lowest - (a.top - a.lowest);
}

/** The two registers of a MOV between word registers. */
function movedBy(step: CpuStep, opcode: number): { from: number; to: number } | undefined {
  if (opcode !== 0x89 && opcode !== 0x8b) return undefined;
  const modRm = opcodeOf(step, 1);
  if (modRm < 0xc0) return undefined;
  const [reg, rm] = [(modRm >> 3) & 7, modRm & 7];
  return opcode === 0x89 ? { from: reg, to: rm } : { from: rm, to: reg };
}

/** The word register that a SUB changes. */
function subtractsFrom(step: CpuStep, opcode: number): number | undefined {
  if (opcode === 0x2d) return 0;
  const modRm = opcodeOf(step, 1);
  const reg = (modRm >> 3) & 7;
  if (opcode === 0x2b) return reg;
  const isSub = opcode === 0x29 || ((opcode === 0x81 || opcode === 0x83) && reg === 5);
  return isSub && modRm >= 0xc0 ? modRm & 7 : undefined;
}
