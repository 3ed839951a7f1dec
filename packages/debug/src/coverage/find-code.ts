// Finds the instructions in a program's line ranges, which may also hold jump tables and strings.
// Code is what ran, what a compiler's line starts with, and what either can reach.
import { disassemble } from '@am186/cpu-core';
import type { LineRange, LineTable, SourceFile } from '@am186/images';
import type { Counts } from './counters.js';
import type { Program } from './program.js';

/** How an instruction passes control on. After a `pause`, INT or HLT, the next may never run. */
type Flow = 'next' | 'conditional' | 'jump' | 'call' | 'pause' | 'return';

export interface Instruction {
  readonly address: number;
  /** The address after its last byte. */
  readonly end: number;
  readonly flow: Flow;
  /** The physical address of a direct jump or call. */
  readonly target: number | undefined;
}

const FLOWS: readonly (readonly [RegExp, Flow])[] = [
  [/^jmp/, 'jump'],
  [/^(j|loop)/, 'conditional'],
  [/^call/, 'call'],
  [/^(int|hlt)/, 'pause'],
  [/^i?ret/, 'return'],
];

/** Unreached assembly is taken for code after this many plausible lines, if it has not ended. */
const MAX_PLAUSIBLE_LINES = 64;

/** CS is not known, so the target of a longer jump may be wrong by 64 KB. */
const MAX_SURE_JUMP = 0x1000;

/** In an assembler's source, a line may be data, and a label need not start a function. */
export function isAssembly({ name }: SourceFile): boolean {
  return /\.(n?asm|s|a86|inc|mac|lst)$/i.test(name);
}

/** The instructions, by address. */
export function findCode(
  program: Program,
  lines: LineTable,
  counts: Counts,
): ReadonlyMap<number, Instruction> {
  return new CodeFinder(program, lines, counts).find();
}

class CodeFinder {
  readonly #program: Program;
  readonly #lines: LineTable;
  readonly #counts: Counts;
  readonly #found = new Map<number, Instruction>();
  /** The bytes of the instructions found. */
  readonly #isCode = new Uint8Array(0x110000);
  readonly #pending: number[] = [];

  constructor(program: Program, lines: LineTable, counts: Counts) {
    this.#program = program;
    this.#lines = lines;
    this.#counts = counts;
  }

  find(): Map<number, Instruction> {
    const { ranges } = this.#lines;
    for (const { address, length } of ranges) {
      for (let at = address; at < address + length; at++) {
        if (this.#counts.runs(at) > 0 && !this.#isCode[at]) this.#add(this.#decode(at));
      }
    }
    this.#follow();
    for (const { address, isFunction } of this.#program.symbols?.entries ?? []) {
      if (isFunction) this.#follow(address);
    }
    for (const [index, { file, address }] of ranges.entries()) {
      if (this.#isCode[address]) continue;
      if (!isAssembly(file) || this.#startsRoutine(index)) this.#follow(address);
    }
    return this.#found;
  }

  #follow(...starts: number[]): void {
    const pending = this.#pending;
    pending.push(...starts);
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (this.#isCode[at] || this.#lines.rangeAt(at) === undefined) continue;
      const instruction = this.#decode(at);
      if (instruction && !this.#isCode.subarray(at, instruction.end).includes(1))
        this.#add(instruction);
    }
  }

  #add(instruction: Instruction | undefined): void {
    if (instruction === undefined) return;
    const { address, end, flow, target } = instruction;
    this.#found.set(address, instruction);
    this.#isCode.fill(1, address, end);
    if (target !== undefined) {
      const isLineStart = this.#lines.rangeAt(target)?.address === target;
      if (isLineStart || Math.abs(target - address) < MAX_SURE_JUMP) this.#pending.push(target);
    }
    if (flow === 'jump' || flow === 'return') return;
    // Data may follow a call that takes it in line, or an INT or a HLT that ends the program.
    const mayEnd = flow === 'call' || flow === 'pause';
    if (!mayEnd || this.#lines.rangeAt(end)?.address !== end) this.#pending.push(end);
  }

  /**
   * Whether the assembly from this range on, which nothing is known to reach, is code: each line is
   * whole instructions, up to a jump, a return or known code.
   */
  #startsRoutine(index: number): boolean {
    const { ranges } = this.#lines;
    let at = ranges[index].address;
    for (const range of ranges.slice(index, index + MAX_PLAUSIBLE_LINES)) {
      if (range.address !== at || this.#isCode[at]) return true;
      if (this.#isText(range)) return false;
      let last: Instruction | undefined;
      for (; at < range.address + range.length; at = last.end) {
        last = this.#decode(at);
        if (last === undefined || !this.#isPlausible(last, range)) return false;
        if (last.flow === 'jump' || last.flow === 'return') return true;
      }
      if (last?.flow === 'pause' || last?.flow === 'call') return true;
    }
    return true;
  }

  #isPlausible({ address, end, flow, target }: Instruction, range: LineRange): boolean {
    const rangeEnd = range.address + range.length;
    const isZeros = this.#program.byteAt(address) === 0 && this.#program.byteAt(address + 1) === 0;
    if (end > rangeEnd || isZeros) return false;
    if (flow !== 'conditional' || target === undefined) return true;
    const isInLine = target >= range.address && target <= rangeEnd;
    return isInLine || this.#lines.rangeAt(target)?.address === target;
  }

  /** Whether a range is a string, and not one instruction whose bytes happen to be printable. */
  #isText({ address, length }: LineRange): boolean {
    if (length < 4 || this.#decode(address)?.end === address + length) return false;
    for (let at = address; at < address + length; at++) {
      const byte = this.#program.byteAt(at) ?? 0xff;
      if (byte > 0x7e || (byte < 0x20 && ![0, 9, 10, 13, 27].includes(byte))) return false;
    }
    return true;
  }

  #decode(address: number): Instruction | undefined {
    if (this.#program.byteAt(address) === undefined) return undefined;
    // With IP in the middle of the segment, a jump of up to 32 KB does not wrap.
    const cs = ((address >> 4) - 0x800) & 0xffff;
    const ip = 0x8000 + (address & 15);
    const { bytes, text, target } = disassemble((at) => this.#program.byteAt(at) ?? 0xff, cs, ip);
    const mnemonic = text.replace(/^((lock|rep\w*|[cdes]s) )+/, '');
    if (mnemonic.startsWith('db ')) return undefined;
    const flow = FLOWS.find(([pattern]) => pattern.test(mnemonic))?.[1] ?? 'next';
    return { address, end: address + bytes.length, flow, target: target?.address };
  }
}
