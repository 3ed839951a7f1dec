// What the firmware's code says about the control transfers that a trace without jumps does not
// show. Each answer comes from disassembly, and is cached. Code addresses are CS above IP.
import type { Bus } from '@am186/bus';
import { disassemble } from '@am186/cpu-core';
import { MEMORY_SIZE } from '@am186/device';

/** The instructions that can be reached from an entry, without going into calls. */
export interface Routine {
  /** Their physical addresses. */
  readonly body: ReadonlySet<number>;
  /** Whether `body` is all of it: it has no indirect jump, and is not too long. */
  readonly isComplete: boolean;
  /** The mnemonics of its return instructions. */
  readonly returns: ReadonlySet<string>;
}

/** How a routine treats its return address. */
export const Linkage = {
  /** It leaves the address on the stack. */
  ordinary: 1,
  /** It pops the address and goes back later, as a stack probe does. */
  pops: 2,
  /** It pops the address and never goes back, as after a CALL over inline data. */
  discards: 3,
  /** It loads SP and leaves by an indirect jump, as some `longjmp`s do. */
  jumpsAway: 4,
} as const;

/** The last thing that the code before a return does to the stack. A load of SP outranks a push. */
export type Approach = 'loads' | 'pushes' | 'other';

interface Instruction {
  /** In NASM syntax, without operand sizes and prefixes. */
  readonly text: string;
  readonly next: number;
  readonly target: number | undefined;
}

const MAX_BODY = 2048;
/** How many instructions at a routine's start decide its linkage. */
const PROLOGUE = 40;
/** How many bytes before a return are examined. */
const APPROACH_BYTES = 40;
const MAX_CACHED = 1024;
/** A routine that is not ordinary is checked for changed code once in this many calls. */
const CALLS_PER_CHECK = 61;

const RETURN = /^(retf?|iret)\b/;
const ENDS_FLOW = /^(retf?|iret|jmp)\b/;
const LOADS_STACK = /^((mov|xchg|lds|les) (ss,|sp,(?!bp))|xchg .*,sp$|pop s[sp]$)/;
const CHANGES_SP = /^(push|pop|call|enter|leave|\w+ sp\b|xchg .*,sp$)/;

/** The physical address of a segment and an offset that are packed in one word. */
export function physical(packed: number): number {
  return ((packed >>> 16) * 16 + (packed & 0xffff)) & (MEMORY_SIZE - 1);
}

/** Adds to the offset of a packed address, which wraps in its segment. */
export function advance(packed: number, bytes: number): number {
  return (packed & ~0xffff) | ((packed + bytes) & 0xffff);
}

/** Reads a machine's code, with no side effect. */
export class Routines {
  /** The physical addresses that `linkageOf` has been asked about. */
  readonly entries: Set<number> = new Set();
  readonly #read: (address: number) => number;
  readonly #linkages = new Uint8Array(MEMORY_SIZE);
  readonly #routines = new Map<number, Routine & { readonly firstWord: number }>();
  readonly #approaches = new Map<number, Approach>();
  #callsToCheck = 0;

  constructor(bus: Bus) {
    this.#read = (address) => bus.peekByte('memory', address);
  }

  /** Drops the cached answers, because the code may have changed. */
  invalidate(): void {
    for (const address of this.entries) this.#linkages[address] = 0;
    this.#routines.clear();
    this.#approaches.clear();
  }

  wordAt(at: number): number {
    return this.#read(physical(at)) | (this.#read(physical(advance(at, 1))) << 8);
  }

  /** Whether `linkageOf` has already found a routine to be ordinary. */
  isKnownOrdinary(entry: number): boolean {
    return this.#linkages[physical(entry)] === Linkage.ordinary;
  }

  linkageOf(entry: number): number {
    const linkage = this.#linkages[physical(entry)];
    if (linkage === Linkage.ordinary || (linkage !== 0 && --this.#callsToCheck > 0)) return linkage;
    return this.#checkLinkage(entry);
  }

  at(entry: number): Routine {
    const firstWord = this.wordAt(entry);
    let routine = this.#routines.get(entry);
    if (routine?.firstWord !== firstWord) {
      const code = this.#walk(entry, MAX_BODY);
      const instructions = [...code.values()];
      routine = {
        firstWord,
        body: new Set(code.keys()),
        isComplete: code.size < MAX_BODY && !instructions.some(isIndirectJump),
        returns: new Set(instructions.flatMap(({ text }) => RETURN.exec(text)?.[0] ?? [])),
      };
      remember(this.#routines, entry, routine);
    }
    return routine;
  }

  /** Whether an instruction is in a routine. Unlike `at`, it does not check for changed code. */
  contains(entry: number, at: number): boolean {
    return (this.#routines.get(entry) ?? this.at(entry)).body.has(physical(at));
  }

  approachTo(at: number): Approach {
    return this.#approaches.get(at) ?? remember(this.#approaches, at, this.#findApproach(at));
  }

  /** Whether the bytes before an address are a CALL, so that it can be a return address. */
  followsCall(at: number): boolean {
    return [2, 3, 4, 5].some((length) => {
      const { text, next } = this.#decode(advance(at, -length));
      return next === at && text.startsWith('call');
    });
  }

  #checkLinkage(entry: number): number {
    this.#callsToCheck = CALLS_PER_CHECK;
    const address = physical(entry);
    const known = this.#linkages[address];
    if (known !== 0 && this.#routines.get(entry)?.firstWord === this.wordAt(entry)) return known;
    const linkage = this.#findLinkage(entry);
    if (linkage !== Linkage.ordinary) this.at(entry);
    this.entries.add(address);
    this.#linkages[address] = linkage;
    return linkage;
  }

  #findLinkage(entry: number): number {
    const prologue = [...this.#walk(entry, PROLOGUE).values()];
    const pop = popOfReturnAddress(prologue);
    if (pop !== undefined) {
      const pushBack = pop.text.replace('pop', 'push');
      const goesBack = [...this.#walk(entry, MAX_BODY).values()].some(
        (one, n, all) =>
          isIndirectJump(one) ||
          one.text === pushBack ||
          (one.text.startsWith('push') && RETURN.test(all[n + 1]?.text ?? '')),
      );
      return goesBack ? Linkage.pops : Linkage.discards;
    }
    const jumpsAway =
      prologue.some(({ text }) => LOADS_STACK.test(text)) &&
      prologue.some(isIndirectJump) &&
      !prologue.some(({ text }) => RETURN.test(text));
    return jumpsAway ? Linkage.jumpsAway : Linkage.ordinary;
  }

  #findApproach(end: number): Approach {
    // Instructions cannot be decoded backwards. Use the earliest start that leads to `end`.
    for (let back = APPROACH_BYTES; back > 0; back--) {
      let approach: Approach = 'other';
      let at = advance(end, -back);
      while (at !== end && ((end - at) & 0xffff) <= back) {
        const { text, next } = this.#decode(at);
        if (ENDS_FLOW.test(text)) approach = 'other';
        else if (LOADS_STACK.test(text)) approach = 'loads';
        else if (approach !== 'loads' && CHANGES_SP.test(text)) {
          approach = text.startsWith('push') ? 'pushes' : 'other';
        }
        at = next;
      }
      if (at === end) return approach;
    }
    return 'other';
  }

  /** By physical address. The path on which no conditional jump is taken comes first. */
  #walk(entry: number, limit: number): Map<number, Instruction> {
    const code = new Map<number, Instruction>();
    const pending = [entry];
    for (let at = pending.pop(); at !== undefined && code.size < limit; at = pending.pop()) {
      if (code.has(physical(at))) continue;
      const instruction = this.#decode(at);
      const { text, next, target } = instruction;
      code.set(physical(at), instruction);
      if (target !== undefined && !text.startsWith('call')) pending.push(target);
      if (!ENDS_FLOW.test(text)) pending.push(next);
    }
    return code;
  }

  #decode(at: number): Instruction {
    const { text, bytes, target } = disassemble(this.#read, at >>> 16, at & 0xffff);
    return {
      text: text.replace(/\b(byte|word|short|near|far|lock|rep\w*) |^[cdes]s /g, ''),
      next: advance(at, bytes.length),
      target: target && (target.cs << 16) | target.ip,
    };
  }
}

/** Counts pushes and pops along the straight path from an entry, while that can be done. */
function popOfReturnAddress(prologue: readonly Instruction[]): Instruction | undefined {
  let pushed = 0;
  for (const instruction of prologue) {
    const { text, next, target } = instruction;
    const isLoop = target !== undefined && physical(target) < physical(next);
    if (/^pushf?\b/.test(text)) pushed++;
    else if (/^popf?\b/.test(text) && pushed > 0) pushed--;
    else if (text.startsWith('pop ')) return instruction;
    else if (CHANGES_SP.test(text) || RETURN.test(text) || isIndirectJump(instruction)) break;
    else if (isLoop && pushed > 0) break;
  }
  return undefined;
}

function isIndirectJump({ text, target }: Instruction): boolean {
  return target === undefined && text.startsWith('jmp');
}

function remember<Value>(cache: Map<number, Value>, key: number, value: Value): Value {
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, value);
  return value;
}
