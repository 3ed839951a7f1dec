import { PAGE_SIZE } from '@am186/device';
import type { Code } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';
import { READ_PAGES, Slot } from './slots.js';

/** Thrown while code is written, for a meaning that cannot be abandoned where it would have to be. */
export class NotQuick extends Error {}

/** Where an engine keeps the slots, and how it hands an instruction back. */
export interface QuickEngine {
  readonly code: Code;
  get(slot: Input): Value;
  set(slot: Input, value: Input): void;
  /** Leaves, with IP, the queue and the budget as they were before the instruction. */
  abandon(): void;
  /** Where in the slots the page table for its writes starts. */
  readonly writePages: number;
  /** Not 0 where a write may change code that is queued or translated. */
  mayHitCode(address: Value, offset: Value, width: Width): Value;
  /** Where an address probably is, and what is not 0 if it is not. Quicker than the page table. */
  guessPlace?(address: Value, width: Width): { place: Place; isWrong: Value } | undefined;
  payForAccess(clocks: Value, width: Width): void;
  /** Writes one arm of a condition. */
  branch(write: () => void): void;
  jumped(): void;
}

/** The slots that `abandon` puts back. A change to any other commits the instruction. */
export const UNDOABLE_SLOTS: readonly number[] = [Slot.IP, Slot.ahead, Slot.budget];

/** An address that is known to be in plain memory. */
export interface Place {
  readonly address: Value;
  /** In the page table's bytes. */
  readonly offset: Value;
  readonly clocks: Readonly<Record<Width, Value>>;
  readonly isRam?: boolean;
}

type Phase = 'open' | 'committed' | 'abandoned';

/**
 * Code for the common case alone: plain memory, and no call to anything. Where it meets something
 * else, it abandons the instruction before changing anything, and general code runs it instead.
 */
export class QuickBackend implements Backend {
  readonly code: Code;
  readonly #engine: QuickEngine;
  readonly #shared: Place | undefined;
  #lastRead: Place | undefined;
  /** Stores wait until every access of the instruction is known to be plain. */
  #stores: (() => void)[] = [];
  #phase: Phase = 'open';

  constructor(engine: QuickEngine, shared?: Place) {
    this.#shared = shared;
    this.code = engine.code;
    this.#engine = engine;
  }

  /** Ends the instruction. Throws NotQuick if it would be abandoned every time. */
  finish(): void {
    if (this.#phase === 'abandoned') throw new NotQuick();
    this.#flush();
  }

  get(slot: Input): Value {
    return this.#engine.get(slot);
  }

  set(slot: Input, value: Input): void {
    if (this.#phase === 'abandoned') return;
    if (!UNDOABLE_SLOTS.includes(this.code.value(slot).constant ?? -1)) this.#commit();
    this.#engine.set(slot, value);
  }

  read(address: Value, width: Width): Value {
    if (this.#stores.length > 0) throw new NotQuick();
    const isShared = this.#shared?.address === address;
    const place = isShared ? this.#shared : this.#find(address, READ_PAGES, width);
    this.#lastRead = place;
    this.#engine.payForAccess(place.clocks[width], width);
    return this.code.load(width === 8 ? 'byte' : 'word', place.offset);
  }

  write(address: Value, width: Width, value: Value): void {
    const engine = this.#engine;
    const known = [this.#shared, this.#lastRead].find((place) => place?.address === address);
    // A page that can be written is at the same place for reading.
    if (known && !known.isRam) this.#abandonIf(this.#page(address, engine.writePages).is(0));
    const place = known ?? this.#find(address, engine.writePages, width);
    if (place !== this.#shared) this.#abandonIf(engine.mayHitCode(address, place.offset, width));
    engine.payForAccess(place.clocks[width], width);
    if (this.#phase === 'abandoned') return;
    this.#stores.push(() => this.code.store(width === 8 ? 'byte' : 'word', place.offset, value));
  }

  /** Checks an address once for all the instructions that may follow, to keep their code small. */
  share(address: Value): Place {
    const place = this.#find(address, READ_PAGES, 16);
    this.#abandonIf(this.#engine.mayHitCode(address, place.offset, 16));
    return place;
  }

  call(): Value {
    if (this.#phase === 'committed') throw new NotQuick();
    if (this.#phase === 'open') this.#engine.abandon();
    this.#phase = 'abandoned';
    this.#stores = [];
    return this.code.value(0);
  }

  when(condition: Value, then: () => void, otherwise?: () => void): void {
    if (condition.constant !== undefined || this.#phase === 'abandoned') {
      (condition.constant ? then : otherwise)?.();
      return;
    }
    this.#flush();
    const before: Phase = this.#phase;
    let after: Phase = before;
    const branch = (write: () => void) => () => {
      this.#phase = before;
      this.#engine.branch(() => {
        write();
        this.#flush();
      });
      if (this.#phase === 'committed') after = 'committed';
    };
    this.code.when(condition, branch(then), otherwise && branch(otherwise));
    this.#phase = after;
  }

  jumped(): void {
    if (this.#phase === 'abandoned') return;
    this.#commit();
    this.#engine.jumped();
  }

  #page(address: Value, table: number): Value {
    return this.code.load('slots', address.shiftRight(8).plus(table));
  }

  #find(address: Value, table: number, width: Width): Place {
    const guess = this.#engine.guessPlace?.(address, width);
    if (guess !== undefined) {
      this.#abandonIf(guess.isWrong);
      return guess.place;
    }
    const page = this.#page(address, table);
    const inPage = address.and(PAGE_SIZE - 1);
    this.#abandonIf(page.is(0));
    if (width === 16) this.#abandonIf(inPage.is(PAGE_SIZE - 1));
    const byteClocks = page.and(PAGE_SIZE - 1);
    const wordClocks = byteClocks.shiftLeft(address.or(this.get(Slot.narrow)).and(1));
    return {
      address,
      offset: page.and(-PAGE_SIZE).or(inPage),
      clocks: { 8: byteClocks, 16: wordClocks },
    };
  }

  #abandonIf(condition: Value): void {
    if (this.#phase === 'committed') throw new NotQuick();
    const engine = this.#engine;
    if (this.#phase === 'open')
      this.code.when(condition, () => engine.branch(() => engine.abandon()));
  }

  #commit(): void {
    this.#phase = 'committed';
    for (const store of this.#stores.splice(0)) store();
  }

  #flush(): void {
    if (this.#stores.length > 0) this.#commit();
  }
}
