// A stand-in for hardware that has no model. It has no pins.

import {
  checkContext,
  checkState,
  type DeviceContext,
  type DeviceState,
  Emitter,
  hex,
  type Log,
  MEMORY_SIZE,
  NEVER,
  type Part,
  type Pin,
  type Register,
  type Unsubscribe,
} from '@am186/device';
import { checkInteger } from '../options.js';
import { STUB_ACCESS } from './diagnostics.js';

/** The options of a stub. */
export interface StubOptions {
  /** In bytes, from 1 to 1 MB. */
  readonly size: number;
  /**
   * By offset, the byte that a read returns, or a list of bytes that successive reads cycle
   * through.
   */
  readonly answers?: Readonly<Record<number, number | readonly number[]>>;
  /** What any other read gives. Default: FFh. */
  readonly otherwise?: number;
}

/** One byte that was read from a stub or written to it. */
export interface StubAccess {
  readonly kind: 'read' | 'write';
  /** The offset within the stub, from 0 to its size minus one. */
  readonly offset: number;
  /** The byte that was written, or that the read gave. */
  readonly value: number;
}

interface Answer {
  readonly bytes: readonly number[];
  /** The index of the byte that the next read returns. A saved state has these under `turns`. */
  index: number;
}

const VERSION = 1;

/** Returns given values for reads of chosen offsets, and reports every other access. */
export class Stub implements Part {
  readonly name: string;
  readonly size: number;
  readonly registers: readonly Register[] = [];
  readonly pins: Readonly<Record<string, Pin>> = {};

  readonly #log: Log | undefined;
  readonly #answers = new Map<number, Answer>();
  readonly #otherwise: number;
  readonly #accessed = new Emitter<StubAccess>();

  constructor(context: DeviceContext, { size, answers = {}, otherwise = 0xff }: StubOptions) {
    checkContext(context, 'stub');
    this.name = context.name ?? 'stub';
    this.#log = context.log;
    checkInteger(this.name, 'size', size, 1, MEMORY_SIZE);
    checkInteger(this.name, 'otherwise', otherwise, 0, 0xff);
    this.size = size;
    this.#otherwise = otherwise;
    for (const [key, answer] of Object.entries(answers)) {
      const offset = Number.isNaN(Number(key)) ? key : Number(key);
      checkInteger(this.name, 'an offset in answers', offset, 0, size - 1);
      const what = `the answer at offset ${hex(offset, 2)}`;
      const bytes = [answer].flat();
      for (const byte of bytes) checkInteger(this.name, what, byte, 0, 0xff);
      if (bytes.length === 0) throw new RangeError(`${this.name}: ${what} has no bytes`);
      this.#answers.set(offset, { bytes, index: 0 });
    }
  }

  /** Calls `listener` for every read and write, answered or not. */
  onAccess(listener: (access: StubAccess) => void): Unsubscribe {
    return this.#accessed.on(listener);
  }

  /** Restarts each list at its first byte. */
  reset(): void {
    for (const answer of this.#answers.values()) answer.index = 0;
  }

  read(busOffset: number): number {
    const offset = busOffset % this.size;
    const value = this.peek(offset);
    const answer = this.#answers.get(offset);
    if (answer === undefined) this.#report('read', offset, value);
    else answer.index = (answer.index + 1) % answer.bytes.length;
    if (this.#accessed.hasListeners) this.#accessed.emit({ kind: 'read', offset, value });
    return value;
  }

  peek(offset: number): number {
    const answer = this.#answers.get(offset % this.size);
    return answer?.bytes[answer.index] ?? this.#otherwise;
  }

  write(busOffset: number, written: number): void {
    const offset = busOffset % this.size;
    const value = written & 0xff;
    this.#report('write', offset, value);
    if (this.#accessed.hasListeners) this.#accessed.emit({ kind: 'write', offset, value });
  }

  steadyUntil(offset: number): number {
    const isConstant = this.#answers.get(offset % this.size)?.bytes.length === 1;
    return isConstant && !this.#accessed.hasListeners ? NEVER : 0;
  }

  save(): DeviceState {
    return this.#saved();
  }

  restore(saved: DeviceState): void {
    checkState(this.name, saved, this.#saved());
    for (const [offset, answer] of this.#answers) {
      answer.index = saved.turns[offset] % answer.bytes.length;
    }
  }

  #saved(): { version: number; turns: Record<number, number> } {
    const turns = [...this.#answers].map(([offset, { index }]) => [offset, index]);
    return { version: VERSION, turns: Object.fromEntries(turns) };
  }

  #report(kind: StubAccess['kind'], offset: number, value: number): void {
    const at = hex(offset, 2);
    const message = () =>
      kind === 'read'
        ? `A read of offset ${at} of ${this.name} gives ${hex(value, 2)}, because no answer is set for it`
        : `The write of ${hex(value, 2)} to offset ${at} of ${this.name} does nothing`;
    // The offset is given as the register, so that a routine that accesses several offsets gets a
    // report for each.
    this.#log?.report(STUB_ACCESS, message, { register: `${this.name}+${at}` });
  }
}
