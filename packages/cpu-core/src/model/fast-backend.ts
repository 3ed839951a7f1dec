import { PAGE_SIZE } from '@am186/device';
import { NARROW_PAGE_BIT, PAGE_OFFSET_MASK } from '@am186/device/internal';
import type { Code } from '../code/code.js';
import { type Helper, HOST_HELPERS, type HostHelper } from '../code/symbols.js';
import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';
import { READ_PAGES, Slot } from './slots.js';

/**
 * Thrown during code generation if an instruction has no fast path: it would have to bail out after
 * changing state, or would always bail out.
 */
export class NoFastPathError extends Error {}

/**
 * What differs between the two users of the fast path, the interpreter's loop (`LoopWriter`) and
 * the translator (`BlockWriter`): where the slots are kept, and how an instruction bails out.
 */
export interface FastPathWriter {
  readonly code: Code;
  get(slot: Input): Value;
  set(slot: Input, value: Input): void;
  /**
   * Emits an exit to the slow path, with IP, the queue and the budget as before the instruction.
   */
  bailOut(): void;
  bailOutIf(condition: Value): void;
  /** The slot at which the page table for writes starts. */
  readonly writePages: number;
  /** Non-zero if a write may change the prefetch queue. Without it, `isMarked` must cover that. */
  mayHitQueue?(address: Value): Value;
  /** Non-zero if a write may change translated code. Without it, `writePages` must omit such pages. */
  isMarked?(offset: Value, width: Width): Value;
  /**
   * Where a write must be repeated, in the RAM beneath; that may be its own offset. Without it,
   * `writePages` must omit such pages.
   */
  offsetBeneath?(access: DirectAccess): Value | undefined;
  /**
   * Speculates on where an address is mapped, which is faster than the page table. `guardFails` is
   * non-zero at run time if the speculation is wrong.
   */
  speculateAccess?(
    address: Value,
    width: Width,
  ): { access: DirectAccess; guardFails: Value } | undefined;
  /** Calls a helper with all the state in the slots. Without this, the instruction bails out. */
  callHost?(helper: HostHelper, inputs: readonly Input[]): Value;
  /** Takes the clocks of a memory access from the budget. */
  chargeAccess(clocks: Value, width: Width): void;
  /** Emits an `if` whose condition is not a constant. */
  when(condition: Value, then: () => void, otherwise?: () => void): void;
  jumped(): void;
}

/** The slots that `bailOut` restores. A change to any other slot commits the instruction. */
export const UNDOABLE_SLOTS: readonly number[] = [Slot.IP, Slot.prefetched, Slot.budget];

/** An access that is known to be to directly mapped memory. */
export interface DirectAccess {
  readonly address: Value;
  /** Where the address is in the page table's bytes. */
  readonly offset: Value;
  readonly clocks: Readonly<Record<Width, Value>>;
  /** True if the memory is known to be writable. */
  readonly isRam?: boolean;
  /** With `isRam`: the offset in the RAM beneath, if there may be one. */
  readonly beneath?: Value;
}

/**
 * An instruction is `open` while it can still bail out, and `committed` once it has changed state.
 * It is `bailedOut` after an unconditional bail-out, when the rest of that path is unreachable.
 */
type Phase = 'open' | 'committed' | 'bailedOut';

/**
 * Emits fast-path code for one instruction. That code accesses only directly mapped memory, and
 * calls only the helpers that its writer can. In any other case it bails out before changing
 * anything, and the slow path runs the instruction from its start.
 */
export class FastBackend implements Backend {
  readonly code: Code;
  readonly #writer: FastPathWriter;
  readonly #shared: DirectAccess | undefined;
  #lastRead: DirectAccess | undefined;
  /** Stores are deferred until every access of the instruction has passed its checks. */
  #stores: (() => void)[] = [];
  #phase: Phase = 'open';

  constructor(writer: FastPathWriter, shared?: DirectAccess) {
    this.#shared = shared;
    this.code = writer.code;
    this.#writer = writer;
  }

  /** Ends the instruction. Throws `NoFastPathError` if it would always bail out. */
  finish(): void {
    if (this.#phase === 'bailedOut') throw new NoFastPathError();
    this.#commitIfStoring();
  }

  get(slot: Input): Value {
    return this.#writer.get(slot);
  }

  set(slot: Input, value: Input): void {
    if (this.#phase === 'bailedOut') return;
    if (!UNDOABLE_SLOTS.includes(this.code.value(slot).constant ?? -1)) this.#commit();
    this.#writer.set(slot, value);
  }

  read(address: Value, width: Width): Value {
    if (this.#stores.length > 0) throw new NoFastPathError();
    const isShared = this.#shared?.address === address;
    const access = isShared ? this.#shared : this.#resolveAccess(address, READ_PAGES, width);
    this.#lastRead = access;
    this.#writer.chargeAccess(access.clocks[width], width);
    return this.code.load(width === 8 ? 'byte' : 'word', access.offset);
  }

  write(address: Value, width: Width, value: Value): void {
    const writer = this.#writer;
    const known = [this.#shared, this.#lastRead].find((access) => access?.address === address);
    // A writable page has the same offset for reads and writes, so an earlier look-up is reused.
    if (known && !known.isRam) this.#bailOutIf(this.#page(address, writer.writePages).is(0));
    const access = known ?? this.#resolveAccess(address, writer.writePages, width);
    if (access !== this.#shared) this.#checkQueue(address);
    const beneath = writer.offsetBeneath?.(access);
    const offsets = beneath ? [access.offset, beneath] : [access.offset];
    if (writer.isMarked) this.#bailOutIf(writer.isMarked(access.offset, width));
    writer.chargeAccess(access.clocks[width], width);
    if (this.#phase === 'bailedOut') return;
    for (const offset of offsets)
      this.#stores.push(() => this.code.store(width === 8 ? 'byte' : 'word', offset, value));
  }

  /** Checks a memory operand once, ahead of the interpreter's switch, to keep each case small. */
  share(address: Value): DirectAccess {
    const access = this.#resolveAccess(address, READ_PAGES, 16);
    this.#checkQueue(address);
    return access;
  }

  call(helper: Helper, ...inputs: Input[]): Value {
    const hostHelper = HOST_HELPERS.find((name) => name === helper);
    // A bail-out is less code than a call, so the rare `pause` is a call only if it has to be.
    const mayCall = helper === 'pause' ? this.#phase === 'committed' : this.#phase !== 'bailedOut';
    if (hostHelper && mayCall && this.#writer.callHost) {
      this.#commit();
      return this.#writer.callHost(hostHelper, inputs);
    }
    this.bailOut();
    return this.code.value(0);
  }

  bailOut(): void {
    if (this.#phase === 'committed') throw new NoFastPathError();
    if (this.#phase === 'open') this.#writer.bailOut();
    this.#phase = 'bailedOut';
    this.#stores = [];
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    if (condition.constant !== undefined || this.#phase === 'bailedOut') {
      (condition.constant ? then : otherwise)?.();
      return;
    }
    this.#commitIfStoring();
    const before: Phase = this.#phase;
    let after: Phase = before;
    const branch = (write: () => void) => () => {
      this.#phase = before;
      write();
      this.#commitIfStoring();
      if ((this.#phase as Phase) === 'committed') after = 'committed';
    };
    this.#writer.when(condition, branch(then), otherwise && branch(otherwise));
    this.#phase = after;
  }

  jumped(): void {
    if (this.#phase === 'bailedOut') return;
    this.#commit();
    this.#writer.jumped();
  }

  #checkQueue(address: Value): void {
    if (this.#writer.mayHitQueue) this.#bailOutIf(this.#writer.mayHitQueue(address));
  }

  #page(address: Value, table: number): Value {
    return this.code
      .load('slots', address.shiftRight(8).named('pageNumber').plus(table))
      .named('page');
  }

  #resolveAccess(address: Value, table: number, width: Width): DirectAccess {
    const speculation = this.#writer.speculateAccess?.(address, width);
    if (speculation !== undefined) {
      this.#bailOutIf(speculation.guardFails);
      return speculation.access;
    }
    const page = this.#page(address, table);
    const inPage = address.and(PAGE_SIZE - 1).named('inPage');
    this.#bailOutIf(page.is(0));
    if (width === 16) this.#bailOutIf(inPage.is(PAGE_SIZE - 1));
    const byteClocks = page.and(PAGE_SIZE - 1).named('byteClocks');
    const wordClocks = byteClocks
      .shiftLeft(page.shiftRight(NARROW_PAGE_BIT).or(address).or(this.get(Slot.narrow)).and(1))
      .named('wordClocks');
    return {
      address,
      offset: page.and(PAGE_OFFSET_MASK).or(inPage).named('memoryOffset'),
      clocks: { 8: byteClocks, 16: wordClocks },
    };
  }

  #bailOutIf(condition: Value): void {
    if (this.#phase === 'committed') throw new NoFastPathError();
    if (this.#phase === 'open' && condition.constant !== 0) this.#writer.bailOutIf(condition);
  }

  #commit(): void {
    this.#phase = 'committed';
    for (const store of this.#stores.splice(0)) store();
  }

  #commitIfStoring(): void {
    if (this.#stores.length > 0) this.#commit();
  }
}
