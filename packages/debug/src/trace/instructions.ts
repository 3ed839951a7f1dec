import { type CpuRegisters, type CpuStep, disassemble, type RegisterName } from '@am186/cpu-core';
import { physicalAddress } from '@am186/device';
import type { InstructionEvent } from './events.js';

type Code = Pick<InstructionEvent, 'cs' | 'ip' | 'address' | 'bytes' | 'text' | 'target'>;

const NAMES: readonly RegisterName[] = [
  'ax',
  'bx',
  'cx',
  'dx',
  'si',
  'di',
  'bp',
  'sp',
  'cs',
  'ds',
  'es',
  'ss',
  'flags',
];
const CS = NAMES.indexOf('cs');
const CACHE_SIZE = 1 << 15;

/** Makes the event of an instruction: what it was, and which registers it changed. */
export class Instructions {
  readonly #regs: CpuRegisters;
  readonly #before = new Uint16Array(NAMES.length);
  readonly #cache = new Array<Code | undefined>(CACHE_SIZE).fill(undefined);

  constructor(regs: CpuRegisters) {
    this.#regs = regs;
  }

  /**
   * Records the current registers, so that earlier changes are not attributed to the next
   * instruction.
   */
  sync(): void {
    for (let n = 0; n < NAMES.length; n++) this.#before[n] = this.#regs[NAMES[n]];
  }

  /** Call it as the step ends. */
  describe(step: CpuStep, unfinished: boolean): InstructionEvent {
    const before = this.#before;
    const changed: Partial<Record<RegisterName, number>> = {};
    before[CS] = step.cs;
    for (let n = 0; n < NAMES.length; n++) {
      const value = this.#regs[NAMES[n]];
      if (value !== before[n]) changed[NAMES[n]] = before[n] = value;
    }
    const { cs, ip, address, bytes, text, target } = this.#codeOf(step);
    const { start: clock, clocks } = step;
    return {
      kind: 'instruction',
      clock,
      cs,
      ip,
      address,
      bytes,
      text,
      target,
      clocks,
      changed,
      unfinished,
    };
  }

  #codeOf(step: CpuStep): Code {
    const { cs, ip, bytes } = step;
    const address = physicalAddress(step);
    const known = this.#cache[address % CACHE_SIZE];
    if (known?.cs === cs && known.ip === ip && known.bytes.every((byte, n) => byte === bytes[n])) {
      return known;
    }
    // Sixteen bits, because IP wraps inside its segment.
    const byteAt = (at: number) => bytes[(at - address) & 0xffff] ?? 0;
    const { text, target } = disassemble(byteAt, cs, ip);
    const code = { cs, ip, address, bytes, text, target: target?.address };
    this.#cache[address % CACHE_SIZE] = code;
    return code;
  }
}
