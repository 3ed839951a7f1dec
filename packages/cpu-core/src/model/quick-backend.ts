import { PAGE_SIZE } from '@am186/device';
import type { Code } from '../code/code.js';
import type { Input, Value } from '../code/value.js';
import type { Backend, Width } from './backend.js';
import { READ_PAGES, Slot, WRITE_PAGES } from './slots.js';

/** Thrown while code is written, for a meaning that cannot be abandoned where it would have to be. */
export class NotQuick extends Error {}

/** Where an engine keeps the slots, and how it hands an instruction back. */
export interface QuickEngine {
  readonly code: Code;
  get(slot: Input): Value;
  set(slot: Input, value: Input): void;
  /** Leaves, with IP, the queue and the budget as they were before the instruction. */
  abandon(): void;
}

/** The slots that `abandon` puts back. A change to any other commits the instruction. */
export const UNDOABLE_SLOTS: readonly number[] = [Slot.IP, Slot.ahead, Slot.budget];

/** An address that is known to be in plain memory. */
export interface Place {
  readonly address: Value;
  /** In the page table's bytes. */
  readonly offset: Value;
  readonly clocks: Readonly<Record<Width, Value>>;
}

type Phase = 'open' | 'committed' | 'abandoned';

/** A write this close after IP may hit a byte in the queue. */
const QUEUE_REACH = 6;

/**
 * Code for the common case alone: plain memory, and no call to anything. Where it meets something
 * else, it abandons the instruction before changing anything, and general code runs it instead.
 */
export class QuickBackend implements Backend {
  readonly code: Code;
  readonly #engine: QuickEngine;
  readonly #shared: Place | undefined;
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
    const place =
      this.#shared?.address === address ? this.#shared : this.#find(address, READ_PAGES, width);
    this.#takeTime(place, width);
    return this.code.load(width === 8 ? 'byte' : 'word', place.offset);
  }

  write(address: Value, width: Width, value: Value): void {
    let place = this.#shared;
    if (place?.address === address) {
      this.#abandonIf(this.#page(address, WRITE_PAGES).is(0));
    } else {
      this.#avoidQueue(address);
      place = this.#find(address, WRITE_PAGES, width);
    }
    this.#takeTime(place, width);
    const { offset } = place;
    if (this.#phase === 'abandoned') return;
    this.#stores.push(() => this.code.store(width === 8 ? 'byte' : 'word', offset, value));
  }

  /** Checks an address once for all the instructions that may follow, to keep their code small. */
  share(address: Value): Place {
    this.#avoidQueue(address);
    return this.#find(address, READ_PAGES, 16);
  }

  call(): Value {
    const always = this.code.value(1);
    this.#abandonIf(always);
    this.#phase = 'abandoned';
    this.#stores = [];
    return always;
  }

  when(condition: Value, then: () => void, otherwise: () => void = () => {}): void {
    if (condition.constant !== undefined || this.#phase === 'abandoned') {
      (condition.constant ? then : otherwise)();
      return;
    }
    this.#flush();
    const before: Phase = this.#phase;
    let after: Phase = before;
    const branch = (write: () => void) => () => {
      this.#phase = before;
      write();
      this.#flush();
      if (this.#phase === 'committed') after = 'committed';
    };
    this.code.when(condition, branch(then), branch(otherwise));
    this.#phase = after;
  }

  jumped(): void {}

  #page(address: Value, table: number): Value {
    return this.code.load('slots', address.shiftRight(8).plus(table));
  }

  #find(address: Value, table: number, width: Width): Place {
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

  #takeTime({ clocks }: Place, width: Width): void {
    this.set(Slot.budget, this.get(Slot.budget).minus(clocks[width]));
  }

  #avoidQueue(address: Value): void {
    const next = this.get(Slot.CS).plus(this.get(Slot.IP));
    this.#abandonIf(
      address
        .minus(next)
        .plus(1)
        .unsigned(16)
        .isBelow(QUEUE_REACH + 1),
    );
  }

  #abandonIf(condition: Value): void {
    if (this.#phase === 'committed') throw new NotQuick();
    if (this.#phase === 'open') this.code.when(condition, () => this.#engine.abandon());
  }

  #commit(): void {
    this.#phase = 'committed';
    for (const store of this.#stores.splice(0)) store();
  }

  #flush(): void {
    if (this.#stores.length > 0) this.#commit();
  }
}
