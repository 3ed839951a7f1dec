// What debuggers hear from the processor. While nobody listens, a slice pays one test for it.
import {
  type CodeLocation,
  Emitter,
  MEMORY_SIZE,
  type ProcessorBus,
  physicalAddress,
  type Unsubscribe,
} from '@am186/device';
import { instructionBytes } from './instructions/decode.js';
import type { ExecutionUnit } from './interpreter/execution-unit.js';
import { Slot } from './model/slots.js';

/** Why a handler was entered. `instruction` is an INT, or an exception such as a divide error. */
export type InterruptCause = 'request' | 'nmi' | 'trace' | 'instruction';

/** One instruction, or one entry into a handler between two. An entry has the CS:IP that it saves. */
export interface CpuStep extends CodeLocation {
  /** The bytes that ran, prefixes included. An entry has none. */
  readonly bytes: readonly number[];
  /** The clock at which it began. */
  readonly start: number;
  /** Its own clocks: no wait for ready, and no time that other masters took. */
  readonly clocks: number;
  /** The handler that it entered, if any. */
  readonly interrupt: { readonly type: number; readonly cause: InterruptCause } | undefined;
}

type Draft = { -readonly [Key in keyof CpuStep]: CpuStep[Key] };

/** The processor's breakpoints and observers. None of this is saved. */
export class Watchers {
  /** Whether there is any breakpoint or observer. */
  isActive = false;
  readonly #unit: ExecutionUnit;
  readonly #bus: ProcessorBus;
  readonly #steps = new Emitter<CpuStep>();
  readonly #breakpoints = new Map<number, Emitter>();
  /** The instruction under way. Only a repeated one lasts from one slice to the next. */
  #draft: Draft | undefined;

  constructor(unit: ExecutionUnit, bus: ProcessorBus) {
    this.#unit = unit;
    this.#bus = bus;
  }

  get isObserved(): boolean {
    return this.#steps.hasListeners;
  }

  get underWay(): CpuStep | undefined {
    return this.isObserved ? this.#draft : undefined;
  }

  /** Whether each slice must end after one instruction. */
  get needsSingleSteps(): boolean {
    return this.isObserved || (this.isActive && this.#bus.withhold === undefined);
  }

  observe(listener: (step: CpuStep) => void): Unsubscribe {
    if (!this.isObserved) this.#draft = undefined;
    return this.#following(this.#steps.on(listener));
  }

  onExecute(address: number, listener: () => void): Unsubscribe {
    if (!Number.isInteger(address) || address < 0 || address >= MEMORY_SIZE) {
      throw new RangeError(`${address} is no address from 00000h to FFFFFh`);
    }
    const listeners = this.#breakpoints.get(address) ?? new Emitter();
    this.#breakpoints.set(address, listeners);
    const stopListening = listeners.on(listener);
    // Only the general handlers look for breakpoints, and they run all code outside the page table.
    const giveBack = this.#bus.withhold?.(address, address);
    return this.#following(() => {
      stopListening();
      giveBack?.();
      if (this.#breakpoints.get(address)?.hasListeners === false) this.#breakpoints.delete(address);
    });
  }

  /** Tells of a breakpoint on the instruction that is about to start. */
  reach(location: CodeLocation): void {
    this.#breakpoints.get(physicalAddress(location))?.emit();
  }

  /** Call it before a slice of one instruction, one element or one entry. */
  begin({ cs, ip }: CodeLocation, start: number, isEntry: boolean): void {
    const unit = this.#unit;
    const isRepeating = unit.repeating !== 0;
    if (isRepeating && isEntry) this.#emit();
    unit.lastInterrupt = undefined;
    if (isRepeating && this.#draft !== undefined) return;
    const inMemory = (position: number) =>
      this.#bus.peek('memory', physicalAddress({ cs, ip: (ip + position) & 0xffff }));
    const byteAt = isRepeating ? inMemory : (position: number) => unit.queue.byte(position);
    const bytes = isEntry ? [] : instructionBytes(byteAt);
    this.#draft = { cs, ip, bytes, start, clocks: 0, interrupt: undefined };
  }

  /** Call it after that slice, which took `clocks`. */
  end(clocks: number, cause: InterruptCause): void {
    const draft = this.#draft;
    if (draft === undefined) return;
    const { lastInterrupt, repeating, slots } = this.#unit;
    draft.clocks += clocks;
    if (lastInterrupt !== undefined) draft.interrupt = { type: lastInterrupt, cause };
    // An instruction whose fetch waits for ready has not started.
    if (draft.clocks === 0 && slots[Slot.count] === 0) this.#draft = undefined;
    else if (repeating === 0) this.#emit();
  }

  /** Drops the instruction that a restore has cut short. */
  forget(): void {
    this.#draft = undefined;
  }

  #emit(): void {
    const step = this.#draft;
    this.#draft = undefined;
    if (step !== undefined) this.#steps.emit(step);
  }

  #following(unsubscribe: Unsubscribe): Unsubscribe {
    const update = () => {
      this.isActive = this.isObserved || this.#breakpoints.size > 0;
      this.#unit.breakpoints = this.#breakpoints.size > 0 ? this.#breakpoints : undefined;
      this.#unit.pause();
    };
    update();
    return () => {
      unsubscribe();
      update();
    };
  }
}
